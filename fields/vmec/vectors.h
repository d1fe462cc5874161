/* Vectors in space, from the flux coordinates of their points. */
#ifndef VMEC_VECTORS_H
#define VMEC_VECTORS_H

#include "places.h"

/* `flux` is the toroidal flux within s = 1, per radian and with the Jacobian's sign. `slopes` may
 * be NULL; otherwise the places must have their second derivatives. */
void vectors_magnetic(const larmor_points *points, const struct places *places, double flux,
                      larmor_vectors *B, larmor_vectors *slopes);
/* From components along the gradients of rho, theta and phi, in place. */
void vectors_from_covariant(const larmor_points *points, const struct places *places,
                            larmor_vectors *vectors);

#endif
