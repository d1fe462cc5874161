/* The `position` and `velocity` of a group. */
#ifndef SCENARIO_DISTRIBUTION_H
#define SCENARIO_DISTRIBUTION_H

#include "scenario/reader.h"

enum spread {
    SPREAD_NONE,    /* a */
    SPREAD_UNIFORM, /* between a and b */
    SPREAD_NORMAL,  /* mean a, standard deviation b */
    /* The others are for velocities, and have an energy. */
    SPREAD_MAXWELLIAN, /* the energy is kT */
    SPREAD_DIRECTED,   /* along a */
    SPREAD_ISOTROPIC,
    SPREAD_PITCHED,   /* pitch angle a[0], gyrophase a[1] */
    SPREAD_GYROTROPIC /* pitch angle a[0], any gyrophase */
};

struct distribution {
    enum spread spread;
    double a[3], b[3];
    double energy;
    bool bare_kelvin; /* a temperature with no unit, which its author may have meant in eV */
};

bool distribution_read_position(const struct reader *reader, const struct node *node,
                                struct distribution *position);
bool distribution_read_velocity(const struct reader *reader, const struct node *node,
                                struct distribution *velocity);
bool distribution_is_random(const struct distribution *distribution);

#endif
