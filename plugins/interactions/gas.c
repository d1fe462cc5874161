/* Collisions with a neutral gas of mass M, one at a time. With u = v - flow, a molecule's thermal
 * velocity w, and the relative velocity g = u - w, a collision is isotropic in the centre of mass:
 *
 *     v += (M/(m + M)) (|g| n - g)      n a random unit vector
 *
 * Langevin's capture has the rate n k, with k = |q| sqrt(pi alpha/(epsilon_0 mu)), at any speed.
 * Hard spheres have the rate n sigma |g|, so the partner is not Maxwellian. For them, candidates
 * come at the rate n sigma (|u| + mean |w|), with partners weighted by |u| + |w|, and collide with
 * the chance |g|/(|u| + |w|). This null-collision method is exact, and needs no bound on
 * the speed. */
#include "constants.h"
#include "gas-state.h"

#include <larmor/interaction.h>
#include <larmor/warnings.h>

#define COLDEST 1e-12 /* K: a lower temperature must be an energy in joules, given by mistake */
#define FASTEST (0.1 * LIGHT_SPEED)

enum {
    MOST_CANDIDATES = 10000 /* in one kick; the core warns of a long kick well before this */
};

enum remark {
    REMARK_UNDEFINED = 1,
    REMARK_FAST = 2
};

static const char *const remarks[] = {
    "met a pressure, a temperature or a flow that is negative or not a number, and felt no gas "
    "there; correct the expression, and give its temperatures in K [undefined-gas]",
    "met the gas at over 0.1 c, where these collisions do not hold, since they are neither "
    "relativistic nor inelastic [too-fast-to-collide]",
    NULL};

struct gas {
    struct gas_state state;
    double mass;
    double cross_section; /* 0 for Langevin's capture */
    double capture;       /* pi alpha/epsilon_0; 0 for hard spheres */
};

/* The arrays that describe a particle which may still collide in this kick. Candidate collisions
 * come at the rate STEADY + BY_SPEED |u|. */
enum {
    VELOCITY = 0,
    LEFT = 3, /* the number of candidates still to try, less a uniform random fraction */
    STEADY,
    BY_SPEED,
    THERMAL, /* sqrt(T/M) */
    SHARE,   /* M/(m + M) */
    HIT,     /* 1 if the latest candidate has collided */
    ARRAYS
};

struct candidates {
    larmor_scalars array[ARRAYS];
    larmor_random random[LARMOR_BATCH];
    size_t body[LARMOR_BATCH];
    size_t count;
};

LARMOR_KERNEL(fill_evenly, (const struct gas *gas, size_t count, larmor_scalars *state),
              (gas, count, state))
{
    for (size_t k = 0; k < GAS_VALUES; k++) {
        const double value = gas->state.value[k];
        LARMOR_FOR_EACH (i, count)
            state[k][i] = value;
    }
}

/* Sets each particle's rates, and how many candidates this kick has for it. */
LARMOR_KERNEL(find_first,
              (const struct gas *whole, const larmor_bodies *all, larmor_scalars *state,
               struct candidates *next),
              (whole, all, state, next))
{
    const larmor_bodies bodies = *all;
    const struct gas gas = *whole;
    larmor_scalars *array = next->array;
    LARMOR_FOR_EACH (i, bodies.count) {
        const larmor_body p = larmor_body_at(&bodies, i);
        const larmor_vec3 u =
            larmor_subtract(p.u, larmor_get((larmor_vectors *)&state[GAS_FLOW], i));
        const double speed = larmor_norm(u);
        const double T = BOLTZMANN * state[GAS_TEMPERATURE][i];
        const bool defined = (state[GAS_PRESSURE][i] >= 0) & (T > BOLTZMANN * COLDEST) &
                             (state[GAS_PRESSURE][i] + T + speed < HUGE_VAL);
        const double density = defined ? state[GAS_PRESSURE][i] / T : 0;
        const double thermal = array[THERMAL][i] = sqrt(T * (1 / gas.mass));
        const double share = array[SHARE][i] = gas.mass / (p.mass + gas.mass);
        const double by_speed = array[BY_SPEED][i] = density * gas.cross_section;
        array[STEADY][i] = gas.capture > 0
                               ? density * fabs(p.charge) * sqrt(gas.capture / (share * p.mass))
                               : by_speed * sqrt(8 / LARMOR_PI) * thermal;
        const double rate = array[STEADY][i] + by_speed * speed;
        larmor_random random = bodies.random[i];
        array[LEFT][i] = rate * bodies.duration[i] - larmor_uniform(&random);
        next->random[i] = random;
        larmor_set((larmor_vectors *)&array[VELOCITY], i, u);
        bodies.frequency[i] = rate;
        bodies.rate[i] = share * rate;
        bodies.remarks[i] = !defined                              ? REMARK_UNDEFINED
                            : ((speed > FASTEST) & (density > 0)) ? REMARK_FAST
                                                                  : 0;
    }
}

