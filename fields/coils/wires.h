/* Thin wires, and their exact field. */
#ifndef COILS_WIRES_H
#define COILS_WIRES_H

#include <larmor/kernel.h>

/* Each strength is mu0 I / (4 pi). */
struct circle {
    double radius, z, strength;
};

struct wires {
    /* All the filaments as one path. strength[i] is for the segment from vertex i to i + 1, and is
     * 0 between two filaments. The arrays are padded by a batch past `segments`, with
     * strength 0. */
    double *x, *y, *z, *strength;
    size_t segments;
    struct circle *circles;
    size_t circle_count;
    int periods; /* the number of field periods that the file states */
};

LARMOR_INLINE larmor_vec3 wires_vertex(const struct wires *wires, size_t i)
{
    return larmor_vec(wires->x[i], wires->y[i], wires->z[i]);
}

/* From the parameters "file" and "currents". */
bool wires_read(const larmor_setup *setup, struct wires *wires);
/* B at up to a batch of points. `skipped` may be NULL. The points that it flags cost no time for
 * segments, and their B is not valid. */
void wires_field(larmor_isa isa, const struct wires *wires, const larmor_vectors *x, size_t count,
                 const bool *skipped, larmor_vectors *B);
/* Replaces slopes[k], at the points that are not skipped, by the field's derivative along
 * axis k. */
void wires_slopes(larmor_isa isa, const struct wires *wires, const larmor_vectors *x, size_t count,
                  const bool *skipped, larmor_vectors *slopes);
bool wires_are_near(larmor_isa isa, const struct wires *wires, larmor_vec3 x, double distance);

#endif
