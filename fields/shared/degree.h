/* The degree that a user chooses for a field's splines, and the error that they own up to. */
#ifndef SHARED_DEGREE_H
#define SHARED_DEGREE_H

#include "spline.h"

#include <larmor/uncertainty.h>

#define DEGREE_PARAMETER                                                                           \
    {                                                                                              \
        "degree", LARMOR_TYPE_INTEGER,                                                             \
            .choices = "3, 5",                                                                     \
            .help = "of the spline, by default 3; 5 is nearer to smooth data, and suits order 8"   \
    }

/* An altered field has the next odd degree, or the one before if these axes are too short. */
size_t degree_chosen(const larmor_setup *setup, const struct axis *axes, size_t dimensions);

/* Sums over some lines of a spline. */
struct roughness {
    double errors, worst; /* of squares */
    double count;
    bool graded; /* the spacing changes so abruptly that a higher degree would ring */
};

/* Call these two before the fit. The second bounds the error of a cubic near one node. */
struct roughness roughness_of(const struct spline *spline);
double degree_cubic_error(const struct spline *spline, size_t node);
/* A large spline is judged by a sample: one node, or one line, in this many. */
size_t degree_sampling(const struct spline *spline);

/* Adds a fitted spline, whose values are of this size, to what a field owns up to. */
void degree_add_uncertainty(const struct spline *spline, const struct roughness *roughness,
                            double size, larmor_uncertainty *uncertainty);
/* Both, for a field that is one spline and has nothing else to see in its lines. */
bool degree_fit(const larmor_setup *setup, struct spline *spline, larmor_uncertainty *uncertainty);

#endif
