/* Extensions for a field that is made of named bodies, its *parts*, such as electrodes.
 *
 *     {"parts", LARMOR_TYPE_PARTS, .required = true},
 *     {"parts.voltage", LARMOR_TYPE_TEXT_LIST, .required = true, .unit = "V"},
 *
 * The user writes each part as a stop is written, with a `name`, and the core stops particles at
 * it. A step that passes into a part sees the field continued from the side from which it came. A
 * later row "parts.KEY" adds a key to every part, and its value is a list with a text for each
 * part. To refuse part k, call refuse_at(setup, "parts", k, 0, ...). */
#ifndef LARMOR_PARTS_H
#define LARMOR_PARTS_H

#include <larmor/plugin.h>

/* Of every setup. */
#define LARMOR_PARTS "larmor.parts"
/* Of the descriptor of a wrapper. Without it, a base that has parts is refused. */
#define LARMOR_PLACEMENT "larmor.placement"

typedef enum larmor_form {
    LARMOR_FORM_REVOLVED, /* edges in r and the height along the axis, both from the centre */
    LARMOR_FORM_PLANAR,   /* edges in x and y, and the same at every z */
    LARMOR_FORM_TRIANGLES
} larmor_form;

/* A line or an arc. A line along one coordinate may have an infinite end. As an element of an
 * array, this structure never grows. */
typedef struct larmor_edge {
    double from[2], to[2];
    double angle; /* in radians, through which it turns left; 0 for a line */
} larmor_edge;

/* A part's surface, in the field's own axes: `count` edges, or `count` triangles, as its form says.
 * Edges that have no length or lie on the axis are left out. The core owns it, and it is valid
 * during `create`. */
typedef struct larmor_part larmor_part;
struct larmor_part {
    const char *name;
    larmor_form form;
    bool endless; /* it fills space far away, as what is outside a can does */
    double center[3], axis[3];
    const larmor_edge *edges;
    const double *corners; /* nine numbers for each triangle */
    size_t count;
    /* The distance from x[3] to the part, or a little less; negative within the part. To save time,
     * it may give `limit` for any greater distance. Any thread may call it. */
    double (*clearance)(const larmor_part *part, const double *x, double limit);
};

typedef struct larmor_parts {
    /* Part k of a parameter of LARMOR_TYPE_PARTS, whose value has their count. */
    const larmor_part *(*get)(const larmor_setup *setup, const char *parameter, size_t k);
} larmor_parts;

static inline __attribute__((unused)) const larmor_part *
larmor_part_of(const larmor_setup *setup, const char *parameter, size_t k)
{
    return ((const larmor_parts *)larmor_extension_find(setup->extensions, LARMOR_PARTS))
        ->get(setup, parameter, k);
}

/* Says where a wrapper puts its base's parts. Each member is the name of one of the wrapper's
 * parameters, or NULL if it has no such parameter. The base is turned through `angle` about `axis`,
 * by default z, and then moved by `offset`. The core reads what the scenario gives, so the defaults
 * of `angle` and `offset` must be zero. If the scenario gives the parameter `copies`, a base that
 * has parts is refused. A wrapper that moves nothing has four NULLs. */
typedef struct larmor_placement {
    const char *axis, *angle, *offset, *copies;
} larmor_placement;

#endif
