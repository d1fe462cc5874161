/* Checking every step would cost a third of the time. So a batch runs several steps unchecked, and
 * only if something is then wrong, or a surface is near, does it go back and take them one by one.
 * Steps are deterministic, so a particle gets the same bits either way. */
#include "engine/segment.h"

#include "engine/events.h"
#include "engine/rows.h"

struct outcome {
    bool healthy;
    bool near; /* some particle may have met a surface, in the last step taken */
};

/* Saves the pack, and takes steps `from` to `to`, or fewer if it comes near a surface. */
static struct outcome try_steps(const struct engine *engine, struct pack *pack, uint64_t from,
                                uint64_t to)
{
    const struct timeline *timeline = &engine->timeline;
    const larmor_method *method = pack->method;
    const bool events = events_wanted(engine->plan.scenario);
    struct outcome outcome = {false, false};
    pack_save(pack);
    if (events)
        events_begin(pack);
    uint64_t n = from;
    for (; n < to && !outcome.near; n++) {
        method->step(method->self, &pack->batch, timeline_time(timeline, n),
                     timeline_step(timeline, n));
        /* An orbit can leave a domain and come back, so the end of every step is marked. */
        if (pack->sampler->bounded && n + 1 < to)
            sampler_domain(pack->sampler,
                           PACK_SAMPLE(pack, timeline_time(timeline, n + 1), pack->batch.x));
        outcome.near = events && events_near(engine, pack, n);
    }
    pack_measure_physical(pack, timeline_time(timeline, n));
    pack_measure_modified(pack, timeline_time(timeline, n));
    outcome.healthy = pack_is_healthy(pack);
    return outcome;
}

/* Takes step n, and ends each particle that does not survive it. Returns whether all was quiet. */
static bool careful_step(const struct engine *engine, struct worker *worker, uint64_t n)
{
    struct pack *pack = worker->pack;
    const size_t ended = worker->ended;
    const struct outcome outcome = try_steps(engine, pack, n, n + 1);
    if (outcome.near)
        events_locate(engine, worker, n);
    for (size_t lane = 0; !outcome.healthy && lane < pack->live; lane++) {
        const enum fate fate = pack_diagnose(pack, lane);
        if (fate != FATE_ACTIVE && pack->particles->fates[pack_index(pack, lane)] == FATE_ACTIVE) {
            pack_restore_lane(pack, lane);
            pack_store(pack, lane, timeline_time(&engine->timeline, n), fate);
            worker->ended++;
        }
    }
    if (worker->ended > ended)
        pack_compact(pack);
    return outcome.healthy && !outcome.near;
}

/* A batch that was not `quiet` over its last steps is not likely to be now, so it goes carefully at
 * once. Returns whether these steps were quiet. */
static bool take_steps(const struct engine *engine, struct worker *worker, uint64_t from,
                       uint64_t to, bool quiet)
{
    struct pack *pack = worker->pack;
    if (quiet && to > from + 1) {
        const struct outcome outcome = try_steps(engine, pack, from, to);
        if (outcome.healthy && !outcome.near)
            return true;
        pack_restore(pack);
    }
    quiet = true;
    for (uint64_t n = from; n < to && pack->live; n++)
        quiet &= careful_step(engine, worker, n);
    return quiet;
}

void segment_run(const struct engine *engine, struct worker *worker, uint64_t to)
{
    struct pack *pack = worker->pack;
    const uint64_t every = engine->plan.every;
    uint64_t look = next_multiple(engine->step, engine->stride);
    uint64_t sample = every ? engine->samples.first_step : UINT64_MAX;
    size_t samples_taken = 0;
    bool quiet = true;
    for (uint64_t n = engine->step; n < to && pack->live;) {
        const uint64_t next = earlier(earlier(look, sample), to);
        quiet = take_steps(engine, worker, n, next, quiet);
        n = next;
        const double t = timeline_time(&engine->timeline, n);
        tally_watch(&worker->tally, pack, engine->limits, n, t);
        if (n == look)
            look += engine->stride;
        if (n == sample && n < to) {
            rows_buffer(engine, pack, samples_taken++, t);
            sample += every;
        }
    }
    for (size_t lane = 0; lane < pack->live; lane++)
        pack_store(pack, lane, timeline_time(&engine->timeline, to), FATE_ACTIVE);
}
