/* Takes a collection's arrays to a map's content, one time after another. */
#include "named.h"

#include "../units.h"
#include "layout.h"

struct reader {
    struct collection collection;
    struct roles roles;
    struct layout layout;
    const double *times;
};

struct gathering {
    struct array array[(QUANTITY_FLOW + 1) * 3 * 2];
    size_t count;
    bool all_on_cells;
};

/* Sets the size in SI of the array's unit, or 0 if it has no known unit. */
static bool find_unit(const struct collection *collection, const struct stored *stored,
                      const char *si, double *size)
{
    const larmor_setup *setup = collection->file.setup;
    *size = stored && stored->unit && setup->si ? unit_size(setup, word_of(stored->unit), si) : 0;
    return !stored || *size >= 0 ||
           CURSOR_REFUSE(&collection->file,
                         "the array %.100s is in %.40s, where %s or its like "
                         "is needed; name the right one",
                         stored->name, stored->unit, si);
}

static bool find_length_unit(const struct reader *reader, double *size)
{
    const struct layout *layout = &reader->layout;
    *size = 0;
    for (size_t n = 0, seen = 0; n < layout->dimensions; n++) {
        const bool is_angle = layout->round && layout->axis[n] == 1;
        double own = 0;
        if (!find_unit(&reader->collection, layout->coordinate[n], is_angle ? "rad" : "m", &own))
            return false;
        if (is_angle ? own > 0 && own != 1 : seen++ && own != *size)
            return CURSOR_REFUSE(&reader->collection.file,
                                 "the coordinates differ in their units, or have an "
                                 "angle that is not in radians; save them alike");
        *size = is_angle ? *size : own;
    }
    return true;
}

/* VTK's resampling marks the points that lie outside its source, which are then holes. */
static const double *apply_mask(const struct collection *collection, const struct stored *stored,
                                const double *values)
{
    const larmor_setup *setup = collection->file.setup;
    const struct stored *mask =
        collection->node[0] ? collection_find(collection, "vtkValidPointMask") : NULL;
    if (!values || !mask || mask->rank != 3 ||
        memcmp(mask->shape, stored->shape, 3 * sizeof *mask->shape) != 0)
        return values;
    const size_t each = stored->rank > 3 ? stored->shape[3] : 1;
    const size_t count = mask->shape[0] * mask->shape[1] * mask->shape[2] * each;
    const double *valid = collection->read(collection, mask, WHOLE);
    double *masked = valid ? setup->borrow(setup, count * sizeof *masked) : NULL;
    for (size_t i = 0; masked && i < count; i++)
        masked[i] = valid[i / each] != 0 ? values[i] : (double)NAN;
    return masked;
}

/* Adds one stored array to the gathering. `component` is WHOLE if the array has an index for the
 * components. If that index has length 2, they are along the map's two axes. */
static bool gather(const struct reader *reader, const struct stored *stored, enum quantity quantity,
                   size_t component, size_t index, struct gathering *gathering)
{
    const struct collection *collection = &reader->collection;
    const struct layout *layout = &reader->layout;
    struct array array = {*stored->name ? stored->name : "its array", .quantity = quantity};
    struct indices indices;
    if (!find_unit(collection, stored, quantity_unit(quantity), &array.unit) ||
        !layout_place(collection, layout, stored, component == WHOLE, &array, &indices))
        return false;
    if (layout->timed && index >= stored->shape[0])
        return CURSOR_REFUSE(&collection->file,
                             "the array %.100s has only %zu times; save all "
                             "arrays for the same",
                             stored->name, stored->shape[0]);
    const double *values = apply_mask(
        collection, stored, collection->read(collection, stored, layout->timed ? index : WHOLE));
    const size_t lacking = 3 - layout->axis[0] - layout->axis[1];
    gathering->all_on_cells &= indices.on_cells;
    for (size_t n = 0; values && n < indices.components * (1 + stored->complex); n++) {
        const size_t c = n % indices.components;
        array.imaginary = n >= indices.components;
        array.component = component != WHOLE        ? component
                          : indices.components == 2 ? c + (c >= lacking)
                          : collection->node[0]     ? layout->axis[2 - c]
                                                    : c;
        array.values = values + c * indices.component_stride + array.imaginary;
        gathering->array[gathering->count++] = array;
    }
    return values;
}

static bool read_snapshot(const struct opened *opened, size_t index, struct content *content)
{
    struct reader own = *(const struct reader *)opened->own;
    /* A snapshot's memory is freed before the file's. */
    own.collection.file.setup = content->file.setup;
    const struct reader *reader = &own;
    const struct collection *collection = &reader->collection;
    struct gathering gathering = {.all_on_cells = true};
    for (enum quantity q = QUANTITY_B; q <= QUANTITY_FLOW; q++) {
        const struct role *role = &reader->roles.of[q];
        if (!roles_check_components(collection, role, q, reader->layout.round))
            return false;
        if (role->whole &&
            !gather(reader, role->whole, q, q == QUANTITY_U ? 0 : WHOLE, index, &gathering))
            return false;
        /* In VTK, numbered components follow the file's axes, as those of a vector do. */
        const bool follows_axes = role->numbered && collection->node[0];
        for (size_t c = 0; !role->whole && c < 3; c++)
            if (role->part[c] &&
                !gather(reader, role->part[c], q, follows_axes ? reader->layout.axis[2 - c] : c,
                        index, &gathering))
                return false;
    }
    roles_report(collection, &reader->roles);
    content->cell_centered |= gathering.all_on_cells;
    content->parameters =
        collection->node[0] ? "B E U flow axes" : "B E U flow axes coordinates min max";
    double length = 0;
    return find_length_unit(reader, &length) &&
           arrays_place(
               &(struct arrays){reader->layout.round, length, gathering.array, gathering.count},
               content);
}

static bool time_of(const struct opened *opened, size_t index, double *time)
{
    *time = ((const struct reader *)opened->own)->times[index];
    return true;
}

static const struct stored *find_single_time(const struct collection *collection)
{
    static const char *const names[] = {"t", "time", "Time", "TIME", "TimeValue"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        const struct stored *array = collection_find(collection, names[k]);
        if (array && array->rank <= 1 && (!array->rank || array->shape[0] == 1))
            return array;
    }
    return NULL;
}

bool named_open(const struct collection *collection, struct opened *opened)
{
    const larmor_setup *setup = collection->file.setup;
    struct reader *reader = setup->borrow(setup, sizeof *reader);
    if (!reader || !roles_find(collection, &reader->roles) ||
        !layout_find(collection, &reader->roles, &reader->layout))
        return false;
    const struct stored *first = roles_first(&reader->roles);
    const struct stored *times =
        reader->layout.timed ? reader->layout.times : find_single_time(collection);
    opened->count = reader->layout.timed ? first->shape[0] : 1;
    if (times && times->rank && times->shape[0] != opened->count)
        return CURSOR_REFUSE(&collection->file,
                             "%.100s has %zu times, and %.100s has %zu; save one for each",
                             times->name, times->shape[0], first->name, opened->count);
    reader->collection = *collection;
    reader->times = times ? collection->read(collection, times, WHOLE)
                    : isnan(collection->time) || reader->layout.timed ? NULL
                                                                      : &collection->time;
    opened->own = reader;
    opened->read = read_snapshot;
    opened->time_of = reader->times ? time_of : NULL;
    return (!times || reader->times) && find_unit(collection, times, "s", &opened->time_unit);
}
