/* The walls on which loads are summed: meshes, polygons, and a field's outlines that are revolved
 * round the z axis. Their *elements*, triangles or segments, are numbered consecutively through all
 * the walls. */
#ifndef RESULTS_WALLS_H
#define RESULTS_WALLS_H

#include "events/hits.h"
#include "events/rows.h"

struct loaded_wall {
    const char *name;
    size_t stop;               /* the stop's index; NO_STOP for a field's outline */
    const struct mesh *mesh;   /* NULL for a line in r and z, which has the next two */
    const larmor_vec3 *corner; /* count + 1 of them, as (r, 0, z) */
    const double *distance;    /* of each corner, along the line */
    size_t first, count;       /* its elements */
};

/* The meshes come first. */
struct loaded_walls {
    struct loaded_wall *wall;
    size_t count, elements;
};

struct element {
    size_t wall, index;
    larmor_vec3 middle;
    double distance; /* along a line; NaN for a triangle */
    double area;
};

bool loaded_walls_find(struct loaded_walls *walls, const struct scenario *scenario,
                       const struct model *model, struct arena *arena, struct error *error);
struct element loaded_walls_element(const struct loaded_walls *walls, size_t number);
/* The number of the element on which a particle has ended, or `walls->elements` if there is
 * none. */
size_t loaded_walls_locate(const struct loaded_walls *walls, const struct scenario *scenario,
                           const struct row *row);

#endif
