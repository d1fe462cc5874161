/* Finds the nodes of a VTK grid. */
#include "vtk.h"

#include "array.h"
#include "numbers.h"

bool vtk_set_counts(struct collection *collection, const double *counts)
{
    if (!array_accept_counts(&collection->file, "this grid", counts))
        return false;
    for (size_t k = 0; k < 3; k++)
        collection->nodes[k] = (size_t)counts[k];
    return true;
}

bool vtk_set_even_nodes(struct collection *collection, const double *origin, const double *spacing)
{
    for (size_t k = 0; k < 3; k++) {
        if (collection->nodes[k] > 1 && isnan(origin[k] + spacing[k]))
            return CURSOR_REFUSE(&collection->file, "the origin and the spacing must each be three "
                                                    "numbers; correct them, or " USE_POINTS);
        collection->node[k] =
            array_even_nodes(collection->file.setup, collection->nodes[k], origin[k], spacing[k]);
        if (!collection->node[k])
            return false;
    }
    return true;
}

bool vtk_set_points(struct collection *collection, const double *points)
{
    const larmor_setup *setup = collection->file.setup;
    const size_t all = vtk_count(collection, false);
    const double size =
        larmor_norm(larmor_subtract(larmor_vec_of(points + 3 * (all - 1)), larmor_vec_of(points)));
    for (size_t k = 0, stride = 1; k < 3; stride *= collection->nodes[k++]) {
        const size_t count = collection->nodes[k];
        double *node = setup->borrow(setup, count * sizeof *node);
        if (!node)
            return false;
        for (size_t i = 0; i < count; i++)
            node[i] = points[3 * i * stride + k];
        for (size_t i = 0; i < all; i++)
            if (!(fabs(points[3 * i + k] - node[i / stride % count]) <= 1e-6 * size))
                return CURSOR_REFUSE(
                    &collection->file,
                    "this grid is curved or turned, at its point %zu; in ParaView, apply "
                    "\"Resample To Image\" and save that as .vti",
                    i);
        collection->node[k] = node;
    }
    return true;
}

static size_t count_along(const struct collection *collection, bool on_cells, size_t k)
{
    return collection->nodes[k] - (on_cells && collection->nodes[k] > 1);
}

size_t vtk_count(const struct collection *collection, bool on_cells)
{
    return count_along(collection, on_cells, 0) * count_along(collection, on_cells, 1) *
           count_along(collection, on_cells, 2);
}

void vtk_shape(const struct collection *collection, bool on_cells, size_t components,
               struct stored *stored)
{
    for (size_t k = 0; k < 3; k++)
        stored->shape[k] = count_along(collection, on_cells, 2 - k);
    stored->shape[3] = components;
    stored->rank = components == 1 ? 3 : 4;
}
