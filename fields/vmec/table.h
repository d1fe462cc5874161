/* R, Z, lambda and iota as quintic B-splines in (rho, theta, phi), with evenly spaced nodes. */
#ifndef VMEC_TABLE_H
#define VMEC_TABLE_H

#include "../shared/flux_function.h"
#include "wout.h"

enum {
    RHO,
    THETA,
    PHI,
    SPAN = 6 /* nodes that contribute to a point, along each axis */
};

struct table {
    size_t cells[3];
    double per_unit[3]; /* cells for each unit of rho, theta and phi */
    double period;      /* in phi */
    /* [rho][phi][theta][component], with SPAN - 1 more nodes than cells along each axis. The first
     * node is two cells below 0. */
    double *node;
    size_t stride[3];
};

bool table_create(const larmor_setup *setup, const struct wout *wout, struct table *table);
/* The rotational transform against s, with its nodes on the full mesh. */
bool table_fit_iota(const larmor_setup *setup, const struct wout *wout, struct spline *iota);

#endif
