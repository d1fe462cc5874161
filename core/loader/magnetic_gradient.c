/* The gradient of B, from the fields or by differences.
 *
 * Central differences are best over about 6e-6 of the field's scale, which is first taken to be the
 * distance from the origin. If B then changes by far too little, as near the origin, or by far too
 * much, as in a small device far from it, they are taken again over the scale that B shows. Each
 * spacing is a power of two, so that the points are exactly that far apart. */
#include "loader/magnetic_gradient.h"

#include "base/digest.h"

#define SPACING 0x1p-17
#define LEAST_SCALE 0x1p-20
#define LEAST_CHANGE 0x1p-24 /* relative, of B over one spacing */
#define MOST_CHANGE 0x1p-12
#define MOST_NARROWING 0x1p-12 /* near a null, B over its gradient is no true scale */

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

/* A central difference, or a one-sided one where a neighbouring point is outside the domain. */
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

/* The largest power of two that is not above the value. */
static double power_of_two(double value)
{
    return double_of(larmor_bits(value) & UINT64_C(0x7ff) << 52);
}

/* Returns whether any spacing has changed. */
static bool adjust(size_t count, const larmor_vectors *B, const larmor_vectors *slopes,
                   double *spacing)
{
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        double square = 0;
        for (size_t k = 0; k < 3; k++)
            square += larmor_dot(larmor_get(&slopes[k], i), larmor_get(&slopes[k], i));
        const double inverse_scale = sqrt(square / larmor_dot(larmor_get(B, i), larmor_get(B, i)));
        const double change = spacing[i] * inverse_scale;
        const double before = spacing[i];
        if (change < LEAST_CHANGE && spacing[i] < SPACING)
            spacing[i] = power_of_two(SPACING / fmax(1, inverse_scale));
        else if (change > MOST_CHANGE)
            spacing[i] = power_of_two(fmax(SPACING / inverse_scale, MOST_NARROWING * spacing[i]));
        any |= spacing[i] != before;
    }
    return any;
}

static void differentiate(struct field_sum *sum, const struct field_query *at,
                          const larmor_vectors *B, larmor_vectors *slopes)
{
    larmor_scalars spacing = {0};
    for (size_t i = 0; i < at->count; i++)
        spacing[i] =
            power_of_two(SPACING * larmor_max(LEAST_SCALE, larmor_norm(larmor_get(at->x, i))));
    take_differences(sum, at, B, spacing, slopes);
    if (adjust(at->count, B, slopes, spacing))
        take_differences(sum, at, B, spacing, slopes);
}

LARMOR_INLINE double sum_of(const larmor_vectors *vectors, size_t i)
{
    return vectors->x[i] + vectors->y[i] + vectors->z[i];
}

/* Sets `gaps` to 1 where B is finite but a derivative is not. A field's own formula for its
 * gradient can be 0/0 on an axis. */
LARMOR_KERNEL(find_gaps,
              (size_t count, const larmor_vectors *B, const larmor_vectors *slopes, double *gaps,
               bool *any),
              (count, B, slopes, gaps, any))
{
    double lanes[LARMOR_LANES] = {0};
    LARMOR_FOR_EACH (i, count) {
        const double all = sum_of(&slopes[0], i) + sum_of(&slopes[1], i) + sum_of(&slopes[2], i);
        gaps[i] = ((0 * sum_of(B, i) == 0) & (0 * all != 0)) ? 1 : 0;
        lanes[i_lane] += gaps[i];
    }
    *any = larmor_largest(lanes) > 0;
}

void slopes_evaluate(struct field_sum *sum, const struct field_query *at, larmor_vectors *B,
                     larmor_vectors *slopes)
{
    if (!has_own_slopes(sum, at)) {
        field_sum_evaluate(sum, PART_MAGNETIC, at, NULL, B);
        differentiate(sum, at, B, slopes);
        return;
    }
    larmor_scalars gaps;
    bool any = false;
    field_sum_add_slopes(sum, at, B, slopes);
    find_gaps(sum->isa, at->count, B, slopes, gaps, &any);
    if (!any)
        return;
    larmor_vectors differences[3];
    differentiate(sum, at, B, differences);
    for (size_t i = 0; i < at->count; i++)
        for (size_t k = 0; gaps[i] > 0 && k < 3; k++)
            larmor_set(&slopes[k], i, larmor_get(&differences[k], i));
}
