/* The parts as the solvers see them: moved to the origin, scaled to a size of 1, and joined into
 * conductors where they touch. "Scaled" lengths are in that frame. */
#ifndef ELECTRODES_GEOMETRY_H
#define ELECTRODES_GEOMETRY_H

#include <larmor/kernel.h>
#include <larmor/parts.h>

enum symmetry {
    SYMMETRY_ROUND,  /* about z */
    SYMMETRY_PLANAR, /* the same at every z */
    SYMMETRY_NONE
};

struct geometry {
    const larmor_setup *setup;
    const larmor_part **part;
    size_t parts, conductors;
    /* Each part's conductor; before geometry_number_conductors, the first part joined to it. */
    size_t *conductor;
    /* For each part, an identifier that is equal for parts with the same voltage. */
    const uint32_t *voltage;
    enum symmetry symmetry;
    bool neutral; /* the charges sum to zero, and the potential far away is one more unknown */
    larmor_vec3 center;
    double size;
    double accuracy;
    size_t most_unknowns;
};

bool geometry_create(const larmor_setup *setup, const uint32_t *voltage, struct geometry *geometry);

static inline larmor_vec3 geometry_scale(const struct geometry *geometry, larmor_vec3 x)
{
    return larmor_scale(1 / geometry->size, larmor_subtract(x, geometry->center));
}

static inline larmor_vec3 geometry_unscale(const struct geometry *geometry, larmor_vec3 x)
{
    return larmor_add_scaled(geometry->center, geometry->size, x);
}

/* The scaled distance from a scaled point to a part's metal, as the `clearance` of <larmor/parts.h>
 * gives it. geometry_room is the least over all the parts. */
double geometry_clearance(const struct geometry *geometry, size_t part, larmor_vec3 x,
                          double limit);
double geometry_room(const struct geometry *geometry, larmor_vec3 x, double limit);

bool geometry_are_joined(const struct geometry *geometry, size_t a, size_t b);
/* Joins two parts that touch at a scaled place into one conductor. It refuses them if their
 * voltages differ. */
bool geometry_join(struct geometry *geometry, size_t a, size_t b, larmor_vec3 place);
/* Numbers the conductors from 0. Call it after the last join. */
void geometry_number_conductors(struct geometry *geometry);

/* These refuse a part with no end, and too many unknowns. Both return false. */
bool geometry_refuse_endless(const struct geometry *geometry, size_t part);
bool geometry_refuse_size(const struct geometry *geometry, size_t unknowns);

#endif
