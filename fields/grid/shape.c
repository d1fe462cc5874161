/* Decides what a map of one or two dimensions stands for. */
#include "shape.h"

#define IF_PLANAR "if the field is the same in every such plane, give \"planar: true\""

static bool is_told_planar(const struct content *content)
{
    return content->planar || content->file.setup->value(content->file.setup, "planar")->boolean;
}

static enum shape refuse_thin(const struct content *content, const struct lattice *axes)
{
    const bool line = lattice_nodes(axes) == axes->count[2];
    size_t k = 2;
    while (axes->count[k] > 1)
        k--;
    const char *advice =
        axes->round ? "export an area in (r, z), or a line on the axis itself"
        : line ? "export a volume, or for a profile on the axis of a round field, name only z and "
                 "Bz, Ez or U with \"columns\", writing - for the others"
               : "export a volume, since a magnet's midplane does not tell the field above it; "
                 "or " IF_PLANAR "; or for a field about an axis, name the radius r, the axis z "
                 "and the components Br and Bz with \"columns\"";
    if (!content->has_axis[k])
        (void)CURSOR_REFUSE(&content->file,
                            "there is no column %s, so the map has no thickness; %s",
                            direction_name(axes->round, k), advice);
    else
        (void)CURSOR_REFUSE(
            &content->file, "every row has %s = %g, so the map has no thickness; %s",
            direction_name(axes->round, k), axes->node[k][0] / content->length_unit[k], advice);
    return SHAPE_REFUSED;
}

static enum shape find_round(const struct content *content, const struct lattice *axes)
{
    const larmor_setup *setup = content->file.setup;
    const size_t *count = axes->count;
    if (count[2] > 1 && lattice_nodes(axes) == count[2] && axes->node[0][0] == 0)
        return SHAPE_PROFILE;
    if (count[0] == 1 || count[2] == 1) {
        struct lattice plane = *axes;
        plane.count[1] = 2;
        return refuse_thin(content, &plane);
    }
    if (count[1] == 1 && content->has_axis[1])
        setup->warn(setup,
                    "%s has only one angle, so its field is taken to be the same at all; if it is, "
                    "say so by writing - for the angle in \"columns\" [map-one-angle]",
                    content->file.text->path);
    return count[1] > 1 ? SHAPE_CYLINDRICAL : SHAPE_AXISYMMETRIC;
}

static enum shape find_cartesian(const struct content *content, const struct lattice *axes)
{
    const size_t *count = axes->count;
    const bool *has = content->has_axis;
    if (count[0] > 1 && count[1] > 1 && count[2] > 1)
        return SHAPE_VOLUME;
    if ((is_told_planar(content) && lattice_nodes(axes) > 1) ||
        (count[0] > 1 && count[1] > 1 && !has[2]))
        return SHAPE_PLANAR;
    return count[2] > 1 && !has[0] && !has[1] ? SHAPE_PROFILE : refuse_thin(content, axes);
}

enum shape shape_find(const struct content *content, const struct lattice *axes)
{
    static const struct {
        const char *parameter, *use;
        unsigned shapes;
    } uses[] = {{"planar", "a map that lacks x, y or z", 1U << SHAPE_PLANAR},
                {"periods", "a map in (r, phi, z)", 1U << SHAPE_CYLINDRICAL},
                {"symmetry", "a map in (r, z) or (r, phi, z)",
                 1U << SHAPE_AXISYMMETRIC | 1U << SHAPE_CYLINDRICAL},
                {"peak", "a profile on the z axis, a map in (r, z) or a box",
                 1U << SHAPE_PROFILE | 1U << SHAPE_AXISYMMETRIC | 1U << SHAPE_VOLUME},
                {"radius", "a profile on the z axis", 1U << SHAPE_PROFILE}};
    const larmor_setup *setup = content->file.setup;
    const enum shape shape = (axes->round ? find_round : find_cartesian)(content, axes);
    for (size_t k = 0; shape && k < sizeof uses / sizeof *uses; k++) {
        const larmor_value *value = setup->value(setup, uses[k].parameter);
        if ((k ? value->given : value->boolean) && !(uses[k].shapes >> shape & 1)) {
            setup->refuse(setup, uses[k].parameter, "\"%s\" is for %s, and this is none; remove it",
                          uses[k].parameter, uses[k].use);
            return SHAPE_REFUSED;
        }
    }
    return shape;
}

/* The sum over the cells of the divergence in the plane, relative to the sum of the sizes of the
 * four derivatives in that plane. */
static double divergence_of(const struct lattice *lattice)
{
    const size_t nx = lattice->count[0];
    double divergence = 0;
    double all = 0;
    for (size_t node = 0; node + nx < lattice_nodes(lattice); node++) {
        if (node % nx + 1 == nx)
            continue;
        const double *corner[] = {lattice_at(lattice, node), lattice_at(lattice, node + 1),
                                  lattice_at(lattice, node + nx),
                                  lattice_at(lattice, node + nx + 1)};
        const double dx = lattice->node[0][node % nx + 1] - lattice->node[0][node % nx];
        const double dy = lattice->node[1][node / nx + 1] - lattice->node[1][node / nx];
        double slope[2][2];
        for (size_t c = 0; c < 2; c++) {
            slope[c][0] = (corner[1][c] - corner[0][c] + corner[3][c] - corner[2][c]) * dy;
            slope[c][1] = (corner[2][c] - corner[0][c] + corner[3][c] - corner[1][c]) * dx;
        }
        const double sum =
            fabs(slope[0][0]) + fabs(slope[0][1]) + fabs(slope[1][0]) + fabs(slope[1][1]);
        divergence += isnan(sum) ? 0 : fabs(slope[0][0] + slope[1][1]);
        all += isnan(sum) ? 0 : sum;
    }
    return divergence / all;
}

bool shape_check_planar(struct content *content, const struct lattice *lattice)
{
    const larmor_setup *setup = content->file.setup;
    if (is_told_planar(content) || lattice->alone || lattice->imaginary ||
        lattice->quantity > QUANTITY_U)
        return true;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (size_t node = 0; lattice->quantity != QUANTITY_U && node < lattice_nodes(lattice);
         node++) {
        low = fmin(low, lattice_at(lattice, node)[2]);
        high = fmax(high, lattice_at(lattice, node)[2]);
    }
    if (high - low > 1e-3 * lattice_size(lattice))
        return CURSOR_REFUSE(&content->file,
                             "%sz changes over this plane, so it looks like a slice, which does "
                             "not tell the field above it; export a volume, or " IF_PLANAR,
                             quantity_name(lattice->quantity));
    const bool leaks = lattice->quantity == QUANTITY_B && divergence_of(lattice) > 0.1;
    content->divergence_told |= leaks;
    (leaks ? setup->warn : setup->note)(
        setup,
        "%s has only x and y, so its field is taken to be the same at every z%s; give \"planar: "
        "true\" to say so, or if x is a radius, name the columns r and z with \"columns\"%s",
        content->file.text->path, leaks ? ", and then has a divergence" : "",
        leaks ? " [map-divergence]" : "");
    return true;
}
