/* Turns the arrays of a binary format into a map's content. */
#ifndef GRID_ARRAY_H
#define GRID_ARRAY_H

#include "../content.h"

/* One component of one quantity. Arrays of three are for (x, y, z), or for (r, phi, z). */
struct array {
    const char *name; /* for messages */
    enum quantity quantity;
    size_t component;
    int mode; /* `mode` and `imaginary` are as in a lattice */
    bool imaginary;
    bool negated;
    size_t count[3];
    /* Rising or falling, in the file's unit of length, and an angle in radians. NULL along an axis
     * that the file lacks, whose count is 1. */
    const double *node[3];
    const double *values;
    size_t stride[3]; /* in values; 0 for a constant */
    double unit;      /* in SI; 0 if the file does not say */
};

struct arrays {
    bool round;         /* the axes and the components are cylindrical */
    double length_unit; /* in metres; 0 if the file does not say */
    const struct array *array;
    size_t count;
};

/* Refuses a grid that is empty or past the limit. Call it before taking memory for the values. */
bool array_accept_counts(const struct cursor *file, const char *name, const double *counts);
/* Borrows `count` nodes with equal spacing. */
const double *array_even_nodes(const larmor_setup *setup, size_t count, double first, double step);

/* Applies the units and the parameter "scale", checks the nodes, and joins components that have the
 * same nodes into one lattice. An absent component is zero. The reader sets any other members of
 * the content. */
bool arrays_place(const struct arrays *arrays, struct content *content);

#endif
