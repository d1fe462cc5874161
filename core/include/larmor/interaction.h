/* The third kind of plugin: what acts on a particle beside the field. An interaction has a force, a
 * kick, or both.
 *
 * A *force* is part of the equation, du/dt = E + v x B + a. The core puts it round each step of the
 * innermost method, so compositions and extrapolations keep their order. A *kick* changes a
 * particle between steps, and may be random. Either can be one function of one particle:
 *
 *     static larmor_vec3 drag(const void *self, larmor_body p);
 *     static larmor_kicked shake(const void *self, larmor_body p, double h, larmor_random *random);
 *
 * LARMOR_FORCE(name, drag) and LARMOR_KICK(name, shake) define `void name(larmor_interaction *)`,
 * which fills in the vectorised operation. Call it from `create`. The descriptor has the kind
 * LARMOR_KIND_INTERACTION, and lists `create` among its extensions:
 *
 *     static const larmor_interaction_maker maker = {create};
 *     static const larmor_extension extensions[] = {{LARMOR_INTERACTION, &maker}, {0}}; */
#ifndef LARMOR_INTERACTION_H
#define LARMOR_INTERACTION_H

#include <larmor/random.h>

#define LARMOR_INTERACTION "larmor.interaction"
#define LARMOR_SURROUNDINGS "larmor.surroundings"
#define LARMOR_MOST_READINGS 8
#define LARMOR_MOST_COUNTS 4

/* The table of parameters of an interaction that kicks must have this row, which the core reads. */
#define LARMOR_INTERVAL_PARAMETER                                                                  \
    {                                                                                              \
        .name = "interval", .type = LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "s",            \
        .help = "the time that each kick stands for; by default it follows from the rates"         \
    }

/* Particles as an interaction sees them, in SI base units in an SI run. They are padded as a batch
 * is, belong to one thread, and are valid during the call. */
typedef struct larmor_bodies larmor_bodies;
struct larmor_bodies {
    size_t count;
    larmor_isa isa;
    double inverse_c2; /* 1/c^2 in a relativistic run, and else 0 */
    /* u is v, or gamma v in a relativistic run. For a guiding centre, u.x is its part along B, u.y
     * that of the gyration, which is never negative, and u.z is 0. A kick changes u in place, and
     * may change the x of a guiding centre, though not of a particle. A force changes neither. */
    larmor_vectors *x, *u;
    const double *t, *mass, *charge;
    /* The time that a kick stands for; for a force, the length of the step. */
    const double *duration;
    const larmor_scalars *readings; /* see larmor_surroundings */
    void *scratch;                  /* `scratch_size` bytes, with unspecified content */

    /* These five are for a kick alone. All but `random` are zero on entry. */
    larmor_random *random; /* a fresh stream for each particle and kick */
    /* Set it for every kick: 1 over the time in which such kicks change u by its own size. The core
     * chooses the next duration from it. */
    double *rate;
    double *frequency;      /* for a `discrete` kick, set this too: its events per unit time */
    larmor_scalars *counts; /* what to add to each of the interaction's `counts` */
    larmor_marks *remarks;  /* set bit k where row k of the interaction's `remarks` applies */

    /* The field at any times and places, without q/m, and NaN outside its domain. Either output may
     * be NULL. */
    void (*fields)(const larmor_bodies *bodies, const double *t, const larmor_vectors *x,
                   larmor_vectors *E, larmor_vectors *B);
    /* One of the field's named scalars, at the particles. It is NaN where a profile in that scalar
     * does not apply, and everywhere if the field has no such scalar. */
    void (*scalar)(const larmor_bodies *bodies, const char *name, double *value);
    void *core; /* private to the two functions */

    const larmor_extension *extensions;
};

/* Gives du/dt, which is the force divided by the mass. The core solves for u implicitly, and so
 * calls it several times in a step, with trial values of u. It must not be random. */
typedef void larmor_force(const void *self, const larmor_bodies *bodies, larmor_vectors *a);
/* Changes each u as the time `duration` would. A particle's first kick has a duration of 0: it only
 * asks for the rate, and the core drops any change. */
typedef void larmor_kick(const void *self, const larmor_bodies *bodies);

