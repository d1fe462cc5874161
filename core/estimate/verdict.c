/* Gathers the errors of the chosen and the suspect particles, and decides what to say of them. */
#include "estimate/verdict.h"

#include "estimate/altered.h"
#include "estimate/wording.h"

struct verdict {
    struct search search;
    struct engine_plan plan; /* of the particles that are judged */
    uint64_t ids[MOST_JUDGED];
    struct errors *errors, *room;
};

static void add_once(struct verdict *verdict, uint64_t id)
{
    bool known = verdict->plan.count == verdict->search.estimate->pair.count + LARMOR_LANES;
    for (size_t i = 0; i < verdict->plan.count; i++)
        known |= verdict->ids[i] == id;
    if (!known)
        verdict->ids[verdict->plan.count++] = id;
}

/* Adds the particles that the monitor found worst, and the first arrivals of any crowd in which too
 * few particles were chosen. */
static void add_suspects(struct verdict *verdict)
{
    const struct estimate *estimate = verdict->search.estimate;
    const struct monitor *monitor = &estimate->engine->monitor;
    const struct arrivals *arrivals = &estimate->arrivals;
    for (size_t k = 0; k < SUSPECTS; k++)
        if (monitor_suspects(monitor, (enum suspicion)k))
            add_once(verdict, monitor->findings.suspect[k].id);
    for (size_t n = 0; n < FIRST_ARRIVALS; n++)
        for (size_t k = 0; k < arrivals->count; k++)
            if (arrivals->crowd[k].all.count > fmax((double)n, 1) &&
                arrivals->crowd[k].judged.count <
                    (k < arrivals->scenario->stops.name_count ? 2 : 1))
                add_once(verdict, arrivals->crowd[k].first[n]);
}

static void take_errors(const struct estimate *estimate, const struct pair *pair,
                        struct errors *errors)
{
    for (size_t i = 0; i < pair->count; i++) {
        const struct row end = engine_row(&pair->trace[COARSE].engine, i);
        arrivals_add_judged(&estimate->arrivals, &end);
    }
    measures_find(pair, &estimate->arrivals, false, errors);
}

static void gather(struct verdict *verdict)
{
    const struct estimate *estimate = verdict->search.estimate;
    const size_t chosen = estimate->pair.count;
    memcpy(verdict->ids, estimate->ids, chosen * sizeof *verdict->ids);
    take_errors(estimate, &estimate->pair, verdict->errors);
    if (!estimate->afterward)
        add_suspects(verdict);
    if (verdict->plan.count > chosen) {
        struct engine_plan plan = verdict->plan;
        struct pair pair;
        plan.ids += chosen;
        plan.count -= chosen;
        if (search_trace(&verdict->search, &pair, (struct trial){&plan, NULL, HUGE_VAL, UNTIL_END}))
            take_errors(estimate, &pair, verdict->errors + chosen);
        else
            verdict->plan.count = chosen;
        pair_free(&pair);
    }
    search_confirm(&verdict->search, &verdict->plan, false, verdict->errors);
}

/* Ranks the particles by one measure: by the error over its limit, or by the error itself if there
 * is no limit. */
static double weight_of(struct amount amount)
{
    return isfinite(amount.limit) ? amount_excess(amount) : amount.error;
}

static void summarise(const struct verdict *verdict, larmor_estimate *list, larmor_summary *summary)
{
    const struct errors *const end = verdict->errors + verdict->plan.count;
    summary->traced_twice = verdict->plan.count;
    summary->error_estimates = list;
    for (const struct errors *one = verdict->errors; one < end; one++) {
        const double relative = one->length / one->of[MEASURE_POSITION].scale;
        summary->changed_fates += one->changed_fate;
        if (one->measured && !(relative <= summary->orbit_error)) {
            summary->orbit_error = relative;
            summary->orbit_error_length = one->length;
        }
    }
    for (size_t k = 0; k < MOST_MEASURES; k++) {
        const struct errors *worst = NULL;
        for (const struct errors *one = verdict->errors; one < end; one++)
            if (one->measured && !isnan(one->of[k].error) &&
                (!worst || weight_of(one->of[k]) > weight_of(worst->of[k])))
                worst = one;
        if (worst)
            list[summary->errors++] =
                measures_describe(&verdict->search.estimate->engine->catalog, worst, k);
    }
}

