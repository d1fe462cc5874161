/* A grid of lower bounds on the distance from a mesh. One lookup shows that most steps are
 * clear. */
#ifndef MESH_CLEARANCE_H
#define MESH_CLEARANCE_H

#include "mesh/tree.h"

/* In cells. Each distance is one byte, so that the grid stays in the cache. */
#define CLEARANCE_UNIT 0.125

struct clearance {
    larmor_vec3 low; /* the middle of the first cell */
    double cell, per_cell;
    int count[3];
    /* From each cell's middle, in CLEARANCE_UNIT, rounded down; x runs fastest. */
    uint8_t *distance;
};

bool clearance_create(struct clearance *clearance, const struct tree *tree, struct arena *arena,
                      struct error *error);

/* Where a point lies relative to the grid. The point is first clamped to the box of the cells'
 * middles. */
struct glance {
    /* The index of the nearest cell, as a double so that the loop vectorises. */
    double cell;
    double off;    /* the distance from that cell's middle to the clamped point */
    double beyond; /* the squared distance from the clamped point to the point itself */
};

LARMOR_INLINE double clearance_clamp(double x, int count)
{
    return -larmor_max(1 - count, -larmor_max(0, x));
}

LARMOR_INLINE struct glance clearance_glance(const struct clearance *clearance, larmor_vec3 x)
{
    const int *count = clearance->count;
    const larmor_vec3 at = larmor_scale(clearance->per_cell, larmor_subtract(x, clearance->low));
    const larmor_vec3 within = {clearance_clamp(at.x, count[0]), clearance_clamp(at.y, count[1]),
                                clearance_clamp(at.z, count[2])};
    const larmor_vec3 middle = {(int)(within.x + 0.5), (int)(within.y + 0.5),
                                (int)(within.z + 0.5)};
    const larmor_vec3 out = larmor_scale(clearance->cell, larmor_subtract(at, within));
    return (struct glance){(middle.z * count[1] + middle.y) * count[0] + middle.x,
                           clearance->cell * larmor_norm(larmor_subtract(within, middle)),
                           larmor_dot(out, out)};
}

/* A lower bound on the distance, from the cell's value `units`. The mesh lies in the box, so the
 * ways inside and outside the box meet at a right angle or more, and their squares may be added. */
LARMOR_INLINE double clearance_from(const struct clearance *clearance, struct glance glance,
                                    double units)
{
    const double within = larmor_max(0, CLEARANCE_UNIT * clearance->cell * units - glance.off);
    return sqrt(within * within + glance.beyond);
}

/* A lower bound on the distance from the mesh. */
static inline double clearance_at(const struct clearance *clearance, larmor_vec3 x)
{
    const struct glance glance = clearance_glance(clearance, x);
    return clearance_from(clearance, glance, (double)clearance->distance[(int)glance.cell]);
}

#endif
