/* Implements the functions of larmor_bodies, through which an interaction reads the field. */
#include "loader/bodies.h"

static void fields(const larmor_bodies *bodies, const double *t, const larmor_vectors *x,
                   larmor_vectors *E, larmor_vectors *B)
{
    struct field_sum *sum = bodies->core;
    const double nan = (double)NAN;
    larmor_scalars U;
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_BATCH];
    const struct field_query at = {bodies->count, sum->timed ? *t : 0, x,
                                   memset(outside, 0, bodies->count * sizeof *outside),
                                   sum->timed ? t : NULL};
    if (E)
        field_sum_evaluate(sum, PART_ELECTRIC, &at, U, E);
    if (B)
        field_sum_evaluate(sum, PART_MAGNETIC, &at, NULL, B);
    for (size_t i = 0; sum->bounded && i < at.count; i++) {
        if (outside[i] && E)
            larmor_set(E, i, larmor_vec(nan, nan, nan));
        if (outside[i] && B)
            larmor_set(B, i, larmor_vec(nan, nan, nan));
    }
}

static void scalar(const larmor_bodies *bodies, const char *name, double *value)
{
    struct field_sum *sum = bodies->core;
    size_t which = 0;
    const bool known = fields_find_scalar(sum->fields, sum->field_count, name, &which);
    _Alignas(larmor_scalars) larmor_marks beyond[LARMOR_BATCH];
    memset(beyond, 0, bodies->count * sizeof *beyond);
    if (known)
        field_sum_scalar(sum, name,
                         &(struct field_query){bodies->count, sum->timed ? *bodies->t : 0,
                                               bodies->x, beyond, sum->timed ? bodies->t : NULL},
                         value);
    for (size_t i = 0; i < bodies->count; i++)
        if (!known || beyond[i])
            value[i] = (double)NAN;
}

larmor_bodies bodies_make(const struct model *model, struct field_sum *sum, struct arena *arena,
                          struct error *error)
{
    size_t size = 0;
    for (size_t k = 0; k < model->interaction_count; k++)
        if (model->interactions[k]->interaction.scratch_size > size)
            size = model->interactions[k]->interaction.scratch_size;
    return (larmor_bodies){.isa = model->isa,
                           .scratch = arena_aligned(arena, 1, size, error),
                           .fields = fields,
                           .scalar = scalar,
                           .core = sum};
}
