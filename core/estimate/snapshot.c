/* Packs and unpacks a pair of traces.
 *
 * The numbers are the target; then for each trace its step and time, and each particle's fate and
 * record; then each particle's distances. */
#include "estimate/snapshot.h"

enum {
    TRACE_STEP,
    TRACE_TIME,
    TRACE_PARTICLES,
    DISTANCES = sizeof(struct distances) / sizeof(double)
};

static size_t width_of(const struct pair *pair)
{
    return 1 + pair->trace->engine.particles.width;
}

static size_t offset_of(const struct pair *pair, int trace)
{
    return 1 + (size_t)trace * (TRACE_PARTICLES + pair->count * width_of(pair));
}

size_t snapshot_size(const struct pair *pair)
{
    return offset_of(pair, FINE + 1) + pair->count * DISTANCES;
}

void snapshot_take(const struct pair *pair, double *numbers)
{
    numbers[0] = pair->target;
    for (int k = COARSE; k <= FINE; k++) {
        const struct engine *engine = &pair->trace[k].engine;
        double *own = numbers + offset_of(pair, k);
        own[TRACE_STEP] = engine->timeline.h;
        own[TRACE_TIME] = engine->monitor.remaining ? engine->t : pair->target;
        for (size_t i = 0; i < pair->count; i++) {
            double *particle = own + TRACE_PARTICLES + i * width_of(pair);
            particle[0] = engine->particles.fates[i];
            memcpy(particle + 1, particles_record(&engine->particles, i),
                   engine->particles.width * sizeof(double));
        }
    }
    memcpy(numbers + offset_of(pair, FINE + 1), pair->distances,
           pair->count * sizeof *pair->distances);
}

static bool is_between(double value, double a, double b)
{
    return value >= fmin(a, b) && value <= fmax(a, b);
}

bool snapshot_fits(const struct pair *pair, const double *numbers, size_t count, double t)
{
    const double start = pair->trace->engine.timeline.start;
    bool fits = count == snapshot_size(pair) && is_between(numbers[0], start, t);
    for (int k = COARSE; fits && k <= FINE; k++) {
        const struct engine *engine = &pair->trace[k].engine;
        const double *own = numbers + offset_of(pair, k);
        fits =
            own[TRACE_STEP] == engine->timeline.h && is_between(own[TRACE_TIME], start, numbers[0]);
        for (size_t i = 0; fits && i < pair->count; i++) {
            const double *particle = own + TRACE_PARTICLES + i * width_of(pair);
            fits = is_between(particle[0], 0, FATES - 1) &&
                   engine_accepts_record(engine, particle + 1, own[TRACE_TIME]);
        }
    }
    return fits;
}

bool snapshot_restore(struct pair *pair, const double *numbers, struct error *error)
{
    pair->target = numbers[0];
    while (
        pair->compared < pair->looks &&
        !timeline_before(&pair->trace->engine.timeline, pair->target, pair->look[pair->compared]))
        pair->compared++;
    memcpy(pair->distances, numbers + offset_of(pair, FINE + 1),
           pair->count * sizeof *pair->distances);
    for (int k = COARSE; k <= FINE; k++) {
        struct engine *engine = &pair->trace[k].engine;
        const double *own = numbers + offset_of(pair, k);
        for (size_t i = 0; i < pair->count; i++) {
            const double *particle = own + TRACE_PARTICLES + i * width_of(pair);
            engine->particles.fates[i] = (uint8_t)particle[0];
            memcpy(particles_record(&engine->particles, i), particle + 1,
                   engine->particles.width * sizeof(double));
        }
        pair->trace[k].looks_taken = pair->compared;
        const struct engine_state state = {timeline_count(&engine->timeline, own[TRACE_TIME]),
                                           own[TRACE_TIME], .h = own[TRACE_STEP]};
        if (!engine_restore(engine, &state, error))
            return false;
    }
    return true;
}
