/* The implicit midpoint rule, solved by a fixed number of sweeps. It evaluates E once in a step,
 * and can add the drag v' = -k v. */
#include <larmor/method.h>

enum {
    SWEEPS = 12
};

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    const double k = *(const double *)self;
    larmor_vectors v = *batch->v, x, E, B;
    larmor_scalars U;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (size_t i = 0; i < batch->count; i++)
            larmor_set(&x, i,
                       larmor_add_scaled(larmor_get(batch->x, i), h * batch->pace[i] / 2,
                                         larmor_get(&v, i)));
        if (!sweep)
            batch->electric(batch, t + h / 2, &x, U, &E);
        batch->magnetic(batch, t + h / 2, &x, &B);
        for (size_t i = 0; i < batch->count; i++) {
            const larmor_vec3 force =
                larmor_add(larmor_get(&E, i), larmor_cross(larmor_get(&v, i), larmor_get(&B, i)));
            larmor_set(&v, i,
                       larmor_add_scaled(larmor_get(batch->v, i), h * batch->pace[i] / 2,
                                         larmor_add_scaled(force, -k, larmor_get(&v, i))));
        }
    }
    for (size_t i = 0; i < batch->count; i++) {
        larmor_set(
            batch->x, i,
            larmor_add_scaled(larmor_get(batch->x, i), h * batch->pace[i], larmor_get(&v, i)));
        larmor_set(batch->v, i,
                   larmor_subtract(larmor_scale(2, larmor_get(&v, i)), larmor_get(batch->v, i)));
    }
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    const larmor_value *k = setup->value(setup, "drag");
    *method = (larmor_method){.self = &k->real,
                              .step = step,
                              .order = 2,
                              .symmetric = true,
                              .paced = true,
                              .adds_force = k->real != 0};
    return true;
}

static const larmor_parameter parameters[] = {
    {"drag", LARMOR_TYPE_REAL, .fallback = "0", .help = "k"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_METHOD,
    .name = "midpoint",       .description = "The midpoint rule, with a drag",
    .parameters = parameters, .create_method = create,
};
