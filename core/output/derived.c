#include "output/derived.h"

static struct derived derive(const struct scenario *scenario, const struct row *row,
                             const struct reading *at)
{
    const struct species *species = &groups_find(&scenario->particles, row->id)->species;
    const double mass = species->mass;
    const larmor_vec3 u = larmor_scale(row->gamma, larmor_vec_of(row->v));
    const double B = larmor_norm(at->B);
    const double along = larmor_dot(u, at->B) / B;
    const double across = larmor_norm(larmor_cross(u, at->B)) / B;
    const larmor_vec3 canonical = larmor_add_scaled(larmor_scale(mass, u), species->charge, at->A);
    struct derived derived = {{
        [COLUMN_KINETIC_ENERGY] = mass * larmor_dot(u, u) / (1 + row->gamma),
        [COLUMN_PITCH_ANGLE] = along == 0 && across == 0 ? (double)NAN : atan2(across, along),
        [COLUMN_MAGNETIC_MOMENT] = mass * across * across / (2 * B),
        [COLUMN_GAMMA] = row->gamma,
        [COLUMN_CANONICAL_ANGULAR_MOMENTUM] = larmor_cross(at->x, canonical).z,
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

void derived_compute(const struct scenario *scenario, struct field_sum *sum, const struct row *rows,
                     size_t count, struct derived *derived)
{
    const bool timeless = !sum->timed;
    sum->reads_A = outputs_have_column(&scenario->output, COLUMN_CANONICAL_ANGULAR_MOMENTUM);
    for (size_t first = 0, size = 0; first < count; first += size) {
        struct reading readings[LARMOR_BATCH];
        for (size = 0; first + size < count && size < LARMOR_BATCH &&
                       (timeless || !size || rows[first + size].t == rows[first].t);
             size++)
            readings[size].x = larmor_vec_of(rows[first + size].x);
        field_sum_read(sum, rows[first].t, readings, size);
        for (size_t i = 0; i < size; i++)
            derived[first + i] = derive(scenario, &rows[first + i], &readings[i]);
    }
}
