/* An instance of the field `geqdsk`. */
#ifndef GEQDSK_INSTANCE_H
#define GEQDSK_INSTANCE_H

#include "../shared/degree.h"
#include "../shared/flux_potential.h"
#include "clearance.h"
#include "equilibrium.h"
#include "patches.h"

struct geqdsk {
    struct spline psi, F; /* F is against the normalized flux, from 0 to 1 */
    struct patches psi_patches, F_patches;
    double edge_F;
    double psi_at_centre; /* at R = 0 on a grid that starts there, and else 0 */
    struct convention convention;
    struct regions regions;
    uint8_t *doubts; /* for each cell of psi: a bit for each region that may not hold all of it */
    struct clearance clearance;
    /* On a grid that starts at R = 0, the least R that is used, so that B is not 0/0; else 0. */
    double least_r;
    double axis[2]; /* R and Z of the magnetic axis */
    larmor_box bounds;
    larmor_uncertainty uncertainty;
    larmor_extension extensions[2];

    struct spline toroidal; /* the integral of q, against the normalized flux */
    double edge_toroidal;   /* its value on the boundary; 0 if the file has no usable q */
    struct flux_potential potential;
    struct spline G; /* the integral of (F - F(1))/R along R; it has no nodes if F is constant */
};

/* Each adds its operations to the field, in this order. */
bool magnetic_create(const larmor_setup *setup, struct geqdsk *self, larmor_field *field);
bool labels_create(const larmor_setup *setup, const struct equilibrium *equilibrium,
                   struct geqdsk *self, larmor_field *field);
bool vector_potential_create(const larmor_setup *setup, const struct equilibrium *equilibrium,
                             struct geqdsk *self, larmor_field *field);

struct flux {
    larmor_scalars r, psi, by_r, by_z; /* psi is NaN off the grid */
    larmor_marks vacuum[LARMOR_BATCH]; /* beyond the plasma's boundary */
};

/* Gives psi and its gradient at the points, and marks those outside the domain. */
void magnetic_find_flux(const struct geqdsk *self, const larmor_points *points, struct flux *flux);

#endif
