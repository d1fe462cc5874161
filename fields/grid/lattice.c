/* Builds the axes from the rows' coordinates, and places each row, whatever their order. */
#include "map.h"

#include <stdlib.h>

#define SPARSEST 50 /* nodes for each row */

struct lattice {
    const struct header *header;
    const struct meaning *meaning;
    const larmor_setup *setup;
    size_t dimensions;
    size_t component[3]; /* of the position, for each axis */
    double *node[3];     /* as in the file */
    size_t count[3];
    size_t mirrored; /* nodes added at negative r */
    struct axis axis[3];
};

static struct cursor at_row(const struct lattice *lattice, size_t row)
{
    return (struct cursor){lattice->setup, lattice->header->names.text,
                           lattice->meaning->table->lines[row]};
}

static double coordinate(const struct lattice *lattice, size_t row, size_t k)
{
    const struct axis *given = lattice->header->axis;
    const larmor_table *table = lattice->meaning->table;
    if (given->count)
        return axis_node(&given[k], k ? row / given->count : row % given->count);
    return table->values[row * table->columns +
                         lattice->meaning->position.slot[lattice->component[k]]] +
           0;
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Values that differ only by the round-off of whatever wrote them are one node. */
static size_t merge_near(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare);
    double widest = 0;
    for (size_t i = 1; i < count; i++)
        widest = fmax(widest, values[i] - values[i - 1]);
    const double tolerance =
        fmin(1e-6 * fmax(fabs(values[0]), fabs(values[count - 1])), 1e-3 * widest);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++)
        if (values[i] - values[kept - 1] > tolerance)
            values[kept++] = values[i];
    return kept;
}

static bool find_nodes(struct lattice *lattice, size_t k)
{
    enum {
        REMEMBERED = 4096
    }; /* drops nearly all repeats before the sort */
    const size_t rows = lattice->meaning->table->rows;
    double *values = lattice->node[k] =
        lattice->setup->borrow(lattice->setup, rows * sizeof *values);
    if (!values)
        return false;
    double recent[REMEMBERED];
    for (size_t i = 0; i < REMEMBERED; i++)
        recent[i] = (double)NAN;
    size_t count = 0;
    for (size_t row = 0; row < rows; row++) {
        const double x = coordinate(lattice, row, k);
        const struct cursor line = at_row(lattice, row);
        if (isnan(x))
            return CURSOR_REFUSE(&line, "this row lacks a coordinate; complete it, or remove it");
        uint64_t bits = 0;
        memcpy(&bits, &x, sizeof bits);
        double *slot = &recent[(bits ^ bits >> 32) * UINT64_C(0x9e3779b97f4a7c15) >> 52];
        if (*slot != x)
            values[count++] = *slot = x;
    }
    lattice->count[k] = merge_near(values, count);
    return lattice->count[k] > 1 ||
           CURSOR_REFUSE(
               &lattice->header->names,
               "every row has %c = %g, so the map has no thickness; export a volume, "
               "or for a field about the z axis name the columns r and z with \"columns\"",
               k == 0 && lattice->dimensions == 2 ? 'r' : "xyz"[lattice->component[k]], values[0]);
}

/* A map that reaches the axis is continued through it, so that the field is smooth there. */
static bool make_axis(struct lattice *lattice, size_t k)
{
    const double *found = lattice->node[k];
    const size_t count = lattice->count[k];
    const double first_width = found[1] - found[0];
    const bool on_axis = fabs(found[0]) <= 1e-6 * first_width;
    size_t extra = 0;
    if (k == 0 && lattice->dimensions == 2 &&
        (on_axis || (found[0] > 0 && found[0] < 0.51 * first_width)))
        extra = lattice->mirrored = count - on_axis;
    double *node = lattice->setup->allocate(lattice->setup, (count + extra) * sizeof *node);
    if (!node)
        return false;
    const double factor = lattice->meaning->position
                              .factor[lattice->header->axis[0].count ? 0 : lattice->component[k]];
    for (size_t i = 0; i < count + extra; i++)
        node[i] = factor * (i < extra ? -found[count - 1 - i] : found[i - extra]);
    const struct axis even = {count + extra, NULL, node[0], node[count + extra - 1]};
    lattice->axis[k] = even;
    for (size_t i = 0; i < even.count; i++)
        if (fabs(node[i] - axis_node(&even, i)) > 1e-12 * (even.high - even.low))
            lattice->axis[k].node = node;
    return true;
}

