/* Allocates a spline, finds its usable cells, and has the form that it has fitted. */
#include "bspline.h"
#include "hermite.h"

static bool lay_out(const larmor_setup *setup, struct spline *spline, const struct axis *axes,
                    size_t dimensions, size_t components)
{
    *spline = (struct spline){dimensions, components, .nodes = 1, .degree = 3};
    for (size_t k = 0; k < dimensions; k++) {
        if ((double)spline->nodes * (double)axes[k].count > SPLINE_MOST_NODES)
            return setup->refuse(
                setup, NULL, "the grid has more than the limit of %.0e nodes; use a coarser one",
                SPLINE_MOST_NODES);
        if (!(axes[k].high - axes[k].low > 1e-100 && axes[k].high - axes[k].low < 1e100))
            return setup->refuse(setup, NULL,
                                 "the grid runs from %g to %g along an axis; check its units",
                                 axes[k].low, axes[k].high);
        spline->axis[k] = axes[k];
        spline->stride[k] = spline->nodes;
        spline->nodes *= axes[k].count;
    }
    return true;
}

bool spline_create(const larmor_setup *setup, struct spline *spline, const struct axis *axes,
                   size_t dimensions, size_t components)
{
    if (!lay_out(setup, spline, axes, dimensions, components))
        return false;
    spline->size = (spline->nodes * components << dimensions) * sizeof(double);
    spline->data = setup->allocate(setup, spline->size);
    return spline->data;
}

bool spline_create_compact(const larmor_setup *setup, struct spline *spline,
                           const struct axis *axes, size_t dimensions, size_t components,
                           size_t degree)
{
    if (!lay_out(setup, spline, axes, dimensions, components))
        return false;
    size_t count = components;
    for (size_t k = 0; k < dimensions; k++) {
        spline->step[k] = count;
        count *= axes[k].count + degree - 1;
    }
    spline->compact = true;
    spline->degree = degree;
    spline->size = (count + 3) * sizeof(double); /* coefficients are loaded four at a time */
    spline->data = setup->allocate(setup, spline->size);
    return spline->data;
}

bool spline_create_of_degree(const larmor_setup *setup, struct spline *spline,
                             const struct axis *axes, size_t dimensions, size_t components,
                             size_t degree)
{
    return degree == 3 ? spline_create(setup, spline, axes, dimensions, components)
                       : spline_create_compact(setup, spline, axes, dimensions, components, degree);
}

/* Sets `whole` for each node at which all components are finite. Returns the largest range of any
 * component. */
static double scan_values(const struct spline *spline, uint8_t *whole)
{
    double low[] = {HUGE_VAL, HUGE_VAL, HUGE_VAL};
    double high[] = {-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    for (size_t node = 0; node < spline->nodes; node++) {
        whole[node] = true;
        for (size_t c = 0; c < spline->components && c < 3; c++) {
            const double value = *spline_value(spline, node, c);
            whole[node] &= isfinite(value) != 0;
            low[c] = -larmor_max(-low[c], -value);
            high[c] = larmor_max(high[c], value);
        }
    }
    return fmax(fmax(0, high[0] - low[0]), fmax(high[1] - low[1], high[2] - low[2]));
}

/* On entry, `usable` tells which nodes have values. On return, it tells which cells have values at
 * all their corners and are not solid. */
static void find_cells(const struct spline *spline, uint8_t *usable)
{
    for (size_t k = 0; k < spline->dimensions; k++) {
        const size_t stride = spline->stride[k];
        const size_t slab = stride * spline->axis[k].count;
        for (size_t first = 0; first < spline->nodes; first += slab)
            for (size_t i = 0; i < slab; i++)
                usable[first + i] &= i + stride < slab && usable[first + i + stride];
    }
    for (size_t node = 0; spline->solid && node < spline->nodes; node++)
        usable[node] &= !spline->solid[node];
}

bool spline_fit_and_visit(const larmor_setup *setup, struct spline *spline, size_t *cells,
                          spline_visitor *visit, void *data)
{
    size_t all_cells = 1;
    for (size_t k = 0; k < spline->dimensions; k++)
        all_cells *= spline->axis[k].count - 1;
    uint8_t *usable = setup->allocate(setup, spline->nodes);
    if (!usable)
        return false;
    spline->range = scan_values(spline, usable);
    find_cells(spline, usable);
    *cells = 0;
    for (size_t node = 0; node < spline->nodes; node++)
        *cells += usable[node];
    spline->usable = *cells < all_cells ? usable : NULL;
    if (!spline->compact && !hermite_fit(setup, spline))
        return false;
    if (visit && !hermite_visit_lines(setup, spline, visit, data))
        return false;
    return !spline->compact || bspline_fit(setup, spline);
}

bool spline_fit(const larmor_setup *setup, struct spline *spline, size_t *cells)
{
    return spline_fit_and_visit(setup, spline, cells, NULL, NULL);
}
