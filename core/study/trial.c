#include "study/trial.h"

#include "base/clock.h"
#include "engine/rows.h"

#include <larmor/kernel.h>

#include <float.h>

#define SETTLED 1e-14
#define CHEAP_STEPS 2e6 /* of one vector of particles: a few seconds */

bool trial_run(struct engine *engine, const struct engine_plan *plan, larmor_summary *summary,
               struct error *error)
{
    if (!engine_create(engine, plan, error))
        return false;
    const double began = clock_seconds();
    while (!engine_finished(engine))
        if (!engine_advance(engine, UINT64_MAX, error))
            return false;
    summary->seconds = clock_seconds() - began;
    engine_summarise(engine, summary);
    return true;
}

static double separation(const double *a, const double *b)
{
    return hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]);
}

static double length(const double *a)
{
    return hypot(hypot(a[0], a[1]), a[2]);
}

/* An orbit may end at the origin or at rest. Then its own scale takes the place of |exact|. */
static double relative(const double *value, const double *exact, double scale)
{
    const double size = length(exact) > 1e-9 * scale ? length(exact) : scale;
    return separation(value, exact) / fmax(size, DBL_MIN);
}

double trial_error(const struct engine *trial, const struct engine *reference,
                   const struct engine *start)
{
    const double duration = fmax(fabs(start->timeline.end - start->timeline.start), DBL_MIN);
    double worst = (double)NAN;
    for (size_t index = 0; index < reference->particles.count; index++) {
        const struct row exact = rows_particle(reference, index);
        if (exact.status == LARMOR_STATUS_DIVERGED || exact.status == LARMOR_STATUS_OUTSIDE)
            continue;
        const struct row row = rows_particle(trial, index);
        const struct row first = rows_particle(start, index);
        const double speed = fmax(length(first.v), separation(first.x, exact.x) / duration);
        const double reach = fmax(length(first.x), speed * duration);
        worst = fmax(worst, relative(row.x, exact.x, reach) + relative(row.v, exact.v, speed));
    }
    return worst;
}

bool reference_solve(struct reference *reference, struct engine_plan plan, double finest,
                     struct error *error)
{
    *reference = (struct reference){.error = (double)NAN};
    const double duration = fabs(plan.scenario->time.end - plan.scenario->time.start);
    if (duration > 0)
        plan.step = fmin(plan.step, duration / 4);
    larmor_summary summary = {0};
    if (!engine_create(&reference->start, &plan, error) ||
        !trial_run(&reference->end, &plan, &summary, error))
        return false;
    const double vectors = ceil((double)summary.particles / LARMOR_LANES);
    for (bool refine = true; refine;) {
        struct engine coarse = reference->end;
        const uint64_t diverged = summary.diverged;
        const double before = reference->error;
        reference->step = plan.step /= 2;
        const bool ok = trial_run(&reference->end, &plan, &summary, error);
        if (ok)
            reference->error = trial_error(&coarse, &reference->end, &reference->start);
        engine_free(&coarse);
        if (!ok)
            return false;
        /* Round-off rules once halving stops paying, on an orbit that is plainly resolved. */
        const bool resolved =
            reference->error < 1e-7 || (summary.energy_error < 1e-11 &&
                                        summary.energy_error > 1e-14 && reference->error < 1e-2);
        const bool settled =
            reference->error <= SETTLED || (resolved && reference->error > before / 3);
        const bool any_left = summary.outside + summary.diverged < summary.particles;
        const bool affordable = plan.step > finest / 8 ||
                                (any_left && vectors * (double)summary.steps < CHEAP_STEPS / 2);
        refine =
            affordable && (!settled || summary.diverged != diverged) && summary.steps_taken > 0;
    }
    return true;
}

void reference_free(struct reference *reference)
{
    engine_free(&reference->start);
    engine_free(&reference->end);
}
