/* A wall that is the same all round the z axis, as a line in r and z with a distance along it. */
#ifndef PLOT_WALLS_H
#define PLOT_WALLS_H

#include "loader/model.h"
#include "plot/figure.h"

struct wall_corner {
    double r, z;
    double distance; /* from the outer side at half the height, rising upward there */
};

struct wall {
    struct wall *next;
    const char *name;
    struct wall_corner *corner;
    size_t corners;
    bool closed;
};

/* Lists such walls among the fields' outlines and the stops. A wall of infinite length is cut to
 * `heights`. */
bool walls_find(struct wall **walls, struct figure *figure, const struct scenario *scenario,
                const struct model *model, struct range heights);

/* The distance along the wall of its nearest point, and in `gap` how far away that is. */
double wall_distance(const struct wall *wall, double r, double z, double *gap);
/* The wall's area between two distances along it, per radian round the axis. */
double wall_area(const struct wall *wall, struct range distances);

static inline struct range wall_range(const struct wall *wall)
{
    return (struct range){wall->corner[0].distance, wall->corner[wall->corners - 1].distance};
}

#endif
