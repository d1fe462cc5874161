/* Sums the coefficients over the species. With the reduced mass m_r and w^2 = v^2 + v_b^2, the
 * Coulomb logarithm is that of ASCOT5:
 *
 *     ln Lambda = ln(lambda_D/max(|q q_b|/(4 pi epsilon_0 m_r w^2), h_bar/(2 m_r w))) */
#include "coefficients.h"

#include "constants.h"

#define ROOT_PI 1.77245385090551602730
#define SMALL_X 0.01 /* below this x the closed forms cancel, so their series are used */

/* Zeroes the sums, and finds the Debye length: 1/lambda_D^2 is the sum of n q^2/(epsilon_0 T). */
LARMOR_KERNEL(begin,
              (const struct mixture *mixture, size_t count, larmor_scalars *plasma,
               struct coefficients *sums, double *debye),
              (mixture, count, plasma, sums, debye))
{
    const double of_electrons = ELEMENTARY_CHARGE * ELEMENTARY_CHARGE / EPSILON_0;
    double of_ions = 0;
    for (size_t k = 1; k < mixture->count; k++)
        of_ions += mixture->of[k].share * mixture->of[k].charge * mixture->of[k].charge / EPSILON_0;
    LARMOR_FOR_EACH (i, count) {
        sums->along[i] = sums->drag[i] = sums->slope[i] = sums->drag_slope[i] = sums->turning[i] =
            0;
        sums->least_logarithm[i] = HUGE_VAL;
        debye[i] = 1 / sqrt(larmor_max(1, plasma[PLASMA_NE][i]) *
                            (of_electrons / plasma[PLASMA_TE][i] + of_ions / plasma[PLASMA_TI][i]));
    }
}

LARMOR_KERNEL(find_logarithms,
              (struct component b, const larmor_bodies *all, const double *T, const double *debye,
               double *logarithm),
              (b, all, T, debye, logarithm))
{
    const larmor_bodies bodies = *all;
    LARMOR_FOR_EACH (i, bodies.count) {
        const larmor_body p = larmor_body_at(&bodies, i);
        const double w = sqrt(larmor_dot(p.u, p.u) + T[i] * (2 / b.mass));
        const double action = larmor_max(
            fabs(p.charge * b.charge) * (1 / (4 * LARMOR_PI * EPSILON_0)), H_BAR / 2 * w);
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        logarithm[i] = log(debye[i] * (p.mass * b.mass / (p.mass + b.mass)) * w * w / action);
    }
}

LARMOR_KERNEL(add_species,
              (struct component b, const larmor_bodies *all, const double *ne, const double *T,
               const double *logarithm, struct coefficients *sums),
              (b, all, ne, T, logarithm, sums))
{
    const larmor_bodies bodies = *all;
    const double factor = b.share * b.charge * b.charge / (4 * LARMOR_PI * EPSILON_0 * EPSILON_0);
    LARMOR_FOR_EACH (i, bodies.count) {
        const larmor_body p = larmor_body_at(&bodies, i);
        const double ratio = p.charge / p.mass;
        const double inverse_square = b.mass / (2 * T[i]); /* 1/v_b^2 */
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        const double C = factor * ne[i] * ratio * ratio * larmor_max(1, logarithm[i]) *
                         sqrt(inverse_square); /* C/v_b */
        const double x2 = larmor_dot(p.u, p.u) * inverse_square;
        const bool small = x2 < SMALL_X * SMALL_X;
        const double x = sqrt(larmor_max(SMALL_X * SMALL_X, x2));
        const double by_x = 1 / x;
        const double erf_by_x = erf(x) * by_x;
        const double bell = 2 / ROOT_PI * exp(-larmor_max(SMALL_X * SMALL_X, x2 < 100 ? x2 : 100));
        const double G_by_x = small ? (2 / 3.0 - x2 * (2 / 5.0 - x2 / 7)) / ROOT_PI
                                    : (erf_by_x - bell) * by_x * by_x / 2;
        sums->along[i] += C * G_by_x;
        sums->drag[i] += C * G_by_x * inverse_square * p.mass * (2 / b.mass);
        const double slope =
            C * inverse_square *
            (small ? (-4 / 5.0 + 4 / 7.0 * x2) / ROOT_PI : (bell - 3 * G_by_x) * by_x * by_x);
        sums->slope[i] += slope;
        sums->drag_slope[i] += slope * inverse_square * p.mass * (2 / b.mass);
        sums->turning[i] +=
            C * inverse_square *
            (small ? (8 / 15.0 - 8 / 35.0 * x2) / ROOT_PI : (erf_by_x - 3 * G_by_x) * by_x * by_x);
        sums->least_logarithm[i] = -larmor_max(-sums->least_logarithm[i], -logarithm[i]);
    }
}

void coefficients_find(const struct mixture *mixture, double logarithm, const larmor_bodies *bodies,
                       larmor_scalars *plasma, struct coefficients *sums)
{
    larmor_scalars debye;
    larmor_scalars logarithms;
    begin(bodies->isa, mixture, bodies->count, plasma, sums, debye);
    for (size_t i = 0; logarithm > 0 && i < bodies->count; i++)
        logarithms[i] = logarithm;
    for (size_t k = mixture->of[0].share == 0; k < mixture->count; k++) {
        const double *T = plasma[k ? PLASMA_TI : PLASMA_TE];
        if (logarithm == 0)
            find_logarithms(bodies->isa, mixture->of[k], bodies, T, debye, logarithms);
        add_species(bodies->isa, mixture->of[k], bodies, plasma[PLASMA_NE], T, logarithms, sums);
    }
}
