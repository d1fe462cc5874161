/* Judges whether the kicks were frequent enough, from the sums in their slots. A moment at a high
 * rate does little harm, so the rates are judged by their mean, weighted by exposure (see
 * record.h). The mean is taken over all particles, and also for each particle whose velocity the
 * kicks have renewed. */
#include "engine/kick_report.h"

#include "loader/identifiers.h"
#include "loader/interactions.h"

#include <inttypes.h>

/* The rate times the fixed step: the limit, and what the warning advises. Kicks at the ends of
 * steps make a drift too fast by about the square of this product over 12. */
#define STEP_LIMIT 0.35
#define STEP_AIM 0.1
/* The relative scatter of a particle's exposure that is due to the times at which its kicks happen
 * to fall: the limit, and what the warning advises. */
#define SCATTER_LIMIT 0.05
#define SCATTER_AIM 0.015
/* The share of the exposure that the last steps may add or drop. It is below 1%, since the rate of
 * an accelerating ion is above that of its last kick. */
#define CUT_LIMIT 0.004
#define RENEWED 2 /* above this exposure, one particle's own means are significant */
/* One particle's kicks may be this many times coarser than the limit for all. */
#define ONE_MAY_BE 5

struct sums {
    double exposure, lumps, rates, clumps, roughness, squared_exposure;
    /* The largest mean rate * duration, and mean rate, of any one particle. */
    double coarsest, fastest;
    /* Over the particles that have ended within a fixed step: the last rate, the exposure that the
     * kicks have in excess there, and its square. */
    double last_rates, excess, squared_excess;
    uint64_t remarked[MOST_REMARKS];
};

static void merge_sums(void *whole, const void *other)
{
    struct sums *sum = whole;
    const struct sums *part = other;
    sum->exposure += part->exposure;
    sum->lumps += part->lumps;
    sum->rates += part->rates;
    sum->clumps += part->clumps;
    sum->roughness += part->roughness;
    sum->squared_exposure += part->squared_exposure;
    sum->last_rates += part->last_rates;
    sum->excess += part->excess;
    sum->squared_excess += part->squared_excess;
    sum->coarsest = fmax(sum->coarsest, part->coarsest);
    sum->fastest = fmax(sum->fastest, part->fastest);
    for (size_t k = 0; k < MOST_REMARKS; k++)
        sum->remarked[k] += part->remarked[k];
}

/* A particle that ends within a step has had the kicks that were due up to the step's middle. */
static void add_last_step(const struct engine *engine, size_t index, double rate, struct sums *one)
{
    const struct timeline *timeline = &engine->timeline;
    const struct row end = engine_row(engine, index);
    if (end.status != LARMOR_STATUS_STOPPED && end.status != LARMOR_STATUS_OUTSIDE)
        return;
    const double part =
        (end.t - timeline_time(timeline, timeline_count(timeline, end.t))) / timeline->h;
    one->last_rates = part > 0 ? rate : 0; /* else a kick, or the start itself, has ended it */
    one->excess = one->last_rates * timeline->h * (0.5 - part);
    one->squared_excess = one->excess * one->excess;
}

static struct sums sum_slot(const struct engine *engine, size_t slot, bool discrete)
{
    struct sums sums = {0};
    for (size_t index = 0; index < engine->particles.count; index++) {
        const double *own = particles_record(&engine->particles, index) + slot;
        const double exposure = own[KICK_EXPOSURE];
        const double share = exposure > RENEWED ? 1 / exposure : 0;
        struct sums one = {exposure,
                           own[KICK_LUMPS],
                           own[KICK_RATES],
                           own[KICK_CLUMPS],
                           own[KICK_ROUGHNESS],
                           exposure * exposure,
                           .coarsest = share * own[discrete ? KICK_CLUMPS : KICK_LUMPS],
                           .fastest = discrete ? own[KICK_BUSIEST] : share * own[KICK_RATES]};
        for (size_t k = 0;
             own[KICK_REMARKS] > 0 && own[KICK_REMARKS] <= UINT32_MAX && k < MOST_REMARKS; k++)
            one.remarked[k] = (uint32_t)own[KICK_REMARKS] >> k & 1;
        if (!plan_is_adaptive(&engine->plan))
            add_last_step(engine, index, own[KICK_LAST_RATE], &one);
        merge_sums(&sums, &one);
    }
    cluster_merge(engine->plan.cluster, &sums, sizeof sums, merge_sums);
    return sums;
}

/* The highest mean rate of any one particle, from all the interactions together. */
static double find_fastest(const struct engine *engine)
{
    const struct layout *layout = &engine->particles.layout;
    double fastest = 0;
    for (size_t index = 0; index < engine->particles.count; index++) {
        double rate = 0;
        double exposure = 0;
        for (size_t k = 0; k < layout->interactions; k++) {
            const double *own = particles_record(&engine->particles, index) + layout->kick[k];
            if (layout->kick[k] && own[KICK_EXPOSURE] > 0) {
                rate += own[KICK_RATES] / own[KICK_EXPOSURE];
                exposure += own[KICK_EXPOSURE];
            }
        }
        fastest = fmax(fastest, exposure > RENEWED ? rate : 0);
    }
    return cluster_largest(engine->plan.cluster, fastest);
}

