/* Littlejohn's guiding centre, in the relativistic form of J. R. Cary and A. J. Brizard, Rev. Mod.
 * Phys. 81 (2009) 693. With b = B/|B|, u = gamma v along b, and k = 1/c^2 or 0:
 *
 *     gamma = sqrt(1 + k (u^2 + 2 mu |B|))
 *     B* = B + u curl b                        E* = E - (mu/gamma) grad |B| - u db/dt
 *     dX/dt = ((u/gamma) B* + E* x b)/(B*.b)   du/dt = E*.B* / (B*.b)
 */
#include "centers/center.h"
#include "centers/dormand-prince.h"

#include <larmor/adoption.h>
#include <larmor/hint.h>

#define LEAST_B_STAR 0.05 /* B*.b over |B|; the equations are singular at 0 */

/* Zeroes the members that `read_field` leaves unset in a static or purely magnetic field. */
LARMOR_KERNEL(open_field, (const struct center *center, size_t count, struct local_field *field),
              (center, count, field))
{
    field->center = center;
    LARMOR_FOR_EACH (i, count) {
        field->U[i] = 0;
        larmor_set(&field->E, i, larmor_vec(0, 0, 0));
        larmor_set(&field->rate, i, larmor_vec(0, 0, 0));
    }
}

/* Chooses the half width of the central difference for dB/dt: the time for 1/16 to 1/8 of a radian
 * of gyration. It is a power of two, so that t + delay is seldom rounded. */
static void choose_delays(const larmor_batch *batch, double t, struct local_field *field)
{
    for (size_t i = 0; i < batch->count; i++) {
        const double size = larmor_norm(larmor_get(&field->B, i));
        const double along = batch->state[LARMOR_CENTER_ALONG][i];
        const double gamma = sqrt(
            1 + batch->inverse_c2 * (along * along + 2 * batch->state[STATE_MOMENT][i] * size));
        const double now = batch->origin[i] + t * batch->pace[i];
        int exponent = 0;
        (void)frexp(larmor_max(0x1p-36 * fabs(now), gamma / size), &exponent);
        field->delay[i] = ldexp(1, exponent - 4);
    }
}

/* dB/dt by a central difference. It is zero if either side is NaN, as beyond the domain. */
LARMOR_KERNEL(find_B_rates, (size_t count, const larmor_vectors *sides, struct local_field *field),
              (count, sides, field))
{
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 change =
            larmor_subtract(larmor_get(&sides[1], i), larmor_get(&sides[0], i));
        larmor_set(&field->rate, i,
                   larmor_pick(larmor_dot(change, change) > 0,
                               larmor_scale(0.5 / field->delay[i], change), larmor_vec(0, 0, 0)));
    }
}

static void read_field(struct local_field *field, const larmor_batch *batch, double t)
{
    const struct center *center = field->center;
    larmor_scalars values;
    if (center->electric)
        batch->electric(batch, t, batch->x, field->U, &field->E);
    batch->magnetic_gradient(batch, t, batch->x, &field->B, field->slopes);
    if (!center->time_dependent)
        return;
    larmor_vectors sides[2];
    choose_delays(batch, t, field);
    for (size_t i = 0; i < batch->count; i++)
        values[i] = -field->delay[i];
    batch->probe(batch, t, values, batch->x, NULL, &sides[0]);
    batch->probe(batch, t, field->delay, batch->x, NULL, &sides[1]);
    find_B_rates(batch->isa, batch->count, sides, field);
}

/* Sets dX/dt and du/dt by the equations above. `plain` says that the run is static and not
 * relativistic. It is a fault if B has reversed since the last step, which has then passed
 * a null. */
