#include "engine/census.h"

#include "engine/notices.h"
#include "engine/rows.h"

struct census {
    struct tally tally;
    uint64_t ended[FATES]; /* since the last census */
    uint64_t active;
    double seconds;
    size_t listed;
    struct divergence diverged[DIVERGENCES_TOLD + 1];
};

static void list(struct census *census, struct divergence divergence)
{
    if (census->listed < COUNT_OF(census->diverged))
        census->diverged[census->listed++] = divergence;
}

static void merge(void *whole, const void *other)
{
    struct census *sum = whole;
    const struct census *part = other;
    tally_merge(&sum->tally, &part->tally);
    for (size_t fate = 0; fate < FATES; fate++)
        sum->ended[fate] += part->ended[fate];
    sum->active += part->active;
    sum->seconds = fmax(sum->seconds, part->seconds);
    for (size_t i = 0; i < part->listed; i++)
        list(sum, part->diverged[i]);
}

static void drop_ended(struct engine *engine, struct census *census)
{
    struct particles *particles = &engine->particles;
    size_t kept = 0;
    for (size_t slot = 0; slot < particles->active_count; slot++) {
        const size_t index = particles->active[slot];
        const uint8_t fate = particles->fates[index];
        if (fate == FATE_ACTIVE)
            particles->active[kept++] = index;
        else
            census->ended[fate]++;
        if (fate == FATE_NOT_FINITE || fate == FATE_FAULT)
            list(census, (struct divergence){rows_particle(engine, index), fate == FATE_FAULT});
    }
    particles->active_count = kept;
}

double census_take(struct engine *engine, double seconds)
{
    struct census census = {engine->tally, .seconds = seconds};
    size_t ended = 0;
    for (size_t w = 0; w < engine->worker_count; w++) {
        tally_merge(&census.tally, &engine->workers[w]->tally);
        ended += engine->workers[w]->ended;
        engine->workers[w]->ended = 0;
    }
    if (ended)
        drop_ended(engine, &census);
    census.active = engine->particles.active_count;
    cluster_merge(engine->plan.cluster, &census, sizeof census, merge);

    engine->tally = census.tally;
    engine->remaining = census.active;
    for (size_t fate = 0; fate < FATES; fate++)
        engine->ended[fate] += census.ended[fate];
    notices_alarms(engine);
    for (size_t i = 0; i < census.listed; i++)
        notices_divergence(engine, &census.diverged[i]);
    return census.seconds;
}