static void judge_step(const struct engine *engine, double mean_rate, struct place place)
{
    const struct engine_plan *plan = &engine->plan;
    const char *seconds = scenario_time_suffix(plan->scenario);
    const double rate = fmax(mean_rate, find_fastest(engine));
    if (rate * engine->timeline.h > STEP_LIMIT)
        notify_warning(
            plan->notifier, WARNING_COARSE_KICKS, place,
            "the step is too long for the kicks, which change a velocity within about "
            "%.2g%s and act only between steps; a step of %.1g%s would do, or a tolerance",
            1 / rate, seconds, STEP_AIM / rate, seconds);
}

/* Warns, and returns false, if the rate varies too much between kicks. One sample in each interval
 * has a variance of the squared change over the interval, divided by 12. If only a share of the
 * particles have met the medium, it may be thinner than an interval by that share. */
static bool judge_variation(const struct engine *engine, const struct instance *instance,
                            const struct sums *sums)
{
    const struct engine_plan *plan = &engine->plan;
    const double scatter = sqrt(sums->roughness / (12 * sums->squared_exposure));
    if (!(scatter > SCATTER_LIMIT && sums->exposure > 0))
        return true;
    const double step = plan_is_adaptive(plan) ? 0 : engine->timeline.h;
    const double met = sums->exposure * sums->exposure / sums->squared_exposure /
                       (double)plan->scenario->particles.particles;
    const double between =
        instance->interaction.discrete ? step : fmax(sums->lumps / sums->rates, step);
    const double enough = between * met * SCATTER_AIM / scatter;
    notify_warning(plan->notifier, WARNING_COARSE_KICKS, instance->place,
                   "%s varies along the orbits faster than its kicks follow, so the mean and the "
                   "spread of what it does may be off; %s of %.1g%s would do",
                   instance->plugin->name,
                   enough >= step           ? "an \"interval\""
                   : instance->interval > 0 ? "a step and an \"interval\""
                                            : "a step",
                   enough, scenario_time_suffix(plan->scenario));
    return false;
}

static void judge_interval(const struct engine *engine, const struct instance *instance,
                           const struct sums *sums)
{
    const struct engine_plan *plan = &engine->plan;
    const larmor_interaction *own = &instance->interaction;
    const char *seconds = scenario_time_suffix(plan->scenario);
    const bool for_one = sums->coarsest > ONE_MAY_BE * own->limit;
    const double rate = own->discrete || for_one ? sums->fastest : sums->rates / sums->exposure;
    if (for_one || (own->discrete ? sums->clumps : sums->lumps) > own->limit * sums->exposure)
        notify_warning(
            plan->notifier, WARNING_COARSE_KICKS, instance->place,
            "the kicks of %s are too far apart, since it %s within about %.2g%s%s; an "
            "\"interval\" of %.1g%s would do%s",
            instance->plugin->name, own->discrete ? "can strike" : "changes a velocity", 1 / rate,
            seconds, instance->interval > 0 ? "" : " and its rate rises abruptly",
            fmin(own->aim, 0.6) / rate, seconds, instance->interval > 0 ? ", or none" : "");
}

/* The excesses cancel unless a beam's particles end at the same part of a step. Their sum must
 * stand out from its own scatter. */
static void judge_last_steps(const struct engine *engine, const struct instance *instance,
                             const struct sums *sums)
{
    const double excess = fabs(sums->excess);
    const double exposure = fmax(sums->exposure - sums->excess, excess);
    if (excess > CUT_LIMIT * exposure && excess > 4 * sqrt(sums->squared_excess))
        notify_warning(
            engine->plan.notifier, WARNING_COARSE_KICKS, instance->place,
            "the particles end too few steps after their start, and the kicks of %s, which come "
            "between steps, are off by a part of the last; a step of %.1g%s would do, or a "
            "tolerance",
            instance->plugin->name, CUT_LIMIT * exposure / sums->last_rates,
            scenario_time_suffix(engine->plan.scenario));
}

static void tell_remarks(const struct engine_plan *plan, const struct instance *instance,
                         const struct sums *sums)
{
    for (size_t n = 0; n < texts_count(instance->interaction.remarks); n++) {
        struct error text;
        error_set(&text, LARMOR_OK, instance->place, "%" PRIu64 " of %" PRIu64 " particles %s",
                  sums->remarked[n], plan->scenario->particles.particles,
                  instance->interaction.remarks[n]);
        if (sums->remarked[n])
            identifiers_notify(plan->notifier, instance->plugin, text.message);
    }
}

void kick_report_tell(const struct engine *engine)
{
    const struct engine_plan *plan = &engine->plan;
    struct place place = NOWHERE;
    double rate = 0;
    for (size_t k = 0; k < plan->model->interaction_count; k++) {
        if (!engine->particles.layout.kick[k])
            continue;
        const struct instance *instance = plan->model->interactions[k];
        const struct sums sums =
            sum_slot(engine, engine->particles.layout.kick[k], instance->interaction.discrete);
        tell_remarks(plan, instance, &sums);
        if (judge_variation(engine, instance, &sums))
            judge_interval(engine, instance, &sums);
        judge_last_steps(engine, instance, &sums);
        if (sums.exposure == 0 && !instance->interaction.uniform &&
            engine->timeline.end - engine->timeline.start > 2 * engine->timeline.h)
            notify_warning(plan->notifier, WARNING_COARSE_KICKS, instance->place,
                           "no kick of %s has found it acting on a particle; check where it is, "
                           "and that it is not thinner than a step",
                           instance->plugin->name);
        rate += sums.exposure > 0 ? sums.rates / sums.exposure : 0;
        place = instance->place;
    }
    if (plan->model->has_kicks && !plan_is_adaptive(plan))
        judge_step(engine, rate, place);
}
