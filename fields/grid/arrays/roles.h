/* Which of a collection's arrays are B, E, the potential and the flow. */
#ifndef GRID_ROLES_H
#define GRID_ROLES_H

#include "collection.h"

struct role {
    const struct stored *whole;   /* with an index for the components, or a scalar */
    const struct stored *part[3]; /* or one for each component; NULL for one that is zero */
    bool round;                   /* the components are named as in Br and Bphi */
    bool numbered;                /* they are named as in B1, B2 and B3 */
    bool guessed;                 /* from the arrays' names */
};

struct roles {
    struct role of[QUANTITY_FLOW + 1];
};

static inline const struct stored *role_first(const struct role *role)
{
    return role->whole     ? role->whole
           : role->part[0] ? role->part[0]
           : role->part[1] ? role->part[1]
                           : role->part[2];
}

/* The first array that has any role, or NULL. */
const struct stored *roles_first(const struct roles *roles);

/* Takes the names that the user gives, or else the usual ones. Refuses a file with no field. */
bool roles_find(const struct collection *collection, struct roles *roles);
/* Catches arrays that are named as Cartesian components on cylindrical axes, or the reverse. */
bool roles_check_components(const struct collection *collection, const struct role *role,
                            enum quantity quantity, bool round);
/* Says what has been guessed, and what is passed over. */
void roles_report(const struct collection *collection, const struct roles *roles);

#endif
