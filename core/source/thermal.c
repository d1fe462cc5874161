/* Draws thermal velocities.
 *
 * With two temperatures, the density in momentum space is F(A + B), where A is the kinetic energy
 * of the momentum along the axis alone, over kT_parallel, and B is the rest of the kinetic energy,
 * over kT_perpendicular. F(X) is exp(-X), or (1 + X/(kappa - 3/2))^-(kappa + 1).
 *
 * Without relativity or a cutoff the temperatures are the second moments, for any kappa. With
 * relativity, and theta = kT/mc^2, a Maxwellian has the pressures P_perp = n kT_perp and
 *
 *     P_par = n kT_par/(1 + (theta_perp - theta_par) K1(1/theta_par)/K2(1/theta_par))
 *
 * The drift is a Lorentz boost with the particles counted at one time of the run, so that their
 * mean velocity is the drift. The axis and the cutoff belong to the drifting frame. */
#include "source/thermal.h"

#include "source/size.h"

/* The kinetic energy of a thermal particle, in units of kT, where theta = kT/(m c^2), or 0 for
 * Maxwell's distribution. With e = theta E, Maxwell and Juettner's density is proportional to
 * (1 + e) sqrt(e) sqrt(e + 2) exp(-E). Putting sqrt(2) + sqrt(e) for its last root gives a bound
 * that is a sum of four gamma densities, from which to draw and reject. */
static double draw_energy(double theta, struct random *random)
{
    const double weights[] = {sqrt(M_PI / 2), sqrt(theta), 1.5 * sqrt(M_PI / 2) * theta,
                              2 * theta * sqrt(theta)};
    for (;;) {
        double pick = random_uniform(random) * (weights[0] + weights[1] + weights[2] + weights[3]);
        int terms = 3; /* a gamma variable of shape n/2 is half the sum of n squared normal ones */
        for (; terms < 6 && pick >= weights[terms - 3]; terms++)
            pick -= weights[terms - 3];
        double energy = 0;
        for (; terms; terms--)
            energy += pow(random_normal(random), 2) / 2;
        const double e = theta * energy;
        if (!(random_uniform(random) * (M_SQRT2 + sqrt(e)) > sqrt(e + 2)))
            return energy;
    }
}

double thermal_draw_size(double temperature, double inverse_c2, struct random *random)
{
    return size_of_energy(temperature * draw_energy(temperature * inverse_c2, random), inverse_c2);
}

/* A gamma variable of scale 1, by the method of Marsaglia and Tsang. */
static double draw_gamma(double shape, struct random *random)
{
    const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    const double factor = shape < 1 ? pow(1 - random_uniform(random), 1 / shape) : 1;
    for (;;) {
        const double x = random_normal(random);
        const double v = pow(1 + x / sqrt(9 * d), 3);
        if (v > 0 && log(1 - random_uniform(random)) < x * x / 2 + d * (1 - v + log(v)))
            return factor * d * v;
    }
}

/* Rejection sampling. With a = theta_parallel A and b = theta_perpendicular B, where theta = kT/(m
 * c^2), the volume element of momentum space is (1 + a + b) (1 + a)/sqrt(A (1 + a/2)) dA dB. That
 * is at most (1 + a + b) (1/sqrt(A) + sqrt(2 theta_parallel)), a sum of six terms in A^(p - 1) B^(q
 * - 1). Times F, each term is the density of two gamma variables of the shapes p and q; for a kappa
 * distribution, both are divided by a third gamma variable. Without relativity only the first term
 * is left, and nothing is rejected. */
enum {
    TERMS = 6
};
static const struct term {
    double p, q;
} terms[TERMS] = {{0.5, 1}, {1.5, 1}, {0.5, 2}, {1, 1}, {2, 1}, {1, 2}};

