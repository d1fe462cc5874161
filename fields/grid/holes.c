/* Decides which cells without a field are metal. Solvers write NaN both within an electrode and
 * beyond their domain, so a hole is taken as metal only if it has usable cells on both sides along
 * some axis. */
#include "holes.h"

bool holes_find_solid(const larmor_setup *setup, const struct lattice *metal, struct spline *spline)
{
    uint8_t *solid = setup->borrow(setup, spline->nodes);
    if (!solid)
        return false;
    for (size_t node = 0; node < spline->nodes; node++)
        solid[node] = metal->values[node] > 0;
    for (size_t k = 0; k < spline->dimensions; k++)
        for (size_t node = 0; node + spline->stride[k] < spline->nodes; node++)
            solid[node] &= solid[node + spline->stride[k]];
    spline->solid = solid;
    return true;
}

static void mark_enclosed(const struct spline *spline, size_t k, uint8_t *metal)
{
    const size_t stride = spline->stride[k];
    const size_t count = spline->axis[k].count;
    for (size_t line = 0; line * count < spline->nodes; line++) {
        const size_t origin = spline_line_start(spline, k, line);
        size_t first = count;
        size_t last = 0;
        for (size_t i = 0; i < count; i++) {
            first = spline->usable[origin + i * stride] && first == count ? i : first;
            last = spline->usable[origin + i * stride] ? i : last;
        }
        const bool all_round = spline->periodic[k] && first < count;
        for (size_t i = all_round ? 0 : first; i < (all_round ? count : last); i++)
            metal[origin + i * stride] |= !spline->usable[origin + i * stride];
    }
}

/* Counts the unusable cells: the metal in counts[0], and the others in counts[1]. */
static void count_holes(const struct spline *spline, const uint8_t *metal, size_t *counts)
{
    size_t index[3] = {0};
    for (size_t node = 0; node < spline->nodes; node++, spline_next_node(spline, index)) {
        bool is_cell = true;
        for (size_t k = 0; k < spline->dimensions; k++)
            is_cell &= index[k] + 1 < spline->axis[k].count;
        counts[!metal[node]] += is_cell && !spline->usable[node];
    }
}

bool holes_find_metal(const struct content *content, struct term *term)
{
    const larmor_setup *setup = content->file.setup;
    const larmor_value *told = setup->value(setup, "holes");
    const struct spline *spline = &term->spline;
    const bool all = told->given ? strcmp(told->text, "stop") == 0 : spline->solid != NULL;
    term->spline.solid = NULL; /* its memory was only borrowed */
    if (!spline->usable || strcmp(setup->value(setup, "outside")->text, "zero") != 0 ||
        (!all && (told->given || content->holes_are_empty)))
        return true;
    uint8_t *metal = setup->allocate(setup, spline->nodes);
    if (!metal)
        return false;
    for (size_t node = 0; all && node < spline->nodes; node++)
        metal[node] = !spline->usable[node];
    for (size_t k = 0; !all && k < spline->dimensions; k++)
        mark_enclosed(spline, k, metal);
    size_t counts[2] = {0, 0};
    count_holes(spline, metal, counts);
    term->extent.metal = counts[0] ? metal : NULL;
    if (all || term->component || term->mode || term->lag)
        return true;
    if (counts[0])
        setup->note(setup,
                    "%s has no %s in some cells within the map, which are taken as metal and end a "
                    "particle; \"holes: zero\" makes them empty space",
                    content->file.text->path, quantity_name(term->quantity));
    if (counts[1] && term->quantity != QUANTITY_B)
        setup->warn(setup,
                    "%s has no %s in some cells at the map's edge, which are taken as empty space; "
                    "give \"holes: stop\" if they are metal, and else \"holes: zero\" [map-holes]",
                    content->file.text->path, quantity_name(term->quantity));
    return true;
}
