/* Tries finer steps or tolerances until the errors are within their limits. */
#include "estimate/remedy.h"

#define AIM 0.4 /* the share of the limits at which a new setting aims */
/* A setting is accepted if its errors are below this share of the limits. */
#define ENOUGH 0.75
#define MOST_MISSES 3 /* failed predictions, after which the method's order is not trusted */

/* Finds the excess that a run with this plan would report. Returns false if the allowance runs
 * out. */
static bool measure(struct search *search, const struct engine_plan *plan, double allowance,
                    struct errors *errors, struct excess *excess)
{
    struct pair pair;
    const bool finished =
        search_trace(search, &pair, (struct trial){plan, NULL, allowance, UNTIL_END});
    *excess = (struct excess){.energy = monitor_energy_excess(&pair.trace[COARSE].engine.monitor)};
    if (finished) {
        measures_find(&pair, &search->estimate->arrivals, true, errors);
        search->last_work = pair_spent(&pair);
    }
    pair_free(&pair);
    if (finished)
        search_confirm(search, plan, true, errors);
    for (size_t i = 0; finished && i < plan->count; i++)
        excess_add(excess, &errors[i]);
    return finished;
}

/* The next setting to try. A lower tolerance cannot mend what a step of max_step skips, so max_step
 * is lowered too, except at the first try for a moderate error. At a hard edge every method has
 * order 1 at a fixed step, which is assumed from the second try on. */
static struct time_span refined(const struct engine_plan *plan, struct excess excess, bool first)
{
    struct time_span time = plan->time;
    const double span = span_length(&time);
    const double share = AIM / fmax(excess.worst, excess.energy);
    const bool far = excess_is_beyond_order(excess);
    if (plan_is_adaptive(plan)) {
        const double lower = time.tolerance * (far ? 0.01 : fmin(0.1, share));
        time.tolerance = fmax(pow(10, floor(log10(lower) + 0.01)), LEAST_TOLERANCE);
        time.max_step =
            first && !far ? time.max_step : search_rounded(fmin(time.max_step, span) / 4);
    } else {
        const int order = model_has_edges(plan->model) && !first ? 1 : plan->method->method.order;
        time.step = search_rounded(fmin(time.step, span) *
                                   (far ? 0.25 : fmin(0.7, pow(share, 1.0 / order))));
    }
    return time;
}

struct remedy remedy_expected(const struct engine_plan *plan, struct excess excess)
{
    return (struct remedy){excess_is_beyond_order(excess) ? REMEDY_UNKNOWN : REMEDY_EXPECTED,
                           refined(plan, excess, true), NULL};
}

/* Refines the run's own method, and leaves `reserve` of the budget unspent. */
static struct remedy refine(struct search *search, struct engine_plan plan, struct excess excess,
                            double longest_step, double reserve, struct errors *room)
{
    for (int round = 0, stalls = 0;; round++) {
        const struct time_span before = plan.time;
        const double allowance = search->budget - reserve;
        struct excess now;
        plan.time = refined(&plan, excess, !round);
        if (plan.time.step > longest_step)
            plan.time.step = search_rounded(longest_step);
        const double foreseen =
            plan_is_adaptive(&plan)
                ? search->last_work
                : search->last_work * fmin(before.step, span_length(&before)) / plan.time.step;
        if (foreseen > allowance || !measure(search, &plan, allowance, room, &now))
            return excess_is_beyond_order(excess) || round >= MOST_MISSES
                       ? (struct remedy){REMEDY_UNKNOWN, plan.time, NULL}
                       : (struct remedy){REMEDY_EXPECTED, plan.time, NULL};
        if (!excess_is_above(now, ENOUGH))
            return (struct remedy){REMEDY_TRIED, plan.time, NULL};
        stalls = now.worst < ENOUGH && now.energy > 0.8 * excess.energy && now.energy > ENOUGH
                     ? stalls + 1
                     : 0;
        if (stalls == 2)
            return (struct remedy){REMEDY_UNCHANGED, plan.time, NULL};
        excess = now;
    }
}

struct remedy remedy_find(struct search *search, struct engine_plan plan, struct excess excess,
                          double longest_step, const struct remedy *referred, struct errors *room)
{
    plan.unwatched = false;
    const struct remedy own =
        refine(search, plan, excess, longest_step, referred ? 0 : search->budget / 4, room);
    if (own.certainty == REMEDY_TRIED || own.certainty == REMEDY_UNCHANGED)
        return own;
    if (referred)
        return referred->certainty == REMEDY_TRIED || own.certainty == REMEDY_UNKNOWN ? *referred
                                                                                      : own;
    const struct engine_plan reference = search_reference(search, plan, 1e-9);
    const bool promising = own.certainty == REMEDY_UNKNOWN && !excess.astray;
    if (!reference.method ||
        (plan_is_adaptive(&plan) && own.time.tolerance < reference.time.tolerance))
        return own;
    if (!measure(search, &reference, search->budget, room, &excess))
        return promising ? (struct remedy){REMEDY_EXPECTED, reference.time, reference.method} : own;
    return excess_is_above(excess, ENOUGH)
               ? own
               : (struct remedy){REMEDY_TRIED, reference.time, reference.method};
}
