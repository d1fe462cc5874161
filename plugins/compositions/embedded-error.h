/* The error estimate that the composition of order 8 with 21 stages gives with no extra
 * evaluations. */
#ifndef PLUGINS_EMBEDDED_H
#define PLUGINS_EMBEDDED_H

#include <larmor/plugin.h>

enum {
    EMBEDDED_ERROR_ORDER = 7
};

/* The `attempt` of a struct weighted that has those 21 stages and a symmetric base. */
void embedded_attempt(const void *self, const larmor_batch *batch, double t, double h,
                      double *error_x, double *error_v);

#endif
