/* A time-reversible rule for the step size, with which the energy of a bound orbit does
 * not drift. */
#ifndef PLUGINS_REVERSIBLE_H
#define PLUGINS_REVERSIBLE_H

#include <larmor/plugin.h>

/* The `propose` of a struct weighted that has the embedded estimate. */
void reversible_propose(const void *self, const larmor_batch *batch, double t, double h,
                        const larmor_accuracy *accuracy, double *next);

#endif
