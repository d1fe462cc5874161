/* Follows B by its arc length: dx/dt = B/|B|. */
#include "centers/dormand-prince.h"

#include <larmor/hint.h>

/* v = B/|B|. It is a fault if B vanishes, or has reversed since `before`: the line has then passed
 * a null, and would only oscillate about it. */
LARMOR_KERNEL(find_directions,
              (const larmor_batch *batch, const larmor_vectors *B, const larmor_vectors *before),
              (batch, B, before))
{
    larmor_vectors *v = batch->v;
    larmor_marks *marks = batch->marks;
    LARMOR_FOR_EACH (i, batch->count) {
        const larmor_vec3 field = larmor_get(B, i);
        const double size = larmor_norm(field);
        const bool lost = (size == 0) | (larmor_dot(field, larmor_get(before, i)) < 0);
        larmor_set(v, i, larmor_scale(size == 0 ? 0 : 1 / size, field));
        marks[i] |= lost ? LARMOR_MARK_FAULT : 0;
    }
}

static void find_rates(void *data, const larmor_batch *batch, double t)
{
    const struct dormand_prince *stages = data;
    larmor_vectors B;
    batch->magnetic(batch, t, batch->x, &B);
    find_directions(batch->isa, batch, &B, &stages->v[0]);
}

static void start(LARMOR_UNUSED const void *self, const larmor_batch *batch, double t)
{
    larmor_vectors B;
    batch->magnetic(batch, t, batch->x, &B);
    find_directions(batch->isa, batch, &B, &B);
}

static void take_stages(const int *order, struct dormand_prince *stages, const larmor_batch *batch,
                        double t, double h)
{
    stages->order = *order;
    dormand_prince_step(&(struct flow){find_rates, stages, NULL, NULL, NULL}, stages, batch, t, h);
}

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    struct dormand_prince stages;
    take_stages(self, &stages, batch, t, h);
}

static void attempt(const void *self, const larmor_batch *batch, double t, double h,
                    double *error_x, LARMOR_UNUSED double *error_v)
{
    struct dormand_prince stages;
    take_stages(self, &stages, batch, t, h);
    dormand_prince_errors(&stages, batch, h, error_x, NULL);
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    static const larmor_extension hinted[] = {
        {LARMOR_HINT,
         "field-line is two to three times as quick with \"order: 8\" and longer steps, "
         "if the field is smooth; give a spline \"degree: 5\""},
        {0}};
    int *order = setup->allocate(setup, sizeof *order);
    if (!order)
        return false;
    *order = dormand_prince_order(setup);
    *method = (larmor_method){
        .self = order,
        .order = *order,
        .supports = LARMOR_TRAIT_NON_POTENTIAL,
        .step_fault =
            "B is zero there, or turns back within a step; the line ends at a null or at the "
            "edge of a map, or else needs a tolerance in place of the step",
        .start = start,
        .step = step,
        .paced = true,
        .attempt = attempt,
        .error_order = *order,
        .extensions = setup->value(setup, "order")->given ? NULL : hinted,
    };
    return true;
}

static const larmor_parameter parameters[] = {ORDER_PARAMETER, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "field-line",
    .description = "Follows B, with t as the arc length; a negative end goes against it",
    .parameters = parameters,
    .create_method = create,
    .reference = "field-line",
    .traces = LARMOR_TRACES_FIELD_LINES,
};
