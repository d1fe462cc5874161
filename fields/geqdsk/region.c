#include "region.h"

enum {
    SIDE = 256, /* cells; the outer two rings lie beyond the polygon */
    UNTOUCHED = 0,
    INSIDE,
    OUTSIDE,
    NEAR_EDGE
};

bool polygon_contains(const struct polygon *polygon, double r, double z)
{
    bool inside = false;
    for (size_t i = 0, before = polygon->count - 1; i < polygon->count; before = i++) {
        const double *a = polygon->corner[before];
        const double *b = polygon->corner[i];
        if ((a[1] > z) != (b[1] > z))
            inside ^= r < a[0] + (z - a[1]) / (b[1] - a[1]) * (b[0] - a[0]);
    }
    return inside;
}

LARMOR_INLINE double cell_along(const struct region *region, size_t k, double x)
{
    const double cell = larmor_max(0, (x - region->low[k]) * region->inverse_size[k]);
    return floor(cell < SIDE - 1 ? cell : SIDE - 1);
}

static void draw_edge(const struct region *region, const double *a, const double *b,
                      uint8_t *raster)
{
    const int samples = 1 + (int)fmax(fabs(b[0] - a[0]) * region->inverse_size[0],
                                      fabs(b[1] - a[1]) * region->inverse_size[1]);
    for (int n = 0; n <= samples; n++) {
        const size_t i = (size_t)cell_along(region, 0, a[0] + (b[0] - a[0]) * n / samples);
        const size_t j = (size_t)cell_along(region, 1, a[1] + (b[1] - a[1]) * n / samples);
        for (size_t near = 0; near < 9; near++)
            raster[(j + near / 3 + SIDE - 1) % SIDE * SIDE + (i + near % 3 + SIDE - 1) % SIDE] =
                NEAR_EDGE;
    }
}

bool region_create(const larmor_setup *setup, struct polygon polygon, struct region *region)
{
    *region = (struct region){
        {polygon.count, setup->allocate(setup, polygon.count * sizeof *polygon.corner)},
        .raster = NULL};
    uint8_t *raster = setup->allocate(setup, SIDE * SIDE);
    if (!region->polygon.corner || !raster)
        return false;
    double size[2];
    for (size_t k = 0; k < 2; k++) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (size_t i = 0; i < polygon.count; i++) {
            region->polygon.corner[i][k] = polygon.corner[i][k];
            low = fmin(low, polygon.corner[i][k]);
            high = fmax(high, polygon.corner[i][k]);
        }
        size[k] = (high - low) / (SIDE - 5);
        if (polygon.count < 3 || !(size[k] > 1e-100 && size[k] < 1e100))
            return true;
        region->low[k] = low - 2.5 * size[k];
        region->inverse_size[k] = 1 / size[k];
    }
    for (size_t i = 0; i < polygon.count; i++)
        draw_edge(region, polygon.corner[i], polygon.corner[(i + 1) % polygon.count], raster);
    for (size_t j = 0; j < SIDE; j++) {
        uint8_t *row = raster + j * SIDE;
        for (size_t i = 0; i < SIDE; i++) {
            if (row[i] == UNTOUCHED && i && row[i - 1] != NEAR_EDGE)
                row[i] = row[i - 1];
            else if (row[i] == UNTOUCHED)
                row[i] = polygon_contains(&polygon, region->low[0] + ((double)i + 0.5) * size[0],
                                          region->low[1] + ((double)j + 0.5) * size[1])
                             ? INSIDE
                             : OUTSIDE;
        }
    }
    region->raster = raster;
    return true;
}

LARMOR_KERNEL(find_cells,
              (const struct region *region, size_t count, const double *r, const double *z,
               int32_t *cell),
              (region, count, r, z, cell))
{
    const struct region copy = *region;
    LARMOR_FOR_EACH (i, count)
        cell[i] = (int32_t)(cell_along(&copy, 1, z[i]) * SIDE + cell_along(&copy, 0, r[i]));
}

void region_mark(larmor_isa isa, const struct region *region, size_t count, const double *r,
                 const double *z, larmor_marks *marks)
{
    const uint8_t *raster = region->raster;
    if (!raster)
        return;
    int32_t cell[LARMOR_BATCH] = {0};
    find_cells(isa, region, count, r, z, cell);
    for (size_t i = 0; i < count; i++)
        if (raster[cell[i]] != INSIDE &&
            (raster[cell[i]] == OUTSIDE || !polygon_contains(&region->polygon, r[i], z[i])))
            marks[i] |= LARMOR_MARK_OUTSIDE;
}
