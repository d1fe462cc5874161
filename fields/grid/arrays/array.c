/* Copies arrays to lattices, in SI and in the order of the axes. */
#include "array.h"

#include "../../shared/spline.h"
#include "../units.h"

#define MOST_CONSTANT_NODES 1e6

enum {
    BLOCK = 16 /* nodes along each axis that are copied together, so that any order is quick */
};

bool array_accept_counts(const struct cursor *file, const char *name, const double *counts)
{
    const double nodes = counts[0] * counts[1] * counts[2];
    return (counts[0] >= 1 && counts[1] >= 1 && counts[2] >= 1 && nodes <= SPLINE_MOST_NODES) ||
           CURSOR_REFUSE(file,
                         "%.200s has %.0f x %.0f x %.0f nodes, where a grid may have from 1 to "
                         "%.0e in all; export a coarser one, or again if the file is damaged",
                         name, counts[0], counts[1], counts[2], SPLINE_MOST_NODES);
}

const double *array_even_nodes(const larmor_setup *setup, size_t count, double first, double step)
{
    double *node = setup->borrow(setup, count * sizeof *node);
    for (size_t i = 0; node && i < count; i++)
        node[i] = first + (double)i * step;
    return node;
}

/* The user's unit overrides the one that the file states. A normalized run needs neither. */
static bool settle_unit(const struct cursor *file, const char *parameter, const char *of,
                        const char *si, double stated, double *size)
{
    const larmor_setup *setup = file->setup;
    if (!unit_given(setup, parameter, si, size))
        return false;
    if (*size > 0 && stated > 0 && fabs(*size / stated - 1) > 1e-9)
        setup->warn(setup,
                    "%s has %.200s in units of %g %s, but \"%s\" has it read in units of %g %s; "
                    "remove that unless the file is wrong [map-units]",
                    file->text->path, of, stated, si, parameter, *size, si);
    *size = *size > 0 ? *size : stated > 0 ? stated : setup->si ? 0 : 1;
    return *size > 0 ||
           CURSOR_REFUSE(file,
                         "the file does not say in which unit it has %.200s; give \"%s\", with %s "
                         "or its like%s",
                         of, parameter, si,
                         *parameter == 'f' ? ", as a list if there are several quantities" : "");
}

static bool is_falling(const struct array *array, size_t k)
{
    return array->count[k] > 1 && array->node[k][1] < array->node[k][0];
}

/* Nodes that were rounded to single precision get their equal spacing back. */
static void restore_spacing(double *node, size_t count)
{
    const struct axis even = {count, NULL, node[0], node[count - 1]};
    const double slack = fmin(2e-7 * fmax(fabs(even.low), fabs(even.high)),
                              0.01 * (even.high - even.low) / (double)count);
    for (size_t i = 1; i + 1 < count; i++)
        if (fabs(node[i] - axis_node(&even, i)) > slack)
            return;
    for (size_t i = 1; i + 1 < count; i++)
        node[i] = axis_node(&even, i);
}

static bool take_nodes(const struct content *content, const struct array *array, size_t k,
                       double unit, struct lattice *part)
{
    const size_t count = part->count[k] = array->count[k];
    double *node = content->file.setup->borrow(content->file.setup, count * sizeof *node);
    part->node[k] = node;
    for (size_t i = 0; node && array->node[k] && i < count; i++) {
        node[i] = unit * array->node[k][is_falling(array, k) ? count - 1 - i : i];
        if (!isfinite(node[i]) || (i && !(node[i] > node[i - 1])))
            return CURSOR_REFUSE(&content->file,
                                 "the nodes of %.200s along %s do not rise or fall steadily, at "
                                 "number %zu; export it on a regular grid",
                                 array->name, direction_name(part->round, k), i);
    }
    if (node)
        restore_spacing(node, count);
    return node;
}

static bool share_nodes(const struct array *a, const struct array *b)
{
    bool same = true;
    for (size_t k = 0; k < 3; k++)
        same =
            same && a->count[k] == b->count[k] &&
            (a->count[k] == 1 || memcmp(a->node[k], b->node[k], a->count[k] * sizeof(double)) == 0);
    return same;
}

