/* Words the estimate's warnings. */
#include "estimate/wording.h"

#include <inttypes.h>

#define LEAST_STEPS 2 /* the fewest steps in a gyration at which drifts are trusted */
/* The shares of the measures' limits above which a field's own error gets a warning, and a note. A
 * spline's error is known well, so it gets a warning only above the full limit. */
#define FIELD_WARNED 0.3
#define FIELD_NOTED 0.003
/* A field's error above this share of rays' sideways motion means that the motion is nothing but
 * error, as on an axis of symmetry. */
#define SIDEWAYS_UNREAL 0.7

static const struct suspect *suspect_of(const struct estimate *estimate, enum suspicion kind)
{
    return &estimate->engine->monitor.findings.suspect[kind];
}

static double steps_in_gyration(const struct estimate *estimate)
{
    return monitor_suspects(&estimate->engine->monitor, SUSPECT_GYRATION)
               ? 2 * M_PI / sqrt(suspect_of(estimate, SUSPECT_GYRATION)->value) /
                     estimate->plan.time.step
               : HUGE_VAL;
}

double wording_longest_step(const struct estimate *estimate)
{
    const struct engine_plan *plan = &estimate->plan;
    return plan->method->method.keeps_drifts || plan_is_adaptive(plan)
               ? HUGE_VAL
               : plan->time.step * steps_in_gyration(estimate) / LEAST_STEPS;
}

static bool has_events(const struct engine *engine)
{
    const struct scenario *scenario = engine->plan.scenario;
    return scenario->stops.count || scenario->output.sectioned ||
           catalog_find_kept(&engine->catalog, ORIGIN_EXTREME) != NOT_KEPT;
}

void wording_of_gyration(const struct estimate *estimate)
{
    if (estimate->plan.method->shows && steps_in_gyration(estimate) < LEAST_STEPS &&
        has_events(estimate->engine))
        notify_warning(estimate->plan.notifier, WARNING_COARSE_GYRATION, NOWHERE,
                       "a gyration of particle %" PRIu64 " has as few as %.2g steps, so stops, "
                       "sections and extremes may be off by a gyroradius or more; if that matters, "
                       "take %d or more",
                       suspect_of(estimate, SUSPECT_GYRATION)->id, steps_in_gyration(estimate),
                       LEAST_STEPS);
    if (estimate->plan.time.step > wording_longest_step(estimate))
        notify_warning(
            estimate->plan.notifier, WARNING_COARSE_GYRATION, NOWHERE,
            "a gyration of particle %" PRIu64 " has as few as %.2g steps, so a slow drift may be "
            "far off though the orbit as a whole is not; compare with a shorter step, or trace "
            "the guiding centre",
            suspect_of(estimate, SUSPECT_GYRATION)->id, steps_in_gyration(estimate));
}

/* The text of one warning, whose findings are joined by "and". */
struct clauses {
    struct error text;
    size_t count;
};

static struct error *next_clause(struct clauses *clauses)
{
    error_append(&clauses->text, clauses->count++ ? ", and " : "");
    return &clauses->text;
}

static void tell_amount(struct error *text, const larmor_estimate *one, bool own_limit)
{
    const struct yardstick *measure = measure_of(one);
    const double share = one->error / one->scale;
    const char *against = measure_scale_of(one);
    error_append(text, "%s of particle %" PRIu64 "%s%s is off by %.2g%s%s, which is ",
                 one->requested ? one->name : measure->subject, one->particle,
                 one->stop ? " at stop " : "", one->stop ? one->stop : "", one->error,
                 one->unit ? " " : "", one->unit ? one->unit : "");
    if (own_limit)
        error_append(text, "above its limit of %g%s%s", one->limit, one->unit ? " " : "",
                     one->unit ? one->unit : "");
    else if (share < 0.5)
        error_append(text, "about %.2g%% of %s", 100 * share, against);
    else
        error_append(text, "half or more of %s", against);
    if (one->requested && !own_limit && share > 0.3)
        error_append(text, " (if it should be 0, give it a limit under \"estimate\")");
}

/* Words the first measure from `from` up to `to` that is past its limit, for its worst particle. */
static void tell_first(struct clauses *clauses, const struct catalog *catalog,
                       const struct faults *faults, size_t from, size_t to)
{
    for (size_t k = from; k < to; k++) {
        const struct errors *worst = faults->errors;
        for (const struct errors *one = worst; one < faults->errors + faults->count; one++)
            worst = amount_excess(one->of[k]) > amount_excess(worst->of[k]) ? one : worst;
        if (amount_excess(worst->of[k]) > 1) {
            const larmor_estimate described = measures_describe(catalog, worst, k);
            tell_amount(next_clause(clauses), &described,
                        described.requested && catalog->estimated[k - MEASURE_REQUESTED].value > 0);
            return;
        }
    }
}

