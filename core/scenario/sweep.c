/* Reads a sweep's values, and puts them into the scenario. */
#include "scenario/sweep.h"

#include "base/decimal.h"
#include "base/names.h"
#include "base/number.h"
#include "expression/dimension.h"
#include "scenario/scans.h"

#include <inttypes.h>

enum {
    /* Of a value between two ends, so that it is 0.3 and not 0.30000000000000004. */
    DIGITS_KEPT = 14
};

/* Rounds to DIGITS_KEPT decimal digits, counted from the leading digit of `size`. */
static double rounded(double value, double size)
{
    const int last = (int)fmax(floor(log10(size)), -290) + 1 - DIGITS_KEPT;
    char text[DECIMAL_SIZE];
    snprintf(text, sizeof text, "%" PRId64 "e%d", (int64_t)llround(value / pow(10, last)), last);
    (void)number_scan(text, '.', &value);
    return value;
}

/* The node of a range's value, as a user would write it for a single run: in the unit of the
 * ends. */
static const struct node *value_between(const struct reader *reader, const struct scan *scan,
                                        const struct node *const *ends, size_t index)
{
    if (index == 0 || index + 1 == scan->count)
        return ends[index > 0];
    const char *unit = unit_written(ends[unit_written(ends[1]) != NULL]);
    struct node *node = arena_array(reader->arena, 1, sizeof *node, reader->error);
    if (!node)
        return NULL;
    double one = 1;
    *node =
        (struct node){scan->place, NODE_SCALAR,
                      .text = arena_format(reader->arena, reader->error, "1 %s", unit ? unit : "")};
    if (!node->text || !read_real(reader, node, scan->name, "*", &one))
        return NULL;
    const double value = scan_value(scan, index) / one;
    const double size =
        scan->logarithmic ? fabs(value) : fmax(fabs(scan->from), fabs(scan->to)) / one;
    node->text =
        arena_format(reader->arena, reader->error, "%s%s%s", decimal_of(rounded(value, size)).text,
                     unit ? " " : "", unit ? unit : "");
    return node->text ? node : NULL;
}

/* Sets the unit of the sweep's column, in which all the values must agree. */
static bool take_unit(const struct reader *reader, const struct node *node, struct swept *swept)
{
    if (!unit_written(node))
        return true;
    const struct unit_name name = dimension_name(dimension_of_unit(unit_written(node)));
    const char *unit = strcmp(name.text, "1") == 0 ? "rad" : name.text;
    if (swept->unit)
        return strcmp(swept->unit, unit) == 0 ||
               read_refuse(reader, node, swept->path, "of the dimension of its other values");
    swept->unit = arena_text(reader->arena, unit, reader->error);
    return swept->unit;
}

static bool list_values(const struct reader *reader, const struct scan *scan,
                        const struct node *const *given, const struct node *pinned,
                        struct swept *swept)
{
    swept->written =
        arena_array(reader->arena, swept->count, sizeof(const struct node *), reader->error);
    double *values = arena_array(reader->arena, swept->count, sizeof *values, reader->error);
    swept->values = values;
    for (size_t i = 0; swept->written && values && i < swept->count; i++) {
        const struct node *node = pinned     ? pinned
                                  : given[1] ? value_between(reader, scan, given, i)
                                             : given[0]->items[i];
        swept->written[i] = node;
        if (!node || !read_real(reader, node, swept->path, "*", &values[i]) ||
            !take_unit(reader, node, swept))
            return false;
    }
    return swept->written && values;
}

static bool refuse_size(const struct reader *reader, struct place place, double size)
{
    return error_input(reader->error, place,
                       "the sweep makes %.6g runs, past the limit of %d; lower a \"count\"", size,
                       LIMIT_SWEEP);
}

/* A constant may have any dimension, so a wrong unit shows only against the number that is
 * replaced. */
static bool accept_unit(const struct reader *reader, const struct node *number,
                        const struct swept *swept)
{
    const char *written = number ? unit_written(number) : NULL;
    struct unit unit;
    if (!written || unit_parse(written, strlen(written), &unit) != UNIT_KNOWN ||
        (swept->unit ? unit_measures(&unit, swept->unit) : unit_apply(&unit, 1) == 1))
        return true;
    return error_input(
        reader->error, swept->written[0]->place,
        "the scenario has this number in %.40s, and these values have %s; write both "
        "in units of one dimension",
        written, swept->unit ? "another dimension" : "no unit");
}

