/* Inverts the guiding-centre transformation, to first order in the gyroradius. */
#include "source/centers.h"

#include "base/directions.h"
#include "loader/magnetic_gradient.h"

#include <larmor/method.h>

enum {
    ROUNDS = 4 /* iterations; each cuts the error by the gyroradius over the field's scale length */
};

larmor_vec3 centers_direction(larmor_vec3 x, larmor_vec3 B, double cosine, double sine,
                              double phase)
{
    const larmor_vec3 b = larmor_scale(1 / larmor_norm(B), B);
    const larmor_vec3 outward = {x.x, x.y, 0};
    const larmor_vec3 aside = larmor_cross(b, outward);
    /* Where B is radial, the phase counts from the z direction instead. */
    const larmor_vec3 second = larmor_norm(aside) > 1e-6 * larmor_norm(outward)
                                   ? aside
                                   : larmor_cross(b, larmor_vec(0, 0, 1));
    if (!(larmor_norm(outward) > 0 && larmor_norm(second) > 0))
        return direction_tilt(B, cosine, sine, phase);
    const larmor_vec3 across =
        larmor_add_scaled(larmor_scale(cos(phase), larmor_cross(second, b)), sin(phase), second);
    return larmor_add_scaled(larmor_scale(cosine, b), sine / larmor_norm(second), across);
}

/* The field at a point, times q/m. by[k] is the derivative of B along axis k. */
struct local {
    larmor_vec3 E, B, by[4];
};

static struct local read_local(struct field_sum *sum, larmor_vec3 x, double t,
                               double charge_to_mass)
{
    larmor_vectors points;
    larmor_vectors B;
    larmor_vectors slopes[3];
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_LANES] = {0};
    for (size_t i = 0; i < LARMOR_LANES; i++)
        larmor_set(&points, i, x);
    slopes_evaluate(sum, &(struct field_query){LARMOR_LANES, t, &points, outside, NULL}, &B,
                    slopes);
    const double factor = *outside ? (double)NAN : charge_to_mass;
    struct local local = {sum->electric ? larmor_scale(factor, field_sum_at(sum, x, t).E)
                                        : larmor_vec(0, 0, 0),
                          larmor_scale(factor, larmor_get(&B, 0)), .by = {{0, 0, 0}}};
    for (size_t k = 0; k < 3; k++)
        local.by[k] = larmor_scale(factor, larmor_get(&slopes[k], 0));
    return local;
}

/* One iteration, with the field `at` the particle's last estimate. The particle gyrates about its E
 * x B and curvature drifts, and its parallel velocity oscillates about the centre's. */
static struct start_state orbit_round(struct start_state center, larmor_vec3 center_b,
                                      const struct local *at, double inverse_c2)
{
    const double size = larmor_norm(at->B);
    const larmor_vec3 b = larmor_scale(1 / size, at->B);
    const double along = larmor_dot(center.u, center_b);
    const larmor_vec3 circling = larmor_add_scaled(center.u, -along, center_b);
    const larmor_vec3 way = larmor_add_scaled(circling, -larmor_dot(circling, b), b);
    const double across = larmor_norm(circling);
    const larmor_vec3 plain = larmor_scale(across > 0 ? across / larmor_norm(way) : 0, way);
    const larmor_vec3 arm = larmor_scale(1 / size, larmor_cross(b, plain));
    const double of_shear = larmor_swing_along(at->B, at->by, plain, arm);
    const double swing = larmor_swing_along(at->B, at->by, larmor_add_scaled(plain, along, b), arm);
    const double widened =
        across > 0 ? sqrt(fmax(0, 1 + 2 * along * of_shear / (across * across))) : 0;
    const larmor_vec3 curving = larmor_scale(along * along / (size * size),
                                             larmor_cross(b, larmor_change_along(at->by, b)));
    larmor_vec3 w = larmor_add_scaled(larmor_add_scaled(curving, widened, plain), along - swing, b);
    w = larmor_scale(larmor_norm(w) > 0 ? larmor_norm(center.u) / larmor_norm(w) : 0, w);
    return (struct start_state){
        larmor_add_scaled(center.x, widened, arm),
        larmor_add_scaled(w, larmor_gamma(w, inverse_c2) / size, larmor_cross(at->E, b))};
}

struct start_state centers_find_particle(struct field_sum *sum, struct start_state center, double t,
                                         double charge_to_mass, double inverse_c2)
{
    struct start_state particle = center;
    larmor_vec3 center_b = {0, 0, 0};
    for (int round = 0; round < ROUNDS; round++) {
        const struct local at = read_local(sum, particle.x, t, charge_to_mass);
        center_b = round ? center_b : larmor_scale(1 / larmor_norm(at.B), at.B);
        const struct start_state better = orbit_round(center, center_b, &at, inverse_c2);
        if (!isfinite(larmor_norm(better.x) + larmor_norm(better.u)))
            break;
        particle = better;
    }
    return particle;
}