static void tell_energy(struct error *text, const struct estimate *estimate)
{
    error_append(text,
                 "the physical energy of particle %" PRIu64
                 " is off by more than %g%% of its kinetic energy%s",
                 suspect_of(estimate, SUSPECT_ENERGY)->id, 100 * ENERGY_ALARM,
                 estimate->plan.method->method.energy ? ", however flat the modified energy" : "");
}

static void tell_faults(struct clauses *clauses, const struct estimate *estimate,
                        const struct faults *faults)
{
    const struct excess excess = faults->excess;
    tell_first(clauses, &estimate->engine->catalog, faults, 0, MEASURE_REQUESTED);
    tell_first(clauses, &estimate->engine->catalog, faults, MEASURE_REQUESTED, MOST_MEASURES);
    for (size_t i = 0; !clauses->count && i < faults->count; i++)
        if (faults->errors[i].unsettled)
            error_append(next_clause(clauses),
                         "finer steps find far more change in the energy of particle %" PRIu64
                         ", as near a resonance that these detune",
                         faults->errors[i].id);
    if (excess.changed_fates && faults->judged == 1)
        error_append(next_clause(clauses),
                     "the particle's fate changes when it is traced more finely");
    else if (excess.changed_fates)
        error_append(next_clause(clauses),
                     "the fate of %zu of %zu particles changes when they are traced more finely",
                     excess.changed_fates, faults->judged);
    if (excess.energy > 1)
        tell_energy(next_clause(clauses), estimate);
    if (isfinite(steps_in_gyration(estimate)))
        error_append(&clauses->text, " (a gyration has as few as %.2g steps)",
                     steps_in_gyration(estimate));
}

static void tell_remedy(struct error *text, const struct engine_plan *plan, struct remedy remedy)
{
    const char *seconds = scenario_time_suffix(plan->scenario);
    const struct time_span *time = &remedy.time;
    error_append(text, remedy.certainty == REMEDY_UNKNOWN
                           ? "; the search found no setting within its budget, so try "
                           : "; ");
    if (remedy.method && strcmp(remedy.method->resolved, plan->method->resolved) != 0)
        error_append(text, "method %s at ", remedy.method->resolved);
    if (time->tolerance == 0)
        error_append(text, "a step of %g%s", time->step, seconds);
    else
        error_append(text, "a tolerance of %g", time->tolerance);
    if (time->tolerance > 0 && time->max_step != plan->time.max_step)
        error_append(text, " with a max_step of %g%s", time->max_step, seconds);
    error_append(text, "%s",
                 remedy.certainty == REMEDY_TRIED      ? " would do"
                 : remedy.certainty == REMEDY_EXPECTED ? " should do"
                                                       : " or less");
}

void wording_of_energy(const struct estimate *estimate, struct remedy remedy)
{
    struct error text = {0};
    tell_energy(&text, estimate);
    if (remedy.certainty == REMEDY_UNCHANGED) {
        error_append(&text, ", and smaller steps do not mend that; see that U has no jump, as at "
                            "the edge of a map, and test its gradient with `larmor check`");
    } else {
        error_append(&text, ", so even statistics may be wrong");
        tell_remedy(&text, &estimate->plan, remedy);
    }
    notify_warning(estimate->plan.notifier, WARNING_ENERGY_ERROR, NOWHERE, "%s", text.message);
}

static void tell_sideways(const struct estimate *estimate, struct amount sideways)
{
    const struct model *model = estimate->plan.model;
    if (sideways.error > SIDEWAYS_UNREAL * sideways.scale)
        notify_note(estimate->plan.notifier, NOWHERE,
                    "the rays' sideways motion is within the error of the field %s, so read no "
                    "deflection or focal length from it",
                    model->uncertain->plugin->name);
    else if (amount_excess(sideways) > 1)
        notify_warning(estimate->plan.notifier, WARNING_FIELD_ERROR, model->uncertain->place,
                       "by the error of the field %s, the rays' sideways motion, and so a focal "
                       "length, is off by about %.0f%%; start them further from the axis, or %s",
                       model->uncertain->plugin->name, 100 * sideways.error / sideways.scale,
                       model->uncertainty.remedy);
}

/* The time of arrival is left out: a field's error delays a whole beam alike, so it should not be
 * judged against the spread of the times. The error in position includes that delay. */
