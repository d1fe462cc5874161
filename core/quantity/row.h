/* A particle at one instant, in the user's units. */
#ifndef QUANTITY_ROW_H
#define QUANTITY_ROW_H

#include "base/bounds.h"
#include "base/error.h"

#include <string.h>

struct row {
    uint64_t id;
    double t;
    double x[3], v[3];
    double gamma; /* 1 unless the run is relativistic */
    double energy, modified_energy;
    double along, across; /* for a guiding centre: gamma v of its particle, along B and across B */
    larmor_status status;
    uint32_t stop;           /* the stop's index, if the status is stopped */
    double kept[LIMIT_KEPT]; /* only the catalog's `kept_count` are in use */
};

/* The bytes of a row that are in use. */
static inline size_t row_size(size_t kept)
{
    return offsetof(struct row, kept) + kept * sizeof(double);
}

/* Copies `size` bytes of a row. The fixed part is inlined, so a run that keeps nothing calls no
 * memcpy. */
static inline void row_copy(void *to, const void *from, size_t size)
{
    memcpy(to, from, row_size(0));
    if (size > row_size(0))
        memcpy((char *)to + row_size(0), (const char *)from + row_size(0), size - row_size(0));
}

#endif