/* The integral of each term times F, up to a common factor. */
static void weigh_terms(double kappa, double theta_along, double theta_across, double *weights)
{
    double halves[] = {sqrt(M_PI), sqrt(2 * theta_along)}; /* the first three terms, and the rest */
    double raised[] = {1, 1};                              /* for a further power of A or B */
    if (kappa > 0 && theta_along + theta_across > 0) {
        halves[1] *= sqrt(kappa - 1.5) * exp(lgamma(kappa - 1) - lgamma(kappa - 0.5));
        raised[1] = (kappa - 1.5) / (kappa - 2);
    }
    for (size_t k = 0; k < 2; k++) {
        weights[3 * k] = halves[k];
        weights[3 * k + 1] = halves[k] * raised[k] * theta_along * terms[3 * k].p;
        weights[3 * k + 2] = halves[k] * raised[k] * theta_across;
    }
}

static const struct term *draw_term(const double *weights, struct random *random)
{
    double sum = 0;
    for (size_t k = 0; k < TERMS; k++)
        sum += weights[k];
    double pick = sum * random_uniform(random);
    for (size_t k = TERMS - 1; k > 0; k--) {
        pick -= weights[k];
        if (pick < 0)
            return &terms[k];
    }
    return terms;
}

/* Gives gamma v in the frame of the drift. */
static larmor_vec3 draw_at_rest(const struct particle_source *source, larmor_vec3 axis,
                                double inverse_c2, struct random *random)
{
    const struct thermal *thermal = &source->thermal;
    const double mass = source->species.mass;
    const double kappa = thermal->kappa;
    double weights[TERMS];
    weigh_terms(kappa, thermal->parallel.value / mass * inverse_c2,
                thermal->perpendicular.value / mass * inverse_c2, weights);
    for (;;) {
        const struct term *term = draw_term(weights, random);
        const double scale =
            kappa > 0 ? (kappa - 1.5) / draw_gamma(kappa + 1 - term->p - term->q, random) : 1;
        const double along = thermal->parallel.value / mass * scale * draw_gamma(term->p, random);
        const double across =
            thermal->perpendicular.value / mass * scale * draw_gamma(term->q, random);
        const double a = along * inverse_c2;
        if (random_uniform(random) * (1 + sqrt(2 * a)) * sqrt(1 + a / 2) > 1 + a ||
            (thermal->cutoff > 0 && (along + across) * mass > thermal->cutoff))
            continue;
        const double sense = random_uniform(random) < 0.5 ? -1 : 1;
        return direction_tilt(axis, sense * size_of_energy(along, inverse_c2),
                              sqrt(across * (2 + 2 * a + across * inverse_c2)),
                              2 * M_PI * random_uniform(random));
    }
}

/* Boosts u from the frame of the drift V to the run's frame. At one time of the run's frame, the
 * density of particles with the velocity v is higher by 1 + V.v/c^2. For a distribution that is
 * even in u, reversing u with the probability -V.v/c^2 (where that is positive) gives exactly this
 * factor. */
static larmor_vec3 boost(larmor_vec3 u, larmor_vec3 drift, double inverse_c2, struct random *random)
{
    const double gamma = larmor_gamma(u, inverse_c2);
    if (random_uniform(random) * gamma < -larmor_dot(u, drift) * inverse_c2)
        u = larmor_scale(-1, u);
    const double beta = larmor_norm(drift) * sqrt(inverse_c2);
    const double of_drift = 1 / sqrt((1 - beta) * (1 + beta));
    return larmor_add_scaled(
        u, of_drift * (gamma + of_drift / (1 + of_drift) * larmor_dot(u, drift) * inverse_c2),
        drift);
}

larmor_vec3 thermal_draw(const struct particle_source *source, larmor_vec3 B, double inverse_c2,
                         struct random *random)
{
    const struct thermal *thermal = &source->thermal;
    const larmor_vec3 axis = thermal->follows_B ? B : larmor_vec_of(thermal->axis);
    const larmor_vec3 drift =
        larmor_add(larmor_vec_of(thermal->drift), direction_tilt(axis, thermal->drift_along, 0, 0));
    return boost(draw_at_rest(source, axis, inverse_c2, random), drift, inverse_c2, random);
}