/* Tries one candidate for each particle. The partner's |w|^2 is THERMAL^2 times a sum of three
 * squared normal numbers, or of four if it is weighted by |w|. A sum of two is -2 ln of a uniform
 * number. */
LARMOR_KERNEL(collide, (struct candidates * next, bool spheres), (next, spheres))
{
    larmor_scalars *array = next->array;
    const double null_share = spheres ? 1 : 0;
    LARMOR_FOR_EACH (i, next->count) {
        larmor_random random = next->random[i];
        const larmor_vec3 u = larmor_get((larmor_vectors *)&array[VELOCITY], i);
        const double speed = larmor_norm(u);
        const double rate = array[STEADY][i] + array[BY_SPEED][i] * speed;
        const uint64_t chances = larmor_random_bits(&random); /* two uniform numbers of 32 bits */
        const uint64_t sizes = larmor_random_bits(&random);
        const uint64_t others = larmor_random_bits(&random);
        const bool weighted = larmor_fraction_of(chances) * rate < null_share * array[STEADY][i];
        const double two = log(larmor_fraction_of(sizes));
        const double two_more = log(larmor_fraction_of(sizes << 32 | 1U << 31));
        const double cosine = larmor_turned_by(larmor_fraction_of(others << 32)).x;
        const double size =
            array[THERMAL][i] * sqrt(-2 * (two + two_more * (weighted ? 1 : cosine * cosine)));
        const larmor_vec3 g = larmor_add_scaled(u, -size, larmor_isotropic(&random));
        const double closing = larmor_norm(g);
        const double hit = array[HIT][i] =
            null_share * larmor_fraction_of(chances << 32) * (speed + size) < closing ? 1 : 0;
        const larmor_vec3 after =
            larmor_add_scaled(u, hit * array[SHARE][i],
                              larmor_subtract(larmor_scale(closing, larmor_isotropic(&random)), g));
        larmor_set((larmor_vectors *)&array[VELOCITY], i, after);
        array[LEFT][i] -= 1;
        next->random[i] = random;
    }
}

/* Compacts the arrays to the particles that have a candidate left. The lanes beyond the count keep
 * stale values, whose results are ignored. */
static void keep_waiting(struct candidates *next)
{
    size_t from[LARMOR_BATCH + 1];
    size_t count = 0;
    for (size_t i = 0; i < next->count; i++) {
        from[count] = i;
        /* NOLINTNEXTLINE(clang-analyzer-core.*): it loses track of a batch's count */
        count += next->array[LEFT][i] > 0;
    }
    next->count = count;
    for (size_t i = 0; i < count; i++) {
#pragma GCC unroll 8
        for (size_t k = 0; k < HIT; k++)
            next->array[k][i] = next->array[k][from[i]];
        next->random[i] = next->random[from[i]];
        next->body[i] = next->body[from[i]];
    }
}

static void kick(const void *self, const larmor_bodies *bodies)
{
    const struct gas *gas = self;
    const larmor_program *program = gas->state.program;
    larmor_scalars state[GAS_VALUES];
    struct candidates next;
    if (program)
        program->run(program,
                     &(larmor_points){bodies->count, bodies->isa, *bodies->t, bodies->x,
                                      .scratch = bodies->scratch, .times = bodies->t},
                     NULL, (double *const[]){state[0], state[1], state[2], state[3], state[4]});
    else
        fill_evenly(bodies->isa, gas, bodies->count, state);
    find_first(bodies->isa, gas, bodies, state, &next);
    next.count = bodies->count;
    for (size_t i = 0; i < next.count; i++)
        next.body[i] = i;
    keep_waiting(&next);
    for (int round = 0; next.count && round < MOST_CANDIDATES; round++) {
        collide(bodies->isa, &next, gas->cross_section > 0);
        for (size_t i = 0; i < next.count; i++) {
            const size_t body = next.body[i];
            bodies->counts[0][body] += next.array[HIT][i];
            larmor_set(bodies->u, body,
                       larmor_add(larmor_get((larmor_vectors *)&next.array[VELOCITY], i),
                                  larmor_get((larmor_vectors *)&state[GAS_FLOW], body)));
        }
        keep_waiting(&next);
    }
}

/* Catches a missing unit: each limit is far beyond any real molecule, and far below a number that
 * was meant in the usual unit. */
