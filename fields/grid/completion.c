/* Applies, in order, the steps that complete a map: its peak, its mirrors, the expansion of a
 * profile, and its continuation round the axis, through the axis and along periodic axes. */
#include "completion.h"

#include "../shared/constants.h"
#include "peak.h"
#include "profile.h"
#include "shape.h"
#include "symmetry/axis.h"
#include "symmetry/mirrors.h"
#include "symmetry/periodic.h"
#include "symmetry/sector.h"
#include "symmetry/torus.h"

/* Gives all parts of one quantity the size of the largest. A component that is only round-off would
 * otherwise fail every test that is relative to its size. */
static void share_sizes(struct content *content)
{
    double size[QUANTITIES] = {0};
    size_t parts[QUANTITIES] = {0};
    for (size_t k = 0; k < content->parts; k++)
        parts[content->part[k].quantity]++;
    for (struct lattice *part = content->part; part < content->part + content->parts; part++) {
        part->whole_size = 0;
        if (parts[part->quantity] > 1)
            size[part->quantity] = fmax(size[part->quantity], lattice_size(part));
    }
    for (struct lattice *part = content->part; part < content->part + content->parts; part++)
        part->whole_size = size[part->quantity];
}

static bool close_angles(const struct content *content, struct lattice *part, struct frame *frame)
{
    const double first = part->node[1][0];
    const double middle = (first + part->node[1][part->count[1] - 1]) / 2;
    double period = 0;
    if (!sector_repeat(content, part, &period))
        return false;
    frame->first_angle = period > 0 ? first : middle - PI;
    frame->period = period > 0 ? period : 2 * PI;
    return true;
}

static bool reflect(struct content *content, enum shape shape, struct lattice *part)
{
    return (shape != SHAPE_PLANAR || shape_check_planar(content, part)) &&
           mirrors_apply(content, part) &&
           (shape != SHAPE_CYLINDRICAL || sector_join(content->file.setup, part)) &&
           torus_complete(content, part);
}

static void describe(const struct content *content, struct frame *frame)
{
    const struct lattice *first = content->part;
    frame->round = first->round;
    frame->about_x = content->about_x;
    for (size_t k = 0; k < 3; k++)
        if (first->count[k] > 1)
            frame->axis[frame->dimensions++] = k;
    frame->angular = first->round && first->count[1] > 1;
    for (size_t k = 0; k < content->parts; k++)
        frame->angular |= content->part[k].mode != 0;
    frame->radius = frame->angular ? first->node[0][first->count[0] - 1] : 0;
}

bool content_complete(struct content *content, double *period, struct frame *frame)
{
    const enum shape shape = shape_find(content, content->part);
    *frame = (struct frame){.first_angle = -PI, .period = 2 * PI};
    if (!shape || !peak_apply(content))
        return false;
    share_sizes(content);
    for (size_t k = 0; k < content->parts; k++)
        if (!reflect(content, shape, &content->part[k]))
            return false;
    for (size_t k = 0, given = content->parts; shape == SHAPE_PROFILE && k < given; k++)
        if (!profile_expand(content, &content->part[k]))
            return false;
    for (struct lattice *part = content->part; part < content->part + content->parts; part++)
        if (shape == SHAPE_CYLINDRICAL ? !close_angles(content, part, frame)
                                       : part->round && !axis_continue_through(content, part))
            return false;
    describe(content, frame);
    return periodic_close(content, period);
}
