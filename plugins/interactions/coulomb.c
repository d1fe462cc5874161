/* Small-angle collisions with a Maxwellian plasma at rest.
 *
 * The operator is exactly an isotropic diffusion D_along with a drag, and a scattering of the
 * direction at the rate nu, all finite at v = 0. With the coefficients at the old speed, and
 * g = drag - slope, a kick is
 *
 *     w = exp(-g h) v + sigma (N1, N2, N3)      sigma^2 = D_along (1 - exp(-2 g h))/g
 *     turn w by chi about a random axis         cos chi = 2 U^p - 1      p = tanh(nu h/2)
 *
 * which is of weak order 1, and stable for any h. The mean of cos chi is exactly exp(-nu h). For a
 * fast particle, the drag and nu are extrapolated to the speed at the middle of the kick, taking nu
 * as proportional to v^-3. N1 to N3 are normal random numbers, and U is uniform from 0 to 1. A
 * guiding centre gets the same change in speed and pitch, and moves across B with the diffusion
 *
 *     D_X = (D_across + (D_along - D_across) (1 - pitch^2)/2)/Omega^2
 *
 * As in ASCOT5, a centre's diffusion leaves out the drift from the gradient of D_X. That drift is
 * small beside neoclassical transport. */
#include "coefficients.h"
#include "constants.h"

#include <larmor/hint.h>
#include <larmor/stretch.h>
#include <larmor/warnings.h>

#include <float.h>

#define FASTEST (0.2 * LIGHT_SPEED) /* where gamma is 1.02 */
#define FAST 20                     /* m v^2/T, beyond which the drag far outweighs the diffusion */
#define LEAST_LOGARITHM 2
#define ORBIT_CHANGE 0.001 /* the default of `orbit_change` */
/* The relative change of B or E round the z axis that still counts as axisymmetric. */
#define MOST_RIPPLE 1e-4

enum remark {
    REMARK_BEYOND = 1,
    REMARK_FAST = 2,
    REMARK_DENSE = 4,
    REMARK_RIPPLE = 8
};

static const char *const remarks[] = {
    "went beyond the end of the profiles, and felt no plasma there; extend the profiles, or put a "
    "stop at their end [beyond-profile]",
    "met the plasma at over 0.2 c, where these collisions do not hold, since they are not "
    "relativistic [too-fast-to-collide]",
    "met a Coulomb logarithm below 2, where collisions are not of small angles; check ne, Te and "
    "Ti [strong-coupling]",
    "met a field or a plasma that is not the same all round the z axis, as with ripple or in a "
    "stellarator. Their orbits need not close there, and if stretched they drift out too slowly, "
    "so losses are "
    "too few and too late; remove \"stretch\" [stretch-not-symmetric]",
    NULL};

struct coulomb {
    struct plasma plasma;
    struct mixture mixture;
    double logarithm; /* 0 unless it is given */
    bool drag, pitch, energy, space;
    larmor_stretch stretch; /* its `change` is 0 if orbits are not stretched */
    larmor_extension extensions[2];
};

/* What one kick does to each particle. */
struct steps {
    larmor_scalars decay, sigma; /* exp(-g h), and sigma */
    larmor_scalars exponent;     /* p */
    struct coefficients of;
};

/* Where there is no plasma, sets the density to 0 and the temperatures to 1 eV, so that the
 * coefficients are zero rather than NaN. */
LARMOR_KERNEL(settle_plasma, (const larmor_bodies *bodies, larmor_scalars *plasma),
              (bodies, plasma))
{
    larmor_marks *marks = bodies->remarks;
    LARMOR_FOR_EACH (i, bodies->count) {
        const double ne = plasma[PLASMA_NE][i];
        const bool present = (ne > 0) & (plasma[PLASMA_TE][i] > 0) & (plasma[PLASMA_TI][i] > 0);
        marks[i] = ne >= 0 ? 0 : (larmor_marks)REMARK_BEYOND;
        plasma[PLASMA_NE][i] = present ? ne : 0;
        plasma[PLASMA_TE][i] = present ? plasma[PLASMA_TE][i] : ELEMENTARY_CHARGE;
        plasma[PLASMA_TI][i] = present ? plasma[PLASMA_TI][i] : ELEMENTARY_CHARGE;
    }
}

/* Finds the factors of each kick, and the rate from which the core plans the next. Without the
 * diffusion in energy, nu is the whole of 2 D_across/v^2. The rates grow without bound for an
 * electron that is as slow as the ions. It does not stay so slow, so for the plan `thermal` scales
 * them to those at its thermal speed. */
