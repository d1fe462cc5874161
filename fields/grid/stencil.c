/* Weighs the snapshots of a series for the points of a batch, each of which may have its own
 * time. */
#include "stencil.h"

/* It is not inlined, so that a shared time and a point's own give the same bits. */
__attribute__((noinline)) void stencil_weigh(const struct snapshot *first, size_t count, double t,
                                             double *weights)
{
    for (size_t k = 0; k < count; k++) {
        double above = 1;
        double below = 1;
        for (size_t j = 0; j < count; j++) {
            above *= j == k ? 1 : t - first[j].time;
            below *= j == k ? 1 : first[k].time - first[j].time;
        }
        weights[k] = above / below;
    }
}

size_t stencil_interval(const struct map *map, double t)
{
    const struct snapshot *snapshot = map->snapshot;
    const double intervals = (double)(map->snapshots - 1);
    const double share =
        (t - snapshot->time) / (snapshot[map->snapshots - 1].time - snapshot->time);
    size_t k = (size_t)fmin(larmor_max(0, share * intervals), intervals - 1);
    if (snapshot[k].time <= t && t < snapshot[k + 1].time)
        return k;
    k = 0;
    for (size_t span = map->snapshots - 1; span > 1; span -= span / 2)
        k += snapshot[k + span / 2].time <= t ? span / 2 : 0;
    return k;
}

/* A trial step may ask for a time beyond the series. The field is extrapolated for one interval,
 * and is constant after that. */
static double held_time(const struct map *map, double t)
{
    const struct snapshot *first = map->snapshot;
    const struct snapshot *last = first + map->snapshots - 1;
    return fmin(fmax(t, 2 * first->time - first[1].time), 2 * last->time - last[-1].time);
}

void stencils_find(const struct map *map, const larmor_points *points, double delay,
                   struct stencils *stencils)
{
    const size_t latest = map->snapshots - 1 - map->degree;
    stencils->shared = !points->times || !map->degree;
    stencils->next = 0;
    stencils->first[0] = 0;
    stencils->weight[0][0] = 1;
    for (size_t i = 0; map->degree && i < (stencils->shared ? 1 : points->count); i++) {
        const double t = held_time(map, (points->times ? points->times[i] : points->t) - delay);
        const size_t interval = stencil_interval(map, t);
        const size_t centred = interval < map->degree / 2 ? 0 : interval - map->degree / 2;
        stencils->first[i] = centred < latest ? centred : latest;
        stencil_weigh(&map->snapshot[stencils->first[i]], map->degree + 1, t, stencils->weight[i]);
    }
}

const struct snapshot *stencils_next(const struct map *map, size_t count, struct stencils *stencils,
                                     double *weights)
{
    const size_t own = stencils->shared ? 1 : count;
    size_t index = SIZE_MAX;
    for (size_t i = 0; i < own; i++) {
        const size_t first = stencils->first[i];
        size_t k = stencils->next > first ? stencils->next - first : 0;
        while (k <= map->degree && stencils->weight[i][k] == 0)
            k++;
        index = k <= map->degree && first + k < index ? first + k : index;
    }
    if (index == SIZE_MAX)
        return NULL;
    for (size_t i = 0; i < own; i++) {
        const size_t k = index - stencils->first[i];
        weights[i] = k <= map->degree ? stencils->weight[i][k] : 0;
    }
    for (size_t i = own; i < count; i++)
        weights[i] = weights[0];
    stencils->next = index + 1;
    if (map->store)
        store_touch(map->store, index);
    return &map->snapshot[index];
}
