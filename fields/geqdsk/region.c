/* Tests points against the wall and the plasma's boundary. */
#include "region.h"

enum {
    SIDE = 256, /* cells; the outer two rings lie beyond the polygons */
    /* A cell has two bits for each region, and neither is set if it is wholly inside. */
    OUTSIDE = 1,
    NEAR_EDGE = 2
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

LARMOR_INLINE double cell_along(const struct regions *regions, size_t k, double x)
{
    const double cell = larmor_max(0, (x - regions->low[k]) * regions->inverse_size[k]);
    return floor(cell < SIDE - 1 ? cell : SIDE - 1);
}

static void draw_edge(const struct regions *regions, const double *a, const double *b, uint8_t bit)
{
    const int samples = 1 + (int)fmax(fabs(b[0] - a[0]) * regions->inverse_size[0],
                                      fabs(b[1] - a[1]) * regions->inverse_size[1]);
    for (int n = 0; n <= samples; n++) {
        const size_t i = (size_t)cell_along(regions, 0, a[0] + (b[0] - a[0]) * n / samples);
        const size_t j = (size_t)cell_along(regions, 1, a[1] + (b[1] - a[1]) * n / samples);
        for (size_t near = 0; near < 9; near++)
            regions->raster[(j + near / 3 + SIDE - 1) % SIDE * SIDE +
                            (i + near % 3 + SIDE - 1) % SIDE] |= bit;
    }
}

static void draw_region(const struct regions *regions, size_t region)
{
    const struct polygon *polygon = &regions->polygon[region];
    const uint8_t near_edge = (uint8_t)(NEAR_EDGE << 2 * region);
    for (size_t i = 0; i < polygon->count; i++)
        draw_edge(regions, polygon->corner[i], polygon->corner[(i + 1) % polygon->count],
                  near_edge);
    for (size_t j = 0; j < SIDE; j++) {
        uint8_t *row = regions->raster + j * SIDE;
        bool outside = true;
        for (size_t i = 0; i < SIDE; i++) {
            if (row[i] & near_edge)
                continue;
            if (i && row[i - 1] & near_edge)
                outside = !polygon_contains(
                    polygon, regions->low[0] + ((double)i + 0.5) / regions->inverse_size[0],
                    regions->low[1] + ((double)j + 0.5) / regions->inverse_size[1]);
            row[i] |= (uint8_t)((outside ? OUTSIDE : 0) << 2 * region);
        }
    }
}

bool regions_create(const larmor_setup *setup, const struct polygon *polygons,
                    struct regions *regions)
{
    double low[] = {HUGE_VAL, HUGE_VAL};
    double high[] = {-HUGE_VAL, -HUGE_VAL};
    *regions = (struct regions){.raster = setup->allocate(setup, SIDE * SIDE)};
    for (size_t region = 0; region < REGIONS; region++) {
        struct polygon *copy = &regions->polygon[region];
        copy->count = polygons[region].count < 3 ? 0 : polygons[region].count;
        copy->corner = setup->allocate(setup, copy->count * sizeof *copy->corner);
        if (!copy->corner || !regions->raster)
            return false;
        for (size_t n = 0; n < 2 * copy->count; n++) {
            const double x = copy->corner[n / 2][n % 2] = polygons[region].corner[n / 2][n % 2];
            low[n % 2] = fmin(low[n % 2], x);
            high[n % 2] = fmax(high[n % 2], x);
        }
    }
    for (size_t k = 0; k < 2; k++) {
        const double size = (high[k] - low[k]) / (SIDE - 5);
        if (!(size > 1e-100 && size < 1e100)) /* no polygon has an area */
            return true;
        regions->low[k] = low[k] - 2.5 * size;
        regions->inverse_size[k] = 1 / size;
    }
    for (size_t region = 0; region < REGIONS; region++)
        if (regions->polygon[region].count)
            draw_region(regions, region);
    return true;
}

LARMOR_KERNEL(mark,
              (const struct regions *regions, size_t count, const double *r, const double *z,
               larmor_marks *const *marks),
              (regions, count, r, z, marks))
{
    const struct regions copy = *regions;
    const unsigned wanted = marks[REGION_PLASMA] ? UINT8_MAX : OUTSIDE | NEAR_EDGE;
    larmor_scalars cell;
    LARMOR_FOR_EACH (i, count)
        cell[i] = cell_along(&copy, 1, z[i]) * (double)SIDE + cell_along(&copy, 0, r[i]);
    for (size_t i = 0; i < count; i++) {
        unsigned bits = copy.raster[(int64_t)cell[i]] & wanted;
        for (size_t region = 0; bits; region++, bits >>= 2)
            if (bits & OUTSIDE ||
                (bits & NEAR_EDGE && !polygon_contains(&regions->polygon[region], r[i], z[i])))
                marks[region][i] |= LARMOR_MARK_OUTSIDE;
    }
}

void regions_mark(larmor_isa isa, const struct regions *regions, size_t count, const double *r,
                  const double *z, larmor_marks *const *marks)
{
    mark(isa, regions, count, r, z, marks);
}

uint8_t regions_doubt_box(const struct regions *regions, const double *low, const double *high)
{
    const size_t first = (size_t)cell_along(regions, 0, low[0]);
    const size_t last = (size_t)cell_along(regions, 0, high[0]);
    const size_t top = (size_t)cell_along(regions, 1, high[1]);
    unsigned bits = 0;
    for (size_t j = (size_t)cell_along(regions, 1, low[1]); j <= top; j++)
        for (size_t i = first; i <= last; i++)
            bits |= regions->raster[j * SIDE + i];
    uint8_t doubts = 0;
    for (size_t region = 0; region < REGIONS; region++, bits >>= 2)
        doubts |= (uint8_t)((bits & (OUTSIDE | NEAR_EDGE) ? 1 : 0) << region);
    return doubts;
}