void wording_of_field(const struct estimate *estimate, const struct errors *errors, size_t count)
{
    const struct model *model = estimate->plan.model;
    const struct errors *worst = errors;
    size_t measure = 0;
    size_t changed = 0;
    for (const struct errors *one = errors; one < errors + count; one++) {
        changed += one->changed_fate;
        for (size_t k = 0; one->measured && k < MOST_MEASURES; k++) {
            if (k != MEASURE_ARRIVAL_TIME &&
                amount_excess(one->of[k]) > amount_excess(worst->of[measure])) {
                worst = one;
                measure = k;
            }
        }
    }
    const double excess = amount_excess(worst->of[measure]);
    const larmor_estimate described = measures_describe(&estimate->engine->catalog, worst, measure);
    const bool interpolated = model->uncertainty.interpolates;
    const double warned = interpolated ? 1 : FIELD_WARNED;
    struct error text = {0};
    error_append(&text, "by the error of the %s %s, ", interpolated ? "spline of" : "field",
                 model->uncertain->plugin->name);
    if (changed && excess <= warned)
        error_append(&text, "the fate of %zu of %zu particles that were tried changes", changed,
                     count);
    else
        tell_amount(&text, &described, false);
    if (changed || excess > warned)
        notify_warning(estimate->plan.notifier, WARNING_FIELD_ERROR, model->uncertain->place,
                       "%s; %s", text.message, model->uncertainty.remedy);
    else if (excess > FIELD_NOTED)
        notify_note(estimate->plan.notifier, NOWHERE, "%s", text.message);
    if (!changed && excess <= warned)
        tell_sideways(estimate, measures_sideways(errors, count));
}

void wording_of_jumps(const struct estimate *estimate)
{
    for (size_t i = 0; i < estimate->pair.count; i++) {
        struct paired paired;
        pair_conclude(&estimate->pair, i, &paired);
        if (isnan(paired.gaps.jumped))
            continue;
        notify_warning(estimate->plan.notifier, WARNING_POTENTIAL_JUMP, NOWHERE,
                       "near t = %.3g%s, particle %" PRIu64
                       " meets a jump of U in space or of A in time, and gets no kick from it at "
                       "any step; give the jump a width, as with tanh, or give E itself",
                       paired.gaps.jumped, scenario_time_suffix(estimate->plan.scenario),
                       paired.end.id);
        return;
    }
}

void wording_of_errors(const struct estimate *estimate, const struct faults *faults,
                       struct remedy remedy)
{
    const struct engine_plan *plan = &estimate->plan;
    const larmor_method *method = &plan->method->method;
    if (remedy.certainty == REMEDY_UNCHANGED) {
        wording_of_energy(estimate, remedy);
        return;
    }
    struct clauses clauses = {.count = 0};
    error_append(&clauses.text, plan_is_adaptive(plan) ? "the tolerance or max_step is too large: "
                                                       : "the step is too long: ");
    error_append(&clauses.text, estimate->afterward ? "between kicks, " : "");
    tell_faults(&clauses, estimate, faults);
    tell_remedy(&clauses.text, plan, remedy);
    if (faults->excess.energy > 1 && method->advice && method->energy)
        error_append(&clauses.text, ". For the energy, %s", method->advice);
    notify_warning(plan->notifier, WARNING_ORBIT_ERROR, NOWHERE, "%s", clauses.text.message);
}

/* Chaotic orbits and merely sensitive ones lie side by side, so the warning names a chaotic one if
 * there is any, and counts the rest with it. */
void wording_of_losses(const struct estimate *estimate, const struct engine_plan *plan,
                       const struct losses *losses)
{
    const struct loss *first = NULL;
    size_t count = 0;
    for (const struct loss *one = losses->of; one < losses->of + plan->count; one++) {
        if (isnan(one->t))
            continue;
        count++;
        if (!first || one->chaotic > first->chaotic ||
            (one->chaotic == first->chaotic &&
             timeline_before(&estimate->engine->timeline, one->t, first->t)))
            first = one;
    }
    if (!first)
        return;
    struct error others = {0};
    if (count > 1)
        error_append(&others, ", and the like holds for %zu more of the %zu that were traced twice",
                     count - 1, plan->count);
    notify_warning(
        plan->notifier, first->chaotic ? WARNING_CHAOTIC_ORBIT : WARNING_ORBIT_ERROR, NOWHERE,
        "the orbit of particle %" PRIu64
        " is %s: even at a tolerance of %g it cannot be followed to t = %.2g%s; no step mends "
        "that, so end the run well before then, or trust only statistics that stay the same at a "
        "finer step",
        plan->ids[first - losses->of], first->chaotic ? "chaotic" : "very sensitive to its start",
        losses->tolerance, first->t, others.message);
}
