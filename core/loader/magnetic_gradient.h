/* The derivatives of a sum's B: the fields' own if all have them, and else by differences. */
#ifndef LOADER_MAGNETIC_GRADIENT_H
#define LOADER_MAGNETIC_GRADIENT_H

#include "loader/field_sum.h"

/* Gives B, and in slopes[k] its derivative along axis k. Only the points themselves get marks. */
void slopes_evaluate(struct field_sum *sum, const struct field_query *at, larmor_vectors *B,
                     larmor_vectors *slopes);

#endif