LARMOR_INLINE void set_rates(const larmor_batch *whole, const struct local_field *field, bool plain)
{
    const larmor_batch batch = *whole; /* a local copy, which no store can alias */
    LARMOR_FOR_EACH (i, batch.count) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 by_x = larmor_get(&field->slopes[0], i);
        const larmor_vec3 by_y = larmor_get(&field->slopes[1], i);
        const larmor_vec3 by_z = larmor_get(&field->slopes[2], i);
        const larmor_vec3 by_t = larmor_get(&field->rate, i);
        const double u = batch.state[LARMOR_CENTER_ALONG][i];
        const double mu = batch.state[STATE_MOMENT][i];
        const double size = larmor_norm(B);
        const double inverse = 1 / size;
        const double gamma = plain ? 1 : sqrt(1 + batch.inverse_c2 * (u * u + 2 * mu * size));

        const larmor_vec3 b = larmor_scale(inverse, B);
        const larmor_vec3 gradient = {larmor_dot(b, by_x), larmor_dot(b, by_y),
                                      larmor_dot(b, by_z)};
        const larmor_vec3 curl_B = {by_y.z - by_z.y, by_z.x - by_x.z, by_x.y - by_y.x};
        const larmor_vec3 curl_b =
            larmor_scale(inverse, larmor_add(curl_B, larmor_cross(b, gradient)));
        const larmor_vec3 b_rate =
            larmor_scale(inverse, larmor_add_scaled(by_t, -larmor_dot(b, by_t), b));

        const larmor_vec3 B_star = larmor_add_scaled(B, u, curl_b);
        const double along = larmor_dot(B_star, b);
        const double both = 1 / (gamma * along); /* one division gives 1/gamma and 1/(B*.b) */
        const larmor_vec3 pushed =
            larmor_add_scaled(larmor_get(&field->E, i), plain ? -mu : -mu * along * both, gradient);
        const larmor_vec3 E_star = plain ? pushed : larmor_add_scaled(pushed, -u, b_rate);
        larmor_set(batch.v, i,
                   larmor_add_scaled(larmor_scale(u * both, B_star), gamma * both,
                                     larmor_cross(E_star, b)));
        batch.state[STATE_FORCE][i] = larmor_dot(E_star, B_star) * gamma * both;

        const bool fails = (size == 0) | (along < LEAST_B_STAR * size) |
                           (larmor_dot(B, larmor_get(center_last_B(&batch), i)) < 0);
        batch.marks[i] |= fails ? LARMOR_MARK_FAULT : 0;
    }
}

LARMOR_KERNEL(apply_equations, (const larmor_batch *batch, const struct local_field *field),
              (batch, field))
{
    if (batch->inverse_c2 > 0 || field->center->time_dependent)
        set_rates(batch, field, false);
    else
        set_rates(batch, field, true);
}

static void find_rates(void *data, const larmor_batch *batch, double t)
{
    struct local_field *field = data;
    read_field(field, batch, t);
    apply_equations(batch->isa, batch, field);
}

/* gamma v across B, from mu. */
LARMOR_KERNEL(find_gyrations, (const larmor_batch *batch, const larmor_vectors *B), (batch, B))
{
    larmor_scalars *state = batch->state;
    LARMOR_FOR_EACH (i, batch->count)
        state[LARMOR_CENTER_ACROSS][i] =
            sqrt(2 * state[STATE_MOMENT][i] * larmor_norm(larmor_get(B, i)));
}

/* Runs the tests of center-warnings.c, at the end of each step and midway through one of
 * order 8. */
static void examine(void *data, const larmor_batch *batch, double t, double h)
{
    const struct local_field *field = data;
    find_gyrations(batch->isa, batch, &field->B);
    center_examine(field->center, batch, field, t, h);
}

static void take_stages(const struct center *center, struct dormand_prince *stages,
                        const larmor_batch *batch, double t, double h)
{
    struct local_field field;
    const struct flow flow = {find_rates, &field, batch->state[LARMOR_CENTER_ALONG],
                              batch->state[STATE_FORCE], examine};
    open_field(batch->isa, center, batch->count, &field);
    stages->order = center->order;
    dormand_prince_step(&flow, stages, batch, t, h);
    if (center->keeps_energy) {
        center_restore_energy(batch, &field, h);
        apply_equations(batch->isa, batch, &field);
    }
    examine(&field, batch, t + h, center->order == 8 ? (1 - MIDWAY) * h : h);
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    struct dormand_prince stages;
    take_stages(self, &stages, batch, t, h);
}

