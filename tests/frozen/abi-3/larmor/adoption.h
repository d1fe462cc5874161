/* An extension of a method: it can go on after an interaction has changed a particle.
 *
 * Without this extension, the core keeps the state of a method that has a modified `energy`. For
 * any other method it zeroes the state and calls `start` again after each change. So a method that
 * traces particles needs the extension only if its state must outlive a change, as a sum over the
 * orbit must. A method that traces guiding centres cannot run with interactions without it. A
 * wrapper of one method inherits it. */
#ifndef LARMOR_ADOPTION_H
#define LARMOR_ADOPTION_H

#include <larmor/plugin.h>

#define LARMOR_ADOPTION "larmor.adoption"

/* Both functions are called as a method's `start` is, but with the `self` that is given here. */
typedef struct larmor_adoption {
    const void *self;
    /* Required. Brings the state in line with a new v. It is called after each kick, and twice in
     * each step that has forces. For guiding centres, what is new is x, LARMOR_CENTER_ALONG and
     * LARMOR_CENTER_ACROSS, and it must set v from those. */
    void (*adopt)(const void *self, const larmor_batch *batch, double t);
    /* Optional: called in place of `start` for guiding centres that the user gives as such. On
     * entry x, LARMOR_CENTER_ALONG and LARMOR_CENTER_ACROSS are set, and the rest of the state is
     * zero. */
    void (*start_centers)(const void *self, const larmor_batch *batch, double t);
} larmor_adoption;

#endif
