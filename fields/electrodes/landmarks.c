/* Chooses landmarks by farthest-point sampling: each is the candidate of its part that is furthest
 * from those already chosen. */
#include "landmarks.h"

#define LEAST_REACH 1e-3 /* of the least distance between two landmarks of a part */

enum {
    WANTED = 48,
    LEAST_EACH = 4
};

bool landmarks_choose(const struct geometry *geometry, struct candidate *candidate, size_t count,
                      struct landmarks *landmarks)
{
    const size_t each =
        WANTED / geometry->parts > LEAST_EACH ? WANTED / geometry->parts : LEAST_EACH;
    *landmarks = (struct landmarks){
        geometry->setup->allocate(geometry->setup, each * geometry->parts * sizeof(larmor_vec3)), 0,
        geometry->symmetry, LEAST_REACH * geometry->size};
    for (size_t first = 0, end = 0; landmarks->point && first < count; first = end) {
        for (; end < count && candidate[end].part == candidate[first].part; end++)
            candidate[end].gap = 1e100;
        for (size_t n = 0, best = first; n < each && candidate[best].gap > 1e-6; n++) {
            const larmor_vec3 x = candidate[best].x;
            landmarks->least_reach =
                fmin(landmarks->least_reach, LEAST_REACH * geometry->size * candidate[best].gap);
            landmarks->point[landmarks->count++] = geometry_unscale(geometry, x);
            for (size_t k = first; k < end; k++)
                candidate[k].gap =
                    fmin(candidate[k].gap, larmor_norm(larmor_subtract(candidate[k].x, x)));
            for (size_t k = first; k < end; k++)
                best = candidate[k].gap > candidate[best].gap ? k : best;
        }
    }
    return landmarks->point;
}

LARMOR_KERNEL(find_shares,
              (const struct landmarks *landmarks, const larmor_points *points,
               const larmor_vectors *way, double *share),
              (landmarks, points, way, share))
{
    const bool round = landmarks->symmetry == SYMMETRY_ROUND;
    const double along_z = landmarks->symmetry != SYMMETRY_PLANAR;
    const double least = landmarks->least_reach * landmarks->least_reach;
    larmor_vectors at;
    LARMOR_FOR_EACH (i, points->count) {
        const larmor_vec3 x = larmor_get(points->x, i);
        larmor_set(
            &at, i,
            larmor_vec(round ? sqrt(x.x * x.x + x.y * x.y) : x.x, round ? 0 : x.y, along_z * x.z));
        share[i] = HUGE_VAL;
    }
    for (size_t k = 0; k < landmarks->count; k++) {
        const larmor_vec3 point = landmarks->point[k];
        LARMOR_FOR_EACH (i, points->count) {
            const larmor_vec3 off = larmor_subtract(larmor_get(&at, i), point);
            const double square = larmor_dot(off, off);
            share[i] = square < share[i] ? square : share[i];
        }
    }
    LARMOR_FOR_EACH (i, points->count) {
        const larmor_vec3 step = {way->x[i], way->y[i], along_z * way->z[i]};
        share[i] = sqrt(larmor_max(least, share[i]) / (larmor_dot(step, step) + 1e-300));
    }
}

void landmarks_reach(const struct landmarks *landmarks, const larmor_points *points,
                     const larmor_vectors *way, double *share)
{
    find_shares(points->isa, landmarks, points, way, share);
}
