/* Reads maps, numbers with units, vectors and words from nodes. */
#include "document/reader.h"

#include "base/names.h"
#include "base/number.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

bool read_refuse(const struct reader *reader, const struct node *node, const char *name,
                 const char *wanted)
{
    error_set(reader->error, LARMOR_BAD_INPUT, node->place, "\"%s\" is ", name);
    if (node->kind == NODE_SCALAR)
        error_append(reader->error, "\"%.60s\"", node->text);
    else if (node->kind == NODE_LIST)
        error_append(reader->error, "a list of %u", node->count);
    else
        error_append(reader->error, node->kind == NODE_MAP ? "a map" : "empty");
    error_append(reader->error, "; it must be %s", wanted);
    return false;
}

static bool refuse_key(const struct reader *reader, const struct node *map, size_t i,
                       const char *name, const char *const *keys, size_t count)
{
    const struct node *key = node_key(map, i);
    const bool bare = node_value(map, i)->kind == NODE_NULL;
    error_set(reader->error, LARMOR_BAD_INPUT, key->place, "unknown key \"%.60s\" in %s", key->text,
              name);
    if (bare && i > 0 && strspn(key->text, DIGITS) > 0)
        error_append(reader->error, "; a comma inside braces ends the value, so write numbers with "
                                    "a decimal point and no thousands separators");
    else if (bare && strchr(key->text, ':'))
        error_append(reader->error, "; put a space after the colon");
    else if (bare && i > 0 && strchr(node_value(map, i - 1)->text, '('))
        error_append(reader->error, "; a comma inside braces ends the value, so put the text "
                                    "before it in quotes");
    else
        name_suggest(reader->error, key->text, keys, count);
    return false;
}

bool read_keys(const struct reader *reader, const struct node *map, const char *name,
               const char *const *keys, size_t count, const struct node **found)
{
    for (size_t k = 0; k < count; k++)
        found[k] = NULL;
    if (!map)
        return true;
    if (map->kind != NODE_MAP) {
        read_refuse(reader, map, name, "a map of \"key: value\", with keys from:");
        for (size_t k = 0; k < count; k++)
            error_append(reader->error, "%s %s", k ? "," : "", keys[k]);
        return false;
    }
    for (size_t i = 0; i < map->count; i++) {
        const struct node *key = node_key(map, i);
        const size_t k = name_find(key->text, keys, count);
        if (k == count)
            return refuse_key(reader, map, i, name, keys, count);
        if (found[k] && i < map->own)
            return error_input(reader->error, key->place,
                               "key \"%s\" is repeated in %s (see line %u); keep only one", keys[k],
                               name, found[k]->place.line);
        if (!found[k])
            found[k] = node_value(map, i);
    }
    for (size_t k = 0; k < count; k++)
        if (found[k] && found[k]->kind == NODE_NULL)
            found[k] = NULL;
    return true;
}

bool read_named(const struct reader *reader, const struct node *map, const char *name,
                const char *wanted, struct named_nodes *named)
{
    *named = (struct named_nodes){0};
    if (!map)
        return true;
    if (map->kind != NODE_MAP)
        return read_refuse(reader, map, name, wanted);
    named->names = arena_array(reader->arena, map->count, sizeof *named->names, reader->error);
    named->keys =
        arena_array(reader->arena, map->count, 2 * sizeof(const struct node *), reader->error);
    if (!named->names || !named->keys)
        return false;
    named->values = named->keys + map->count;
    for (size_t i = 0; i < map->count; i++) {
        const struct node *key = node_key(map, i);
        if (name_find_exactly(key->text, named->names, named->count) == named->count) {
            named->names[named->count] = key->text;
            named->keys[named->count] = key;
            named->values[named->count++] = node_value(map, i);
        } else if (i < map->own) {
            return error_input(reader->error, key->place,
                               "key \"%.60s\" is repeated; keep only one", key->text);
        }
    }
    return true;
}

bool read_one_of(const struct reader *reader, const struct node *map, const char *name,
                 const char *const *keys, size_t count, size_t *which, const struct node **value)
{
    const struct node **found =
        arena_array(reader->arena, count, sizeof(const struct node *), reader->error);
    if (!found || !read_keys(reader, map, name, keys, count, found))
        return false;
    size_t given = 0;
    for (size_t k = 0; k < count; k++) {
        if (found[k]) {
            given++;
            *which = k;
            *value = found[k];
        }
    }
    if (given == 1)
        return true;
    error_set(reader->error, LARMOR_BAD_INPUT, map->place, "\"%s\" has %zu entries", name, given);
    for (size_t k = 0; k < count; k++)
        error_append(reader->error, "%s%s", k ? ", " : "; give exactly one of: ", keys[k]);
    return false;
}

