/* A thermal velocity: `maxwellian` or `kappa`. */
#ifndef SCENARIO_THERMAL_H
#define SCENARIO_THERMAL_H

#include "document/reader.h"

struct temperature {
    double value;
    bool in_kelvin; /* thermal_finish converts the value to kT, and clears this */
};

/* Temperatures and the cutoff are in the frame that moves with the drift. */
struct thermal {
    struct temperature parallel, perpendicular; /* to the axis */
    double kappa;                               /* 0 for a Maxwellian */
    double cutoff;                              /* the highest kinetic energy, or 0 for none */
    double drift[3];
    double drift_along; /* the drift along the axis, if it is given as one number */
    double axis[3];
    bool follows_B; /* the local B is the axis */
    bool is_plain;  /* a Maxwellian with one temperature and no drift */
    bool bare;      /* a temperature has no unit */
};

/* `at_center` says that the group gives guiding centres. */
bool thermal_read(const struct reader *reader, const struct node *node, bool has_kappa,
                  bool at_center, struct thermal *thermal);
void thermal_finish(struct thermal *thermal);

#endif
