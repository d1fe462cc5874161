/* The `beam` of a group: a Gaussian spread round its position and velocity. */
#ifndef SCENARIO_BEAM_H
#define SCENARIO_BEAM_H

#include "document/reader.h"

#define BEAM_LEAST_SINE 1e-6 /* below this, round-off would choose the planes */

/* Arrays of two hold the values for the beam's own x and y planes. */
struct beam {
    bool given;
    bool normalized;     /* the emittance is the geometric one times beta gamma */
    double emittance[2]; /* rms */
    double beta[2], alpha[2];
    bool has_planes; /* emittance, beta or alpha is given as a pair */
    bool has_x_axis;
    double x_axis[3];
    double spread;  /* rms, as a fraction of the momentum or of the energy */
    bool of_energy; /* the spread is that of the kinetic energy */
    double length;  /* rms */
};

bool beam_read(const struct reader *reader, const struct node *node, struct beam *beam);
/* The sine of the angle between the beam's x_axis and `direction`. Neither need be a unit
 * vector. */
double beam_axis_sine(const struct beam *beam, const double *direction);

#endif