/* The core compares the error of v with the centre's speed, which vanishes at a bounce. The error
 * of u should be compared with the particle's speed, so it is scaled by their ratio. */
LARMOR_KERNEL(weigh_errors,
              (const larmor_batch *batch, const larmor_vectors *before, double *error),
              (batch, before, error))
{
    larmor_scalars *state = batch->state;
    const larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count) {
        const double centre = (larmor_dot(larmor_get(v, i), larmor_get(v, i)) +
                               larmor_dot(larmor_get(before, i), larmor_get(before, i))) /
                              2;
        const double particle = state[LARMOR_CENTER_ALONG][i] * state[LARMOR_CENTER_ALONG][i] +
                                state[LARMOR_CENTER_ACROSS][i] * state[LARMOR_CENTER_ACROSS][i];
        error[i] *= particle > centre ? sqrt(centre / particle) : 1;
    }
}

static void attempt(const void *self, const larmor_batch *batch, double t, double h,
                    double *error_x, double *error_v)
{
    struct dormand_prince stages;
    take_stages(self, &stages, batch, t, h);
    dormand_prince_errors(&stages, batch, h, error_x, error_v);
    weigh_errors(batch->isa, batch, &stages.v[0], error_v);
}

/* Replaces each particle by its guiding centre. With w the particle's gamma v less that of the
 * E x B drift, X = x + w x B/|B|^2. The part of w along B oscillates over a gyration, by an amount
 * as large as the drifts, so that oscillation is removed. */
static void move_to_centres(const larmor_batch *batch, const struct local_field *field)
{
    for (size_t i = 0; i < batch->count; i++) {
        const larmor_vec3 B = larmor_get(&field->B, i);
        const larmor_vec3 u = larmor_get(batch->v, i);
        const double gamma = larmor_gamma(u, batch->inverse_c2);
        const larmor_vec3 w =
            larmor_add_scaled(u, -gamma, center_drift(larmor_get(&field->E, i), B));
        const larmor_vec3 r = larmor_scale(-1, center_drift(w, B));
        const double along = larmor_dot(w, B) / larmor_norm(B);
        const larmor_vec3 by[] = {
            larmor_get(&field->slopes[0], i), larmor_get(&field->slopes[1], i),
            larmor_get(&field->slopes[2], i), larmor_scale(gamma, larmor_get(&field->rate, i))};
        const double more = larmor_swing_along(B, by, w, r);
        const double across = larmor_dot(r, r) * larmor_dot(B, B) - more * (2 * along + more);
        if (batch->marks[i] || !isfinite(across)) {
            batch->state[LARMOR_CENTER_ALONG][i] = larmor_norm(u);
            continue;
        }
        larmor_set(batch->x, i, larmor_subtract(larmor_get(batch->x, i), r));
        batch->state[LARMOR_CENTER_ALONG][i] =
            across > 0 ? along + more : copysign(larmor_norm(w), along);
        batch->state[LARMOR_CENTER_ACROSS][i] = sqrt(fmax(across, 0));
    }
}

LARMOR_KERNEL(find_moments, (const larmor_batch *batch, const larmor_vectors *B), (batch, B))
{
    larmor_scalars *state = batch->state;
    LARMOR_FOR_EACH (i, batch->count) {
        const double across = state[LARMOR_CENTER_ACROSS][i];
        state[STATE_MOMENT][i] = across * across / (2 * larmor_norm(larmor_get(B, i)));
    }
}