LARMOR_KERNEL(find_steps,
              (const struct coulomb *self, const larmor_bodies *all, larmor_scalars *plasma,
               struct steps *steps),
              (self, all, plasma, steps))
{
    const larmor_bodies bodies = *all;
    const struct coefficients *of = &steps->of;
    const double drag = self->drag;
    const double pitch = self->pitch;
    const double energy = self->energy;
    const double ion_mass = self->mixture.of[1].mass;
    const double least_logarithm = self->logarithm > 0 ? -HUGE_VAL : LEAST_LOGARITHM;
    LARMOR_FOR_EACH (i, bodies.count) {
        const larmor_body p = larmor_body_at(&bodies, i);
        const double h = bodies.duration[i];
        const double square = larmor_dot(p.u, p.u);
        const double slowing =
            h / 2 * drag * larmor_max(0, of->drag[i] * square - FAST * energy * of->along[i]);
        const double g = drag * of->drag[i] - slowing * of->drag_slope[i] - energy * of->slope[i];
        const double turning =
            (of->turning[i] + (1 - energy) * 2 * of->along[i] / (square + 1e-100)) *
            (1 + 3 * slowing / (square + 1e-100));
        const double lost = -expm1(-g * h);
        const double bare = (1 - energy) * 2 * of->along[i];
        steps->decay[i] = 1 - lost;
        steps->sigma[i] = sqrt(energy * of->along[i] * lost * (2 - lost) / (g + DBL_MIN));
        steps->exponent[i] = tanh(pitch * turning * h / 2);

        const double warm = plasma[PLASMA_TE][i] / p.mass;
        const double heat = -larmor_max(-1, -(square / warm + p.mass / ion_mass));
        const double thermal = heat * sqrt(heat);
        bodies.rate[i] = larmor_max(drag * of->drag[i] - thermal * energy * of->slope[i],
                                    pitch * (thermal * of->turning[i] + bare / (square + warm)));
        const larmor_marks doubts = (square > FASTEST * FASTEST ? REMARK_FAST : 0) |
                                    (of->least_logarithm[i] < least_logarithm ? REMARK_DENSE : 0);
        bodies.remarks[i] |= of->along[i] > 0 ? doubts : 0;
    }
}

static void prepare(const struct coulomb *self, const larmor_bodies *bodies, struct steps *steps)
{
    larmor_scalars plasma[PLASMA_VALUES];
    plasma_find(&self->plasma, bodies, plasma);
    settle_plasma(bodies->isa, bodies, plasma);
    coefficients_find(&self->mixture, self->logarithm, bodies, plasma, &steps->of);
    find_steps(bodies->isa, self, bodies, plasma, steps);
}

/* The vector that has the components `a` in a frame whose z axis is the unit vector n. The frame is
 * that of T. Duff and others, J. Comput. Graph. Tech. 6 (2017) 1. */
LARMOR_INLINE larmor_vec3 about(larmor_vec3 n, larmor_vec3 a)
{
    const double sign = copysign(1, n.z);
    const double c = -1 / (sign + n.z);
    const larmor_vec3 first = {1 + sign * n.x * n.x * c, sign * n.x * n.y * c, -sign * n.x};
    const larmor_vec3 second = {n.x * n.y * c, sign + n.y * n.y * c, -n.y};
    return larmor_add_scaled(larmor_add_scaled(larmor_scale(a.x, first), a.y, second), a.z, n);
}

/* a/size, or the z axis if the size is 0. */
LARMOR_INLINE larmor_vec3 direction_of(larmor_vec3 a, double size)
{
    return larmor_pick(size > 0, larmor_scale(1 / size, a), larmor_vec(0, 0, 1));
}

/* A random unit vector at the angle chi to z, with cos chi = 2 U^p - 1. */
LARMOR_INLINE larmor_vec3 draw_turn(double exponent, larmor_random *random)
{
    const double drop = -2 * expm1(exponent * log(larmor_uniform(random)));
    const larmor_vec3 across = larmor_scale(sqrt(drop * (2 - drop)), larmor_on_circle(random));
    return larmor_vec(across.x, across.y, 1 - drop);
}

/* The kick. A guiding centre's u is a particle's velocity at one gyrophase, with its first
 * component along B, so the same kernel serves it. */
