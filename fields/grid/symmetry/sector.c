/* Joins and repeats a map round its axis. */
#include "sector.h"

#include "../../shared/constants.h"
#include "reflection.h"

enum {
    OVERLAP = 12 /* nodes beyond each end of a period, which make the spline periodic */
};

/* A potential has one value on the axis, or its gradient would be infinite there. */
static void level_axis(const struct lattice *lattice)
{
    const size_t angles = lattice->count[1];
    for (size_t j = 0; j < lattice->count[2]; j++) {
        double *first = lattice_at(lattice, j * lattice_stride(lattice, 2));
        double sum = 0;
        double count = 0;
        for (size_t i = 0; i < angles; i++) {
            sum += isnan(first[i * lattice->count[0]]) ? 0 : first[i * lattice->count[0]];
            count += !isnan(first[i * lattice->count[0]]);
        }
        for (size_t i = 0; i < angles; i++)
            first[i * lattice->count[0]] = sum / count;
    }
}

/* The largest difference between the values at the first angle and at the last. */
static double misfit_at_seam(const struct lattice *lattice)
{
    double misfit = 0;
    for (size_t slab = 0; slab < lattice_nodes(lattice); slab += lattice_stride(lattice, 2))
        for (size_t n = 0; n < lattice->count[0] * lattice_components(lattice); n++)
            misfit = fmax(misfit, fabs(lattice_at(lattice, slab)[n] -
                                       lattice_at(lattice, slab + lattice_stride(lattice, 2) -
                                                               lattice->count[0])[n]));
    return misfit;
}

/* Rebuilds the lattice with `count` angles, by repeating its first `own` angles with the period.
 * The new first angle is `back` nodes before the old one. */
static bool unroll(const larmor_setup *setup, struct lattice *lattice, size_t own, double period,
                   size_t back, size_t count)
{
    const struct lattice once = *lattice;
    double *node = setup->borrow(setup, count * sizeof *node);
    lattice->count[1] = count;
    if (!node || !lattice_make_room(setup, lattice))
        return false;
    lattice->node[1] = node;
    for (size_t i = 0; own && i < count; i++) {
        const size_t shifted = i + back * (own - 1);
        const size_t laps = shifted / own;
        node[i] = once.node[1][shifted % own] + period * ((double)laps - (double)back);
        for (size_t j = 0; j < once.count[2]; j++)
            memcpy(lattice_at(lattice, (j * count + i) * once.count[0]),
                   lattice_at(&once, (j * once.count[1] + shifted % own) * once.count[0]),
                   once.count[0] * lattice_components(lattice) * sizeof(double));
    }
    return true;
}

bool sector_join(const larmor_setup *setup, struct lattice *lattice)
{
    const double *node = lattice->node[1];
    const size_t count = lattice->count[1];
    size_t widest = 1;
    for (size_t i = 2; i < count; i++)
        widest = node[i] - node[i - 1] > node[widest] - node[widest - 1] ? i : widest;
    const double seam = node[0] + 2 * PI - node[count - 1];
    double others = seam;
    for (size_t i = 1; i < count; i++)
        others = i == widest ? others : fmax(others, node[i] - node[i - 1]);
    if (count < 3 || seam < -0.02 * others || !(node[widest] - node[widest - 1] > 3 * others))
        return true;
    const size_t own = count - (seam < 0.02 * others);
    return unroll(setup, lattice, own, 2 * PI, own - widest, own);
}

bool sector_repeat(const struct content *content, struct lattice *lattice, double *period)
{
    const larmor_setup *setup = content->file.setup;
    const larmor_value *periods = setup->value(setup, "periods");
    const double *node = lattice->node[1];
    const size_t count = lattice->count[1];
    const double span = node[count - 1] - node[0];
    const double cell = fmax(node[1] - node[0], node[count - 1] - node[count - 2]);
    *period = 2 * PI / (periods->given ? (double)periods->integer : 1);
    const double gap = (*period - span) / cell;
    if (lattice->node[0][0] < 0 || gap < -0.02 || (periods->given && gap > 1.02))
        return setup->refuse(
            setup, periods->given ? "periods" : "file",
            "the map's angles span %.6g deg, where a period has %.6g deg, and its radius starts at "
            "%g m; "
            "export one period, with no negative radius, and check the unit of the angle",
            span * 180 / PI, *period * 180 / PI, lattice->node[0][0]);
    if (lattice->quantity == QUANTITY_U && reflection_side(lattice, 0, 0).touches)
        level_axis(lattice);
    if (gap > 1.02) {
        setup->note(setup,
                    "%s covers only the angles from %.6g to %.6g deg; if the field repeats round "
                    "the axis, give \"periods\"",
                    content->file.text->path, node[0] * 180 / PI, node[count - 1] * 180 / PI);
        *period = 0;
        return true;
    }
    const bool closed = gap < 0.02;
    const double misfit = closed ? misfit_at_seam(lattice) : 0;
    if (misfit > MISFIT * lattice_size(lattice))
        return setup->refuse(setup, periods->given ? "periods" : "file",
                             "the map does not repeat after %.6g deg: its first and last angles "
                             "differ by up to %.2g %s; export a whole period",
                             *period * 180 / PI, misfit, quantity_unit(lattice->quantity));
    return unroll(setup, lattice, count - closed, *period, OVERLAP,
                  count - closed + 1 + 2 * OVERLAP);
}
