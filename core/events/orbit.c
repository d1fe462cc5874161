/* Interpolates a particle's state within a step. */
#include "events/orbit.h"

/* Radians of gyration in a step; a cubic through that loses 3e-4 of the energy. */
#define CUBIC_ANGLE 0.5

static larmor_scalars *entries_at(const struct orbit *orbit, int end)
{
    return end ? orbit->pack->entries : orbit->pack->saved;
}

static larmor_vec3 vector_at(const struct orbit *orbit, int end, size_t entry)
{
    return larmor_get(pack_vectors(entries_at(orbit, end), entry), orbit->lane);
}

void orbit_open(struct orbit *orbit, const struct pack *pack, size_t lane, const double *t,
                double h)
{
    orbit->pack = pack;
    orbit->lane = lane;
    orbit->h = h;
    for (int k = 0; k < 2; k++) {
        orbit->t[k] = t[k];
        orbit->x[k] = vector_at(orbit, k, RECORD_X);
        orbit->u[k] = vector_at(orbit, k, RECORD_V);
        orbit->v[k] = pack_velocity(pack, entries_at(orbit, k), lane);
    }
    orbit->path = curve_between(orbit->x, orbit->v, h);
    orbit->velocity.degree = 0;
    orbit->turns_far = false;
}

void orbit_take_parts(const struct orbit *orbit, struct stepper *stepper, struct pack *parts,
                      size_t count, const double *s)
{
    parts->live = 0;
    for (size_t k = 0; k < count; k++) {
        const double pace = s[k] * fabs(orbit->h);
        pack_borrow(parts, orbit->pack, orbit->pack->saved, orbit->lane);
        parts->origin[k] = orbit->t[0];
        parts->pace[k] = pace > 0 ? pace : fabs(orbit->h); /* a pace must be positive */
    }
    stepper_advance(stepper, parts);
}

void orbit_refine(struct orbit *orbit)
{
    const struct pack *pack = orbit->pack;
    struct pack *inner = orbit->inner;
    double nodes[CURVE_NODES];
    for (size_t k = 0; k < CURVE_NODES; k++)
        nodes[k] = curve_node(k);
    orbit_take_parts(orbit, orbit->stepper, inner, CURVE_NODES, nodes);
    for (size_t k = 0; k < CURVE_NODES; k++)
        if (!pack_step_is_whole(inner, k))
            return;
    orbit->path = curve_through(orbit->x, orbit->v, orbit->h, inner->batch.x);
    if (!pack->traced->is_particle)
        return;
    const size_t slot = pack->particles->layout.control;
    larmor_vec3 a[2];
    const bool forced =
        pack->method->adds_force || pack->model->has_forces || pack->instance->shows;
    if (forced) /* du/dt is not that of E and B, or the record does not hold them */
        curve_infer_rates(orbit->u, orbit->h, inner->batch.v, a);
    for (int k = 0; !forced && k < 2; k++)
        a[k] = larmor_add(vector_at(orbit, k, slot + CONTROL_E),
                          larmor_cross(orbit->v[k], vector_at(orbit, k, slot + CONTROL_B)));
    orbit->velocity = curve_through(orbit->u, a, orbit->h, inner->batch.v);
}

double orbit_time(const struct orbit *orbit, double s)
{
    const double t = orbit->t[0] + s * orbit->h;
    return s == 1 || (t - orbit->t[1]) * orbit->h > 0 ? orbit->t[1] : t;
}

/* The velocity gets a cubic of its own, from the accelerations at the ends, since the derivative of
 * the position's cubic would be one order less accurate. An acceleration that is unknown is
 * inferred from the other and from the mean over the step. */
