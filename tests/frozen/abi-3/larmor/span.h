/* An extension of every setup, for a field that holds only part of its history in memory, as a
 * series of snapshots does. It works from within any wrapper that leaves the time as it is. */
#ifndef LARMOR_SPAN_H
#define LARMOR_SPAN_H

#include <larmor/plugin.h>

#define LARMOR_SPAN "larmor.span"

typedef struct larmor_span {
    /* Gives the first and the last time at which the field will be wanted, with first <= last. A
     * trial step may look a little beyond them. It returns false if they are not known. */
    bool (*times)(const larmor_setup *setup, double *first, double *last);
    /* Asks the run to take all its particles through one window of time, of about this length,
     * before any goes on to the next. That changes no result. Outputs and checks may still ask for
     * the field at any time. */
    void (*keep_together)(const larmor_setup *setup, double window);
} larmor_span;

static inline __attribute__((unused)) const larmor_span *larmor_span_of(const larmor_setup *setup)
{
    return (const larmor_span *)larmor_extension_find(setup->extensions, LARMOR_SPAN);
}

#endif
