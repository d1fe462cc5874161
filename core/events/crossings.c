/* Collects the section's crossings from threads and ranks, and sorts them. */
#include "events/crossings.h"

#include <stdlib.h>

void crossings_add(struct crossings *list, const struct crossing *crossing)
{
    struct error ignored;
    list->overflowed |= !array_reserve(&list->crossing, &list->capacity, list->count + 1,
                                       sizeof *list->crossing, &ignored);
    if (!list->overflowed)
        list->crossing[list->count++] = *crossing;
}

void crossings_move(struct crossings *to, struct crossings *from)
{
    to->overflowed |= from->overflowed;
    while (from->count)
        crossings_add(to, &from->crossing[--from->count]);
}

static int compare(const struct crossing *a, const struct crossing *b, bool forward)
{
    if (a->step != b->step)
        return a->step < b->step ? -1 : 1;
    if (a->row.t != b->row.t)
        return (a->row.t < b->row.t) == forward ? -1 : 1;
    return (a->row.id > b->row.id) - (a->row.id < b->row.id);
}

static int compare_forward(const void *a, const void *b)
{
    return compare(a, b, true);
}

static int compare_backward(const void *a, const void *b)
{
    return compare(a, b, false);
}

static size_t produce(void *source, void *piece)
{
    struct crossings *own = source;
    struct crossing *out = piece;
    size_t count = 0;
    while (own->count && count < CLUSTER_MESSAGE / sizeof *out)
        out[count++] = own->crossing[--own->count];
    return count * sizeof *out;
}

static bool consume(void *sink, const void *piece, size_t size, struct error *error)
{
    struct crossings *all = sink;
    const struct crossing *crossing = piece;
    for (size_t i = 0; i < size / sizeof *crossing; i++)
        crossings_add(all, &crossing[i]);
    return !all->overflowed || error_memory(error);
}

bool crossings_gather(struct crossings *all, struct crossings *own, const struct cluster *cluster,
                      bool forward, struct error *error)
{
    const bool ok = cluster_funnel(cluster, (struct funnel){produce, own, consume, all}, error) &&
                    (!own->overflowed || error_memory(error));
    if (all->count)
        qsort(all->crossing, all->count, sizeof *all->crossing,
              forward ? compare_forward : compare_backward);
    return cluster_agree(cluster, ok, error);
}

void crossings_free(struct crossings *list)
{
    free(list->crossing);
}
