/* The error estimate that the 21 stages of order 8 give at no cost. */
#ifndef PLUGINS_EMBEDDED_H
#define PLUGINS_EMBEDDED_H

#include <larmor/plugin.h>

enum {
    EMBEDDED_ERROR_ORDER = 7
};

/* The `attempt` of a struct weighted with those stages, on a symmetric base. */
void embedded_attempt(const void *self, const larmor_batch *batch, double t, double h,
                      double *error_x, double *error_v);

#endif
