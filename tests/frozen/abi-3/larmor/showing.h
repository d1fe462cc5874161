/* Extensions for a method that steps its own state, and only derives x and v from it for the user
 * to see.
 *
 * `start` and every step still write x and v, so rows, events and the estimate of the error need
 * nothing more. But the method does not read them back, so it would miss what a wrapper or the
 * control of steps does to them. It may therefore work this way only where `larmor_may_show` is
 * true. It must also offer <larmor/adoption.h>, through which it learns what an interaction has
 * changed. */
#ifndef LARMOR_SHOWING_H
#define LARMOR_SHOWING_H

#include <larmor/plugin.h>

#define LARMOR_MAY_SHOW "larmor.may-show" /* of the setup; only its presence counts */
#define LARMOR_SHOWING "larmor.showing"   /* of the method */

/* Whether the method is inside no other, and has a fixed step. */
static inline __attribute__((unused)) bool larmor_may_show(const larmor_setup *setup)
{
    return larmor_extension_find(setup->extensions, LARMOR_MAY_SHOW) != NULL;
}

typedef struct larmor_showing {
    /* Required. As the method's `step`, with the method's `self` and the same bits in the state,
     * but it need not bring x and v up to date. The core calls it when nothing will look at x and v
     * before the next step. */
    void (*step_unseen)(const void *self, const larmor_batch *batch, double t, double h);
} larmor_showing;

#endif
