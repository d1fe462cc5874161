/* The solid bodies of a field, such as electrodes (see <larmor/parts.h>). Each is also a stop. */
#ifndef SCENARIO_PARTS_H
#define SCENARIO_PARTS_H

#include "mesh/mesh.h"
#include "surface/moved.h"

struct shaped_part {
    larmor_part described;         /* first, so that a plugin's pointer can be cast to this type */
    const struct node *shape_node; /* the same node in all runs, unless a sweep changes the shape */
    struct barrier barrier;        /* in the field's own axes */
    struct frame frame;            /* from the field's axes to the scenario's */
    bool solid;                    /* a closed mesh with no other part inside it */
    double skin;                   /* a start within this distance counts as on the surface */
};

/* If `row` is named "PARTS.KEY", where PARTS is a list of parts in `table`, returns KEY and sets
 * *owner to the row PARTS. Otherwise returns NULL. */
const char *parts_key_of(const larmor_parameter *table, const larmor_parameter *row,
                         const larmor_parameter **owner);
/* The value of `inside`, `outside` or `mesh`. */
const struct node *part_shape_node(const struct node *part);

/* Fills in the parts of one field. Their barriers and names must be set already. */
bool parts_describe(const struct reader *reader, struct shaped_part *parts, size_t count);
/* Whether a solid mesh holds a point, which is in the scenario's axes. */
bool part_encloses(const struct shaped_part *part, larmor_vec3 x);

#endif
