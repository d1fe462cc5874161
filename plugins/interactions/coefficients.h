/* The Fokker-Planck coefficients of a test particle in a Maxwellian plasma. For each species b,
 * with v_b = sqrt(2 T_b/m_b) and x = v/v_b,
 *
 *     G = (erf x - 2x exp(-x^2)/sqrt(pi))/(2x^2)      Chandrasekhar's function
 *     C = n_b q^2 q_b^2 ln Lambda/(4 pi epsilon_0^2 m^2)
 *
 *     D_along = C G/v      D_across = C (erf x - G)/(2v) */
#ifndef INTERACTIONS_COEFFICIENTS_H
#define INTERACTIONS_COEFFICIENTS_H

#include "ions.h"
#include "plasma.h"

/* Each is summed over the species, and is finite at v = 0. */
struct coefficients {
    larmor_scalars along;      /* D_along */
    larmor_scalars drag;       /* m D_along/T_b */
    larmor_scalars slope;      /* (dD_along/dv)/v */
    larmor_scalars drag_slope; /* (d drag/dv)/v */
    larmor_scalars turning;    /* 2 (D_across - D_along)/v^2 */
    larmor_scalars least_logarithm;
};

/* The temperatures in `plasma` must be positive. If `logarithm` is 0, each species' Coulomb
 * logarithm is computed. */
void coefficients_find(const struct mixture *mixture, double logarithm, const larmor_bodies *bodies,
                       larmor_scalars *plasma, struct coefficients *sums);

#endif
