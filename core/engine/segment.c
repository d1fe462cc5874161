/* Checking every step would cost a third of the time. So a batch runs several steps unchecked, and
 * only if something is then wrong does it go back and take them one by one. Steps are
 * deterministic, so a particle gets the same bits either way. */
#include "engine/segment.h"

#include "engine/events.h"
#include "engine/rows.h"

/* Saves the pack, takes steps `from` to `to`, and says whether all is well after them. */
static bool try_steps(const struct engine *engine, struct pack *pack, uint64_t from, uint64_t to)
{
    const struct timeline *timeline = &engine->timeline;
    const larmor_method *method = pack->method;
    pack_save(pack);
    for (uint64_t n = from; n < to; n++)
        method->step(method->self, &pack->batch, timeline_time(timeline, n),
                     timeline_step(timeline, n));
    pack_measure_physical(pack, timeline_time(timeline, to));
    pack_measure_modified(pack, timeline_time(timeline, to));
    return pack_is_healthy(pack);
}

/* Takes step n, and ends each particle that does not survive it. */
static void careful_step(const struct engine *engine, struct worker *worker, uint64_t n)
{
    struct pack *pack = worker->pack;
    const size_t ended = worker->ended;
    const bool healthy = try_steps(engine, pack, n, n + 1);
    if (events_wanted(engine->plan.scenario))
        events_locate(engine, worker, n);
    for (size_t lane = 0; !healthy && lane < pack->live; lane++) {
        const enum fate fate = pack_diagnose(pack, lane);
        if (fate != FATE_ACTIVE && pack->particles->fates[pack_index(pack, lane)] == FATE_ACTIVE) {
            pack_restore_lane(pack, lane);
            pack_store(pack, lane, timeline_time(&engine->timeline, n), fate);
            worker->ended++;
        }
    }
    if (worker->ended > ended)
        pack_compact(pack);
}

static void take_steps(const struct engine *engine, struct worker *worker, uint64_t from,
                       uint64_t to)
{
    struct pack *pack = worker->pack;
    /* An orbit can cross a boundary and come back, which only a look at every step would see. */
    if (to > from + 1 && !pack->sampler->bounded && !events_wanted(engine->plan.scenario)) {
        if (try_steps(engine, pack, from, to))
            return;
        pack_restore(pack);
    }
    for (uint64_t n = from; n < to && pack->live; n++)
        careful_step(engine, worker, n);
}

void segment_run(const struct engine *engine, struct worker *worker, uint64_t to)
{
    struct pack *pack = worker->pack;
    const uint64_t every = engine->plan.every;
    uint64_t look = next_multiple(engine->step, engine->stride);
    uint64_t sample = every ? engine->samples.first_step : UINT64_MAX;
    size_t samples_taken = 0;
    for (uint64_t n = engine->step; n < to && pack->live;) {
        const uint64_t next = earlier(earlier(look, sample), to);
        take_steps(engine, worker, n, next);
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
