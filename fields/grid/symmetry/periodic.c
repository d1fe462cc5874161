/* Closes the periodic axes of a box. The period depends on whether the file's last node repeats its
 * first, which is found from the smoothness of the data across the seam. */
#include "periodic.h"

#define SAME 1e-6   /* of the field's size: values that differ only by their last digit */
#define CLEARLY 4.0 /* a seam this many times smoother than the other choice is right */
#define JUMP 10.0   /* a seam this many times rougher than the inside is a jump */
#define SLIGHT 1e-3 /* of the field's size: a lesser jump does no harm */

/* Forms a weighted sum of some planes of nodes normal to axis k. Returns its largest magnitude in
 * any part, relative to that part's size. */
static double combine_planes(const struct content *content, size_t k, const size_t *planes,
                             const double *weights, size_t terms)
{
    double largest = 0;
    for (const struct lattice *part = content->part; part < content->part + content->parts;
         part++) {
        const size_t stride = lattice_stride(part, k) * lattice_components(part);
        const size_t all = lattice_nodes(part) * lattice_components(part);
        double own = 0;
        if (part->count[k] != content->part->count[k])
            continue;
        for (size_t slab = 0; slab < all; slab += stride * part->count[k]) {
            for (size_t n = slab; n < slab + stride; n++) {
                double sum = 0;
                for (size_t j = 0; j < terms; j++)
                    sum += weights[j] * part->values[n + planes[j] * stride];
                own = larmor_max(own, fabs(sum));
            }
        }
        largest = own > 0 ? fmax(largest, own / part->whole_size) : largest;
    }
    return largest;
}

static double difference(const struct content *content, size_t k, size_t a, size_t b)
{
    return combine_planes(content, k, (size_t[]){a, b}, (double[]){1, -1}, 2);
}

/* The largest sixth difference centred on a plane, if the period has this many cells. */
static double roughness_at(const struct content *content, size_t k, size_t plane, size_t cells)
{
    size_t planes[7];
    for (size_t j = 0; j < 7; j++)
        planes[j] = (plane + j + 3 * (cells - 1)) % cells;
    return combine_planes(content, k, planes, (double[]){1, -6, 15, -20, 15, -6, 1}, 7) / 64;
}

static bool is_constant(const struct content *content, size_t k)
{
    for (size_t i = 1; i < content->part->count[k]; i++)
        if (difference(content, k, 0, i) > SAME)
            return false;
    return true;
}

/* Decides whether the last node repeats the first. Equal values do not prove that: a cosine that is
 * sampled at the middles of cells has equal ends too. */
static bool find_repeat(const struct content *content, size_t k, bool *repeated)
{
    const larmor_setup *setup = content->file.setup;
    const larmor_value *told = setup->value(setup, "repeated_node");
    const size_t count = content->part->count[k];
    *repeated = told->boolean;
    if (told->given || content->cell_centered || is_constant(content, k))
        return true;
    const double with = roughness_at(content, k, 0, count - 1);
    const double without = roughness_at(content, k, 0, count);
    const double ends = difference(content, k, 0, count - 1);
    const double cell =
        fmin(difference(content, k, 0, 1), difference(content, k, count - 2, count - 1));
    if (ends > SAME && CLEARLY * CLEARLY * ends > cell)
        return true;
    *repeated =
        CLEARLY * with < without || (ends <= SAME && difference(content, k, 1, count - 2) > SAME);
    return *repeated || CLEARLY * without < with ||
           setup->refuse(setup, "periodic",
                         "the data do not show whether the last node along %s is the first again, "
                         "or one cell short of that; give \"repeated_node\" as true or false",
                         direction_name(content->part->round, k));
}

static void warn_of_jump(const struct content *content, size_t k, size_t cells)
{
    const larmor_setup *setup = content->file.setup;
    const size_t count = content->part->count[k];
    const double seam = fmax(roughness_at(content, k, 0, cells),
                             cells < count ? difference(content, k, 0, cells) / 6 : 0);
    double inside = 0;
    for (size_t i = 3; i + 3 < count && JUMP * inside < seam; i++)
        inside = fmax(inside, roughness_at(content, k, i, count));
    if (count > 6 && seam > SLIGHT && seam > JUMP * inside)
        setup->warn(
            setup,
            "the field in %s does not join up from its last node along %s to its first; "
            "check \"periodic\" and \"repeated_node\", leave out any guard cells, and put a "
            "potential's steady slope in a field of its own [map-seam]",
            content->file.text->path, direction_name(content->part->round, k));
}