/* If --set has given the number (its node then has no line), that value *pins* a sweep from the
 * file: it replaces all the sweep's values. */
static bool read_swept(const struct reader *reader, const struct node *root, const struct node *key,
                       const struct node *node, struct swept *swept)
{
    struct scan scan = {.name = key->text};
    const struct node *given[2];
    const struct node *number = NULL;
    *swept = (struct swept){key->text, .place = key->place};
    if (node->kind != NODE_MAP && node->kind != NODE_LIST)
        return read_refuse(reader, node, key->text,
                           "a list of values, or {from: 1, to: 2, count: 5}");
    if (!swept_follow_path(reader, root, swept, &number) ||
        !scan_read_alone(reader, node, &scan, given))
        return false;
    if (strlen(scan.name) > LIMIT_NAME || scan.name[strcspn(scan.name, ",\"/\n")])
        return error_input(reader->error, key->place,
                           "this path cannot be the name of a column; give the sweep a \"name\"");
    if (scan.count > LIMIT_SWEEP)
        return refuse_size(reader, node->place, (double)scan.count);
    const struct node *pinned = number && !number->place.line && key->place.line ? number : NULL;
    swept->name = scan.name;
    swept->count = pinned ? 1 : (size_t)scan.count;
    return list_values(reader, &scan, given, pinned, swept) && accept_unit(reader, number, swept);
}

/* Refuses two paths with one name, or to one number, where the later would overwrite the
 * earlier. */
static bool accept_paths(const struct reader *reader, const struct sweep *sweep)
{
    const struct node *root = sweep_apply(sweep, 0, reader->arena, reader->error);
    for (size_t k = 0; root && k < sweep->count; k++) {
        struct swept swept = sweep->swept[k];
        const struct node *number = NULL;
        bool repeated = false;
        if (!swept_follow_path(reader, root, &swept, &number))
            return false;
        for (size_t other = 0; other < k; other++)
            repeated |= name_equal(sweep->swept[other].name, swept.name);
        if (repeated || number != swept.written[0])
            return error_input(reader->error, swept.place,
                               "two of the sweep's paths have the same %s",
                               repeated ? "name; give each its own" : "number; keep only one");
    }
    return root;
}

bool sweep_read(const struct reader *reader, const struct node *root, const struct node *node,
                struct sweep *sweep)
{
    struct named_nodes paths;
    *sweep = (struct sweep){root, .combinations = 1};
    if (!node)
        return true;
    if (!read_named(reader, node, "sweep",
                    "a map, as in {field.epsilon: {from: 1, to: 2, count: 5}}", &paths))
        return false;
    double combinations = 1;
    for (size_t k = 0; k < paths.count; k++) {
        struct swept *swept = &sweep->swept[sweep->count];
        if (sweep->count++ == LIMIT_SWEPT)
            return error_input(reader->error, node->place,
                               "the sweep has %zu paths, past the limit of %d; give fewer",
                               paths.count, LIMIT_SWEPT);
        if (!read_swept(reader, root, paths.keys[k], paths.values[k], swept))
            return false;
        combinations *= (double)swept->count;
    }
    if (combinations > LIMIT_SWEEP)
        return refuse_size(reader, node->place, combinations);
    for (size_t k = sweep->count; k-- > 0;) {
        sweep->swept[k].stride = sweep->combinations;
        sweep->combinations *= sweep->swept[k].count;
    }
    return accept_paths(reader, sweep);
}

const struct node *sweep_apply(const struct sweep *sweep, size_t combination, struct arena *arena,
                               struct error *error)
{
    const struct node *root = sweep->root;
    for (const struct swept *one = sweep->swept; root && one < sweep->swept + sweep->count; one++)
        root = node_set(root, one->path, one->written[swept_index(one, combination)], arena, error);
    return root;
}

void sweep_print(FILE *out, const struct sweep *sweep, size_t combination)
{
    for (const struct swept *one = sweep->swept; one < sweep->swept + sweep->count; one++)
        fprintf(out, "%s%s = %s", one == sweep->swept ? "" : ", ", one->name,
                one->written[swept_index(one, combination)]->text);
}
