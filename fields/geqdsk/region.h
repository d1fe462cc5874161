/* Whether points in the (R, Z) plane are inside the wall and the plasma. A raster decides for most
 * points, and only those near an edge are tested against the polygon. */
#ifndef GEQDSK_REGION_H
#define GEQDSK_REGION_H

#include <larmor/kernel.h>

struct polygon {
    size_t count; /* with fewer than three corners, it is taken as the whole plane */
    double (*corner)[2];
};

bool polygon_contains(const struct polygon *polygon, double r, double z);

enum {
    REGION_WALL,
    REGION_PLASMA,
    REGIONS
};

struct regions {
    struct polygon polygon[REGIONS];
    double low[2], inverse_size[2];
    uint8_t *raster;
};

/* It copies the polygons. */
bool regions_create(const larmor_setup *setup, const struct polygon *polygons,
                    struct regions *regions);
/* Marks the points outside each region. The plasma's marks may be NULL. */
void regions_mark(larmor_isa isa, const struct regions *regions, size_t count, const double *r,
                  const double *z, larmor_marks *const *marks);

/* A bit for each region that may not hold the whole of a box. */
uint8_t regions_doubt_box(const struct regions *regions, const double *low, const double *high);

#endif
