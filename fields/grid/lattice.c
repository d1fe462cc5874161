/* A lattice's memory, and the size of its values. */
#define _DEFAULT_SOURCE /* NOLINT: for madvise */
#include "lattice.h"

#include <sys/mman.h>

enum {
    STRETCH = 4 << 20 /* bytes that are released at once; a multiple of any page size */
};

bool lattice_make_room(const larmor_setup *setup, struct lattice *lattice)
{
    if ((double)lattice->count[0] * (double)lattice->count[1] * (double)lattice->count[2] >
        SPLINE_MOST_NODES)
        return setup->refuse(setup, NULL,
                             "the grid has more than the limit of %.0e nodes; use a coarser one",
                             SPLINE_MOST_NODES);
    lattice->values =
        setup->borrow(setup, lattice_nodes(lattice) * lattice_components(lattice) * sizeof(double));
    return lattice->values;
}

/* Pages are released as soon as they are copied, so that a large map is never in memory twice. */
void lattice_hand_over(const struct lattice *lattice, const struct spline *spline)
{
    char *spent = (char *)lattice->values;
    size_t kept = STRETCH - (uintptr_t)spent % STRETCH;
    for (size_t node = 0; node < spline->nodes; node++) {
        const double *values = lattice_at(lattice, node);
        for (size_t c = 0; c < spline->components; c++)
            *spline_value(spline, node, c) = values[c];
        if ((size_t)((const char *)values - spent) >= kept + STRETCH) {
            (void)madvise(spent + kept, STRETCH, MADV_DONTNEED);
            kept += STRETCH;
        }
    }
}

void lattice_scale(const struct lattice *lattice, double factor)
{
    for (double *value = lattice->values, *end = lattice_at(lattice, lattice_nodes(lattice));
         value < end; value++)
        *value *= factor;
}

bool lattice_is_zero(const struct lattice *lattice)
{
    for (const double *value = lattice->values, *end = lattice_at(lattice, lattice_nodes(lattice));
         value < end; value++)
        if (*value != 0)
            return false;
    return true;
}

double lattice_size(const struct lattice *lattice)
{
    if (lattice->whole_size > 0)
        return lattice->whole_size;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const double *value = lattice->values, *end = lattice_at(lattice, lattice_nodes(lattice));
         value < end; value++) {
        low = -larmor_max(-low, -*value);
        high = larmor_max(high, *value);
    }
    return lattice->quantity == QUANTITY_U ? high - low : fmax(high, -low);
}
