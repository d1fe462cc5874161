#include "engine/draw.h"

#include "engine/random.h"

enum purpose {
    FOR_POSITION,
    FOR_VELOCITY
};

static larmor_vec3 draw_vector(const struct distribution *from, struct random *random)
{
    double value[3];
    for (int k = 0; k < 3; k++) {
        value[k] = from->a[k];
        if (from->spread == SPREAD_UNIFORM)
            value[k] += (from->b[k] - from->a[k]) * random_uniform(random);
        else if (from->spread == SPREAD_NORMAL)
            value[k] += from->b[k] * random_normal(random);
    }
    return larmor_vec_of(value);
}

larmor_vec3 draw_position(const struct group *group, uint64_t index)
{
    struct random random = random_stream(group->seed, index, FOR_POSITION);
    return group->file.rows ? larmor_vec_of(group->file.rows + 6 * index)
                            : draw_vector(&group->position, &random);
}

/* The unit vector at this angle from `axis`. Phase 0 is toward the coordinate axis that is most
 * nearly across it, x first, and phases go anticlockwise about it. */
static larmor_vec3 tilted(larmor_vec3 axis, double cosine, double sine, double phase)
{
    const double size = fmax(fabs(axis.x), fmax(fabs(axis.y), fabs(axis.z)));
    axis = larmor_vec(axis.x / size, axis.y / size, axis.z / size);
    axis = larmor_scale(1 / larmor_norm(axis), axis);
    const double least = fmin(fabs(axis.x), fmin(fabs(axis.y), fabs(axis.z)));
    const int k = fabs(axis.x) == least ? 0 : fabs(axis.y) == least ? 1 : 2;
    larmor_vec3 second = larmor_cross(axis, larmor_vec(k == 0, k == 1, k == 2));
    second = larmor_scale(1 / larmor_norm(second), second);
    const larmor_vec3 across =
        larmor_add_scaled(larmor_scale(cos(phase), larmor_cross(second, axis)), sin(phase), second);
    return larmor_add_scaled(larmor_scale(cosine, axis), sine, across);
}

static larmor_vec3 draw_direction(const struct distribution *from, larmor_vec3 B,
                                  struct random *random)
{
    if (from->spread == SPREAD_DIRECTED)
        return larmor_vec_of(from->a);
    const double phase =
        from->spread == SPREAD_PITCHED ? from->a[1] : 2 * M_PI * random_uniform(random);
    if (from->spread == SPREAD_PITCHED || from->spread == SPREAD_GYROTROPIC)
        return tilted(B, cos(from->a[0]), sin(from->a[0]), phase);
    const double cosine = 2 * random_uniform(random) - 1;
    return tilted(larmor_vec(0, 0, 1), cosine, sqrt((1 - cosine) * (1 + cosine)), phase);
}

/* The kinetic energy of a thermal particle, in units of kT, where theta = kT/(m c^2), or 0 for
 * Maxwell's distribution. With e = theta E, Maxwell and Juettner's density is proportional to
 * (1 + e) sqrt(e) sqrt(e + 2) exp(-E). Putting sqrt(2) + sqrt(e) for its last root gives a bound
 * that is a sum of four gamma densities, from which to draw and reject. */
static double draw_thermal(double theta, struct random *random)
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

larmor_vec3 draw_velocity(const struct scenario *scenario, const struct group *group,
                          uint64_t index, larmor_vec3 B)
{
    struct random random = random_stream(group->seed, index, FOR_VELOCITY);
    const struct distribution *from = &group->velocity;
    const double inverse_c2 = scenario_inverse_c2(scenario);
    if (from->spread <= SPREAD_NORMAL) {
        const larmor_vec3 v = group->file.rows ? larmor_vec_of(group->file.rows + 6 * index + 3)
                                               : draw_vector(from, &random);
        if (!scenario->relativistic || group->file.holds_u)
            return v;
        const double beta = larmor_norm(v) / scenario->light_speed;
        return larmor_scale(beta < 1 ? 1 / sqrt((1 - beta) * (1 + beta)) : (double)NAN, v);
    }
    double kinetic = from->energy / group->species.mass;
    if (from->spread == SPREAD_MAXWELLIAN)
        kinetic *= draw_thermal(kinetic * inverse_c2, &random);
    return larmor_scale(sqrt(kinetic * (2 + kinetic * inverse_c2)),
                        draw_direction(from, B, &random));
}
