/* A field's own gradient of B, against differences of its B. */
#ifndef TESTS_SLOPES_H
#define TESTS_SLOPES_H

#include "support/support.h"

/* The worst error over the largest derivative. The differences are of order 4 in their spacing. */
static inline double error_of_slopes(struct opened field, larmor_vec3 at, double spacing)
{
    larmor_vectors x, B, slopes[3];
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_LANES] = {0};
    ck_assert_msg(field.sum, "%s", field.error);
    ck_assert(field.sum->fields[0]->field.magnetic_gradient);
    for (size_t i = 0; i < LARMOR_LANES; i++)
        larmor_set(&x, i, at);
    field_sum_add_slopes(field.sum, &(struct field_query){LARMOR_LANES, 0.5, &x, marks, NULL}, &B,
                         slopes);
    const larmor_vec3 plain = field_sum_at(field.sum, at, 0.5).B;
    ck_assert_double_le(apart(larmor_get(&B, 7), plain), 1e-13 * larmor_norm(plain));
    double error = 0, size = 0;
    for (int k = 0; k < 3; k++) {
        larmor_vec3 sum = {0, 0, 0};
        for (int n = -2; n <= 2; n++) {
            const larmor_vec3 there =
                larmor_add_scaled(at, n * spacing, larmor_vec(k == 0, k == 1, k == 2));
            sum = larmor_add_scaled(sum, (const double[]){1, -8, 0, 8, -1}[n + 2] / (12 * spacing),
                                    field_sum_at(field.sum, there, 0.5).B);
        }
        error = worse(error, apart(larmor_get(&slopes[k], 7), sum));
        size = worse(size, larmor_norm(sum));
    }
    return error / size;
}

#endif
