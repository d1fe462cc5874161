/* Finds which coordinate each index of the arrays runs along. The shape of a cube does not show
 * which index is x, and a wrong guess would give a plausible field. So without "axes", the order is
 * inferred only if the lengths of the coordinates all differ. */
#include "layout.h"

#include <stdio.h>

#define GIVE_AXES                                                                                  \
    "give \"axes\" with what the indices run along, in order, such as [x, y, z] or [z, y, x]"

static const char *const names[] = {"x", "y", "z", "r", "phi", "t"};

enum {
    R = 3,
    PHI,
    T,
    NAMES
};

static size_t name_index(const char *name)
{
    size_t k = 0;
    while (k < T && strcmp(names[k], name) != 0)
        k++;
    return k;
}

static const struct stored *usual_coordinate(const struct collection *collection, size_t name)
{
    static const char *const others[NAMES][2] = {{"X", "xs"},  {"Y", "ys"},      {"Z", "zs"},
                                                 {"R", "rho"}, {"Phi", "theta"}, {"time", "times"}};
    for (size_t k = 0; k < 3; k++) {
        const struct stored *array =
            collection_find(collection, k ? others[name][k - 1] : names[name]);
        if (array && array->rank == 1 && !array->complex)
            return array;
    }
    return NULL;
}

/* order[n] is the entry of `names` along which index n of the arrays runs. */
static bool take_order(const struct collection *collection, const size_t *order, size_t count,
                       struct layout *layout)
{
    const larmor_setup *setup = collection->file.setup;
    unsigned seen = 0;
    bool sound = true;
    layout->timed = count && order[0] == T;
    for (size_t n = layout->timed; n < count; n++) {
        sound &= order[n] != T && !(seen >> order[n] % 3 & 1);
        if (!sound)
            break;
        seen |= 1U << order[n] % 3 | 8U << order[n];
        layout->round |= order[n] >= R;
        layout->axis[layout->dimensions++] = order[n] % 3;
    }
    return (sound && layout->dimensions && !(layout->round && seen & 24U)) ||
           setup->refuse(setup, "axes",
                         "give each of x, y and z, or of r, phi and z, at most once, and "
                         "any t first");
}

/* Matches an array's indices to the coordinates by their lengths. Returns how many it matched, or 0
 * unless the match is unique. */
static size_t order_by_lengths(const struct collection *collection, const struct stored *array,
                               size_t *order)
{
    size_t count = 0;
    size_t offered = 0;
    for (size_t name = 0; name < NAMES; name++) {
        const struct stored *coordinate = usual_coordinate(collection, name);
        offered += coordinate && (name != T || coordinate->shape[0] > 1);
    }
    for (size_t k = 0; k < array->rank; k++) {
        size_t matches = 0;
        for (size_t name = 0; name < NAMES; name++) {
            const struct stored *coordinate = usual_coordinate(collection, name);
            if (coordinate && coordinate->shape[0] == array->shape[k] && !matches++)
                order[count++] = name;
        }
        if (matches > 1)
            return 0;
    }
    return count == offered ? count : 0;
}

static bool find_coordinates(const struct collection *collection, const size_t *order, size_t count,
                             struct layout *layout)
{
    const larmor_setup *setup = collection->file.setup;
    const larmor_value *named = setup->value(setup, "coordinates");
    const larmor_value *ends[] = {setup->value(setup, "min"), setup->value(setup, "max")};
    const bool boxed = ends[0]->given || ends[1]->given;
    if (boxed && (named->given || ends[0]->count != layout->dimensions ||
                  ends[1]->count != layout->dimensions))
        return setup->refuse(setup, ends[0]->given ? "min" : "max",
                             "give both \"min\" and \"max\", with %zu numbers each in the order of "
                             "\"axes\", and no \"coordinates\"",
                             layout->dimensions);
    if (named->given && named->count != count && named->count != layout->dimensions)
        return setup->refuse(setup, "coordinates", "give a name for each of the %zu \"axes\"",
                             count);
    for (size_t n = 0; n < count; n++) {
        const bool is_named = named->given && n + named->count >= count;
        const char *name = is_named ? named->texts[n + named->count - count] : names[order[n]];
        const struct stored *array =
            is_named ? collection_find(collection, name) : usual_coordinate(collection, order[n]);
        if (order[n] != T && boxed)
            continue;
        if ((order[n] != T || is_named) && !(array && array->rank == 1 && !array->complex))
            return CURSOR_REFUSE(
                &collection->file,
                "there is no array \"%.60s\" with one index, for the nodes along %s; name "
                "those as \"coordinates\", or give the grid's \"min\" and \"max\"",
                name, names[order[n]]);
        *(order[n] == T ? &layout->times : &layout->coordinate[n - layout->timed]) = array;
    }
    return true;
}

bool layout_find(const struct collection *collection, const struct roles *roles,
                 struct layout *layout)
{
    const larmor_setup *setup = collection->file.setup;
    const larmor_value *axes = setup->value(setup, "axes");
    size_t order[MOST_RANK] = {2, 1, 0};
    size_t count = axes->count;
    *layout = (struct layout){.told = axes->given || collection->node[0]};
    if (count > 4 || (collection->node[0] && axes->given && count != 3))
        return setup->refuse(setup, "axes", "give %s",
                             collection->node[0]
                                 ? "what the file's x, y and z stand for, such as [r, phi, z]"
                                 : "at most t and three more");
    for (size_t n = 0; n < count; n++)
        order[collection->node[0] ? 2 - n : n] = name_index(axes->texts[n]);
    if (collection->node[0])
        return take_order(collection, order, 3, layout) &&
               (!layout->timed ||
                setup->refuse(setup, "axes", "a VTK file has one time; remove t"));
    if (!axes->given && !setup->value(setup, "min")->given &&
        !setup->value(setup, "coordinates")->given)
        count = order_by_lengths(collection, roles_first(roles), order);
    if (!count)
        return CURSOR_REFUSE(&collection->file,
                             "the file does not say in which order its arrays are; " GIVE_AXES);
    return take_order(collection, order, count, layout) &&
           find_coordinates(collection, order, count, layout);
}