/* An instance, with the lifetime and threading of a larmor_field. */
typedef struct larmor_interaction {
    const void *self;
    size_t scratch_size;
    /* Set a force, a kick or both. Each has one form for particles and one for guiding centres. The
     * core refuses a run if the force or the kick exists only in the form that the run does not
     * trace. */
    larmor_force *force, *force_on_centers;
    larmor_kick *kick, *kick_centers;

    /* The rest, up to `named_scalars`, is for a kick. The core cuts each particle's time into
     * intervals, and kicks it once in each: in the middle, or at a random time if `random` is set.
     * Set that if the kick uses random numbers. At a fixed step a kick acts at the step's nearer
     * end, but a random one in a medium that is not `uniform` is shown a particle's x and t at its
     * own time. */
    bool random;
    /* Set it if the kick is made of separate random events, between which a particle is free. Kicks
     * then come as a Poisson process, with `duration` as their mean spacing. Make an event with the
     * probability frequency * duration, or if that is above 1, that many events on average.
     * LARMOR_KICK does not set the frequency, so write such a kick as a loop over the bodies. */
    bool discrete;
    /* Set it if the medium is the same at all places and times. In any other, the core takes short
     * intervals until the kicks have acted for a while, and warns if they are too few to follow the
     * medium. */
    bool uniform;
    /* The core chooses durations so that rate * duration is `aim`, by default 0.005. It warns
     * beyond `limit`, which should be the value that makes an error of about 1%; by default 6 times
     * `aim`.
     *
     * For a `discrete` kick, `aim` is for frequency * duration: by default 0.6, and 1 promises that
     * the frequency never changes. `limit` is then for the fraction of events that share a kick
     * with another; by default 0.01. */
    double aim, limit;
    /* The most steps in an interval; by default 8. Set 1 if the rate can change abruptly along an
     * orbit. */
    unsigned most_steps;
    /* Optional: names of quantities that sum what the kicks report, such as "collisions". The list
     * has up to LARMOR_MOST_COUNTS, and ends with NULL. */
    const char *const *counts;
    /* Optional: up to 32 warnings, and then NULL. At the end of a run, the core gives each one that
     * applied to a particle, after the words "N of M particles ". It may end with an identifier, as
     * in <larmor/warnings.h>. */
    const char *const *remarks;

    /* Optional: quantities of place and time, such as a temperature. The list ends with a row whose
     * name is NULL. Of the bodies, the operation may read only count, isa, x, t and scratch, and
     * call `fields` and `scalar`. */
    const larmor_named_scalar *named_scalars;
    void (*named_scalar)(const void *self, const larmor_bodies *bodies, size_t which,
                         double *value);
    void (*destroy)(const void *self);

    const larmor_extension *extensions;
} larmor_interaction;

/* The data of LARMOR_INTERACTION. `create` is as `create_field`. */
typedef struct larmor_interaction_maker {
    bool (*create)(const larmor_setup *setup, larmor_interaction *interaction);
} larmor_interaction_maker;

/* An extension of every setup, for use by an interaction. */
typedef struct larmor_surroundings {
    larmor_traces (*traces)(const larmor_setup *setup);
    /* The field's named scalar, in any letter case; NULL if it has none such. */
    const larmor_named_scalar *(*scalar)(const larmor_setup *setup, const char *name);
    /* Asks the core to evaluate a user's expression, in any quantities, before each force or kick.
     * The values for the first call of `read` are readings[0], and so on, up to
     * LARMOR_MOST_READINGS. The expression is a parameter that is a text, or element `item` of a
     * list of texts. `constants` names a parameter of LARMOR_TYPE_REAL_MAP, or is NULL. If this
     * gives false, return false from `create`. */
    bool (*read)(const larmor_setup *setup, const char *parameter, size_t item,
                 const char *constants);
} larmor_surroundings;

/* Never NULL. */
LARMOR_INLINE const larmor_surroundings *larmor_surroundings_of(const larmor_setup *setup)
{
    const void *found = larmor_extension_find(setup->extensions, LARMOR_SURROUNDINGS);
    if (!found)
        __builtin_unreachable(); /* every core that loads an interaction offers it */
    return (const larmor_surroundings *)found;
}

/* One of the bodies. */
typedef struct larmor_body {
    larmor_vec3 x, u;
    double t, mass, charge;
} larmor_body;

typedef struct larmor_kicked {
    larmor_vec3 u;
    double rate;
} larmor_kicked;

LARMOR_INLINE larmor_body larmor_body_at(const larmor_bodies *bodies, size_t i)
{
    const larmor_body body = {larmor_get(bodies->x, i), larmor_get(bodies->u, i), bodies->t[i],
                              bodies->mass[i], bodies->charge[i]};
    return body;
}

#define LARMOR_FORCE(name, force_on)                                                               \
    LARMOR_KERNEL(name##_loop,                                                                     \
                  (const void *self, const larmor_bodies *all, larmor_vectors *__restrict a),      \
                  (self, all, a))                                                                  \
    {                                                                                              \
        const larmor_bodies bodies = *all;                                                         \
        LARMOR_FOR_EACH (i, bodies.count)                                                          \
            larmor_set(a, i, (force_on)(self, larmor_body_at(&bodies, i)));                        \
    }                                                                                              \
    static void name##_force(const void *self, const larmor_bodies *bodies, larmor_vectors *a)     \
    {                                                                                              \
        name##_loop(bodies->isa, self, bodies, a);                                                 \
    }                                                                                              \
    static void name(larmor_interaction *interaction)                                              \
    {                                                                                              \
        interaction->force = name##_force;                                                         \
    }

/* This also sets the interaction's `random`. Clear that afterwards if the kick is not random. */
#define LARMOR_KICK(name, kick_of)                                                                 \
    LARMOR_KERNEL(name##_loop, (const void *self, const larmor_bodies *all), (self, all))          \
    {                                                                                              \
        const larmor_bodies bodies = *all;                                                         \
        LARMOR_FOR_EACH (i, bodies.count) {                                                        \
            larmor_random random = bodies.random[i];                                               \
            const larmor_kicked kicked =                                                           \
                (kick_of)(self, larmor_body_at(&bodies, i), bodies.duration[i], &random);          \
            larmor_set(bodies.u, i, kicked.u);                                                     \
            bodies.rate[i] = kicked.rate;                                                          \
        }                                                                                          \
    }                                                                                              \
    static void name##_kick(const void *self, const larmor_bodies *bodies)                         \
    {                                                                                              \
        name##_loop(bodies->isa, self, bodies);                                                    \
    }                                                                                              \
    static void name(larmor_interaction *interaction)                                              \
    {                                                                                              \
        interaction->kick = name##_kick;                                                           \
        interaction->random = true;                                                                \
    }

#endif