bool read_either(const struct reader *reader, const char *const *keys, const struct node **found,
                 size_t first, size_t second)
{
    if (!found[first] || !found[second])
        return true;
    if (!found[first]->place.line == !found[second]->place.line) /* the command line has no lines */
        return error_input(reader->error, found[second]->place,
                           "both \"%s\" and \"%s\" are given; keep one", keys[first], keys[second]);
    found[found[first]->place.line ? first : second] = NULL;
    return true;
}

bool read_require(const struct reader *reader, const struct node *map, const char *name,
                  const struct node *value, const char *example)
{
    return value || error_input(reader->error, map->place, "%s lacks \"%.*s\"; add it, as in %s",
                                name, (int)strcspn(example, ":"), example, example);
}

/* Whether a unit begins with an angle, as rad/s does. */
static bool is_angular(const char *text)
{
    struct unit first;
    return *text != '1' && unit_parse(text, strcspn(text, " */."), &first) == UNIT_KNOWN &&
           unit_measures(&first, "rad");
}

static bool apply_unit(const struct reader *reader, const struct node *node, const char *name,
                       const char *wanted, const char *text, double *value)
{
    if (*text == ',')
        return read_refuse(reader, node, name,
                           "a number with a decimal point and no thousands separator: a comma "
                           "could be either");
    struct unit unit;
    const bool exavolts = wanted && strcmp(wanted, "V") == 0 && strcmp(text, "EV") == 0;
    const char *spelt = exavolts ? "Evolt" : text;
    const enum unit_result result = unit_parse(spelt, strlen(spelt), &unit);
    const bool angle = result == UNIT_KNOWN && unit_measures(&unit, "rad");
    if (!wanted || (strchr(DIGITS, *text) && text[1] != '/') ||
        (!reader->si && result != UNIT_KNOWN))
        return read_refuse(reader, node, name, "a plain number, such as 0.5 or 1e-3");
    if (!reader->si && !angle)
        return read_refuse(reader, node, name, "a plain number, unless you add \"units: si\"");
    if (result == UNIT_AMBIGUOUS)
        return read_refuse(reader, node, name,
                           "written with the unit's own letter case, which tells MeV from meV");
    /* With no dimension to check against, the letter case must be right, or H (henry) would be read
     * as h (hour). */
    const bool any = *wanted == '*';
    if (result == UNIT_KNOWN && (any ? !unit.recased : unit_measures(&unit, wanted))) {
        /* Where Hz is wanted, it counts cycles. */
        *value = unit_apply(&unit, *value) /
                 (strcmp(wanted, "Hz") == 0 && is_angular(text) ? 2 * M_PI : 1);
        return isfinite(*value) || read_refuse(reader, node, name, "a finite number");
    }
    read_refuse(reader, node, name, "in ");
    error_append(reader->error, "%s%s, and \"%.40s\" %s", any ? "a known unit" : wanted,
                 any ? "" : " or a unit of the same dimension", text,
                 result == UNIT_KNOWN && !any ? "has another" : "is unknown");
    return false;
}

bool read_real(const struct reader *reader, const struct node *node, const char *name,
               const char *unit, double *value)
{
    if (!node)
        return true;
    const char *text = node->text + strspn(node->text, " ");
    const char *end = number_scan(text, '.', value);
    if (number_is_nan(text, strlen(text)) || number_is_infinity(text, strlen(text)) ||
        (end && !isfinite(*value)))
        return read_refuse(reader, node, name, "a finite number");
    if (!end)
        return read_refuse(reader, node, name, "a number");
    end += strspn(end, " ");
    if (*end && !apply_unit(reader, node, name, unit, end, value))
        return false;
    if (reader->observe)
        reader->observe(reader->observer, node, value, unit);
    return true;
}

bool read_not_negative(const struct reader *reader, const struct node *node, const char *name,
                       const char *unit, double *value)
{
    return !node || (read_real(reader, node, name, unit, value) &&
                     (*value >= 0 || read_refuse(reader, node, name, "zero or more")));
}

