/* The parameter "degree" of a field's splines, and the estimate of their error. */
#ifndef SHARED_DEGREE_H
#define SHARED_DEGREE_H

#include "spline.h"

#include <larmor/uncertainty.h>

#define DEGREE_PARAMETER                                                                           \
    {                                                                                              \
        "degree", LARMOR_TYPE_INTEGER,                                                             \
            .choices = "3, 5",                                                                     \
            .help = "the degree of the spline, by default 3; 5 is more accurate for smooth data "  \
                    "and suits methods of high order, but is slower"                               \
    }

/* The degree that the user asks for. An altered field (<larmor/uncertainty.h>) gets the next odd
 * degree, or the previous one if the axes have too few nodes. */
size_t degree_chosen(const larmor_setup *setup, const struct axis *axes, size_t dimensions);

/* The estimated error of a spline, from a sample of its lines of nodes. */
struct roughness {
    double errors, worst; /* the sum of the squared errors, and the largest of them */
    /* The number of nodes in that sum, each of which has a term for every axis. */
    double count;
    /* Along each axis of under five nodes, the largest second and third differences. */
    double bends[3][2];
    double hidden[3]; /* the largest degree_hidden_error along each axis */
    bool graded;      /* the spacing changes so abruptly that a higher degree would ring */
};

/* Call these two before the fit. The second bounds the error of a cubic near one node. */
struct roughness roughness_of(const struct spline *spline);
double degree_cubic_error(const struct spline *spline, size_t node);
/* A large spline is judged by a sample: one node, or one line, in this many. */
size_t degree_sampling(const struct spline *spline);

/* A guess at the error of the polynomial through four to seven values, if their symmetry about the
 * middle hides that from their one highest difference; else 0. */
double degree_hidden_error(const double *nodes, const double *values, size_t count);

/* A guess at the error along axis k, relative to `size`, if the altered field is the same
 * polynomial there, and so cannot show it; else 0. That is so for three or four nodes, and where
 * symmetry hides the error. */
double degree_untested_error(const struct spline *spline, const struct roughness *roughness,
                             size_t k, double size);

/* Adds a fitted spline's error, relative to `size`, to its field's uncertainty. */
void degree_add_uncertainty(const struct spline *spline, const struct roughness *roughness,
                            double size, larmor_uncertainty *uncertainty);
/* For a field that is one spline: measures the roughness, fits, and adds the uncertainty. */
bool degree_fit(const larmor_setup *setup, struct spline *spline, larmor_uncertainty *uncertainty);

#endif