static struct curve velocity_cubic(struct orbit *orbit)
{
    const larmor_vec3 mean = larmor_scale(1 / orbit->h, larmor_subtract(orbit->u[1], orbit->u[0]));
    larmor_vec3 a[2];
    bool known[2];
    for (int k = 0; k < 2; k++) {
        const struct reading at = field_sum_at(orbit->pack->field.sum, orbit->x[k], orbit->t[k]);
        a[k] = larmor_scale(orbit->pack->field.charge_to_mass[orbit->lane],
                            larmor_add(at.E, larmor_cross(orbit->v[k], at.B)));
        orbit->turns_far |=
            fabs(orbit->h * orbit->pack->field.charge_to_mass[orbit->lane]) * larmor_norm(at.B) >
            CUBIC_ANGLE * larmor_gamma(orbit->u[k], orbit->pack->inverse_c2);
        known[k] = isfinite(a[k].x + a[k].y + a[k].z);
    }
    known[1] &= !orbit->pack->field.shadowing ||
                shadowing_first_hit(&orbit->pack->scenario->stops, orbit->x[0], orbit->x[1]) > 1;
    for (int k = 0; k < 2; k++)
        if (!known[k])
            a[k] = known[!k] ? larmor_subtract(larmor_scale(2, mean), a[!k]) : mean;
    return curve_between(orbit->u, a, orbit->h);
}

larmor_vec3 orbit_momentum(struct orbit *orbit, double s)
{
    if (!orbit->velocity.degree)
        orbit->velocity = velocity_cubic(orbit);
    return curve_at(&orbit->velocity, s);
}

/* Only the method knows the velocity of a guiding centre or a field line, so it takes that part of
 * the step. If it fails, the entries are interpolated linearly between the step's ends. */
static void record_traced(const struct orbit *orbit, double s, double *record)
{
    const struct pack *pack = orbit->pack;
    struct pack *inner = orbit->inner;
    const bool moves = s * fabs(orbit->h) > 0;
    if (moves)
        orbit_take_parts(orbit, orbit->stepper, inner, 1, &s);
    for (size_t k = RECORD_ENERGY; k < pack_row_entries(pack); k++) {
        const double before = pack->saved[k][orbit->lane];
        const double share = k == RECORD_STATE + LARMOR_CENTER_WARNING ? 0 : s;
        record[k] = moves && pack_step_is_whole(inner, 0)
                        ? inner->entries[k][0]
                        : before + share * (pack->entries[k][orbit->lane] - before);
    }
    const larmor_vec3 x = curve_at(&orbit->path, s);
    memcpy(&record[RECORD_X], &x, sizeof x);
    record[RECORD_T] = orbit_time(orbit, s);
}

void orbit_record_with(const struct orbit *orbit, double s, larmor_vec3 u, double *record)
{
    const struct pack *pack = orbit->pack;
    const size_t lane = orbit->lane;
    const larmor_vec3 x = curve_at(&orbit->path, s);
    const double t = record[RECORD_T] = orbit_time(orbit, s);
    const double U = pack->field.charge_to_mass[lane] * field_sum_at(pack->field.sum, x, t).U;
    const double kinetic = larmor_kinetic_energy(u, pack->inverse_c2);
    const double modified = pack->saved[RECORD_MODIFIED][lane];
    /* A stop may lie on the very edge of the domain, where U is unknown. */
    record[RECORD_ENERGY] = isfinite(U) ? kinetic + U : pack->saved[RECORD_ENERGY][lane];
    record[RECORD_MODIFIED] = pack->method->energy
                                  ? modified + s * (pack->entries[RECORD_MODIFIED][lane] - modified)
                                  : record[RECORD_ENERGY];
    memcpy(&record[RECORD_X], &x, sizeof x);
    memcpy(&record[RECORD_V], &u, sizeof u);
}

void orbit_record(struct orbit *orbit, double s, double *record)
{
    if (!orbit->pack->traced->is_particle) {
        record_traced(orbit, s, record);
        return;
    }
    larmor_vec3 u = orbit_momentum(orbit, s);
    if (orbit->turns_far && s * fabs(orbit->h) > 0) {
        orbit_take_parts(orbit, orbit->stepper, orbit->inner, 1, &s);
        u = pack_step_is_whole(orbit->inner, 0) ? larmor_get(orbit->inner->batch.v, 0) : u;
    }
    orbit_record_with(orbit, s, u, record);
}
