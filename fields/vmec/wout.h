/* The parts of a wout file of VMEC that the field uses. */
#ifndef VMEC_WOUT_H
#define VMEC_WOUT_H

#include <larmor/plugin.h>

/* The series that give the surfaces, and then the rotational transform. */
enum component {
    R,
    Z,
    LAMBDA,
    IOTA,
    COMPONENTS,
    SERIES = IOTA
};

/* Its arrays are borrowed. */
struct wout {
    size_t surfaces, modes, periods;
    size_t most_m, most_n; /* the largest m, and the largest n/nfp */
    const double *m, *n;
    /* [surface][mode], for cos(m theta - n phi) and for the sine; NULL where the file has none.
     * Lambda is on the half mesh, from surface 1 on. */
    const double *amplitude[SERIES][2];
    const double *iota; /* on the half mesh too */
    double edge_flux;   /* toroidal, as the file has it */
    double sign;        /* of the Jacobian */
};

bool wout_read(const larmor_setup *setup, struct wout *wout);

#endif