const char *unit_written(const struct node *number)
{
    double value = 0;
    const char *end = number_scan(number->text + strspn(number->text, " "), '.', &value);
    end = end ? end + strspn(end, " ") : NULL;
    return end && *end ? end : NULL;
}

bool is_bare_whole_number(const struct node *node)
{
    return node && !node->text[strspn(node->text, "+-" DIGITS)] && strpbrk(node->text, "123456789");
}

bool read_angle(const struct reader *reader, const struct node *node, const char *name, int least,
                int most, double *angle)
{
    if (!read_real(reader, node, name, "rad", angle))
        return false;
    if (is_bare_whole_number(node))
        return read_refuse(reader, node, name,
                           "given with deg or rad, since a bare number is in radians");
    const double degrees = *angle / (M_PI / 180);
    if (!node || (degrees >= least - 1e-12 && degrees <= most + 1e-12))
        return true;
    read_refuse(reader, node, name, "");
    error_append(reader->error, "from %d to %d deg; a bare number is in radians", least, most);
    return false;
}

bool read_only_in_si(const struct reader *reader, const struct node *node, const char *name)
{
    return !node || reader->si ||
           error_input(reader->error, node->place,
                       "\"%s\" has no meaning in normalized units; add \"units: si\"", name);
}

bool read_positive(const struct reader *reader, const struct node *node, const char *name,
                   const char *unit, double *value)
{
    return !node || (read_real(reader, node, name, unit, value) &&
                     (*value > 0 || read_refuse(reader, node, name, "a positive number")));
}

bool read_commas(const struct reader *reader, const struct node *list, const char *name)
{
    size_t tight = 0;
    bool spaced = false;
    for (size_t i = 0; !list->edited && i < list->count; i++) {
        const struct node *item = list->items[i];
        if (item->kind != NODE_SCALAR || item->quoted || strchr(item->text, '.') ||
            item->place.source != list->place.source)
            return true;
        if (i == 0)
            continue;
        const struct node *before = list->items[i - 1];
        if (item->place.line != before->place.line ||
            item->place.column != before->place.column + strlen(before->text) + 1)
            spaced = true;
        else if (!tight && strspn(item->text, DIGITS) > 0 && *before->text &&
                 strchr(DIGITS, before->text[strlen(before->text) - 1]))
            tight = i;
    }
    return !tight || !spaced ||
           error_input(reader->error, list->items[tight - 1]->place,
                       "\"%.30s,%.30s\" in \"%s\" could be one number with a decimal comma, or "
                       "two; write a decimal point, or a space after every comma",
                       list->items[tight - 1]->text, list->items[tight]->text, name);
}

bool read_reals(const struct reader *reader, const struct node *node, const char *name,
                const char *unit, double *values)
{
    if (node->kind != NODE_LIST || !node->count)
        return read_refuse(reader, node, name, "a list of numbers in brackets");
    for (size_t i = 0; i < node->count; i++)
        if (!read_real(reader, node->items[i], name, unit, &values[i]))
            return false;
    return read_commas(reader, node, name);
}

bool read_pairs(const struct reader *reader, const struct node *const *lists,
                const char *const *names, const char *unit, struct table *table)
{
    const size_t count = lists[0]->count;
    if (lists[0]->kind == NODE_LIST && lists[1]->count != count) {
        read_refuse(reader, lists[1], names[1], "a list as long as ");
        error_append(reader->error, "\"%s\"", names[0]);
        return false;
    }
    double *rows = arena_array(reader->arena, 4 * count + 1, sizeof *rows, reader->error);
    if (!rows || !read_reals(reader, lists[0], names[0], unit, rows + 2 * count) ||
        !read_reals(reader, lists[1], names[1], unit, rows + 3 * count))
        return false;
    for (size_t n = 0; n < 2 * count; n++)
        rows[n] = rows[(2 + n % 2) * count + n / 2];
    *table = (struct table){count, 2, .values = rows};
    return true;
}

bool read_vector(const struct reader *reader, const struct node *node, const char *name,
                 const char *unit, double *vector)
{
    if (!node)
        return true;
    if (node->kind == NODE_LIST && node->count == 3)
        return read_reals(reader, node, name, unit, vector);
    return (node->kind != NODE_LIST || read_commas(reader, node, name)) &&
           read_refuse(
               reader, node, name,
               "three numbers with decimal points and commas between them, as in [0, 1, 0.5]");
}