/* mu is taken with B at the centre, so that the kinetic energy stays the particle's. */
static void start_centers(const void *self, const larmor_batch *batch, double t)
{
    struct local_field field;
    open_field(batch->isa, self, batch->count, &field);
    batch->magnetic(batch, t, batch->x, &field.B);
    find_moments(batch->isa, batch, &field.B);
    find_rates(&field, batch, t);
    center_note_energy(batch, &field);
    center_examine(self, batch, &field, t, 0);
    for (size_t i = 0; i < batch->count; i++) {
        if (batch->marks[i] || !isfinite(larmor_norm(larmor_get(batch->v, i))))
            larmor_set(batch->v, i, larmor_vec(0, 0, 0));
        if (batch->marks[i] & LARMOR_MARK_OUTSIDE)
            batch->state[LARMOR_CENTER_WARNING][i] = 0;
    }
}

/* The warnings test the field at both the particle and its centre, which near a null are
 * far apart. */
static void start(const void *self, const larmor_batch *batch, double t)
{
    struct local_field field;
    open_field(batch->isa, self, batch->count, &field);
    read_field(&field, batch, t);
    move_to_centres(batch, &field);
    center_examine_start(self, batch, &field);
    start_centers(self, batch, t);
}

/* After an interaction has changed the centre: finds mu, the rates and the energy again. */
static void adopt(const void *self, const larmor_batch *batch, double t)
{
    struct local_field field;
    open_field(batch->isa, self, batch->count, &field);
    read_field(&field, batch, t);
    find_moments(batch->isa, batch, &field.B);
    apply_equations(batch->isa, batch, &field);
    center_note_energy(batch, &field);
    center_note_change(batch, &field);
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    struct center *center = setup->allocate(setup, sizeof *center);
    struct {
        larmor_adoption adoption;
        larmor_extension extensions[3];
    } *offered = setup->allocate(setup, sizeof *offered);
    if (!center || !offered)
        return false;
    *center =
        (struct center){setup->si || setup->relativistic ? 0.1 * setup->light_speed : HUGE_VAL,
                        setup->has_electric, setup->traits & LARMOR_TRAIT_TIME_DEPENDENT,
                        setup->value(setup, "keep_energy")->boolean, dormand_prince_order(setup)};
    if (center->keeps_energy &&
        setup->traits & (LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL))
        return setup->refuse(setup, "keep_energy",
                             "this field changes in time, or has an E with no potential, so the "
                             "energy is not kept; remove \"keep_energy\"");
    if (!setup->value(setup, "order")->given && !setup->value(setup, "keep_energy")->given)
        offered->extensions[1] = (larmor_extension){
            LARMOR_HINT,
            "guiding-center is two to five times as quick with \"order: 8\" and longer "
            "steps, if the field is smooth; give a spline \"degree: 5\". In a static "
            "field, try \"keep_energy: true\" too"};
    offered->adoption = (larmor_adoption){center, adopt, start_centers};
    offered->extensions[0] = (larmor_extension){LARMOR_ADOPTION, &offered->adoption};
    *method = (larmor_method){
        .self = center,
        .order = center->order,
        .supports =
            LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL | LARMOR_TRAIT_RELATIVISTIC,
        .state_count = center->keeps_energy ? STATE_COUNT : STATE_ENERGY,
        .step_fault =
            "B has a null there, or ends as at the edge of a map, or is so weak and twisted "
            "that B*.b fails, so there is no guiding centre; trace the particle itself, as with "
            "method boris, or if the step may be too long, give a tolerance",
        .start = start,
        .step = step,
        .paced = true,
        .attempt = attempt,
        .error_order = center->order,
        .warnings = center_warnings,
        .extensions = offered->extensions,
    };
    return true;
}

static const larmor_parameter parameters[] = {
    ORDER_PARAMETER,
    {"keep_energy", LARMOR_TYPE_BOOLEAN,
     .help = "true corrects the centre after each step so that its energy is conserved; it needs a "
             "static field with a potential, and is false by default"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "guiding-center",
    .description = "The centre of the gyration, whose steps need not resolve it",
    .parameters = parameters,
    .create_method = create,
    .reference = "guiding-center",
    .traces = LARMOR_TRACES_GUIDING_CENTERS,
};
