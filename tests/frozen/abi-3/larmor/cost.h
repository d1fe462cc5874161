/* An extension of a field: what one evaluation costs. The core limits its search for a better step
 * by counting work, never by wall time, so a slow field should say that it is slow.
 *
 *     self->cost = (larmor_cost){.work = sources / 4.0, .copies = 1};
 *     self->extensions[0] = (larmor_extension){LARMOR_COST, &self->cost};
 *     field->extensions = self->extensions;
 *
 * A field of your own that has none is taken to have a work of 4, and a wrapper at least the work
 * of its bases. A base always has the extension, with the sum over its fields. */
#ifndef LARMOR_COST_H
#define LARMOR_COST_H

#include <larmor/plugin.h>

#define LARMOR_COST "larmor.cost"

/* Anything below 1 counts as 1. */
typedef struct larmor_cost {
    double work;   /* for one point, where 1 is a hundred or so operations of arithmetic */
    double copies; /* copies of a repeated field that overlap at a point; 1 if none is repeated */
} larmor_cost;

static inline __attribute__((unused)) larmor_cost larmor_cost_of(const larmor_field *field)
{
    const larmor_cost *cost =
        (const larmor_cost *)larmor_extension_find(field->extensions, LARMOR_COST);
    const larmor_cost plain = {1, 1};
    return cost ? *cost : plain;
}

#endif