static bool accept_molecule(const larmor_setup *setup, bool spheres)
{
    const char *needed = spheres ? "cross_section" : "polarizability";
    const char *other = spheres ? "polarizability" : "cross_section";
    const double size = setup->value(setup, needed)->real;
    if (!setup->value(setup, needed)->given)
        return setup->refuse(setup, "model", "this model needs \"%s\"; add it, as in %s: %s",
                             needed, needed, spheres ? "1.2 nm^2" : "1.74 angstrom^3");
    if (setup->value(setup, other)->given)
        return setup->refuse(setup, other,
                             "this model has no use for \"%s\"; remove it, or list a second gas "
                             "with the other model",
                             other);
    if (setup->value(setup, "mass")->real > 1e-20)
        return setup->refuse(setup, "mass", "a mass with no unit is in kg; add one, as in 28 u");
    if (size > (spheres ? 1e-8 : 1e-22))
        return setup->refuse(setup, needed, "a bare \"%s\" is in %s; add a unit, such as %s",
                             needed, spheres ? "m^2" : "m^3", spheres ? "nm^2" : "angstrom^3");
    return spheres || size > 1e-34 ||
           setup->refuse(setup, needed,
                         "the polarizability is a volume, such as 1.74e-30 m^3; divide one in C "
                         "m^2/V by 4 pi epsilon_0");
}

static bool create(const larmor_setup *setup, larmor_interaction *interaction)
{
    static const char *const counts[] = {"collisions", NULL};
    if (!setup->si)
        return setup->refuse(setup, NULL,
                             "a gas has no meaning in normalized units; add \"units: si\"");
    struct gas *gas = setup->allocate(setup, sizeof *gas);
    if (!gas ||
        !accept_molecule(setup, strcmp(setup->value(setup, "model")->text, "hard-sphere") == 0) ||
        !gas_state_read(setup, &gas->state))
        return false;
    gas->mass = setup->value(setup, "mass")->real;
    gas->cross_section = setup->value(setup, "cross_section")->real;
    gas->capture = LARMOR_PI * setup->value(setup, "polarizability")->real / EPSILON_0;
    const bool steady = gas->capture > 0 && !gas->state.program;
    *interaction = (larmor_interaction){
        .self = gas,
        .scratch_size = gas->state.program ? gas->state.program->scratch_size : 0,
        .kick = kick,
        .random = true,
        .discrete = true,
        .uniform = !gas->state.program,
        .aim = steady ? 1 : 0,
        .most_steps = gas->state.uneven ? 1
                      : steady          ? 1024
                                        : 64,
        .counts = counts,
        .remarks = remarks,
    };
    return true;
}

static const larmor_parameter parameters[] = {
    {"model", LARMOR_TYPE_TEXT, .required = true, .choices = "hard-sphere, langevin",
     .help = "hard-sphere, which needs `cross_section`; or langevin, for capture by the induced "
             "dipole, which needs `polarizability`"},
    {"mass", LARMOR_TYPE_REAL, .required = true, .range = "(0, inf)", .unit = "kg",
     .help = "the mass of one molecule, as in 28 u"},
    {"pressure", LARMOR_TYPE_TEXT, .required = true, .unit = "Pa",
     .help = "the gas's pressure: a number, as in 1 Pa, or an expression of x, y, z and t"},
    {"temperature", LARMOR_TYPE_TEXT, .required = true, .unit = "K",
     .help = "the gas's temperature: a number, as in 300 K, or an expression of x, y, z and t"},
    {"flow", LARMOR_TYPE_TEXT_VECTOR, .fallback = "[0, 0, 0]", .unit = "m/s",
     .help = "the gas's velocity: three numbers, as in 50 m/s, or expressions of x, y, z and t"},
    {"cross_section", LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "m^2",
     .help = "for hard-sphere: the collision cross-section pi (r1 + r2)^2, as in 1.2 nm^2"},
    {"polarizability", LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "m^3",
     .help = "for langevin: a molecule's polarizability as a volume, as in 1.74 angstrom^3"},
    {"constants", LARMOR_TYPE_REAL_MAP, .unit = "*",
     .help = "named numbers for the expressions, each with any unit"},
    LARMOR_INTERVAL_PARAMETER,
    {0},
};

static const larmor_warning warnings[] = {
    {"undefined-gas", "the pressure, temperature or flow is invalid (negative or NaN) where a "
                      "particle went, so it felt no gas there"},
    {"too-fast-to-collide", "a particle is faster than 0.1 c, and these collisions are neither "
                            "relativistic nor inelastic"},
    {0},
};
static const larmor_interaction_maker maker = {create};
static const larmor_extension extensions[] = {
    {LARMOR_INTERACTION, &maker}, {LARMOR_WARNINGS, warnings}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_INTERACTION,
    .name = "gas",
    .description = "Collisions with a neutral gas: hard spheres, or Langevin's capture",
    .parameters = parameters,
    .extensions = extensions,
};
