/* Stores a pair of traces as an array of numbers, and restores it.
 *
 * The array holds the target time. Then, for each trace, come its step, time and evaluations, and
 * each particle's fate and record. Then come each particle's gaps, and last a digest of the
 * requested quantities' names and definitions. */
#include "estimate/snapshot.h"

#include "base/digest.h"

enum {
    TRACE_STEP,
    TRACE_TIME,
    TRACE_EVALUATIONS,
    TRACE_PARTICLES,
    GAPS = sizeof(struct gaps) / sizeof(double)
};

static size_t offset_of(const struct pair *pair, size_t width, int trace)
{
    return 1 + (size_t)trace * (TRACE_PARTICLES + pair->count * (1 + width));
}

static size_t size_of(const struct pair *pair, size_t width)
{
    return offset_of(pair, width, FINE + 1) + pair->count * GAPS + 1;
}

static double digest_of(const struct pair *pair)
{
    const struct estimated *estimated = &pair->scenario.estimated;
    uint64_t digest = DIGEST_START;
    for (size_t k = 0; k < estimated->count; k++)
        digest = digest_bytes(digest, estimated->level[k].name->text,
                              strlen(estimated->level[k].name->text));
    for (size_t k = 0; estimated->count && k < pair->scenario.definitions.count; k++) {
        const char *text = pair->scenario.definitions.values[k]->text;
        digest = digest_bytes(digest, text, strlen(text));
    }
    return (double)(digest >> 11);
}

size_t snapshot_size(const struct pair *pair)
{
    return size_of(pair, snapshot_layout(pair)->width);
}

void snapshot_take(const struct pair *pair, double *numbers)
{
    const size_t width = snapshot_layout(pair)->width;
    numbers[0] = pair->target;
    numbers[snapshot_size(pair) - 1] = digest_of(pair);
    for (int k = COARSE; k <= FINE; k++) {
        const struct engine *engine = &pair->trace[k].engine;
        double *own = numbers + offset_of(pair, width, k);
        own[TRACE_EVALUATIONS] = (double)engine_evaluations(engine);
        own[TRACE_STEP] = engine->timeline.h;
        own[TRACE_TIME] = engine->monitor.remaining ? engine->t : pair->target;
        for (size_t i = 0; i < pair->count; i++) {
            double *particle = own + TRACE_PARTICLES + i * (1 + width);
            particle[0] = engine->particles.fates[i];
            memcpy(particle + 1, particles_record(&engine->particles, i), width * sizeof(double));
        }
    }
    memcpy(numbers + offset_of(pair, width, FINE + 1), pair->gaps,
           pair->count * sizeof *pair->gaps);
}

static bool is_between(double value, double a, double b)
{
    return value >= fmin(a, b) && value <= fmax(a, b);
}

static bool restore_trace(struct pair *pair, int which, const struct conversion *conversion,
                          const double *own)
{
    struct engine *engine = &pair->trace[which].engine;
    struct error ignored;
    const double t = own[TRACE_TIME];
    if (own[TRACE_STEP] != engine->timeline.h || !is_between(own[TRACE_EVALUATIONS], 0, 0x1p63) ||
        !is_between(t, engine->timeline.start, pair->target))
        return false;
    for (size_t i = 0; i < pair->count; i++) {
        const double *particle = own + TRACE_PARTICLES + i * (1 + conversion->stored_width);
        if (!engine_adopt(engine, i, particle[0], conversion, particle + 1, t))
            return false;
    }
    pair->trace[which].looks_taken = pair->compared;
    const struct engine_state state = {timeline_count(&engine->timeline, t), t,
                                       .h = own[TRACE_STEP],
                                       .findings.evaluations = (uint64_t)own[TRACE_EVALUATIONS]};
    return engine_restore(engine, &state, &ignored);
}

bool snapshot_restore(struct pair *pair, struct stored_numbers stored, double t)
{
    const struct timeline *timeline = &pair->trace->engine.timeline;
    const size_t width = stored.layout->width;
    struct conversion conversion;
    if (conversion_make(&conversion, snapshot_layout(pair), stored.layout) ||
        stored.count != size_of(pair, width) ||
        stored.numbers[stored.count - 1] != digest_of(pair) ||
        !is_between(*stored.numbers, timeline->start, t))
        return false;
    pair->target = *stored.numbers;
    while (pair->compared < pair->looks &&
           !timeline_before(timeline, pair->target, pair->look[pair->compared]))
        pair->compared++;
    memcpy(pair->gaps, stored.numbers + offset_of(pair, width, FINE + 1),
           pair->count * sizeof *pair->gaps);
    return restore_trace(pair, COARSE, &conversion,
                         stored.numbers + offset_of(pair, width, COARSE)) &&
           restore_trace(pair, FINE, &conversion, stored.numbers + offset_of(pair, width, FINE));
}
