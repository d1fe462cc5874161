/* A method as written for ABI 3: half a drift, half an electric push, an exact turn, and the two
 * halves in reverse. It sums the length of the path, remembers the run's step, and counts the
 * changes that interactions make.
 *
 * Once released, never edit it: it stands for the plugins that users have built. */
#include <larmor/adoption.h>
#include <larmor/first_step.h>
#include <larmor/method.h>
#include <larmor/quantities.h>

enum {
    PATH,
    FIRST_STEP,
    ADOPTIONS,
    STATE_COUNT
};

typedef struct scratch {
    larmor_rotation rotation;
    larmor_vectors E;
    larmor_scalars U;
} scratch;

LARMOR_MOTION_KERNEL(drift, (const larmor_batch *batch, double h), (batch, h))
{
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 v = larmor_get(motion.v, i);
        larmor_move(motion, i, LARMOR_STEP(h, i), v);
        batch->state[PATH][i] += LARMOR_STEP(h, i) * larmor_norm(v);
    }
}

LARMOR_MOTION_KERNEL(push, (const larmor_batch *batch, double h, const larmor_vectors *E),
                     (batch, h, E))
{
    LARMOR_FOR_EACH (i, batch->count)
        larmor_accelerate(motion, i, LARMOR_STEP(h, i), larmor_get(E, i));
}

static void step(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t, double h)
{
    scratch *s = batch->scratch;
    drift(batch->isa, batch, h / 2);
    batch->electric(batch, t + h / 2, batch->x, s->U, &s->E);
    batch->magnetic(batch, t + h / 2, batch->x, &s->rotation.B);
    push(batch->isa, batch, h / 2, &s->E);
    larmor_rotation_prepare(batch->isa, &s->rotation, batch->count, h, batch->pace);
    larmor_rotation_apply(batch->isa, &s->rotation, batch);
    push(batch->isa, batch, h / 2, &s->E);
    drift(batch->isa, batch, h / 2);
}

static void start(LARMOR_UNUSED const void *self, const larmor_batch *batch, LARMOR_UNUSED double t)
{
    for (size_t i = 0; i < batch->count; i++)
        batch->state[FIRST_STEP][i] = larmor_run_step(batch);
}

static void adopt(LARMOR_UNUSED const void *self, const larmor_batch *batch, LARMOR_UNUSED double t)
{
    for (size_t i = 0; i < batch->count; i++)
        batch->state[ADOPTIONS][i] += 1;
}

static void value(LARMOR_UNUSED const void *self, const larmor_batch *batch, LARMOR_UNUSED double t,
                  size_t which, double *out)
{
    memcpy(out, batch->state[which], batch->count * sizeof *out);
}

static const larmor_named_scalar names[] = {{"path", "m"}, {"step", "s"}, {"adoptions", NULL}, {0}};
static const larmor_quantities quantities = {.list = names, .value = value};
static const larmor_adoption adoption = {.adopt = adopt};
static const larmor_extension extensions[] = {
    {LARMOR_QUANTITIES, &quantities}, {LARMOR_ADOPTION, &adoption}, {0}};

static bool create(LARMOR_UNUSED const larmor_setup *setup, larmor_method *method)
{
    method->order = 2;
    method->symmetric = true;
    method->supports = LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL;
    method->state_count = STATE_COUNT;
    method->scratch_size = sizeof(scratch);
    method->start = start;
    method->step = step;
    method->paced = true;
    method->takes_remainders = true;
    method->extensions = extensions;
    return true;
}

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,      .kind = LARMOR_KIND_METHOD,
    .name = "frozen-odometer", .description = "a splitting of order 2 that measures its path",
    .create_method = create,
};
