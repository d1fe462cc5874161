/* Refines a reference solution until it settles. */
#include "study/reference.h"

#include "base/wall_time.h"

#include <larmor/kernel.h>

#include <float.h>

#define SETTLED 1e-14
#define CHEAP_STEPS 2e6 /* steps times vectors of particles that take a few seconds */

bool run_without_output(struct engine *engine, const struct engine_plan *plan,
                        larmor_summary *summary, struct error *error)
{
    if (!engine_create(engine, plan, error))
        return false;
    const double began = processor_seconds();
    while (!engine_finished(engine))
        if (!error_unless_interrupted(plan->interrupted, error) ||
            !engine_advance(engine, plan->time.end, error))
            return false;
    summary->seconds = processor_seconds() - began;
    engine_summarise(engine, summary);
    return true;
}

static struct error_parts worst_between(const struct reference *reference,
                                        const struct particle_state *endings,
                                        const struct particle_state *exact,
                                        const struct engine *run)
{
    struct error_parts parts = parts_none();
    for (size_t index = 0; index < reference->count; index++)
        parts_add(&parts, &endings[index], &exact[index], &reference->start[index].seen,
                  reference->duration, &run->catalog);
    return parts;
}

bool reference_distance(const struct engine *run, const struct reference *reference,
                        struct error_parts *parts, struct error *error)
{
    if (!parts_observe(run, reference->spare, error))
        return false;
    *parts = worst_between(reference, reference->spare, reference->end, run);
    return true;
}

static bool keep_start(struct reference *reference, const struct engine_plan *plan,
                       struct error *error)
{
    struct engine engine;
    bool ok = engine_create(&engine, plan, error);
    reference->count = ok ? engine.particles.count : 0;
    reference->start =
        ok ? arena_array(&reference->arena, reference->count, 3 * sizeof *reference->start, error)
           : NULL;
    ok = reference->start && parts_observe(&engine, reference->start, error);
    reference->end = ok ? reference->start + reference->count : NULL;
    reference->spare = ok ? reference->end + reference->count : NULL;
    engine_free(&engine);
    return ok;
}

/* Replaces the end by that of a new run, and measures the change. */
static bool improve(struct reference *reference, const struct engine_plan *plan,
                    struct error *error)
{
    struct engine engine;
    struct particle_state *before = reference->end;
    reference->end = reference->spare;
    reference->spare = before;
    const bool ok = run_without_output(&engine, plan, &reference->summary, error) &&
                    parts_observe(&engine, reference->end, error);
    if (ok)
        reference->error = worst_between(reference, before, reference->end, &engine).whole;
    engine_free(&engine);
    return ok;
}

/* Makes two runs with different tolerances. The second also has a shorter max_step, so that its
 * steps differ even where max_step alone limits them. */
static bool solve_by_tolerance(struct reference *reference, struct engine_plan plan, double finest,
                               struct error *error)
{
    plan.time.tolerance = fmax(
        finest / 100, 10 * fmax(LEAST_TOLERANCE, control_best_tolerance(&plan.method->method)));
    if (!improve(reference, &plan, error))
        return false;
    plan.time.tolerance /= 10;
    plan.time.max_step = 0.7 * reference->summary.max_step;
    return improve(reference, &plan, error);
}

bool reference_solve(struct reference *reference, struct engine_plan plan, double finest,
                     struct error *error)
{
    const double duration = span_length(&plan.time);
    *reference = (struct reference){.duration = fmax(duration, DBL_MIN)};
    if (duration > 0)
        plan.time.step = fmin(plan.time.step, duration / 4);
    if (!keep_start(reference, &plan, error))
        return false;
    if (plan_is_adaptive(&plan))
        return solve_by_tolerance(reference, plan, finest, error);
    if (!improve(reference, &plan, error))
        return false;
    const double vectors = ceil((double)reference->count / LARMOR_LANES);
    reference->error = (double)NAN;
    for (bool refine = true; refine;) {
        const uint64_t diverged = reference->summary.diverged;
        const double before = reference->error;
        plan.time.step /= 2;
        if (!improve(reference, &plan, error))
            return false;
        const larmor_summary summary = reference->summary;
        /* On an orbit that is plainly resolved, a halving that gains less than a factor of 3 shows
         * that round-off has been reached. */
        const bool resolved =
            reference->error < 1e-7 || (summary.energy_error < 1e-11 &&
                                        summary.energy_error > 1e-14 && reference->error < 1e-2);
        const bool settled =
            reference->error <= SETTLED || (resolved && reference->error > before / 3);
        const bool any_left = summary.outside + summary.diverged < summary.particles;
        const bool affordable = plan.time.step > finest / 8 ||
                                (any_left && vectors * (double)summary.steps < CHEAP_STEPS / 2);
        refine =
            affordable && (!settled || summary.diverged != diverged) && summary.steps_taken > 0;
    }
    return true;
}

void reference_free(struct reference *reference)
{
    arena_free(&reference->arena);
}