bool read_corners(const struct reader *reader, const struct node *node, const char *name,
                  const char *unit, double *low, double *high)
{
    static const char *const keys[] = {"min", "max"};
    const struct node *found[COUNT_OF(keys)];
    if (!read_keys(reader, node, name, keys, COUNT_OF(keys), found) ||
        !read_require(reader, node, name, found[0], "min: [0, 0, 0]") ||
        !read_require(reader, node, name, found[1], "max: [1, 1, 1]") ||
        !read_vector(reader, found[0], "min", unit, low) ||
        !read_vector(reader, found[1], "max", unit, high))
        return false;
    for (int k = 0; k < 3; k++)
        if (high[k] < low[k])
            return read_refuse(reader, found[1]->items[k], "max", "at least \"min\"");
    return true;
}

static double length_of(const double *vector)
{
    return hypot(hypot(vector[0], vector[1]), vector[2]);
}

bool read_direction(const struct reader *reader, const struct node *node, const char *name,
                    double *vector)
{
    static const char *const axes[] = {"x", "y", "z"};
    if (!node)
        return true;
    const bool reversed = *node->text == '-';
    const size_t axis = name_find(node->text + reversed, axes, 3);
    for (size_t k = 0; k < 3; k++)
        vector[k] = k != axis ? 0 : reversed ? -1 : 1;
    if (axis == 3 && !read_vector(reader, node, name, NULL, vector))
        return false;
    return (length_of(vector) > 0 && isfinite(length_of(vector))) ||
           error_input(reader->error, node->place,
                       "\"%s\" has no direction; give a vector such as [0, 0, 1]", name);
}

void direction_normalise(double *vector)
{
    const double length = length_of(vector);
    for (size_t k = 0; k < 3; k++)
        vector[k] /= length;
}

bool read_unit_vector(const struct reader *reader, const struct node *node, const char *name,
                      double *vector)
{
    if (!read_direction(reader, node, name, vector))
        return false;
    if (node)
        direction_normalise(vector);
    return true;
}

bool read_integer(const struct reader *reader, const struct node *node, const char *name,
                  int64_t least, int64_t most, int64_t *value)
{
    if (!node)
        return true;
    char *end = NULL;
    errno = 0;
    *value = strtoll(node->text, &end, 10);
    bool fits = errno == 0;
    if (*end || end == node->text) { /* such as 1e5 */
        double real = 0;
        if (!read_real(reader, node, name, NULL, &real))
            return false;
        if (real != floor(real))
            return read_refuse(reader, node, name, "a whole number");
        fits = fabs(real) < 0x1p63;
        *value = fits ? (int64_t)real : 0;
    }
    if (fits && *value >= least && *value <= most)
        return true;
    read_refuse(reader, node, name, "a whole number");
    error_append(reader->error, " from %" PRId64 " to %" PRId64, least, most);
    return false;
}

bool read_boolean(const struct reader *reader, const struct node *node, const char *name,
                  bool *value)
{
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on"};
    if (!node)
        return true;
    const size_t which = name_find(node->text, words, COUNT_OF(words));
    *value = which % 2;
    return which < COUNT_OF(words) || read_refuse(reader, node, name, "true or false");
}

bool read_text(const struct reader *reader, const struct node *node, const char *name,
               const char **text)
{
    if (!node)
        return true;
    *text = node->text;
    return *node->text || read_refuse(reader, node, name, "some text");
}

bool read_choice(const struct reader *reader, const struct node *node, const char *name,
                 const char *const *choices, size_t count, size_t *which)
{
    const char *text = NULL;
    if (!node)
        return true;
    if (!read_text(reader, node, name, &text))
        return false;
    *which = name_find(text, choices, count);
    if (*which < count)
        return true;
    error_set(reader->error, LARMOR_BAD_INPUT, node->place, "\"%s\" cannot be \"%.60s\"", name,
              text);
    name_suggest(reader->error, text, choices, count);
    return false;
}

bool read_input_path(const struct reader *reader, const struct node *node, const char *name,
                     const char **path)
{
    if (!node)
        return true;
    if (!read_text(reader, node, name, path))
        return false;
    if (**path != '/' && !text_is_standard_input(*path) &&
        !memory_table_find(reader->host.tables, *path))
        *path = arena_format(reader->arena, reader->error, "%s%s", reader->folder, *path);
    return *path;
}
