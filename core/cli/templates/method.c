/* The method @NAME@. To begin with: half an exact rotation about B, a drift-kick-drift step in E,
 * and half a rotation.
 *
 * Edit it, run make, and test what `create` declares with `larmor check scenario.yaml -L .`
 * The fields that a method sees include q/m, so it always solves x' = v, v' = v x B + E. */
#include <larmor/method.h>

/* A kernel is compiled for each instruction set, and called with batch->isa first. Under a
 * tolerance each particle has a step of its own, which LARMOR_STEP gives. */
LARMOR_STEP_KERNEL(kick, (const larmor_batch *batch, const larmor_vectors *E, double h),
                   (batch, E, h))
{
    larmor_vectors *v = batch->v;
    LARMOR_FOR_EACH (i, batch->count)
        larmor_set(v, i, larmor_add_scaled(larmor_get(v, i), LARMOR_STEP(h, i), larmor_get(E, i)));
}

/* The motion without B, over a time h that may be negative. */
static void push(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t, double h)
{
    larmor_scalars U;
    larmor_vectors E;
    larmor_drift(batch->isa, batch, h / 2, batch->x);
    batch->electric(batch, t + h / 2, batch->x, U, &E);
    kick(batch->isa, batch, &E, h);
    larmor_drift(batch->isa, batch, h / 2, batch->x);
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    larmor_strang_step(push, self, batch, t, h);
}

/* Compositions rely on these claims. <larmor/plugin.h> describes the other members, and the table
 * of parameters. */
static bool create(LARMOR_UNUSED const larmor_setup *setup, larmor_method *method)
{
    method->order = 2;
    method->symmetric = true;
    method->conserves = LARMOR_CONSERVES_NOTHING;
    method->paced = true;
    method->scratch_size = sizeof(larmor_splitting);
    method->step = step;
    return true;
}

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,    .kind = LARMOR_KIND_METHOD,
    .name = "@NAME@",        .description = "Exact rotations around a drift-kick-drift step",
    .create_method = create,
};
