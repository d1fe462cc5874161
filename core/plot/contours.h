/* The lines of equal value of a field's named scalar, such as its flux surfaces. */
#ifndef PLOT_CONTOURS_H
#define PLOT_CONTOURS_H

#include "loader/field_sum.h"
#include "plot/sketch.h"

/* In the plane of a flat sketch's axes, through the origin. */
void contours_draw(struct sketch *sketch, struct field_sum *sum, const char *scalar, double t);

#endif