LARMOR_KERNEL(scatter,
              (const struct coulomb *self, const larmor_bodies *all, const struct steps *steps),
              (self, all, steps))
{
    const larmor_bodies bodies = *all;
    const double pitch = self->pitch;
    LARMOR_FOR_EACH (i, bodies.count) {
        larmor_random random = bodies.random[i];
        const larmor_vec3 v = larmor_get(bodies.u, i);
        const larmor_vec3 w = larmor_add_scaled(larmor_scale(steps->decay[i], v), steps->sigma[i],
                                                larmor_normal_vector(&random));
        const larmor_vec3 way = larmor_pick((pitch > 0) | (larmor_dot(v, v) == 0), w, v);
        const larmor_vec3 turned =
            about(direction_of(way, larmor_norm(way)), draw_turn(steps->exponent[i], &random));
        larmor_set(bodies.u, i,
                   larmor_pick(steps->of.along[i] > 0, larmor_scale(larmor_norm(w), turned), v));
        bodies.random[i] = random;
    }
}

static void kick(const void *self, const larmor_bodies *bodies)
{
    struct steps steps;
    prepare(self, bodies, &steps);
    scatter(bodies->isa, self, bodies, &steps);
}

/* Displaces each guiding centre across B, with the diffusion coefficient D_X. */
LARMOR_KERNEL(move_across,
              (const larmor_bodies *all, const struct coefficients *of, const larmor_vectors *B),
              (all, of, B))
{
    const larmor_bodies bodies = *all;
    LARMOR_FOR_EACH (i, bodies.count) {
        larmor_random random = bodies.random[i];
        const larmor_body p = larmor_body_at(&bodies, i);
        const double size = larmor_norm(larmor_get(B, i));
        const double diffusion =
            of->along[i] + of->turning[i] * (p.u.x * p.u.x + p.u.y * p.u.y / 2) / 2;
        const double spread = sqrt(2 * diffusion * bodies.duration[i]) * p.mass / (p.charge * size);
        const larmor_vec3 way =
            about(direction_of(larmor_get(B, i), size), larmor_normal_pair(&random));
        larmor_set(bodies.x, i, larmor_pick(size > 0, larmor_add_scaled(p.x, spread, way), p.x));
        bodies.random[i] = random;
    }
}

/* Puts the whole of a centre's u across B back in its second component. */
LARMOR_KERNEL(forget_phases, (size_t count, larmor_vectors *u), (count, u))
{
    LARMOR_FOR_EACH (i, count)
        larmor_set(u, i, larmor_vec(u->x[i], sqrt(u->y[i] * u->y[i] + u->z[i] * u->z[i]), 0));
}

/* a, rotated about z by the golden angle, which is no period of any coil set. */
static larmor_vec3 turned_about_z(larmor_vec3 a)
{
    const double cosine = cos(LARMOR_PI * (3 - sqrt(5.0)));
    const double sine = sin(LARMOR_PI * (3 - sqrt(5.0)));
    return larmor_vec(cosine * a.x - sine * a.y, sine * a.x + cosine * a.y, a.z);
}

/* Whether field[1] is field[0] turned about z, to within MOST_RIPPLE. `least` is a floor on the
 * square of the field. A NaN, as beyond the domain, passes. */
static bool is_symmetric(const larmor_vectors *field, size_t i, double least)
{
    const larmor_vec3 here = larmor_get(&field[0], i);
    const larmor_vec3 gap = larmor_subtract(larmor_get(&field[1], i), turned_about_z(here));
    return !(larmor_dot(gap, gap) > MOST_RIPPLE * MOST_RIPPLE * (larmor_dot(here, here) + least));
}

/* Remarks on profiles against a named scalar that differs at the turned points, by more than
 * MOST_RIPPLE of a profile's width. */
static void doubt_profiles(const struct plasma *plasma, const larmor_bodies *bodies,
                           larmor_vectors *turned)
{
    larmor_scalars label[2];
    larmor_bodies others = *bodies;
    double width = HUGE_VAL;
    others.x = turned;
    bodies->scalar(bodies, plasma->of, label[0]);
    bodies->scalar(&others, plasma->of, label[1]);
    for (const struct profile *one = plasma->profile; one < plasma->profile + PLASMA_VALUES; one++)
        width = one->count ? fmin(width, one->at[one->count - 1] - one->at[0]) : width;
    for (size_t i = 0; i < bodies->count; i++)
        if (fabs(label[1][i] - label[0][i]) > MOST_RIPPLE * width)
            bodies->remarks[i] |= REMARK_RIPPLE;
}