static void describe_shape(const struct stored *stored, char *text, size_t size)
{
    *text = '\0';
    for (size_t k = 0; k < stored->rank; k++)
        (void)snprintf(text + strlen(text), size - strlen(text), "%s%zu", k ? " x " : "",
                       stored->shape[k]);
}

static size_t nodes_along(const struct collection *collection, const struct layout *layout,
                          size_t n)
{
    return collection->node[0]     ? collection->nodes[2 - n]
           : layout->coordinate[n] ? layout->coordinate[n]->shape[0]
                                   : 0;
}

/* Whether the shape fits the coordinates, if its spatial indices begin at `first`. A coordinate
 * with one more value than the array gives the faces of cells. A single component may be staggered,
 * and so have faces along only some axes. A whole vector must have them along all axes or none. */
static bool fits(const struct collection *collection, const struct layout *layout,
                 const size_t *shape, size_t first, bool is_vector)
{
    bool fitting = true;
    bool on_nodes = false;
    bool on_cells = false;
    for (size_t n = 0; n < layout->dimensions; n++) {
        const size_t nodes = nodes_along(collection, layout, n);
        fitting &=
            !nodes || nodes == shape[first + n] || (layout->told && nodes == shape[first + n] + 1);
        on_nodes |= nodes > 1 && nodes == shape[first + n];
        on_cells |= nodes > shape[first + n];
    }
    return fitting && !(is_vector && on_nodes && on_cells);
}

static const double *find_nodes(const struct collection *collection, const struct layout *layout,
                                size_t n, size_t count, bool *on_cells)
{
    const larmor_setup *setup = collection->file.setup;
    const size_t nodes = nodes_along(collection, layout, n);
    if (!nodes) {
        const double low = setup->value(setup, "min")->reals[n];
        const bool centred = setup->value(setup, "cell_centered")->boolean;
        const double step =
            (setup->value(setup, "max")->reals[n] - low) / fmax(1, (double)(count - !centred));
        return array_even_nodes(setup, count, low + (centred ? step / 2 : 0), step);
    }
    const double *given = collection->node[0]
                              ? collection->node[2 - n]
                              : collection->read(collection, layout->coordinate[n], WHOLE);
    if (!given || nodes == count)
        return given;
    double *middles = setup->borrow(setup, count * sizeof *middles);
    for (size_t i = 0; middles && i < count; i++)
        middles[i] = (given[i] + given[i + 1]) / 2;
    *on_cells = true;
    return middles;
}

bool layout_place(const struct collection *collection, const struct layout *layout,
                  const struct stored *stored, bool is_vector, struct array *array,
                  struct indices *indices)
{
    const size_t *shape = stored->shape + layout->timed;
    const size_t rank = layout->dimensions + is_vector;
    const bool ranked = stored->rank == rank + layout->timed;
    bool ways[2]; /* the components come last, or first */
    for (size_t first = 0; first < 2; first++) {
        const size_t components = ranked && is_vector ? shape[first ? 0 : rank - 1] : 0;
        ways[first] = ranked &&
                      (is_vector ? components == 3 || (components == 2 && layout->dimensions == 2)
                                 : !first) &&
                      !(first && collection->node[0]) &&
                      fits(collection, layout, shape, first, is_vector);
    }
    char text[120];
    describe_shape(stored, text, sizeof text);
    if (ways[0] == ways[1])
        return CURSOR_REFUSE(&collection->file,
                             ways[0]
                                 ? "the array %.100s has the shape %s, so its components may come "
                                   "first or last; save each by itself, and name the three%s%s"
                                 : "the array %.100s has the shape %s, which does not fit %s on "
                                   "these axes; check the names, and %s",
                             stored->name, text,
                             ways[0]     ? ""
                             : is_vector ? "a vector"
                                         : "one value for each node",
                             ways[0] ? "" : GIVE_AXES);
    size_t stride[MOST_RANK] = {0};
    double counts[] = {1, 1, 1};
    for (size_t n = 0, step = stored->complex ? 2 : 1; n < rank; n++) {
        const size_t k = stored->fortran ? n : rank - 1 - n;
        stride[k] = step;
        step *= shape[k];
    }
    const size_t own = ways[1] ? 0 : rank - 1;
    *indices = (struct indices){is_vector ? shape[own] : 1, stride[own], false};
    for (size_t n = 0; n < layout->dimensions; n++)
        counts[layout->axis[n]] = (double)shape[n + ways[1]];
    if (!array_accept_counts(&collection->file, stored->name, counts))
        return false;
    for (size_t k = 0; k < 3; k++)
        array->count[k] = (size_t)counts[k];
    for (size_t n = 0; n < layout->dimensions; n++) {
        const size_t k = layout->axis[n];
        array->stride[k] = stride[n + ways[1]];
        array->node[k] = find_nodes(collection, layout, n, array->count[k], &indices->on_cells);
        if (!array->node[k])
            return false;
    }
    return true;
}