static struct excess excess_of(const struct verdict *verdict)
{
    const struct monitor *monitor = &verdict->search.estimate->engine->monitor;
    struct excess excess = {0};
    for (size_t i = 0; i < verdict->plan.count; i++) {
        excess_add(&excess, &verdict->errors[i]);
        if (!verdict->plan.starts &&
            verdict->ids[i] == monitor->findings.suspect[SUSPECT_ENERGY].id)
            excess.energy = monitor_energy_excess(monitor);
    }
    return excess;
}

static void drop_lost(struct verdict *verdict, const struct losses *losses)
{
    size_t kept = 0;
    for (size_t i = 0; i < verdict->plan.count; i++) {
        if (isnan(losses->of[i].t)) {
            verdict->ids[kept] = verdict->ids[i];
            verdict->errors[kept++] = verdict->errors[i];
        }
    }
    verdict->plan.count = kept;
}

static void advise(struct verdict *verdict)
{
    const struct estimate *estimate = verdict->search.estimate;
    const size_t judged = verdict->plan.count;
    struct losses losses = {.tolerance = 0};
    for (size_t i = 0; i < judged; i++)
        losses.of[i].t = (double)NAN;
    if (excess_of(verdict).astray)
        chaos_find(&verdict->search, &verdict->plan, verdict->errors, verdict->room, &losses);
    if (!estimate->afterward) /* with kicks, single orbits are random anyway */
        wording_of_losses(estimate, &verdict->plan, &losses);
    drop_lost(verdict, &losses);
    const struct excess excess = excess_of(verdict);
    /* Chaos does not excuse an error in the energy, which spoils statistics too. */
    const struct excess of_energy = {.energy = monitor_energy_excess(&estimate->engine->monitor)};
    if (of_energy.energy > 1 && excess.energy <= 1)
        wording_of_energy(estimate, remedy_expected(&estimate->plan, of_energy));
    if (!excess_is_above(excess, 1) ||
        (excess.energy <= 1 &&
         notifier_ignores(estimate->plan.notifier, warning_identifiers[WARNING_ORBIT_ERROR])))
        return;
    const struct remedy remedy =
        remedy_find(&verdict->search, verdict->plan, excess, wording_longest_step(estimate) / 2,
                    losses.referred.method ? &losses.referred : NULL, verdict->room);
    wording_of_errors(
        estimate, &(struct faults){verdict->errors, verdict->plan.count, judged, excess}, remedy);
}

bool verdict_give(const struct estimate *estimate, const struct model_builder *builder,
                  bool (*goes_on)(void *data), void *data, larmor_summary *summary)
{
    if (!estimate->active)
        return true;
    struct arena arena = {0};
    const size_t most = (size_t)min_count(estimate->pair.count + LARMOR_LANES,
                                          estimate->plan.scenario->particles.particles);
    struct verdict verdict = {
        {estimate, builder, goes_on, .data = data},
        estimate->plan,
        .errors = arena_array(&arena, 2 * most, sizeof(struct errors), builder->error)};
    larmor_estimate *list =
        arena_array(&builder->model->arena, MOST_MEASURES, sizeof *list, builder->error);
    if (verdict.errors && list) {
        verdict.plan.ids = verdict.ids;
        verdict.room = verdict.errors + most;
        search_open(&verdict.search);
        gather(&verdict);
        summarise(&verdict, list, summary);
        wording_of_jumps(estimate);
        /* The field's own error cannot be measured with steps that are too long, since their errors
         * differ between the two splines. */
        if (!excess_of(&verdict).astray && !(estimate->plan.model->uncertainty.interpolates &&
                                             excess_is_above(excess_of(&verdict), 1)))
            altered_tell(&verdict.search, verdict.plan, verdict.room);
        if (!excess_is_above(excess_of(&verdict), 1) &&
            monitor_energy_excess(&estimate->engine->monitor) <= 1)
            wording_of_gyration(estimate);
        else if (notifier_is_heard(estimate->plan.notifier))
            advise(&verdict);
    }
    arena_free(&arena);
    return verdict.errors && list;
}
