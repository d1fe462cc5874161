/* The content of a G-EQDSK file, and its convention. */
#ifndef GEQDSK_EQUILIBRIUM_H
#define GEQDSK_EQUILIBRIUM_H

#include "../shared/cursor.h"
#include "../shared/spline.h"
#include "region.h"

/* What a G-EQDSK file holds, in SI. Its arrays are borrowed. */
struct equilibrium {
    const larmor_text *text;
    struct axis r, z;
    double axis_r, axis_z;
    double stated_psi[2]; /* on the axis and the boundary, though some writers swap them */
    double stated_B, current;
    const double *F, *q; /* r.count values, evenly spaced in psi from the axis to the boundary */
    const double *psi;   /* r fastest */
    struct polygon boundary, limiter;
};

bool equilibrium_read(const larmor_setup *setup, struct equilibrium *equilibrium);

/* B = toroidal F grad(phi) + poloidal grad(phi) x grad(psi), with phi anticlockwise from above. */
struct convention {
    double toroidal, poloidal;
    double psi_axis, psi_boundary;
};

/* From the parameter "cocos", or else from the file itself. It tells the user which. */
bool convention_find(const larmor_setup *setup, const struct equilibrium *equilibrium,
                     const struct spline *psi, struct convention *convention);

#endif
