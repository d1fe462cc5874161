/* The inside of a polygon, with a raster that settles most points at a glance. */
#ifndef GEQDSK_REGION_H
#define GEQDSK_REGION_H

#include <larmor/kernel.h>

struct polygon {
    size_t count;
    double (*corner)[2];
};

bool polygon_contains(const struct polygon *polygon, double r, double z);

struct region {
    struct polygon polygon;
    double low[2], inverse_size[2];
    const uint8_t *raster; /* NULL for a polygon with no area, which is taken as the whole plane */
};

/* It copies the polygon. */
bool region_create(const larmor_setup *setup, struct polygon polygon, struct region *region);
/* Marks the points outside. */
void region_mark(larmor_isa isa, const struct region *region, size_t count, const double *r,
                 const double *z, larmor_marks *marks);

#endif
