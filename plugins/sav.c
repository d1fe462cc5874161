/* The scalar auxiliary variable method: Li and Wang, arXiv:2306.06644, equation (3).
 *
 * It carries s = sqrt(U + C0) and conserves |v|^2/2 + s^2 - C0. With A = E / sqrt(U + C0), the
 * linearly implicit push has the closed form
 *
 *     s_half = (s - h v.A/4) / (1 + h^2 |A|^2/8)      F = s_half A      s <- 2 s_half - s
 *
 * The state is s - sqrt(C0) rather than s, so that round-off is of the size of U, not of C0. */
#include "splittings/extended.h"

enum {
    EXCESS, /* s - sqrt(C0) */
    ROOT,   /* sqrt(C0) */
    STATE_COUNT
};

struct sav {
    struct extended extended;
    double shift;
    bool per_mass; /* `shift` is C0 itself; otherwise it is an energy, and C0 = shift/mass */
};

static double shift_of(const struct sav *sav, const larmor_batch *batch, size_t i)
{
    return sav->per_mass ? sav->shift : sav->shift / batch->mass[i];
}

static void start(const void *self, const larmor_batch *batch, double t)
{
    const struct sav *sav = self;
    larmor_scalars U;
    batch->potential(batch, t, batch->x, U);
    for (size_t i = 0; i < batch->count; i++) {
        const double C0 = shift_of(sav, batch, i);
        batch->state[ROOT][i] = sqrt(C0);
        batch->state[EXCESS][i] = U[i] / (sqrt(U[i] + C0) + sqrt(C0));
        if (U[i] + C0 <= 0)
            batch->marks[i] |= LARMOR_MARK_FAULT;
    }
}

LARMOR_MOTION_KERNEL(apply_gain,
                     (const larmor_batch *batch, const struct midpoint *mid, double step),
                     (batch, mid, step))
{
    const larmor_vectors *v = motion.v;
    larmor_scalars *state = batch->state;
    larmor_marks *marks = batch->marks;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const double shifted = mid->U[i] + state[ROOT][i] * state[ROOT][i];
        const double s = state[ROOT][i] + state[EXCESS][i];
        const larmor_vec3 A = larmor_scale(1 / sqrt(shifted), larmor_get(&mid->E, i));
        const double a = h * h / 8 * larmor_dot(A, A);
        /* s_half - s, in a form that does not cancel. */
        const double change = -(h / 4 * larmor_dot(larmor_get(v, i), A) + a * s) / (1 + a);
        midpoint_move(motion, i, h, larmor_scale(s + change, A));
        state[EXCESS][i] += 2 * change;
        marks[i] |= shifted <= 0 ? LARMOR_MARK_FAULT : 0;
    }
}

static void push(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t, double h)
{
    struct midpoint mid;
    midpoint_evaluate(batch, t, h, &mid);
    apply_gain(batch->isa, batch, &mid, h);
}

LARMOR_KERNEL(sum_energy, (const larmor_batch *batch, double *out), (batch, out))
{
    const larmor_vectors *v = batch->v;
    const double *excess = batch->state[EXCESS];
    const double *root = batch->state[ROOT];
    LARMOR_FOR_EACH (i, batch->count)
        out[i] = larmor_dot(larmor_get(v, i), larmor_get(v, i)) / 2 +
                 excess[i] * (2 * root[i] + excess[i]);
}

static void energy(LARMOR_UNUSED const void *self, const larmor_batch *batch,
                   LARMOR_UNUSED double t, double *out)
{
    sum_energy(batch->isa, batch, out);
}

/* In a driven field (see splittings/extended.h), s^2 = U + C0 + r. With S = U + C0, the same push
 * then has the gain
 *
 *     g = s_half / sqrt(S) = (sqrt(1 + r/S) - h v.E/(4S)) / (1 + h^2 |E|^2/(8S))
 *
 * In a relativistic run s_half would solve a cubic, so there is no such form. */
