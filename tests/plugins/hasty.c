/* Boris's method with an `attempt` and a `subdivide`. A parameter puts one of several mistakes into
 * them, for `larmor check` to find. It is not relativistic. */
#include <larmor/method.h>

static bool slips(const void *self, const char *how)
{
    return strcmp(self, how) == 0;
}

/* Advances lane i by h[i]. */
static void advance(const larmor_batch *batch, double t, const double *h, bool with_charge)
{
    larmor_vectors E, B;
    for (size_t i = 0; i < batch->count; i++)
        larmor_set(batch->x, i,
                   larmor_add_scaled(larmor_get(batch->x, i), h[i] / 2, larmor_get(batch->v, i)));
    batch->bare_fields(batch, t, batch->x, &E, &B);
    for (size_t i = 0; i < batch->count; i++) {
        const double kick = h[i] / 2 * (with_charge ? batch->charge_to_mass[i] : 1);
        const larmor_vec3 b = larmor_scale(kick, larmor_get(&B, i));
        larmor_vec3 v = larmor_add_scaled(larmor_get(batch->v, i), kick, larmor_get(&E, i));
        v = larmor_add_scaled(v, 2 / (1 + larmor_dot(b, b)),
                              larmor_cross(larmor_add(v, larmor_cross(v, b)), b));
        v = larmor_add_scaled(v, kick, larmor_get(&E, i));
        larmor_set(batch->v, i, v);
        larmor_set(batch->x, i, larmor_add_scaled(larmor_get(batch->x, i), h[i] / 2, v));
    }
}

static void (*volatile const one_copy)(const larmor_batch *, double, const double *,
                                       bool) = advance; /* so that every caller rounds alike */

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    larmor_scalars steps = {0};
    for (size_t i = 0; i < batch->count; i++)
        steps[i] = h * batch->pace[slips(self, "pace") ? 0 : i];
    one_copy(batch, slips(self, "time") ? t : t + h / 2, steps, true);
}

static void subdivide(const void *self, const larmor_batch *batch, double t, double h, size_t n)
{
    for (size_t taken = 0; taken < n; taken++) {
        larmor_scalars steps = {0};
        for (size_t j = taken + 1; j <= n; j++)
            steps[n - j] = h / (double)j * batch->pace[0];
        one_copy(batch, t, steps, !slips(self, "subdivide"));
    }
}

/* Its estimate is the distance from a straight line, which is far too large. */
static void attempt(const void *self, const larmor_batch *batch, double t, double h,
                    double *error_x, LARMOR_UNUSED double *error_v)
{
    larmor_vectors straight;
    larmor_drift(batch->isa, batch, h, &straight);
    step(self, batch, t, slips(self, "attempt") ? 0.99 * h : h);
    for (size_t i = 0; i < batch->count; i++)
        error_x[i] =
            pow(larmor_norm(larmor_subtract(larmor_get(batch->x, i), larmor_get(&straight, i))),
                slips(self, "square") ? 2 : 1);
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    const char *slip = setup->value(setup, "slip")->text;
    *method = (larmor_method){.self = slip,
                              .order = 2,
                              .symmetric = !slips(slip, "time"),
                              .supports = LARMOR_TRAIT_TIME_DEPENDENT,
                              .step = step,
                              .paced = true,
                              .attempt = attempt,
                              .error_order = 2,
                              .subdivide = subdivide};
    return true;
}

static const larmor_parameter parameters[] = {
    {"slip", LARMOR_TYPE_TEXT, .fallback = "none",
     .choices = "none, subdivide, pace, attempt, square, time", .help = "what it gets wrong"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,     .kind = LARMOR_KIND_METHOD,
    .name = "hasty",          .description = "Boris, with a slip",
    .parameters = parameters, .create_method = create,
};
