/* An extension of a method: its own state as quantities, for columns, stops and expressions. A user
 * names each as method_NAME. A wrapper of one method inherits them, since it keeps its base's state
 * where the base has it. A state that sums something over the orbit also needs <larmor/adoption.h>,
 * or interactions will reset it. */
#ifndef LARMOR_QUANTITIES_H
#define LARMOR_QUANTITIES_H

#include <larmor/plugin.h>

#define LARMOR_QUANTITIES "larmor.quantities"

typedef struct larmor_quantities {
    const void *self;
    const larmor_named_scalar *list; /* it ends with a row whose name is NULL */
    /* The value of row `which` for each particle, in SI base units in an SI run. It is called as a
     * method's `energy` is, but with the `self` that is given here, and only for the quantities
     * that the user names. It must change nothing in the batch. */
    void (*value)(const void *self, const larmor_batch *batch, double t, size_t which, double *out);
} larmor_quantities;

#endif
