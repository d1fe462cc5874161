/* The Boris step with the exact rotation. It takes one time and one step a call, as a method that
 * was written for ABI 1 does. */
#include <larmor/method.h>

static void kick(const larmor_batch *batch, const larmor_vectors *E, double h)
{
    for (size_t i = 0; i < batch->count; i++)
        larmor_set(batch->v, i, larmor_add_scaled(larmor_get(batch->v, i), h, larmor_get(E, i)));
}

static void step(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t, double h)
{
    larmor_rotation *rotation = batch->scratch;
    larmor_scalars U;
    larmor_vectors E;
    larmor_drift(batch->isa, batch, h / 2, batch->x);
    batch->electric(batch, t + h / 2, batch->x, U, &E);
    batch->magnetic(batch, t + h / 2, batch->x, &rotation->B);
    kick(batch, &E, h / 2);
    larmor_rotation_turn(batch->isa, rotation, batch->count, h, batch->v);
    kick(batch, &E, h / 2);
    larmor_drift(batch->isa, batch, h / 2, batch->x);
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    method->order = 2;
    method->symmetric = true;
    method->supports = LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL;
    method->scratch_size = sizeof(larmor_rotation);
    method->step = step;
    method->paced = setup->value(setup, "boast")->boolean;
    return true;
}

static const larmor_parameter parameters[] = {
    {"boast", LARMOR_TYPE_BOOLEAN, .help = "claim to be paced"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_METHOD,
    .name = "exact-boris",    .description = "Boris with the exact rotation",
    .parameters = parameters, .create_method = create,
};
