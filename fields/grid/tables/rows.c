/* Finds a map's grid from its coordinates, and puts each row on its node. */
#include "rows.h"

#include "../../shared/constants.h"

#include <stdio.h>
#include <stdlib.h>

#define SPARSEST 50 /* with more nodes than this for each row, the rows are no grid */

/* The axes, in the file's units. */
struct placing {
    const struct header *header;
    const struct meaning *meaning;
    const larmor_setup *setup;
    double *node[3];
    size_t count[3];
};

static struct cursor at_row(const struct placing *placing, size_t row)
{
    return (struct cursor){placing->setup, placing->meaning->text,
                           placing->meaning->table->lines[row]};
}

static double coordinate(const struct placing *placing, size_t row, size_t k)
{
    const struct axis *given = placing->header->axis;
    if (placing->header->declared == DECLARED_ORDER && given[k].count)
        return axis_node(&given[k], k ? row / given->count : row % given->count);
    return meaning_value(placing->meaning, row, placing->meaning->position.slot[k]) + 0;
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

static bool find_nodes(struct placing *placing, size_t k)
{
    enum {
        REMEMBERED = 4096
    }; /* a hash table of this size drops nearly all repeats before the sort */
    const size_t rows = placing->meaning->table->rows;
    double *values = placing->node[k] =
        placing->setup->borrow(placing->setup, rows * sizeof *values);
    if (!values)
        return false;
    double recent[REMEMBERED];
    for (size_t i = 0; i < REMEMBERED; i++)
        recent[i] = (double)NAN;
    size_t count = 0;
    for (size_t row = 0; row < rows; row++) {
        const double x = coordinate(placing, row, k);
        const struct cursor line = at_row(placing, row);
        if (isnan(x))
            return CURSOR_REFUSE(&line, "this row lacks a coordinate; complete it, or remove it");
        const uint64_t bits = larmor_bits(x);
        double *slot = &recent[(bits ^ bits >> 32) * UINT64_C(0x9e3779b97f4a7c15) >> 52];
        if (*slot != x)
            values[count++] = *slot = x;
    }
    placing->count[k] = merge_near(values, count);
    return true;
}

static bool take_declared_nodes(struct placing *placing, size_t k)
{
    const struct axis *axis = &placing->header->axis[k];
    placing->count[k] = axis->count;
    placing->node[k] = placing->setup->borrow(placing->setup, axis->count * sizeof(double));
    for (size_t i = 0; placing->node[k] && i < axis->count; i++)
        placing->node[k][i] = axis_node(axis, i);
    return placing->node[k];
}

/* BDSIM itself takes the nodes from the header, so the rows must agree with it. */
static bool check_declared_range(const struct placing *placing, size_t k)
{
    const struct header *header = placing->header;
    const struct axis *axis = &header->axis[k];
    const size_t count = placing->count[k];
    const double low = placing->node[k][0];
    const double high = placing->node[k][count - 1];
    const double slack = 1e-4 * (high - low);
    const struct cursor line = {placing->setup, header->names.text, header->promise};
    if (count < axis->count ||
        (count > 1 && !(fabs(low - axis->low) <= slack && fabs(high - axis->high) <= slack)))
        return CURSOR_REFUSE(
            &line,
            "the header has %zu values of %s from %g to %g, but the rows have %zu from %g to %g; "
            "correct it, or restore the file if it is cut short",
            axis->count, direction_name(false, k), axis->low, axis->high, count, low, high);
    if (count > 1 && count != axis->count)
        placing->setup->warn(placing->setup,
                             "the header of %s has %zu values of %s, but its rows have %zu, which "
                             "are used; correct it [map-header]",
                             line.text->path, axis->count, direction_name(false, k), count);
    return true;
}

/* Angles that go past a full turn in radians are in degrees. */
static bool find_angle_unit(const struct placing *placing, double *factor)
{
    const double *node = placing->node[1];
    const double last = node[placing->count[1] - 1];
    if (*factor > 0)
        return true;
    *factor = PI / 180;
    if (fmax(last, -node[0]) > 2.1 * PI) {
        placing->setup->note(placing->setup, "the angles in %s are taken as degrees",
                             placing->meaning->text->path);
        return true;
    }
    const struct reading *B = &placing->meaning->quantity[QUANTITY_B];
    const struct reading *E = &placing->meaning->quantity[QUANTITY_E];
    return (placing->count[1] == 1 &&
            (last == 0 || (B->round == B->present && E->round == E->present))) ||
           CURSOR_REFUSE(&placing->header->names,
                         "the angle may be in degrees or in radians; write its unit in "
                         "\"columns\", as in \"r phi[rad] z Br Bphi Bz\"");
}

static bool make_axis(struct placing *placing, size_t k, struct lattice *lattice)
{
    const struct header *header = placing->header;
    const bool declared = header->declared == DECLARED_NODES && header->axis[k].count;
    double factor = placing->meaning->position.factor[k];
    if (!(declared ? take_declared_nodes(placing, k) : find_nodes(placing, k)) ||
        (header->declared == DECLARED_RANGE && !check_declared_range(placing, k)) ||
        (lattice->round && k == 1 && !find_angle_unit(placing, &factor)))
        return false;
    const size_t count = lattice->count[k] = placing->count[k];
    const double *found = placing->node[k];
    const struct axis even = {count, NULL, found[0], found[count - 1]};
    bool rounded = header->declared == DECLARED_EVEN && count > 2;
    for (size_t i = 0; rounded && i < count; i++)
        rounded = fabs(found[i] - axis_node(&even, i)) < 0.05 * (found[1] - found[0]);
    double *node = placing->setup->borrow(placing->setup, count * sizeof *node);
    for (size_t i = 0; node && i < count; i++)
        node[i] = factor * (rounded ? axis_node(&even, i) : found[i]);
    lattice->node[k] = node;
    return node;
}

/* Finds the node of a row. On entry `index` is the previous row's node, which is usually close. */
static bool find_place(const struct placing *placing, size_t row, size_t *index)
{
    const struct header *header = placing->header;
    for (size_t k = 0; k < 3; k++) {
        const double *node = placing->node[k];
        const bool declared = header->declared == DECLARED_NODES && header->axis[k].count;
        const double slack = declared ? fmin(header->slack, (node[1] - node[0]) / 3) : 0;
        const double x = coordinate(placing, row, k) + slack;
        const bool near =
            index[k] + 2 < placing->count[k] && node[index[k]] <= x && x < node[index[k] + 2];
        size_t i = near ? index[k] : 0;
        for (size_t span = near ? 2 : placing->count[k]; span > 1; span -= span / 2)
            i += node[i + span / 2] <= x ? span / 2 : 0;
        index[k] = i;
        const struct cursor line = at_row(placing, row);
        if (declared && !(fabs(x - slack - node[i]) <= slack))
            return CURSOR_REFUSE(&line,
                                 "this row is not on the header's grid, whose %s runs from %g to "
                                 "%g in steps of %g; correct one of them",
                                 direction_name(placing->meaning->position.round, k), node[0],
                                 header->axis[k].high, node[1] - node[0]);
    }
    return true;
}

static void read_values(const struct placing *placing, const struct lattice *lattice, size_t row,
                        double scale, double angle, double *value)
{
    const struct meaning *meaning = placing->meaning;
    const struct reading *reading =
        &(lattice->imaginary ? meaning->imaginary : meaning->quantity)[lattice->quantity];
    for (size_t c = 0; c < 3; c++)
        value[c] = reading->slot[c] == NO_SLOT
                       ? 0
                       : scale * reading->factor[c] *
                             meaning_value(placing->meaning, row, reading->slot[c]);
    if (lattice->round && !reading->round && lattice->quantity != QUANTITY_U) {
        const double radial = value[0] * cos(angle) + value[1] * sin(angle);
        value[1] = value[1] * cos(angle) - value[0] * sin(angle);
        value[0] = radial;
    }
}

static bool place_rows(const struct placing *placing, const struct lattice *lattice)
{
    const double scale = lattice->quantity == QUANTITY_FLOW
                             ? 1
                             : placing->setup->value(placing->setup, "scale")->real;
    const size_t components = lattice_components(lattice);
    for (size_t node = 0, nodes = lattice_nodes(lattice); node < nodes; node++)
        *lattice_at(lattice, node) = (double)NAN;
    size_t index[3] = {0};
    for (size_t row = 0; row < placing->meaning->table->rows; row++) {
        if (!find_place(placing, row, index))
            return false;
        double *kept = lattice_at(
            lattice, index[0] + lattice->count[0] * (index[1] + lattice->count[1] * index[2]));
        const bool repeated = !isnan(*kept);
        const struct cursor line = at_row(placing, row);
        double value[3];
        read_values(placing, lattice, row, scale, lattice->node[1][index[1]], value);
        for (size_t c = 0; c < components; c++) {
            if (repeated && fabs(value[c] - kept[c]) > 1e-6 * fabs(value[c]))
                return CURSOR_REFUSE(
                    &line,
                    "an earlier row has this point too, with another value; export one "
                    "solution at one time, name all its coordinates, and give them enough digits");
            if (!repeated || !isnan(value[c]))
                kept[c] = value[c];
        }
    }
    return true;
}

static void clear_missing(const struct lattice *lattice)
{
    for (size_t node = 0, nodes = lattice_nodes(lattice); node < nodes; node++)
        if (isnan(*lattice_at(lattice, node)))
            memset(lattice_at(lattice, node), 0, lattice_components(lattice) * sizeof(double));
}

static bool is_empty(const struct meaning *meaning, size_t slot)
{
    size_t row = 0;
    while (row < meaning->table->rows && isnan(meaning_value(meaning, row, slot)))
        row++;
    return row == meaning->table->rows;
}

/* Finds a component of a field that has a column, but no value in any row. */
static bool explain_empty_column(const struct meaning *meaning, char *text, size_t size)
{
    for (size_t n = 0; n < (size_t)2 * QUANTITIES; n++) {
        const enum quantity q = (enum quantity)(n / 2);
        const struct reading *reading = &(n % 2 ? meaning->imaginary : meaning->quantity)[q];
        for (size_t c = 0; reading->present && c < 3; c++) {
            if (!is_empty(meaning, reading->slot[c]))
                continue;
            (void)snprintf(text, size,
                           "no row has a value of %s%s%s, so the field is known nowhere; fill that "
                           "column, with zeros if there is no such part",
                           n % 2 ? "the imaginary part of " : "", quantity_name(q),
                           q == QUANTITY_U ? "" : direction_name(reading->round, c));
            return true;
        }
    }
    return false;
}

static bool explain_scatter(const struct header *header, const struct meaning *meaning,
                            const struct lattice *axes, struct content *content)
{
    enum {
        LONGEST = 400
    };
    char *text = header->names.setup->borrow(header->names.setup, LONGEST);
    content->first_row =
        (struct cursor){header->names.setup, meaning->text, meaning->table->lines[0]};
    content->if_no_cells = text;
    if (!text || explain_empty_column(meaning, text, LONGEST))
        return text;
    if (header->declared == DECLARED_NODES)
        (void)snprintf(
            text, LONGEST,
            "these %zu rows are too few for the header's grid; restore the file if it is cut short",
            meaning->table->rows);
    else
        (void)snprintf(
            text, LONGEST,
            "these %zu rows are not on a grid: their coordinates take %zu, %zu and %zu values, "
            "and too few cells have a value at every corner; export on a regular grid, not on the "
            "nodes of a mesh",
            meaning->table->rows, axes->count[0], axes->count[1], axes->count[2]);
    return true;
}

bool rows_place(const struct header *header, const struct meaning *meaning, struct content *content)
{
    const larmor_setup *setup = header->names.setup;
    struct placing placing = {header, meaning, .setup = setup};
    struct lattice axes = {.round = meaning->position.round};
    const bool zero_filled = header->declared == DECLARED_NODES;
    double nodes = 1;
    for (size_t k = 0; k < 3; k++) {
        if (!make_axis(&placing, k, &axes))
            return false;
        nodes *= (double)axes.count[k];
    }
    if (!explain_scatter(header, meaning, &axes, content))
        return false;
    if (nodes > SPARSEST * (double)meaning->table->rows)
        return CURSOR_REFUSE(&content->first_row, "%s", content->if_no_cells);
    for (size_t n = 0; n < (size_t)2 * QUANTITIES; n++) {
        if (!(n % 2 ? meaning->imaginary : meaning->quantity)[n / 2].present)
            continue;
        struct lattice *part = &content->part[content->parts++];
        *part = axes;
        part->quantity = (enum quantity)(n / 2);
        part->imaginary = n % 2;
        if (!lattice_make_room(setup, part) || !place_rows(&placing, part))
            return false;
        if (zero_filled)
            clear_missing(part);
    }
    const bool doubtful = zero_filled || header->declared == DECLARED_RANGE;
    if (nodes > (double)meaning->table->rows)
        (doubtful ? setup->warn : setup->note)(
            setup, "%s has rows for %zu of its grid's %.0f nodes; the others %s%s",
            meaning->text->path, meaning->table->rows, nodes,
            zero_filled ? "have no field, as in G4beamline. Check that the file is whole"
                        : "are outside the domain",
            doubtful ? " [map-nodes-missing]" : "");
    return true;
}
