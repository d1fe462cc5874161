/* Compares a particle's two traces at one look. Values that are NaN are ignored. */
#include "estimate/gaps.h"

#define NEXT_TO_NOTHING 1e-4 /* of a quantity; far above the round-off of a located stop */

static void keep_most(double *most, double value)
{
    *most = value > *most ? value : *most;
}

static void widen(struct extent *extent, double value)
{
    extent->least = value < extent->least ? value : extent->least;
    keep_most(&extent->most, value);
}

static double distance(larmor_vec3 a, larmor_vec3 b)
{
    return larmor_norm(larmor_subtract(a, b));
}

void gaps_begin(struct gaps *gaps, const struct observation *start)
{
    const struct extent none = {HUGE_VAL, -HUGE_VAL};
    *gaps = (struct gaps){.kinetic_of = {none, none},
                          .across_of = {none, none},
                          .t = start->t,
                          .frequency = start->frequency,
                          .x = start->x,
                          .jumped = (double)NAN,
                          .parting = (double)NAN,
                          .parted = (double)NAN};
    for (size_t k = 0; k < LIMIT_ESTIMATED; k++)
        gaps->requested[k].least = (double)NAN;
    keep_most(&gaps->motion, start->motion);
    keep_most(&gaps->speed, larmor_norm(start->v));
}

static void add_place(struct gaps *gaps, const struct observation *start,
                      const struct observation *seen)
{
    const double apart = distance(seen[COARSE].x, seen[FINE].x);
    const double noise = 1e-12 * larmor_norm(start->x);
    keep_most(&gaps->apart, apart);
    keep_most(&gaps->apart_unturned,
              fmin(apart, distance(seen[COARSE].center, seen[FINE].center) +
                              fabs(seen[COARSE].radius - seen[FINE].radius)));
    keep_most(&gaps->size, distance(seen[FINE].x, start->x));
    keep_most(&gaps->speed, larmor_norm(seen[FINE].v));
    for (int k = COARSE; k <= FINE; k++)
        keep_most(&gaps->bend[k],
                  distance(seen[k].x, larmor_add_scaled(start->x, seen[k].t - start->t, start->v)));
    const larmor_vec3 ahead = larmor_scale(1 / larmor_norm(start->v), start->v);
    keep_most(&gaps->apart_sideways,
              larmor_norm(larmor_cross(larmor_subtract(seen[COARSE].x, seen[FINE].x), ahead)));
    keep_most(&gaps->sideways,
              larmor_norm(larmor_cross(larmor_subtract(seen[FINE].x, start->x), ahead)));
    const larmor_vec3 turn[] = {
        larmor_cross(larmor_scale(1 / larmor_norm(seen[COARSE].v), seen[COARSE].v), ahead),
        larmor_cross(larmor_scale(1 / larmor_norm(seen[FINE].v), seen[FINE].v), ahead)};
    gaps->apart_turn = distance(turn[COARSE], turn[FINE]);
    gaps->turn = larmor_norm(turn[FINE]);
    keep_most(&gaps->most_turn, gaps->turn);
    if (isnan(gaps->parting) && apart > PARTING * gaps->size + noise)
        gaps->parting = seen[FINE].t;
    if (isnan(gaps->parted) && apart > PARTED * gaps->size + noise)
        gaps->parted = seen[FINE].t;
}

static void add_energies(struct gaps *gaps, const struct observation *seen)
{
    const double across = fabs(seen[COARSE].across - seen[FINE].across);
    keep_most(&gaps->kinetic, fabs(seen[COARSE].kinetic - seen[FINE].kinetic));
    keep_most(&gaps->across, across);
    keep_most(&gaps->across_unturned,
              fmin(across, fabs(seen[COARSE].mean_across - seen[FINE].mean_across)));
    keep_most(&gaps->motion, seen[FINE].motion);
    for (int k = COARSE; k <= FINE; k++) {
        widen(&gaps->kinetic_of[k], seen[k].kinetic);
        widen(&gaps->across_of[k], seen[k].mean_across);
    }
}

/* The gap across B is taken across the mean of the two traces' directions of B, since two centres
 * on the same curved field line are apart along that mean. */
static void add_gyration(struct gaps *gaps, const struct observation *start,
                         const struct observation *seen)
{
    const struct observation *fine = &seen[FINE];
    const double elapsed = fabs(fine->t - gaps->t);
    const bool stayed = gaps->frequency > 0 && fine->frequency > 0;
    gaps->turned += stayed ? elapsed * fmin(gaps->frequency, fine->frequency) : 0;
    gaps->drifted += stayed ? elapsed * fine->drift : 0;
    gaps->t = fine->t;
    gaps->x = fine->x;
    gaps->frequency = fine->frequency;
    if (!(fine->frequency > 0))
        return;
    const larmor_vec3 b = larmor_add(seen[COARSE].b, fine->b);
    const larmor_vec3 r[] = {larmor_subtract(seen[COARSE].x, seen[COARSE].center),
                             larmor_subtract(fine->x, fine->center)};
    const larmor_vec3 origin = isnan(start->radius) ? start->x : start->center;
    keep_most(&gaps->center,
              larmor_norm(larmor_cross(larmor_subtract(seen[COARSE].center, fine->center), b)) /
                  larmor_norm(b));
    keep_most(&gaps->shift,
              larmor_norm(larmor_cross(larmor_subtract(fine->center, origin), fine->b)));
    keep_most(&gaps->radius, fine->radius);
    /* If the gyroradii disagree, the gyration is itself an error, and its phase means nothing. */
    if (fabs(seen[COARSE].radius - fine->radius) < fine->radius / 2 &&
        fine->radius > 1e-9 * gaps->size)
        keep_most(&gaps->gyrophase, atan2(larmor_norm(larmor_cross(r[COARSE], r[FINE])),
                                          larmor_dot(r[COARSE], r[FINE])));
}

static double requested_gap(const struct catalog *catalog, const struct observation *seen, size_t k)
{
    const double gap = seen[COARSE].requested[k] - seen[FINE].requested[k];
    return fabs(catalog->estimated[k].quantity->properties & WRAPS ? remainder(gap, 2 * M_PI)
                                                                   : gap);
}

void gaps_add(struct gaps *gaps, const struct catalog *catalog, const struct observation *start,
              const struct observation *seen, bool final)
{
    add_place(gaps, start, seen);
    add_energies(gaps, seen);
    add_gyration(gaps, start, seen);
    for (size_t k = 0; k < catalog->scenario->estimated.count; k++) {
        const double size = fabs(seen[FINE].requested[k]);
        if (catalog->estimated[k].quantity->all_needs & NEEDS_HISTORY && !final)
            continue;
        keep_most(&gaps->requested[k].gap, requested_gap(catalog, seen, k));
        keep_most(&gaps->requested[k].size, size);
        if (!final && size > 0 && isfinite(size))
            gaps->requested[k].least = fmin(gaps->requested[k].least, size);
    }
}

/* A quantity that the stop itself sets to 0, as a plane does z, is judged against a small share of
 * the least that it was before. */
void gaps_arrive(struct gaps *gaps, const struct catalog *catalog, const struct observation *seen)
{
    for (size_t k = 0; k < catalog->scenario->estimated.count; k++) {
        gaps->requested[k].gap = requested_gap(catalog, seen, k);
        gaps->requested[k].size =
            fmax(fabs(seen[FINE].requested[k]), NEXT_TO_NOTHING * gaps->requested[k].least);
    }
}