LARMOR_MOTION_KERNEL(driven_kernel, (const larmor_batch *batch, struct stage *stage, double step),
                     (batch, stage, step))
{
    const double *pace = batch->pace;
    const double *C0 = batch->state[CONSTANT];
    double *r = batch->state[CARRIED];
    larmor_marks *marks = batch->marks;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = step * pace[i];
        const larmor_vec3 E = larmor_get(&stage->mid.E, i);
        const double S = stage->mid.U[i] + C0[i];
        const double p = h * larmor_dot(larmor_get(motion.v, i), E);
        const double e = h * h * larmor_dot(E, E);
        const double g = (sqrt(S * (S + r[i])) - p / 4) / (S + e / 8);
        marks[i] |= ((S <= 0) | (fabs(r[i]) > MOST_IMBALANCE * S)) ? LARMOR_MARK_FAULT : 0;
        extended_move(motion, stage, r, i, step, pace[i], 0, g, g * (p + g * e / 2));
    }
}

static void driven_gain(LARMOR_UNUSED const void *self, const larmor_batch *batch,
                        struct stage *stage, double h)
{
    driven_kernel(batch->isa, batch, stage, h);
}

static void driven_start(const void *self, const larmor_batch *batch, double t)
{
    const struct sav *sav = self;
    larmor_scalars U;
    larmor_scalars H0;
    extended_start(&sav->extended, batch, t, U, H0);
    for (size_t i = 0; i < batch->count; i++) {
        batch->state[CONSTANT][i] = shift_of(sav, batch, i);
        if (U[i] + batch->state[CONSTANT][i] <= 0)
            batch->marks[i] |= LARMOR_MARK_FAULT;
    }
}

static void auxiliary_variable(const void *self, const larmor_batch *batch, double t,
                               LARMOR_UNUSED size_t which, double *s)
{
    larmor_scalars *state = batch->state;
    const bool driven = ((const struct extended *)self)->driven;
    if (driven)
        batch->potential(batch, t, batch->x, s);
    for (size_t i = 0; i < batch->count; i++)
        s[i] = driven ? sqrt(s[i] + state[CONSTANT][i] + state[CARRIED][i])
                      : state[ROOT][i] + state[EXCESS][i];
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    struct sav *sav = setup->allocate(setup, sizeof *sav);
    if (!sav)
        return false;
    const larmor_value *shift = setup->value(setup, "shift");
    sav->extended.auxiliary.push = push;
    sav->per_mass = !shift->given;
    sav->shift = shift->given ? shift->real : setup->light_speed * setup->light_speed;
    auxiliary_create(setup, &sav->extended.auxiliary, true, method);
    static const larmor_named_scalar shown[] = {{"s", "m/s"}, {0}};
    extended_show(&sav->extended, shown, auxiliary_variable, method);
    method->state_count = STATE_COUNT;
    method->start = start;
    method->energy = energy;
    method->start_fault = method->step_fault =
        "sav needs U + shift > 0; raise \"shift\" above -U all along the orbit";
    method->advice = "take a smaller step, raise \"shift\" well above the range of U, or use "
                     "method discrete-gradient";
    method->supports = LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL;
    if (extended_is_needed(setup)) {
        extended_create(setup, &sav->extended, driven_gain, method);
        method->start = driven_start;
        method->step_fault = "the gain of sav has run away, as it does in a driven field once the "
                             "kinetic energy changes by more than U + shift; "
                             "use esav, or raise \"shift\" well above that change and above -U";
    }
    return true;
}

static const larmor_parameter parameters[] = {
    AUXILIARY_ORDER,
    {"shift", LARMOR_TYPE_REAL, .range = "[0, inf)", .unit = "J",
     .help = "the energy C0 in s = sqrt(U + C0), which must keep U + C0 positive along the orbit; "
             "by default 1, or in SI each particle's m c^2"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "sav",
    .description = "Scalar auxiliary variable splitting; conserves |v|^2/2 + s^2 - shift",
    .parameters = parameters,
    .create_method = create,
};