/* `index` has the place of the row before, which is usually on or beside this one's. */
static size_t node_of(const struct lattice *lattice, const struct spline *spline, size_t row,
                      size_t *index)
{
    size_t node = lattice->mirrored;
    for (size_t k = 0; k < lattice->dimensions; k++) {
        const double x = coordinate(lattice, row, k);
        const bool near = index[k] + 2 < lattice->count[k] && lattice->node[k][index[k]] <= x &&
                          x < lattice->node[k][index[k] + 2];
        size_t i = near ? index[k] : 0;
        for (size_t span = near ? 2 : lattice->count[k]; span > 1; span -= span / 2)
            i += lattice->node[k][i + span / 2] <= x ? span / 2 : 0;
        index[k] = i;
        node += i * spline->stride[k];
    }
    return node;
}

static bool place_rows(const struct lattice *lattice, const struct reading *reading, double scale,
                       struct spline *spline)
{
    const larmor_table *table = lattice->meaning->table;
    for (size_t node = 0; node < spline->nodes; node++)
        *spline_value(spline, node, 0) = (double)NAN;
    size_t index[3] = {0};
    for (size_t row = 0; row < table->rows; row++) {
        const size_t node = node_of(lattice, spline, row, index);
        const bool repeated = !isnan(*spline_value(spline, node, 0));
        for (size_t c = 0; c < spline->components; c++) {
            const double value = reading->slot[c] == SIZE_MAX
                                     ? 0
                                     : scale * reading->factor[c] *
                                           table->values[row * table->columns + reading->slot[c]];
            const struct cursor line = at_row(lattice, row);
            if (repeated && fabs(value - *spline_value(spline, node, c)) > 1e-6 * fabs(value))
                return CURSOR_REFUSE(
                    &line, "an earlier row has this point too, with another value; export one "
                           "solution, with enough digits in its coordinates");
            if (!repeated || !isnan(value))
                *spline_value(spline, node, c) = value;
        }
    }
    return true;
}

/* Through the axis, the r and phi components change sign, and the others do not. */
static void mirror(const struct lattice *lattice, struct spline *spline)
{
    const size_t count = spline->axis[0].count;
    for (size_t node = 0; lattice->mirrored && node < spline->nodes; node++) {
        const size_t i = node % count;
        for (size_t c = 0; 2 * i < count && c < spline->components; c++) {
            const double sign = spline->components == 1 || c == 2 ? 1 : 2 * i + 1 == count ? 0 : -1;
            *spline_value(spline, node, c) =
                sign * *spline_value(spline, node + count - 1 - 2 * i, c);
        }
    }
}

static bool refuse_scattered(const struct lattice *lattice)
{
    const struct cursor line = at_row(lattice, 0);
    return CURSOR_REFUSE(
        &line,
        "these %zu rows are not on a grid: their first two coordinates take %zu and %zu values, "
        "and too few cells have a value at every corner; export on a regular grid, not on the "
        "nodes of a mesh",
        lattice->meaning->table->rows, lattice->count[0], lattice->count[1]);
}

bool lattice_build(const struct header *header, const struct meaning *meaning,
                   struct spline *splines)
{
    const larmor_setup *setup = header->names.setup;
    const bool round = meaning->axisymmetric;
    struct lattice lattice = {header,       meaning, setup, round ? 2 : 3, {0, round ? 2 : 1, 2},
                              .mirrored = 0};
    double nodes = 1;
    for (size_t k = 0; k < lattice.dimensions; k++) {
        if (!find_nodes(&lattice, k) || !make_axis(&lattice, k))
            return false;
        nodes *= (double)lattice.count[k];
    }
    if (nodes > SPARSEST * (double)meaning->table->rows)
        return refuse_scattered(&lattice);
    for (enum quantity q = QUANTITY_B; q < QUANTITIES; q++) {
        size_t cells = 0;
        if (!meaning->quantity[q].present)
            continue;
        if (!spline_create(setup, &splines[q], lattice.axis, lattice.dimensions,
                           q == QUANTITY_U ? 1 : 3) ||
            !place_rows(&lattice, &meaning->quantity[q], setup->value(setup, "scale")->real,
                        &splines[q]))
            return false;
        mirror(&lattice, &splines[q]);
        if (!spline_fit(setup, &splines[q], &cells))
            return false;
        if (!cells)
            return refuse_scattered(&lattice);
    }
    if (nodes > (double)meaning->table->rows)
        setup->note(
            setup,
            "%s has rows for %zu of its grid's %.0f nodes; the others are outside the domain",
            header->names.text->path, meaning->table->rows, nodes);
    return true;
}