static bool close_axis(const struct content *content, struct lattice *part, size_t k, double period)
{
    const larmor_setup *setup = content->file.setup;
    const struct lattice open = *part;
    const size_t own = open.count[k];
    const double cell = open.node[k][own - 1] - open.node[k][own - 2];
    const double gap = (open.node[k][0] + period - open.node[k][own - 1]) / cell;
    if (!(fabs(gap) < 0.01 || (gap > 0.3 && gap < 3)))
        return CURSOR_REFUSE(&content->file,
                             "this spans %g along %s, which does not fit the period of %g; export "
                             "every snapshot and component on the same box",
                             open.node[k][own - 1] - open.node[k][0],
                             direction_name(part->round, k), period);
    const size_t cells = gap > 0.3 ? own : own - 1;
    double *node = setup->borrow(setup, (cells + 1) * sizeof *node);
    part->count[k] = cells + 1;
    if (!node || (cells == own && !lattice_make_room(setup, part)))
        return false;
    part->node[k] = memcpy(node, open.node[k], cells * sizeof *node);
    node[cells] = node[0] + period;
    part->periodic[k] = true;
    const size_t stride = lattice_stride(part, k);
    const size_t bytes = stride * lattice_components(part) * sizeof(double);
    for (size_t slab = 0; slab * stride * own < lattice_nodes(&open); slab++) {
        double *first = lattice_at(part, slab * stride * (cells + 1));
        memmove(first, lattice_at(&open, slab * stride * own), cells * bytes);
        memcpy(lattice_at(part, (slab * (cells + 1) + cells) * stride), first, bytes);
    }
    return true;
}

static bool find_period(const struct content *content, size_t k, double *period)
{
    const larmor_setup *setup = content->file.setup;
    const double *node = content->part->node[k];
    const size_t last = content->part->count[k] - 1;
    bool repeated = false;
    if (!find_repeat(content, k, &repeated))
        return false;
    const double cell = (node[1] - node[0] + node[last] - node[last - 1]) / 2;
    *period = node[last] - node[0] + (repeated ? 0 : cell);
    setup->note(setup, "%s repeats along %s after %.9g%s, so its last node is %s",
                content->file.text->path, direction_name(false, k), *period, setup->si ? " m" : "",
                repeated ? "the first again" : "one cell short of the first");
    return true;
}

bool periodic_close(struct content *content, double *period)
{
    const larmor_setup *setup = content->file.setup;
    const larmor_value *axes = setup->value(setup, "periodic");
    if (!axes->given && setup->value(setup, "repeated_node")->given)
        return setup->refuse(setup, "repeated_node",
                             "this is for a periodic box; add \"periodic\", or remove it");
    for (size_t n = 0; axes->given && n < content->parts; n++)
        content->part[n].whole_size = lattice_size(&content->part[n]);
    for (size_t n = 0; n < axes->count; n++) {
        const size_t k = (size_t)(*axes->texts[n] - 'x');
        const struct lattice *first = content->part;
        if (first->round && k < 2)
            return setup->refuse(setup, "periodic",
                                 "a map about an axis can repeat only along z; round the axis, "
                                 "give \"periods\"");
        if (first->count[k] == 1 || first->periodic[k])
            continue;
        if (period[k] == 0 && !find_period(content, k, &period[k]))
            return false;
        const size_t last = first->count[k] - 1;
        const double gap = first->node[k][0] + period[k] - first->node[k][last];
        warn_of_jump(content, k,
                     last + (gap > 0.3 * (first->node[k][last] - first->node[k][last - 1])));
        for (size_t j = 0; j < content->parts; j++)
            if (!close_axis(content, &content->part[j], k, period[k]))
                return false;
    }
    return true;
}
