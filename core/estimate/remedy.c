/* Tries finer steps or tolerances until the orbits are within the limits. */
#include "estimate/remedy.h"

#include "base/clock.h"

#define AIM 0.4 /* of the limits */
#define ENOUGH 0.75
#define MOST_MISSES 3 /* of the method's order, after which it foretells nothing */

void excess_add(struct excess *excess, struct orbit_error error)
{
    excess->orbit = fmax(excess->orbit, error.relative / ORBIT_LIMIT);
    excess->bend = fmax(excess->bend, error.of_bend / BEND_LIMIT);
    excess->gamma = fmax(excess->gamma, error.of_gamma / GAMMA_LIMIT);
    excess->changed_fates += error.changed_fate;
}

double excess_worst(struct excess excess)
{
    return fmax(fmax(excess.orbit, excess.bend), fmax(excess.gamma, excess.energy));
}

/* An error of a third of the orbit could as well be any larger one. */
bool excess_is_beyond_order(struct excess excess)
{
    return excess.changed_fates || fmax(excess.orbit, excess.energy) > 30 ||
           fmax(excess.bend, excess.gamma / 2) > 3;
}

static bool has_time(const struct time_limit *limit)
{
    return clock_seconds() < limit->deadline && limit->goes_on(limit->data);
}

static bool have_all_parted(const struct pair *pair)
{
    bool all = true;
    for (size_t i = 0; i < pair->count; i++)
        all &= !isnan(pair->distances[i].parted);
    return all;
}

bool remedy_trace(struct pair *pair, const struct engine_plan *plan, const struct time_limit *limit)
{
    struct error ignored;
    struct time_slice slice = {0};
    if (!pair_create(pair, *plan, &ignored))
        return false;
    /* A look at a time, so that neither trace runs far ahead of what is compared. */
    for (size_t look = 0; look < pair->looks; look++) {
        pair->target = pair->look[look];
        while (!pair_compare(pair)) {
            if (!has_time(limit))
                return false;
            time_slice_start(&slice, pair, plan->threads);
            if (!time_slice_finish(&slice, &ignored))
                return false;
        }
        if (limit->until_parted && have_all_parted(pair))
            return false;
    }
    return true;
}

static bool measure(const struct engine_plan *plan, const struct time_limit *limit,
                    struct excess *excess)
{
    struct pair pair;
    const bool ok = remedy_trace(&pair, plan, limit);
    *excess = (struct excess){
        .energy = pair.trace[COARSE].engine.monitor.findings.suspect[SUSPECT_ENERGY].value /
                  ENERGY_ALARM};
    for (size_t i = 0; ok && i < pair.count; i++)
        excess_add(excess, pair_error_of(&pair, i));
    pair_free(&pair);
    return ok;
}

double remedy_rounded(double value)
{
    const double power = floor(log10(value)) - 1;
    const double digits = floor(value / pow(10, power));
    return power < 0 ? digits / pow(10, -power) : digits * pow(10, power);
}

/* A tolerance cannot mend what a step of max_step passes over, so that falls too unless the error
 * is small and a lower tolerance has yet to be tried. */
static struct time_span refined(const struct engine_plan *plan, struct excess excess, bool first)
{
    struct time_span time = plan->time;
    const double span = span_length(&time);
    const bool far = excess_is_beyond_order(excess);
    if (plan_is_adaptive(plan)) {
        const double lower = time.tolerance * (far ? 0.01 : fmin(0.1, AIM / excess_worst(excess)));
        time.tolerance = fmax(pow(10, floor(log10(lower) + 0.01)), LEAST_TOLERANCE);
        time.max_step =
            first && !far ? time.max_step : remedy_rounded(fmin(time.max_step, span) / 4);
    } else {
        const double factor =
            far ? 0.25
                : fmin(0.7, pow(AIM / excess_worst(excess), 1.0 / plan->method->method.order));
        time.step = remedy_rounded(fmin(time.step, span) * factor);
    }
    return time;
}

struct remedy remedy_find(struct engine_plan plan, struct excess excess, double longest_step,
                          const struct time_limit *limit)
{
    plan.unwatched = false;
    for (int round = 0, stalls = 0;; round++) {
        const struct time_span before = plan.time;
        struct excess now;
        plan.time = refined(&plan, excess, !round);
        if (plan.time.step > longest_step)
            plan.time.step = remedy_rounded(longest_step);
        if (!measure(&plan, limit, &now))
            return excess_is_beyond_order(excess) || round >= MOST_MISSES
                       ? (struct remedy){REMEDY_UNKNOWN, before}
                       : (struct remedy){REMEDY_EXPECTED, plan.time};
        if (excess_worst(now) < ENOUGH && !now.changed_fates)
            return (struct remedy){REMEDY_TRIED, plan.time};
        stalls = fmax(now.orbit, now.bend) < ENOUGH && now.energy > 0.8 * excess.energy &&
                         now.energy > ENOUGH
                     ? stalls + 1
                     : 0;
        if (stalls == 2)
            return (struct remedy){REMEDY_UNCHANGED, plan.time};
        excess = now;
    }
}