/* Remarks on a field that is not axisymmetric. A change of E is measured against m v^2/(q R), the
 * force that drives the magnetic drifts, if that is more than |E|. */
static void doubt_symmetry(const struct plasma *plasma, const larmor_bodies *bodies)
{
    larmor_vectors x;
    larmor_vectors E[2];
    larmor_vectors B[2];
    for (size_t i = 0; i < bodies->count; i++)
        larmor_set(&x, i, turned_about_z(larmor_get(bodies->x, i)));
    if (plasma->of && !plasma->axis)
        doubt_profiles(plasma, bodies, &x);
    bodies->fields(bodies, bodies->t, bodies->x, &E[0], &B[0]);
    bodies->fields(bodies, bodies->t, &x, &E[1], &B[1]);
    for (size_t i = 0; i < bodies->count; i++) {
        const larmor_body p = larmor_body_at(bodies, i);
        const double felt = p.mass * larmor_dot(p.u, p.u) / p.charge;
        if (!is_symmetric(B, i, 0) ||
            !is_symmetric(E, i, felt * felt / (p.x.x * p.x.x + p.x.y * p.x.y)))
            bodies->remarks[i] |= REMARK_RIPPLE;
    }
}

static void kick_centers(const void *self, const larmor_bodies *bodies)
{
    struct steps steps;
    prepare(self, bodies, &steps);
    if (((const struct coulomb *)self)->stretch.change > 0)
        doubt_symmetry(&((const struct coulomb *)self)->plasma, bodies);
    if (((const struct coulomb *)self)->space) {
        larmor_vectors B;
        bodies->fields(bodies, bodies->t, bodies->x, NULL, &B);
        move_across(bodies->isa, bodies, &steps.of, &B);
    }
    scatter(bodies->isa, self, bodies, &steps);
    forget_phases(bodies->isa, bodies->count, bodies->u);
}

static void named_scalar(const void *self, const larmor_bodies *bodies, size_t which, double *value)
{
    larmor_scalars plasma[PLASMA_VALUES];
    plasma_find(&((const struct coulomb *)self)->plasma, bodies, plasma);
    for (size_t i = 0; i < bodies->count; i++)
        value[i] = larmor_max(0, plasma[which][i]);
}

static bool offer_stretch(const larmor_setup *setup, bool centers, struct coulomb *self)
{
    const larmor_value *stretch = setup->value(setup, "stretch");
    const larmor_value *change = setup->value(setup, "orbit_change");
    if (change->given && !stretch->boolean)
        return setup->refuse(setup, "orbit_change",
                             "this is for stretched orbits; add \"stretch: true\", or remove it");
    if (stretch->boolean && (self->plasma.axis == 'x' || self->plasma.axis == 'y'))
        return setup->refuse(setup, "stretch",
                             "stretched orbits go round the z axis too slowly for a plasma that "
                             "varies in %c; give its profiles in r or z, or remove \"stretch\"",
                             self->plasma.axis);
    if (stretch->boolean) {
        self->stretch.change = change->given ? change->real : ORBIT_CHANGE;
        self->extensions[0] = (larmor_extension){LARMOR_STRETCH, &self->stretch};
    } else if (centers && !stretch->given) {
        self->extensions[0] = (larmor_extension){
            LARMOR_HINT, "in a field that is the same all round the z axis, a slowing-down can be "
                         "a hundred times as quick with \"stretch: true\" for coulomb"};
    }
    return true;
}

static bool create(const larmor_setup *setup, larmor_interaction *interaction)
{
    static const larmor_named_scalar scalars[] = {{"ne", "1/m^3"}, {"Te", "J"}, {"Ti", "J"}, {0}};
    const bool centers =
        larmor_surroundings_of(setup)->traces(setup) == LARMOR_TRACES_GUIDING_CENTERS;
    if (!setup->si)
        return setup->refuse(setup, NULL,
                             "a plasma has no meaning in normalized units; add \"units: si\"");
    struct coulomb *self = setup->allocate(setup, sizeof *self);
    if (!self || !mixture_read(setup, &self->mixture) || !plasma_read(setup, &self->plasma))
        return false;
    self->mixture.of[0].share = setup->value(setup, "electrons")->boolean;
    self->logarithm = setup->value(setup, "logarithm")->real;
    self->drag = setup->value(setup, "drag")->boolean;
    self->pitch = setup->value(setup, "pitch")->boolean;
    self->energy = setup->value(setup, "energy")->boolean;
    self->space = setup->value(setup, "space")->boolean;
    if (!self->space && !centers)
        setup->note(setup, "\"space: false\" is for guiding centres; a particle's centre moves "
                           "whenever its velocity changes");
    *interaction = (larmor_interaction){
        .self = self,
        .kick = kick,
        .kick_centers = kick_centers,
        .random = true,
        .uniform = !self->plasma.of,
        /* The rate times the interval; a Maxwellian then comes out too cold by a seventh
         * of this. */
        .aim = 0.005,
        .limit = 0.03,
        .most_steps = setup->value(setup, "stretch")->boolean ? 8
                      : centers                               ? 16
                                                              : 64,
        .remarks = remarks,
        .named_scalars = scalars,
        .named_scalar = named_scalar,
        .extensions = self->extensions,
    };
    return offer_stretch(setup, centers, self);
}

