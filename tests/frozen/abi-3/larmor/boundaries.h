/* Extensions that name parts of the edge of a field's domain. A particle that leaves through a
 * named part ends as at a stop of that name, and counts as lost. Elsewhere it ends as `outside`.
 *
 *     static const char *const boundaries[] = {"cathode", NULL};
 *     static const larmor_extension extensions[] = {{LARMOR_BOUNDARIES, boundaries}, {0}};
 *     ...
 *     self->cathode = larmor_boundary_mark(setup, "cathode");      in create_field
 *     points->marks[i] |= beyond ? self->cathode : 0;              in `domain`
 *
 * Give a point the mark of one boundary at most: with two, it counts as plain `outside`. Wrappers
 * pass marks on, so they need to know nothing of this. */
#ifndef LARMOR_BOUNDARIES_H
#define LARMOR_BOUNDARIES_H

#include <larmor/plugin.h>

/* Of a field's descriptor, not of its instance: a list of names that ends with NULL. Each is one
 * line of at most 60 bytes, other than done, outside and diverged. */
#define LARMOR_BOUNDARIES "larmor.boundaries"
/* Of every setup. */
#define LARMOR_MARKING "larmor.marking"

typedef struct larmor_marking {
    larmor_marks (*mark)(const larmor_setup *setup, const char *boundary);
} larmor_marking;

/* LARMOR_MARK_OUTSIDE, with further bits that say which boundary it is. The mark is valid for this
 * instance alone. A name that the descriptor does not list makes the creation fail. */
static inline __attribute__((unused)) larmor_marks larmor_boundary_mark(const larmor_setup *setup,
                                                                        const char *boundary)
{
    return ((const larmor_marking *)larmor_extension_find(setup->extensions, LARMOR_MARKING))
        ->mark(setup, boundary);
}

#endif