static bool are_one_vector(const struct array *a, const struct array *b)
{
    return a->quantity == b->quantity && a->mode == b->mode && a->imaginary == b->imaginary;
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Copies BLOCK x BLOCK lines of nodes along the first axis, from (first_j, first_k) on. */
static void copy_block(const struct array *array, double factor, size_t first_j, size_t first_k,
                       const struct lattice *part)
{
    const size_t *count = part->count;
    const size_t components = lattice_components(part);
    const double *origin = array->values;
    ptrdiff_t step[3];
    for (size_t n = 0; n < 3; n++) {
        step[n] = (ptrdiff_t)array->stride[n] * (is_falling(array, n) ? -1 : 1);
        origin += is_falling(array, n) ? (count[n] - 1) * array->stride[n] : 0;
    }
    for (size_t first = 0; first < count[0]; first += BLOCK) {
        for (size_t j = first_j; j < smaller(first_j + BLOCK, count[1]); j++) {
            for (size_t k = first_k; k < smaller(first_k + BLOCK, count[2]); k++) {
                const double *from = origin + (ptrdiff_t)j * step[1] + (ptrdiff_t)k * step[2];
                double *to = lattice_at(part, (k * count[1] + j) * count[0]) +
                             (components > 1 ? array->component : 0);
                for (size_t i = first; i < smaller(first + BLOCK, count[0]); i++)
                    to[i * components] = factor * from[(ptrdiff_t)i * step[0]];
            }
        }
    }
}

static bool find_factor(const struct content *content, const struct array *array, double *factor)
{
    const larmor_setup *setup = content->file.setup;
    *factor = 1;
    if (array->quantity == QUANTITY_METAL)
        return true;
    if (!settle_unit(&content->file, "field_unit", array->name, quantity_unit(array->quantity),
                     array->unit, factor))
        return false;
    *factor *= array->negated ? -1 : 1;
    /* "scale" skips the flow, since E = -u x B gets the factor from B. */
    *factor *= array->quantity == QUANTITY_FLOW ? 1 : setup->value(setup, "scale")->real;
    return true;
}

/* Makes the lattice for array `first`. The vector's other components join it if they all have the
 * same nodes. */
static bool place(const struct arrays *arrays, size_t first, double length, bool *placed,
                  struct content *content)
{
    const struct array *array = &arrays->array[first];
    struct lattice *part = content_add(content);
    if (!part)
        return false;
    *part = (struct lattice){arrays->round, .quantity = array->quantity, .mode = array->mode,
                             .imaginary = array->imaginary};
    for (size_t n = 0; n < arrays->count; n++)
        part->alone |=
            are_one_vector(array, &arrays->array[n]) && !share_nodes(array, &arrays->array[n]);
    part->component = part->alone ? array->component : 0;
    for (size_t k = 0; k < 3; k++)
        if (!take_nodes(content, array, k, arrays->round && k == 1 ? 1 : length, part))
            return false;
    if (!lattice_make_room(content->file.setup, part))
        return false;
    for (size_t n = first; n < (part->alone ? first + 1 : arrays->count); n++) {
        double factor = 1;
        if (!are_one_vector(array, &arrays->array[n]))
            continue;
        if (!find_factor(content, &arrays->array[n], &factor))
            return false;
        placed[n] = true;
        for (size_t k = 0; k < part->count[2]; k += BLOCK)
            for (size_t j = 0; j < part->count[1]; j += BLOCK)
                copy_block(&arrays->array[n], factor, j, k, part);
    }
    return true;
}

/* A constant array takes no room in its file, so a tiny file could ask for any amount of memory.
 * Its size is therefore limited by that of the stored arrays. */
static bool accept_constants(const struct arrays *arrays, const struct content *content)
{
    double nodes[2] = {0, 0};
    for (const struct array *array = arrays->array; array < arrays->array + arrays->count; array++)
        nodes[!array->stride[0] && !array->stride[1] && !array->stride[2]] +=
            (double)array->count[0] * (double)array->count[1] * (double)array->count[2];
    return nodes[1] <= MOST_CONSTANT_NODES + 8 * nodes[0] ||
           CURSOR_REFUSE(&content->file,
                         "this has constants on %.3g nodes, and hardly any other "
                         "values; give a constant field as \"uniform\"",
                         nodes[1]);
}

bool arrays_place(const struct arrays *arrays, struct content *content)
{
    const larmor_setup *setup = content->file.setup;
    bool *placed = setup->borrow(setup, arrays->count + 1);
    double length = 0;
    content->has_placeholders = true;
    if (!arrays->count)
        return CURSOR_REFUSE(&content->file, "the file has no B, E or potential that is wanted; "
                                             "check that it is a field map, and \"quantity\"");
    if (!placed || !accept_constants(arrays, content) ||
        !settle_unit(&content->file, "length_unit", "its lengths", "m", arrays->length_unit,
                     &length))
        return false;
    for (size_t n = 0; n < arrays->count; n++) {
        const struct array *array = &arrays->array[n];
        content->staggered |= !share_nodes(arrays->array, array);
        for (size_t k = 0; k < 3; k++) {
            content->has_axis[k] = arrays->array->node[k] != NULL;
            content->length_unit[k] = length;
            if ((array->count[k] > 1) != (arrays->array->count[k] > 1))
                return CURSOR_REFUSE(&content->file,
                                     "%.200s and %.200s do not have the same axes; export them on "
                                     "one grid, or list the file once for each \"quantity\"",
                                     arrays->array->name, array->name);
        }
        if (!placed[n] && !place(arrays, n, length, placed, content))
            return false;
    }
    return true;
}
