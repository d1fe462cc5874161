#include "output/derived.h"

#include "loader/slopes.h"

#include <larmor/method.h>

/* For a guiding centre, the momentum is the mean one, and the canonical one has only its part
 * along B. */
static struct derived derive(const struct scenario *scenario, const struct row *row,
                             const struct reading *at, const larmor_vec3 *slopes)
{
    const struct species *species = &groups_find(&scenario->particles, row->id)->species;
    const double mass = species->mass;
    const larmor_vec3 u = larmor_scale(row->gamma, larmor_vec_of(row->v));
    const double B = larmor_norm(at->B);
    const bool centre = scenario->traces == LARMOR_TRACES_GUIDING_CENTERS;
    const double along = centre ? row->along : larmor_dot(u, at->B) / B;
    const double across = centre ? row->across : larmor_norm(larmor_cross(u, at->B)) / B;
    const double square = centre ? along * along + across * across : larmor_dot(u, u);
    const larmor_vec3 canonical = larmor_add_scaled(
        larmor_scale(mass, centre ? larmor_scale(along / B, at->B) : u), species->charge, at->A);
    struct derived derived = {{
        [COLUMN_KINETIC_ENERGY] = mass * square / (1 + row->gamma),
        [COLUMN_PITCH_ANGLE] = along == 0 && across == 0 ? (double)NAN : atan2(across, along),
        [COLUMN_MAGNETIC_MOMENT] = mass * across * across / (2 * B),
        [COLUMN_GAMMA] = row->gamma,
        [COLUMN_CANONICAL_ANGULAR_MOMENTUM] = larmor_cross(at->x, canonical).z,
        [COLUMN_GYRORADIUS_RATIO] = slopes ? larmor_gyroradius_ratio(at->B, slopes[0], slopes[1],
                                                                     slopes[2], along, across) *
                                                 fabs(mass / species->charge)
                                           : (double)NAN,
        [COLUMN_P] = mass * u.x,
        mass * u.y,
        mass * u.z,
        [COLUMN_U] = at->U,
        at->E.x,
        at->E.y,
        at->E.z,
        at->B.x,
        at->B.y,
        at->B.z,
    }};
    for (size_t k = COLUMN_U; k < COLUMNS; k++)
        derived.column[k] += 0; /* drops the sign of -0 */
    return derived;
}

static void read_slopes(struct field_sum *sum, double t, const struct reading *readings,
                        size_t count, larmor_vec3 (*slopes)[3])
{
    larmor_vectors x;
    larmor_vectors found[4];
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH] = {0};
    const struct field_query at = {padded_count(count), t, &x, marks, NULL};
    for (size_t i = 0; i < at.count; i++)
        larmor_set(&x, i, readings[i < count ? i : 0].x);
    slopes_evaluate(sum, &at, &found[3], found);
    for (size_t n = 0; n < 3 * count; n++)
        slopes[n / 3][n % 3] = larmor_get(&found[n % 3], n / 3);
}

void derived_compute(const struct scenario *scenario, struct field_sum *sum, const struct row *rows,
                     size_t count, struct derived *derived)
{
    const bool timeless = !sum->timed;
    const bool with_slopes = outputs_have_column(&scenario->output, COLUMN_GYRORADIUS_RATIO);
    sum->reads_A = outputs_have_column(&scenario->output, COLUMN_CANONICAL_ANGULAR_MOMENTUM);
    for (size_t first = 0, size = 0; first < count; first += size) {
        struct reading readings[LARMOR_BATCH];
        for (size = 0; first + size < count && size < LARMOR_BATCH &&
                       (timeless || !size || rows[first + size].t == rows[first].t);
             size++)
            readings[size].x = larmor_vec_of(rows[first + size].x);
        field_sum_read(sum, rows[first].t, readings, size);
        larmor_vec3 slopes[LARMOR_BATCH][3];
        if (with_slopes)
            read_slopes(sum, rows[first].t, readings, size, slopes);
        for (size_t i = 0; i < size; i++)
            derived[first + i] =
                derive(scenario, &rows[first + i], &readings[i], with_slopes ? slopes[i] : NULL);
    }
}
