/* Where, how fast and when a group's particles start. */
#ifndef SCENARIO_DISTRIBUTION_H
#define SCENARIO_DISTRIBUTION_H

#include "scenario/beam.h"
#include "scenario/density.h"
#include "scenario/species.h"
#include "scenario/thermal.h"
#include "surface/shapes.h"

/* How a position, a velocity or a start time is drawn. a and b are those of `struct
 * distribution`. */
enum spread {
    SPREAD_NONE,    /* the fixed value a */
    SPREAD_UNIFORM, /* between a and b */
    SPREAD_NORMAL,  /* mean a, standard deviation b */
    /* For the size of a velocity. */
    SPREAD_POWER_LAW, /* between a and b */
    /* For velocities. The first two use the source's `thermal`, and the others have a size. */
    SPREAD_MAXWELLIAN, /* one temperature and no drift; the size is kT */
    SPREAD_THERMAL,
    SPREAD_DIRECTED, /* along a */
    SPREAD_ARRIVING, /* from the zenith angle a[0] and the azimuth a[1] */
    SPREAD_ISOTROPIC,
    SPREAD_PITCHED,    /* pitch angle a[0], gyrophase a[1] */
    SPREAD_GYROTROPIC, /* pitch angle a[0], any gyrophase */
    /* For positions. */
    SPREAD_CYLINDRICAL, /* r, phi and z in a */
    SPREAD_GEODETIC,    /* latitude, longitude and altitude in a */
    SPREAD_DISC,        /* the centre, axis and radius (size[0]) are in the source's `region` */
    SPREAD_RING,        /* as a disc, with the width a[0] */
    SPREAD_VOLUME,
    /* Within the bounds of the field that gives the density's or the surface's scalar. */
    SPREAD_FIELD,
    /* For start times. */
    SPREAD_WITH_RUN,
    SPREAD_FILE
};

/* The *size* of a velocity is one number, given as one of these. */
enum size_kind {
    SIZE_IS_ENERGY,
    SIZE_IS_MOMENTUM,
    SIZE_IS_RIGIDITY,
    SIZE_IS_SPEED
};

struct distribution {
    enum spread spread;
    enum size_kind size_kind;
    double a[3], b[3];
    double size;
    bool by_cosine; /* the pitch is v_parallel/v, in place of the angle */
    bool phase_given;
    double cone;      /* the half-angle round a direction */
    bool bare_angle;  /* a pitch angle or a gyrophase is a whole number with no unit: degrees? */
    bool bare;        /* a temperature or a rigidity has no unit, so it is in kelvin or volts */
    bool mixes_units; /* see distribution_mixes_units */
};

/* The surface on which one of the field's named scalars has a value. */
struct level_surface {
    const char *scalar; /* NULL for no surface */
    struct place place; /* of that name */
    double value;
    const char *unit; /* as it was written, or NULL */
};

struct particle_source {
    struct species species;
    struct distribution position, velocity, start_time;
    /* How the size is drawn, with velocity.size as a and `size_other` as b. */
    enum spread size_spread;
    double size_other;
    double size_index;        /* of a power law */
    enum spread pitch_spread; /* likewise for a pitch `by_cosine`, with velocity.a[0] as a */
    double pitch_other;
    /* The position is that of the guiding centre, and the pitch is the gyro-average. */
    bool at_center;
    struct shape region;
    const struct density *density; /* or NULL */
    struct level_surface surface;
    struct thermal thermal;
    struct beam beam;
};

/* The readers store each number unchanged, because a scan overwrites it in place. Any conversion
 * belongs in particle_source_finish. */
bool distribution_read_position(const struct reader *reader, const struct node *node,
                                struct particle_source *source);
bool distribution_read_velocity(const struct reader *reader, const struct node *node,
                                struct particle_source *source);
/* Call it after reading the position and the velocity, which are those of the beam's centre. */
bool distribution_read_beam(const struct reader *reader, const struct node *node,
                            struct particle_source *source);
bool distribution_read_start_time(const struct reader *reader, const struct node *node,
                                  struct distribution *time);
/* Call it last. It normalises the directions, and converts a temperature to kT. */
void particle_source_finish(struct particle_source *source);
bool particle_source_is_random(const struct particle_source *source);

/* For position.c and velocity.c. */
bool distribution_read_uniform(const struct reader *reader, const struct node *node,
                               const char *unit, struct distribution *out);
bool distribution_read_normal(const struct reader *reader, const struct node *node,
                              const char *unit, struct distribution *out);
/* {uniform: {min, max}} or {normal: {mean, sigma}}, for one number. */
bool distribution_read_number(const struct reader *reader, const struct node *node,
                              const char *name, const char *unit, enum spread *spread, double *a,
                              double *b);
/* Reads the inner {min, max} or {mean, sigma}. If the number is a `size`, a must not be
 * negative. */
bool distribution_read_range(const struct reader *reader, const struct node *node,
                             enum spread spread, const char *unit, bool size, double *a, double *b);
/* Whether one number of such an inner map has a unit, while the other is bare and not zero. */
bool distribution_mixes_units(const struct node *node, enum spread spread);
/* Bit k is set if found[k] is not NULL. */
unsigned distribution_keys_given(const struct node *const *found, size_t count);

/* The named scalar by which the births are placed, or NULL. */
static inline const char *particle_source_scalar(const struct particle_source *source)
{
    return source->density ? source->density->scalar : source->surface.scalar;
}

static inline bool particle_source_is_at_a_point(const struct particle_source *source)
{
    const enum spread spread = source->position.spread;
    return spread == SPREAD_NONE || spread == SPREAD_CYLINDRICAL || spread == SPREAD_GEODETIC;
}

/* Whether it gives the three components, and not a size with a direction or a temperature. */
static inline bool distribution_is_by_components(const struct distribution *velocity)
{
    return velocity->spread == SPREAD_NONE || velocity->spread == SPREAD_UNIFORM ||
           velocity->spread == SPREAD_NORMAL;
}

static inline bool distribution_is_thermal(const struct distribution *velocity)
{
    return velocity->spread == SPREAD_MAXWELLIAN || velocity->spread == SPREAD_THERMAL;
}

static inline bool distribution_has_pitch(const struct distribution *velocity)
{
    return velocity->spread == SPREAD_PITCHED || velocity->spread == SPREAD_GYROTROPIC;
}

#endif
