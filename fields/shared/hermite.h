/* Hermite's form of a cubic spline, for the files that implement spline.h. */
#ifndef SHARED_HERMITE_H
#define SHARED_HERMITE_H

#include "places.h"

/* Finds the derivatives at the nodes from the values. `usable` must be set. */
bool hermite_fit(const larmor_setup *setup, const struct spline *spline);
/* Calls `visit` for every line of nodes, with its slopes. Call it after hermite_fit, but before
 * bspline_fit, which overwrites the values. */
bool hermite_visit_lines(const larmor_setup *setup, const struct spline *spline,
                         spline_visitor *visit, void *data);
void hermite_sum(larmor_isa isa, const struct spline *spline, const struct spline_query *query,
                 const struct places *places);

#endif
