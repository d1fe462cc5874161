/* What users read off an orbit in a torus or a mirror: its turns, its bounces and their
 * frequencies, and a field line's length from wall to wall. */
#ifndef QUANTITY_CIRCUITS_H
#define QUANTITY_CIRCUITS_H

#include "quantity/quantity.h"

/* Placeholders for operands that depend on the field or on what is traced; lookup.c resolves
 * them. */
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

/* A circuit that is only an operand of others has a space in its name, so that no user can name
 * it. */
struct circuit {
    const char *name;
    const char *unit;
    enum circuit_for traced;
    enum origin origin;
    const char *operand[MOST_CIRCUIT_OPERANDS + 1]; /* and then NULL */
    double (*derive)(const double *operands);
    /* For ORIGIN_AT_REVERSAL: at the latest reversal, and not the first. */
    bool latest;
    const char *meaning; /* for `larmor list quantities`; NULL if users do not name it */
};

/* In any letter case; NULL if there is none. */
const struct circuit *circuit_find(const char *name);

/* The rows that users can name come first, and have `derive`. The last row's name is NULL. */
extern const struct circuit circuits[];

#endif
