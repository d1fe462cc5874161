/* What users read off an orbit in a torus or a mirror: its turns, its bounces and their
 * frequencies, and a field line's length from wall to wall. */
#ifndef QUANTITY_CIRCUITS_H
#define QUANTITY_CIRCUITS_H

#include "quantity/quantity.h"

/* These operands depend on the field, and on what is traced. */
#define POLOIDAL_ANGLE "poloidal angle"
#define CLEAR_PITCH "clear pitch"
#define CENTER_WINDING "winding of the centre"

enum {
    MOST_CIRCUIT_OPERANDS = 4
};

enum circuit_for {
    OF_ANY,
    OF_PARTICLES, /* and of their centres */
    OF_LINES
};

/* One that only serves others has a space in its name, as the hidden built-in ones have. */
struct circuit {
    const char *name;
    const char *unit;
    enum circuit_for traced;
    enum origin origin;
    const char *operand[MOST_CIRCUIT_OPERANDS + 1]; /* and then NULL */
    double (*derive)(const double *operands);
    bool latest;
    const char *meaning; /* for `larmor list quantities`; NULL if users do not name it */
};

/* In any letter case; NULL if there is none. */
const struct circuit *circuit_find(const char *name);

/* Those that users name come first, and are derived. It ends with a row whose name is NULL. */
extern const struct circuit circuits[];

#endif
