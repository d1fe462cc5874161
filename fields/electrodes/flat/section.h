/* The cross-section of parts that are round or planar: those pieces of their edges that face free
 * space. */
#ifndef ELECTRODES_FLAT_SECTION_H
#define ELECTRODES_FLAT_SECTION_H

#include "../edge.h"
#include "../geometry.h"

/* How a piece ends. The charge density is singular at ENDING_FREE and ENDING_CORNER. */
enum ending {
    ENDING_SMOOTH,
    ENDING_POLE, /* on the axis, and at right angles to it */
    ENDING_FREE, /* the rim of a sheet */
    ENDING_CORNER
};

/* A piece has free space on its left, and a sheet has it on both sides. Its lengths are scaled. */
struct piece {
    struct edge edge;
    size_t part;
    bool sheet;
    enum ending ending[2];
};

struct section {
    const struct piece *piece;
    size_t count;
    bool round;
};

/* It also joins the parts that touch. The memory lives as long as the instance. */
bool section_create(struct geometry *geometry, struct section *section);

/* Whether a scaled point in space lies on a rim or a corner. */
bool section_is_corner(const struct section *section, larmor_vec3 x);

static inline larmor_vec3 section_in_space(bool round, larmor_vec3 x)
{
    return round ? larmor_vec(x.x, 0, x.y) : x;
}

#endif
