/* The dense linear system for the charges, and its solution by LAPACK. */
#ifndef ELECTRODES_EQUATIONS_H
#define ELECTRODES_EQUATIONS_H

#include "geometry.h"

/* Fills in the potential at test point `index` of a unit charge on each element. */
typedef void equation_row(const void *data, size_t index, double *row);

/* There is an unknown for each of `charges`, and if the geometry is `neutral`, one more for the
 * potential far away. The memory is borrowed. */
struct equations {
    const larmor_setup *setup;
    size_t charges, size;
    double *matrix;
    int *pivots;
};

/* Refuses if this build has no LAPACK. */
bool equations_are_possible(const larmor_setup *setup);
/* Fills in the matrix, and factors it. */
bool equations_create(const struct geometry *geometry, const larmor_setup *setup, size_t charges,
                      equation_row *row, const void *data, struct equations *equations);
/* Replaces `count` lists of potentials, each of charges + 1 numbers, by the charges that give them.
 * With `adjoint`, it solves with the transposed matrix. */
bool equations_solve(const struct equations *equations, bool adjoint, size_t count, double *lists);

#endif
