/* A plasma's density and temperatures: constants, or profiles that are linear between their
 * rows. */
#ifndef INTERACTIONS_PLASMA_H
#define INTERACTIONS_PLASMA_H

#include <larmor/interaction.h>

enum {
    PLASMA_NE,
    PLASMA_TE, /* in joules */
    PLASMA_TI,
    PLASMA_VALUES
};

struct profile {
    size_t count; /* 0 for a constant */
    const double *at, *value;
    double from; /* the least coordinate with a plasma; from here to at[0], the first value holds */
    double constant;
};

struct plasma {
    struct profile profile[PLASMA_VALUES];
    const char *of; /* the name of the profiles' coordinate; NULL if all are constant */
    char axis; /* 'x', 'y', 'z' or 'r'; or 0 if the coordinate is a named scalar of the field */
};

/* From the parameters `file`, `of`, `ne`, `Te` and `Ti`. */
bool plasma_read(const larmor_setup *setup, struct plasma *plasma);
/* Gives ne, Te and Ti at each body. Beyond the end of any profile, all three are NaN, or
 * zero if ne has fallen to zero there. */
void plasma_find(const struct plasma *plasma, const larmor_bodies *bodies, larmor_scalars *values);

#endif
