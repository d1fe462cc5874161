/* Thins a stream of points, in buckets that merge. */
#include "plot/thinner.h"

#include <math.h>

enum {
    FIRST,
    LAST,
    LEAST, /* three of these, then three of GREATEST */
    GREATEST = LEAST + 3,
    KEPT = GREATEST + 3
};

struct kept {
    uint64_t number;
    struct point point;
};

struct bucket {
    struct kept kept[KEPT];
};

bool thinner_create(struct thinner *thinner, size_t capacity, struct figure *figure)
{
    *thinner = (struct thinner){.capacity = capacity + capacity % 2, .run_length = 1};
    thinner->buckets =
        arena_array(&figure->arena, thinner->capacity, sizeof(struct bucket), figure->error);
    return thinner->buckets;
}

static void absorb(struct bucket *bucket, const struct kept *later)
{
    for (int k = 0; k < 3; k++) {
        if (later->point.at[k] < bucket->kept[LEAST + k].point.at[k])
            bucket->kept[LEAST + k] = *later;
        if (later->point.at[k] > bucket->kept[GREATEST + k].point.at[k])
            bucket->kept[GREATEST + k] = *later;
    }
    if (later->number > bucket->kept[LAST].number)
        bucket->kept[LAST] = *later;
}

void thinner_add(struct thinner *thinner, struct point point)
{
    if (!isfinite(point.at[0]) || !isfinite(point.at[1]) || !isfinite(point.at[2]))
        return;
    if (thinner->seen == thinner->capacity * thinner->run_length) {
        for (size_t b = 0; b < thinner->capacity / 2; b++) {
            thinner->buckets[b] = thinner->buckets[2 * b];
            for (int k = 0; k < KEPT; k++)
                absorb(&thinner->buckets[b], &thinner->buckets[2 * b + 1].kept[k]);
        }
        thinner->run_length *= 2;
    }
    const struct kept kept = {thinner->seen++, point};
    struct bucket *bucket = &thinner->buckets[kept.number / thinner->run_length];
    for (int k = 0; kept.number % thinner->run_length == 0 && k < KEPT; k++)
        bucket->kept[k] = kept;
    absorb(bucket, &kept);
}

struct series *thinner_finish(const struct thinner *thinner, struct figure *figure,
                              struct panel *panel, struct series series)
{
    const size_t used = (size_t)((thinner->seen + thinner->run_length - 1) / thinner->run_length);
    struct series *added = figure_add_series(figure, panel, series, used * KEPT);
    for (size_t b = 0; added && b < used; b++) {
        const struct kept *kept = thinner->buckets[b].kept;
        for (const struct kept *at = &kept[FIRST]; at;) {
            series_add(added, panel, at->point);
            const struct kept *next = NULL;
            for (int k = 0; k < KEPT; k++)
                if (kept[k].number > at->number && (!next || kept[k].number < next->number))
                    next = &kept[k];
            at = next;
        }
    }
    return added;
}
