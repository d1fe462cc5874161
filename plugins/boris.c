/* The pusher of Boris, "Relativistic plasma simulation - optimization of a hybrid code", 1970.
 * Between two half impulses from E it rotates u about B/gamma, with gamma taken after the first.
 * Boris's own rotation is Cayley's, by 2 atan(theta/2) in place of theta = h |B|/gamma; `rotation:
 * exact` turns by theta itself. With Cayley's, the impulse is
 *
 *     v += (h/2) E
 *     v += 2 (v + v x b) x b / (1 + |b|^2)      b = (h/2) B/gamma
 *     v += (h/2) E */
#include "midpoints/midpoint.h"
#include "pushers/pusher.h"

LARMOR_MOTION_KERNEL(cayley_impulse,
                     (const larmor_batch *batch, struct fields *at, double step, double inverse_c2),
                     (batch, at, step, inverse_c2))
{
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 E = larmor_get(&at->E, i);
        const double gamma =
            larmor_gamma(larmor_add_scaled(larmor_get(motion.v, i), h / 2, E), inverse_c2);
        pusher_boris(motion, i, E, larmor_get(&at->rotation.B, i), h, 1 / gamma);
    }
}

/* h/gamma after the first half impulse. Times |B|, it is the angle of the rotation. */
LARMOR_KERNEL(find_angles,
              (const larmor_batch *batch, const struct fields *at, double h, double inverse_c2,
               double *angle),
              (batch, at, h, inverse_c2, angle))
{
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 u = larmor_add_scaled(larmor_get(batch->v, i), h / 2 * batch->pace[i],
                                                larmor_get(&at->E, i));
        angle[i] = h * batch->pace[i] / larmor_gamma(u, inverse_c2);
    }
}

/* v += h E + (R - 1) (v + (h/2) E), where R is the exact rotation. */
LARMOR_MOTION_KERNEL(exact_kernel, (const larmor_batch *batch, struct fields *at, double step),
                     (batch, at, step))
{
    const larmor_rotation *rotation = &at->rotation;
    LARMOR_FOR_EACH (i, batch->count) {
        const double h = LARMOR_STEP(step, i);
        const larmor_vec3 E = larmor_get(&at->E, i);
        const larmor_vec3 turn = larmor_rotation_change(
            rotation, i, larmor_add_scaled(larmor_get(motion.v, i), h / 2, E));
        larmor_accelerate(motion, i, 1, larmor_add_scaled(turn, h, E));
    }
}

static void exact_impulse(larmor_isa isa, const larmor_batch *batch, struct fields *at, double h,
                          double inverse_c2)
{
    larmor_scalars angle;
    if (inverse_c2 > 0) {
        find_angles(isa, batch, at, h, inverse_c2, angle);
        larmor_rotation_prepare(isa, &at->rotation, batch->count, 1, angle);
    } else {
        larmor_rotation_prepare(isa, &at->rotation, batch->count, h, batch->pace);
    }
    exact_kernel(isa, batch, at, h);
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    const larmor_value *rotation = setup->value(setup, "rotation");
    const larmor_value *phase = setup->value(setup, "phase");
    const bool exact = rotation->given && strcmp(rotation->text, "exact") == 0;
    if (exact && phase->given && strcmp(phase->text, "restored") == 0)
        return setup->refuse(setup, "phase",
                             "the exact rotation loses no phase to restore; remove one of the two");
    if (midpoint_restores(setup, false))
        return midpoint_create(setup, (struct midpoint_choice){.restores = true}, method);
    if (exact) {
        const bool ok = pusher_create(setup, exact_impulse, method);
        method->keeps_drifts = false;
        return ok;
    }
    return pusher_create(setup, setup->relativistic && setup->has_electric ? cayley_impulse : NULL,
                         method);
}

static const larmor_parameter parameters[] = {
    {"rotation", LARMOR_TYPE_TEXT, .choices = "cayley, exact",
     .help = "how v is rotated about B: cayley, the default, keeps the drifts right at a long "
             "step; exact keeps the gyrophase"},
    {"phase", LARMOR_TYPE_TEXT, .choices = "lagging, restored",
     .help = "the gyrophase in the output: lagging, the default, is as the steps leave it; "
             "restored adds back the angle that the cayley rotation has lost"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "boris",
    .description = "The Boris pusher, symmetric and of order 2, for any field",
    .parameters = parameters,
    .create_method = create,
    .extensions = midpoint_extensions,
};