static const larmor_parameter parameters[] = {
    {"ions", LARMOR_TYPE_REAL_MAP, .required = true, .range = "[0, inf)",
     .help = "the ion species and their shares by number, as in {deuteron: 0.98, C: 0.02}; "
             "elements up to argon are fully stripped unless a charge is given, and heavier ones "
             "need one, as in W+44"},
    {"ne", LARMOR_TYPE_REAL, .range = "[0, inf)", .unit = "1/m^3",
     .help = "a constant electron density; by default the profile in `file`"},
    {"Te", LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "J",
     .help = "a constant electron temperature, as in 10 keV; by default the profile in `file`"},
    {"Ti", LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "J",
     .help =
         "a constant temperature for all the ions, as in 10 keV; by default the profile in `file`"},
    {"file", LARMOR_TYPE_FILE,
     .help = "profiles of whichever of ne, Te and Ti are not given as constants: a table, an "
             "Osborne p-file, or a GACODE file"},
    {"of", LARMOR_TYPE_TEXT,
     .help = "the coordinate of the profiles: a named scalar of the field, or x, y, z or r; by "
             "default psi"},
    {"logarithm", LARMOR_TYPE_REAL, .range = "[1, inf)",
     .help = "a fixed Coulomb logarithm; by default each species has its own, from the Debye "
             "length and the distance of closest approach"},
    {"electrons", LARMOR_TYPE_BOOLEAN, .fallback = "true",
     .help = "whether particles collide with the electrons, as well as the ions"},
    {"drag", LARMOR_TYPE_BOOLEAN, .fallback = "true",
     .help = "whether collisions slow a particle down"},
    {"pitch", LARMOR_TYPE_BOOLEAN, .fallback = "true",
     .help = "whether collisions scatter a particle's direction"},
    {"energy", LARMOR_TYPE_BOOLEAN, .fallback = "true",
     .help = "whether collisions diffuse a particle's energy"},
    {"space", LARMOR_TYPE_BOOLEAN, .fallback = "true",
     .help =
         "whether collisions diffuse a guiding centre across B; it has no effect on a full orbit"},
    {"stretch", LARMOR_TYPE_BOOLEAN,
     .help = "true lets one traced orbit of a guiding centre stand for several, in an axisymmetric "
             "tokamak or mirror; by default false"},
    {"orbit_change", LARMOR_TYPE_REAL, .range = "(0, 0.03]",
     .help = "with `stretch`: the fraction by which collisions may change the velocity in one "
             "traced orbit; by default 0.001"},
    LARMOR_INTERVAL_PARAMETER,
    {0},
};

static const larmor_warning warnings[] = {
    {"beyond-profile", "particles went beyond the end of the profiles, where they feel no plasma"},
    {"too-fast-to-collide",
     "a particle is faster than 0.2 c (in a gas 0.1 c), or Te is above 51 keV, and these "
     "collisions are not relativistic"},
    {"unnormalized-flux",
     "the column psi of the profiles goes beyond 1.3, so it may not be normalized"},
    {"strong-coupling", "the Coulomb logarithm is below 2, so collisions are not of small angles"},
    {"stretch-not-symmetric",
     "`stretch` is used in a field or a plasma that is not axisymmetric, as with "
     "ripple, so losses are too few and too late"},
    {0},
};
static const larmor_interaction_maker maker = {create};
static const larmor_extension extensions[] = {
    {LARMOR_INTERACTION, &maker}, {LARMOR_WARNINGS, warnings}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_INTERACTION,
    .name = "coulomb",
    .description = "Collisions with a Maxwellian plasma: slowing down, scattering and diffusion",
    .parameters = parameters,
    .extensions = extensions,
};
