/* A coarse table of the map from (R, phi, Z) to flux coordinates, from which Newton's method
 * starts. */
#ifndef VMEC_GUESS_H
#define VMEC_GUESS_H

#include "places.h"

struct guess {
    /* Evenly spaced in phi through a period, with the first repeated at the end. */
    struct section *section;
    size_t cells; /* intervals between the sections */
    double period;
    larmor_box bounds;
};

/* It refuses an equilibrium whose surfaces cross. `sign` is that of the Jacobian. */
bool guess_create(const larmor_setup *setup, const struct table *table, double sign,
                  struct guess *guess);
/* Sets r, phi and z, and guesses a and b. Where it has no guess, both a and b are NaN. For a point
 * that is surely outside the plasma, only a is NaN. */
void guess_places(const struct guess *guess, const larmor_points *points, struct places *places);

#endif
