/* Keeps the budget, and traces a pair within an allowance. */
#include "estimate/search.h"

#include "loader/build.h"

#define LEAST_BUDGET (SECOND_OF_WORK / 30)
#define SATURATED 0.3 /* an error above this share of its scale is saturated */

/* The budget is the run's own cost, but at most 32 times the estimate's, since only one rank
 * searches. A small run gets up to a second. Costs are rounded to powers of two, since an implicit
 * method's count of evaluations depends slightly on how its particles were batched. */
void search_open(struct search *search)
{
    const struct estimate *estimate = search->estimate;
    const struct model *model = estimate->plan.model;
    const double own = exp2(round(log2(pair_spent(&estimate->pair) + 1)));
    const double run = search->run =
        exp2(round(log2((double)engine_evaluations(estimate->engine) *
                            fields_cost(model->fields, model->field_count).work +
                        1)));
    const bool large = estimate->plan.scenario->particles.particles >= LARGE_RUN;
    search->budget = fmax(fmin(run, 32 * own), fmin(SECOND_OF_WORK, LEAST_BUDGET + 1000 * own));
    search->for_edges = !large ? 2 * own + LEAST_BUDGET : run / 50 > 2 * own ? run / 50 : 0;
    search->last_work = own;
}

double search_rounded(double value)
{
    const double power = floor(log10(value)) - 1;
    const double digits = floor(value / pow(10, power));
    return power < 0 ? digits / pow(10, -power) : digits * pow(10, power);
}

/* The reference's max_step keeps its stages no further apart than the run's steps, so that it sees
 * every feature that the run does. */
struct engine_plan search_reference(struct search *search, struct engine_plan plan,
                                    double tolerance)
{
    if (!search->reference)
        search->reference = model_add_adaptive_reference(search->builder);
    if (!plan_is_adaptive(&plan))
        plan.time.max_step = search_rounded(fmin(span_length(&plan.time) / 30, 8 * plan.time.step));
    plan.method = search->reference;
    plan.time.step = 0;
    plan.time.tolerance =
        plan.method
            ? fmax(tolerance, search_rounded(2 * control_best_tolerance(&plan.method->method)))
            : tolerance;
    return plan;
}

static bool has_seen_enough(const struct pair *pair, enum until until)
{
    size_t parted = 0;
    for (size_t i = 0; i < pair->count; i++)
        parted += isnan(pair->gaps[i].parted) ? 0 : 1;
    return until != UNTIL_END && parted >= (until == UNTIL_ONE_PARTS ? 1 : pair->count);
}

/* Advances both traces to the next look. Wall time decides only how the work is cut into slices.
 * The work never decreases, so whether the look is reached within the allowance does not depend on
 * the slices. */
static bool reach_look(const struct search *search, struct pair *pair, struct time_slice *slice,
                       struct trial trial)
{
    struct error ignored;
    pair->target = pair->look[pair->compared];
    while (pair_spent(pair) <= trial.allowance) {
        if (pair_has_reached(pair))
            return true;
        if (!search->goes_on(search->data))
            return false;
        time_slice_start(slice, pair, search->estimate->engine->threads);
        if (!time_slice_finish(slice, &ignored))
            return false;
    }
    return false;
}

bool search_trace(struct search *search, struct pair *pair, struct trial trial)
{
    struct error ignored;
    struct time_slice slice = {0};
    if (!pair_create(pair, *trial.plan, trial.reference, &ignored)) {
        pair->count = 0;
        return false;
    }
    bool paid = true;
    bool goes_on = true;
    while (goes_on && pair->compared < pair->looks) {
        paid = reach_look(search, pair, &slice, trial);
        goes_on = paid && pair_compare_next(pair) && !has_seen_enough(pair, trial.until);
    }
    if (isfinite(trial.allowance))
        search->budget -= paid ? pair_spent(pair) : trial.allowance;
    return paid && !has_seen_enough(pair, trial.until);
}

bool search_measure(struct search *search, struct trial trial, bool retraced, struct errors *errors)
{
    struct pair pair;
    const bool finished = search_trace(search, &pair, trial);
    if (finished)
        measures_find(&pair, &search->estimate->arrivals, retraced, errors);
    pair_free(&pair);
    return finished;
}

void search_confirm(struct search *search, const struct engine_plan *plan, bool retraced,
                    struct errors *errors)
{
    struct excess excess = {0};
    bool detuned = false;
    for (size_t i = 0; i < plan->count; i++) {
        excess_add(&excess, &errors[i]);
        detuned |= errors[i].detuned;
    }
    const bool fails = excess.changed_fates || excess.worst > 1;
    const bool edges = model_has_edges(plan->model) && !plan_is_adaptive(plan);
    const double allowance = (excess.unsettled && !(fails && retraced)) || (detuned && !fails) ||
                                     (edges && fails && !retraced)
                                 ? search->budget / 2
                             : edges && !fails ? fmin(search->for_edges, search->budget / 2)
                                               : 0;
    if (!(allowance > 0))
        return;
    /* Confirming an energy needs far fewer digits than confirming a time of arrival. */
    const double tolerance =
        plan_is_adaptive(plan) ? fmax(plan->time.tolerance / 1000, LEAST_TOLERANCE) : HUGE_VAL;
    const struct engine_plan reference = search_reference(
        search, *plan, fmin(tolerance, search->estimate->arrivals.count ? 1e-9 : 1e-7));
    if (reference.method)
        (void)search_measure(search, (struct trial){plan, &reference, allowance, UNTIL_END},
                             retraced, errors);
}

void excess_add(struct excess *excess, const struct errors *errors)
{
    excess->changed_fates += errors->changed_fate;
    excess->astray |= errors->changed_fate || errors->of[MEASURE_POSITION].error >
                                                  SATURATED * errors->of[MEASURE_POSITION].scale;
    excess->unsettled |= errors->unsettled;
    for (size_t k = 0; k < MOST_MEASURES; k++) {
        const struct amount amount = errors->of[k];
        excess->worst = fmax(excess->worst, amount_excess(amount));
        /* An error that comes with a lost gyrophase does not follow the method's order either. */
        excess->saturated |= k != MEASURE_POSITION && k != MEASURE_DRIFT &&
                             amount_excess(amount) > 1 &&
                             errors->of[MEASURE_GYROPHASE].error > LOST_PHASE;
        excess->saturated |= measure_at(k)->saturates && amount.error > SATURATED * amount.scale;
    }
}
