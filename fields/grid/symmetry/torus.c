/* Mirrors a map in z or in phi, and for a stellarator reverses the other of the two in the
 * image. */
#include "torus.h"

#include "../../shared/constants.h"
#include "reflection.h"

#define SAME_NODE 0.01 /* of a cell */

/* For each node along one axis, the node at the opposite coordinate, modulo any period. */
struct reversal {
    size_t axis;
    size_t *partner;
};

static bool find_partners(const struct lattice *lattice, double period,
                          const struct reversal *reversal)
{
    const double *node = lattice->node[reversal->axis];
    const size_t count = lattice->count[reversal->axis];
    const double slack = SAME_NODE * (node[count - 1] - node[0]) / (double)count;
    for (size_t i = 0; i < count; i++) {
        const double laps = period > 0 ? floor((slack - node[i] - node[0]) / period) : 0;
        const double wanted = -node[i] - laps * period;
        size_t j = 0;
        for (size_t span = count; span > 1; span -= span / 2)
            j += node[j + span / 2] <= wanted + slack ? span / 2 : 0;
        if (!(fabs(node[j] - wanted) <= slack))
            return false;
        reversal->partner[i] = j;
    }
    return true;
}

static size_t partner_of(const struct lattice *lattice, const struct reversal *reversal,
                         size_t node)
{
    const size_t i = lattice_index(lattice, node, reversal->axis);
    const size_t stride = lattice_stride(lattice, reversal->axis);
    return node - i * stride + reversal->partner[i] * stride;
}

/* Fills the image from `half`, and symmetrizes the values on the plane itself. Returns the largest
 * change that this makes there. */
static double fill_reversed(const struct lattice *half, const struct reflection *reflection,
                            const struct reversal *reversal, const struct lattice *whole)
{
    const size_t k = reflection->axis;
    const struct side side = reflection_side(half, k, reflection->plane);
    const size_t count = whole->count[k];
    double misfit = 0;
    for (size_t node = 0; node < lattice_nodes(whole); node++) {
        size_t index[] = {lattice_index(whole, node, 0), lattice_index(whole, node, 1),
                          lattice_index(whole, node, 2)};
        const bool middle = 2 * index[k] + 1 == count;
        if (!middle && (2 * index[k] < count) != side.above)
            continue;
        index[k] = count - 1 - index[k] - (side.above ? count - half->count[k] : 0);
        const size_t original = (index[2] * half->count[1] + index[1]) * half->count[0] + index[0];
        for (size_t c = 0; c < lattice_components(whole); c++) {
            const double image = (reflection->flips[c] ? -1 : 1) *
                                 lattice_at(half, partner_of(half, reversal, original))[c];
            const double own = middle ? lattice_at(half, original)[c] : image;
            misfit = fmax(misfit, fabs(own - image) / 2);
            lattice_at(whole, node)[c] = (own + image) / 2;
        }
    }
    return misfit;
}

/* The plane of symmetry, at a multiple of half a period, that is nearest to an end of the
 * angles. */
static double plane_in_phi(const struct lattice *lattice, double period)
{
    const double first = lattice->node[1][0];
    const double last = lattice->node[1][lattice->count[1] - 1];
    const double below = period / 2 * round(2 * first / period);
    const double above = period / 2 * round(2 * last / period);
    return fabs(below - first) <= fabs(above - last) + 1e-6 * period ? below : above;
}

static bool refuse_misfit(const struct content *content, const struct lattice *lattice,
                          const char *plane, double misfit)
{
    const larmor_setup *setup = content->file.setup;
    return misfit <= MISFIT * lattice_size(lattice) ||
           setup->refuse(setup, "symmetry",
                         "on its plane of %s, the map's %s is off this symmetry by up to %.2g %s; "
                         "export the whole field, and remove \"symmetry\"",
                         plane, quantity_name(lattice->quantity), misfit,
                         quantity_unit(lattice->quantity));
}

static bool complete_stellarator(const struct content *content, struct lattice *lattice,
                                 struct reflection *reflection)
{
    const larmor_setup *setup = content->file.setup;
    const larmor_value *periods = setup->value(setup, "periods");
    const double period = 2 * PI / (periods->given ? (double)periods->integer : 1);
    const bool half_in_z = side_is_near(reflection_side(lattice, 2, 0));
    reflection->axis = half_in_z ? 2 : 1;
    reflection->plane = half_in_z ? 0 : plane_in_phi(lattice, period);
    const size_t other = half_in_z ? 1 : 2;
    const struct reversal reversal = {other,
                                      setup->borrow(setup, lattice->count[other] * sizeof(size_t))};
    const double span = lattice->node[1][lattice->count[1] - 1] - lattice->node[1][0];
    if (!reversal.partner)
        return false;
    if (!side_is_near(reflection_side(lattice, reflection->axis, reflection->plane)) ||
        (!half_in_z && span > 0.501 * period) ||
        !find_partners(lattice, half_in_z ? period : 0, &reversal))
        return setup->refuse(
            setup, "symmetry",
            "half of a stellarator is half a period, from phi = 0, with the same nodes above and "
            "below z = 0, or else a whole period on one side of that plane; this map has %.6g of a "
            "period's %.6g deg, and z from %g to %g. Check \"periods\", or export it so",
            span * 180 / PI, period * 180 / PI, lattice->node[2][0],
            lattice->node[2][lattice->count[2] - 1]);
    const struct lattice half = *lattice;
    return reflection_apply(setup, lattice, reflection) &&
           refuse_misfit(content, lattice, half_in_z ? "z" : "phi",
                         fill_reversed(&half, reflection, &reversal, lattice));
}

bool torus_complete(const struct content *content, struct lattice *lattice)
{
    static const bool flips[2][QUANTITIES][3] = {
        {[QUANTITY_B] = {1, 0, 0}, [QUANTITY_E] = {0, 0, 1}, [QUANTITY_FLOW] = {0, 0, 1}},
        {[QUANTITY_B] = {1, 0, 0}, [QUANTITY_E] = {0, 1, 1}, [QUANTITY_FLOW] = {1, 0, 0}}};
    const larmor_setup *setup = content->file.setup;
    const larmor_value *kind = setup->value(setup, "symmetry");
    if (!kind->given)
        return true;
    const bool stellarator = strcmp(kind->text, "stellarator") == 0;
    if (lattice->mode || content->frequency > 0)
        return setup->refuse(setup, "symmetry",
                             "this is for a static map with no modes in phi; "
                             "remove it, or use \"mirror_z\"");
    struct reflection reflection = {.axis = 2};
    reflection_set_flips(&reflection, lattice, flips[stellarator][lattice->quantity]);
    if (stellarator && lattice->count[1] > 1)
        return complete_stellarator(content, lattice, &reflection);
    const struct side side = reflection_side(lattice, 2, 0);
    if (!side_is_near(side))
        return setup->refuse(setup, "symmetry",
                             "the map %s its plane z = 0; export it from that plane on, or remove "
                             "\"symmetry\"",
                             side.gap < 0 ? "has nodes on both sides of" : "does not reach");
    return refuse_misfit(content, lattice, "z",
                         side.touches ? reflection_misfit(lattice, side.end, &reflection) : 0) &&
           reflection_apply(setup, lattice, &reflection);
}
