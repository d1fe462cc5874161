/* A raster gives a lower bound on the distance. Only where that bound would shorten a step is the
 * exact distance to the wall's edges computed. */
#include "clearance.h"

#include "../shared/quads.h"

#define FINEST 2e-5 /* of the wall's size: the depth to which a corner may be cut */
/* A step's chord, over the furthest that its curved path may get from its start. */
#define CURVED 0.7
#define FAR 4 /* cells from the wall, beyond which the raster's bound is close enough */
/* The fraction of a displacement that counts as in (R, Z) even if it is all toroidal. */
#define SIDEWAYS 0.01

enum {
    SIDE = LARMOR_BATCH
};

LARMOR_KERNEL(find_distances,
              (const struct polygon *wall, size_t count, const double *r, const double *z,
               double *distance),
              (wall, count, r, z, distance))
{
    LARMOR_FOR_EACH (i, count)
        distance[i] = HUGE_VAL;
    for (size_t k = 0, before = wall->count - 1; k < wall->count; before = k++) {
        const larmor_vec3 start = {wall->corner[before][0], wall->corner[before][1], 0};
        const larmor_vec3 edge = {wall->corner[k][0] - start.x, wall->corner[k][1] - start.y, 0};
        const double inverse = 1 / (larmor_dot(edge, edge) + 1e-200);
        LARMOR_FOR_EACH (i, count) {
            const larmor_vec3 to = {r[i] - start.x, z[i] - start.y, 0};
            const double back = larmor_max(-1, -larmor_max(0, larmor_dot(to, edge) * inverse));
            const larmor_vec3 off = larmor_add_scaled(to, back, edge);
            distance[i] = -larmor_max(-distance[i], -larmor_dot(off, off));
        }
    }
    LARMOR_FOR_EACH (i, count)
        distance[i] = sqrt(distance[i]);
}

bool clearance_create(const larmor_setup *setup, const struct polygon *wall,
                      struct clearance *clearance)
{
    *clearance = (struct clearance){.wall = wall};
    for (size_t k = 0; k < 2; k++) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (size_t n = 0; n < wall->count; n++) {
            low = fmin(low, wall->corner[n][k]);
            high = fmax(high, wall->corner[n][k]);
        }
        if (!(high - low > 1e-30 && high - low < 1e30))
            return true;
        clearance->low[k] = k ? low : pow(fmax(low, 0), 2);
        clearance->cell[k] = ((k ? high : high * high + 1e-60) - clearance->low[k]) / (double)SIDE;
        clearance->least = fmax(clearance->least, FINEST * (high - low));
    }
    clearance->distance = setup->allocate(setup, (size_t)SIDE * SIDE * sizeof(float));
    for (size_t row = 0; clearance->distance && row < SIDE; row++) {
        larmor_vectors at;
        larmor_scalars slack;
        for (size_t i = 0; i < SIDE; i++) {
            const double inner = sqrt(clearance->low[0] + (double)i * clearance->cell[0]);
            const double width = sqrt(inner * inner + clearance->cell[0]) - inner;
            at.x[i] = inner + width / 2;
            at.z[i] = clearance->low[1] + ((double)row + 0.5) * clearance->cell[1];
            slack[i] = sqrt(width * width + clearance->cell[1] * clearance->cell[1]) / 2;
        }
        find_distances(setup->isa, wall, SIDE, at.x, at.z, at.y);
        for (size_t i = 0; i < SIDE; i++)
            clearance->distance[row * SIDE + i] = (float)larmor_max(0, at.y[i] - slack[i]);
    }
    return clearance->distance;
}

LARMOR_INLINE uint64_t cell_of(const struct clearance *clearance, larmor_vec3 x)
{
    const double column =
        larmor_max(0, (x.x * x.x + x.y * x.y - clearance->low[0]) * (1 / clearance->cell[0]));
    const double row = larmor_max(0, (x.z - clearance->low[1]) * (1 / clearance->cell[1]));
    return index_of(floor(row < SIDE - 1 ? row : SIDE - 1) * (double)SIDE +
                    floor(column < SIDE - 1 ? column : SIDE - 1));
}

LARMOR_INLINE void look_up(const float *raster, size_t count, const uint64_t *cell,
                           double *distance)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        distance[i] = (double)raster[cell[i]];
}

/* Gives the allowed fraction of each displacement `way`, from the raster. If all are plainly clear,
 * *any is false. Otherwise it also gives each one's `length` in (R, Z). A displacement is clear if
 * each of its ends is further from the wall than half its length. */
LARMOR_KERNEL(bound_shares,
              (const struct clearance *clearance, const larmor_points *points,
               const larmor_vectors *way, double *share, double *length, bool *any),
              (clearance, points, way, share, length, any))
{
    const struct clearance own = *clearance;
    const larmor_vectors *x = points->x;
    const size_t count = points->count;
    uint64_t cell[LARMOR_BATCH];
    larmor_scalars distance[2];
    double doubts[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, count)
        cell[i] = cell_of(&own, larmor_get(x, i));
    look_up(own.distance, count, cell, distance[0]);
    LARMOR_FOR_EACH (i, count) {
        const double clear = CURVED * distance[0][i];
        const double square = larmor_dot(larmor_get(way, i), larmor_get(way, i));
        doubts[i_lane] = larmor_max(doubts[i_lane], 2 * square - clear * clear);
        share[i] = HUGE_VAL;
    }
    *any = larmor_largest(doubts) > 0;
    if (!*any)
        return;
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 start = larmor_get(x, i);
        const larmor_vec3 step = larmor_get(way, i);
        const larmor_vec3 end = larmor_add(start, step);
        const double outward =
            sqrt(end.x * end.x + end.y * end.y) - sqrt(start.x * start.x + start.y * start.y);
        length[i] = sqrt(outward * outward + step.z * step.z +
                         SIDEWAYS * SIDEWAYS * larmor_dot(step, step));
        cell[i] = cell_of(&own, end);
    }
    look_up(own.distance, count, cell, distance[1]);
    LARMOR_FOR_EACH (i, count) {
        const double both = -2 * larmor_max(-distance[0][i], -distance[1][i]);
        share[i] =
            CURVED *
            (CURVED * both >= length[i] ? larmor_max(both, distance[0][i]) : distance[0][i]) /
            length[i];
    }
}

void clearance_reach(const struct clearance *clearance, const larmor_points *points,
                     const larmor_vectors *way, double *share)
{
    larmor_scalars length;
    larmor_vectors near; /* r, the distance, and z */
    size_t index[LARMOR_BATCH];
    size_t count = 0;
    bool any = false;
    bound_shares(points->isa, clearance, points, way, share, length, &any);
    for (size_t i = 0; any && i < points->count; i++) {
        if (share[i] >= 1 || share[i] * length[i] > FAR * clearance->cell[1])
            continue;
        const larmor_vec3 x = larmor_get(points->x, i);
        larmor_set(&near, count, larmor_vec(sqrt(x.x * x.x + x.y * x.y), 0, x.z));
        index[count++] = i;
    }
    if (!count)
        return;
    for (size_t n = count; n % LARMOR_LANES; n++)
        larmor_set(&near, n, larmor_get(&near, 0));
    find_distances(points->isa, clearance->wall, count, near.x, near.z, near.y);
    for (size_t n = 0; n < count; n++)
        share[index[n]] = larmor_max(clearance->least, CURVED * near.y[n]) / length[index[n]];
}
