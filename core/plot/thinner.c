/* Thins a stream of points, in buckets that merge. */
#include "plot/thinner.h"

#include <math.h>
#include <stdlib.h>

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

void thinner_free(struct thinner *thinner)
{
    free(thinner->buckets);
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

static void merge(struct thinner *thinner)
{
    for (size_t b = 0; b < thinner->used; b += 2) {
        thinner->buckets[b / 2] = thinner->buckets[b];
        for (int k = 0; b + 1 < thinner->used && k < KEPT; k++)
            absorb(&thinner->buckets[b / 2], &thinner->buckets[b + 1].kept[k]);
    }
    thinner->used = (thinner->used + 1) / 2;
    thinner->mergers++;
}

bool thinner_add(struct thinner *thinner, struct point point, size_t buckets, struct error *error)
{
    for (int k = 0; k < AXES; k++)
        if (!isfinite(point.at[k]))
            return true;
    while (thinner->seen >> thinner->mergers >= buckets)
        merge(thinner);
    const struct kept kept = {thinner->seen, point};
    const size_t b = (size_t)(kept.number >> thinner->mergers);
    if (b == thinner->used) {
        if (!array_reserve(&thinner->buckets, &thinner->capacity, b + 1, sizeof(struct bucket),
                           error))
            return false;
        for (int k = 0; k < KEPT; k++)
            thinner->buckets[b].kept[k] = kept;
        thinner->used++;
    }
    absorb(&thinner->buckets[b], &kept);
    thinner->seen++;
    return true;
}

struct series *thinner_finish(const struct thinner *thinner, struct figure *figure,
                              struct panel *panel, struct series series)
{
    const size_t most = thinner->used * KEPT;
    struct series *added =
        figure_add_series(figure, panel, series, thinner->seen < most ? thinner->seen : most);
    for (size_t b = 0; added && b < thinner->used; b++) {
        const struct kept *kept = thinner->buckets[b].kept;
        for (const struct kept *at = &kept[FIRST]; at;) {
            series_add(added, at->point);
            const struct kept *next = NULL;
            for (int k = 0; k < KEPT; k++)
                if (kept[k].number > at->number && (!next || kept[k].number < next->number))
                    next = &kept[k];
            at = next;
        }
    }
    return added;
}
