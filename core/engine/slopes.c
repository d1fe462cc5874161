/* Central differences are best over about 6e-6 of the field's scale, which is first taken to be the
 * distance from the origin. Near the origin that is too little, which shows in a change of B that
 * is close to its round-off; the spacing then widens, up to that for a scale of 1. */
#include "engine/slopes.h"

#define SPACING 0x1p-17
#define LEAST_SCALE 0x1p-20
#define LEAST_CHANGE 0x1p-24 /* of B */

static bool has_own_slopes(const struct field_sum *sum, const struct field_query *at)
{
    for (size_t k = 0; k < sum->field_count; k++) {
        const larmor_field *field = &sum->fields[k]->field;
        if (field->magnetic && (!field->magnetic_gradient || (field->face && sum->faced > 1) ||
                                field_takes_times_singly(field, at)))
            return false;
    }
    return sum->magnetic;
}

/* On one side only, for a point whose other side is outside the domain. */
LARMOR_KERNEL(divide,
              (size_t count, const larmor_vectors *sides, larmor_marks (*outside)[LARMOR_BATCH],
               const larmor_vectors *B, const double *spacing, larmor_vectors *slope),
              (count, sides, outside, B, spacing, slope))
{
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 below =
            larmor_pick(outside[0][i], larmor_get(B, i), larmor_get(&sides[0], i));
        const larmor_vec3 above =
            larmor_pick(outside[1][i], larmor_get(B, i), larmor_get(&sides[1], i));
        const double width = (outside[0][i] | outside[1][i]) ? spacing[i] : 2 * spacing[i];
        larmor_set(slope, i, larmor_scale(1 / width, larmor_subtract(above, below)));
    }
}

static void take_differences(struct field_sum *sum, const struct field_query *at,
                             const larmor_vectors *B, const double *spacing, larmor_vectors *slopes)
{
    for (size_t k = 0; k < 3; k++) {
        _Alignas(larmor_scalars) larmor_marks outside[2][LARMOR_BATCH];
        larmor_vectors sides[2];
        for (size_t side = 0; side < 2; side++) {
            larmor_vectors x;
            for (size_t i = 0; i < at->count; i++) {
                larmor_set(&x, i,
                           larmor_add_scaled(larmor_get(at->x, i), side ? spacing[i] : -spacing[i],
                                             larmor_vec(k == 0, k == 1, k == 2)));
                outside[side][i] = 0;
            }
            field_sum_evaluate(
                sum, PART_MAGNETIC,
                &(struct field_query){at->count, at->t, &x, outside[side], at->times}, NULL,
                &sides[side]);
        }
        divide(sum->isa, at->count, sides, outside, B, spacing, &slopes[k]);
    }
}

/* Returns whether any spacing has changed. */
static bool widen(size_t count, const larmor_vectors *B, const larmor_vectors *slopes,
                  double *spacing)
{
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        double square = 0;
        for (size_t k = 0; k < 3; k++)
            square += larmor_dot(larmor_get(&slopes[k], i), larmor_get(&slopes[k], i));
        const double inverse_scale = sqrt(square / larmor_dot(larmor_get(B, i), larmor_get(B, i)));
        if (spacing[i] < SPACING && spacing[i] * inverse_scale < LEAST_CHANGE) {
            spacing[i] = SPACING / fmax(1, inverse_scale);
            any = true;
        }
    }
    return any;
}

void slopes_evaluate(struct field_sum *sum, const struct field_query *at, larmor_vectors *B,
                     larmor_vectors *slopes)
{
    if (has_own_slopes(sum, at)) {
        field_sum_add_slopes(sum, at, B, slopes);
        return;
    }
    larmor_scalars spacing = {0};
    field_sum_evaluate(sum, PART_MAGNETIC, at, NULL, B);
    for (size_t i = 0; i < at->count; i++)
        spacing[i] = SPACING * larmor_max(LEAST_SCALE, larmor_norm(larmor_get(at->x, i)));
    take_differences(sum, at, B, spacing, slopes);
    if (widen(at->count, B, slopes, spacing))
        take_differences(sum, at, B, spacing, slopes);
}
