/* Parses a column's label into its name and its unit. */
#include "base/labels.h"

#include "base/units.h"

#include <string.h>

enum {
    LONGEST = 80 /* of a name that ends in a unit, and of what brackets hold */
};

static struct cell trimmed(const char *from, const char *to)
{
    while (from < to && strchr(" \t\"'", *from))
        from++;
    while (to > from && strchr(" \t\"'", to[-1]))
        to--;
    return (struct cell){from, (size_t)(to - from)};
}

/* The bracket that closes the one at `at`; NULL if there is not such a pair. */
static const char *closing_bracket(const char *at)
{
    if (*at != '[' && *at != '(')
        return NULL;
    int depth = 0;
    for (const char *c = at; *c && *c != '\n' && c < at + LONGEST; c++) {
        depth += (*c == '[' || *c == '(') - (*c == ']' || *c == ')');
        if (!depth)
            return c;
    }
    return NULL;
}

static bool ends_line(const char *at)
{
    return !*at || *at == '\n' || (*at == ' ' && at[1] == '#' && at[2] == ' ');
}

static bool is_space_delimiter(char delimiter)
{
    return delimiter == ' ' || delimiter == '2';
}

/* Whether the label that starts at `start` ends at `at`. With `takes_unit`, a space before a unit
 * does not end the label, as in "x [mm]" and "x / mm". */
static bool ends_label(const char *start, const char *at, char delimiter, bool takes_unit)
{
    if (!is_space_delimiter(delimiter) || (*at != ' ' && *at != '\t'))
        return (*at == delimiter && !is_space_delimiter(delimiter)) || ends_line(at);
    const char *next = at + strspn(at, " \t");
    if (takes_unit && !closing_bracket(start) &&
        (closing_bracket(next) || *next == '@' || (*next == '/' && next[1] == ' ') ||
         (at - start > 2 && at[-1] == '/' && at[-2] == ' ')))
        return false;
    return delimiter == ' ' || *at == '\t' || next > at + 1 || at[-1] == ')' || at[-1] == ']' ||
           ends_line(at);
}

/* Skips COMSOL's "@ a=1, b=2 Hz", up to the next column. */
static const char *skip_parameters(const char *at, char delimiter)
{
    for (at++; *at && *at != '\n'; at++) {
        if (*at != (is_space_delimiter(delimiter) ? ' ' : delimiter) || at[-1] == '@')
            continue;
        const char *word = at + 1 + (at[1] == ' ');
        const char *after = word + strcspn(word, "= ,;\t\n([@");
        if (*after != '=' && (*at != ' ' || at[1] == ' ' || (*after == ' ' && after[1] == '(')))
            break;
    }
    return at;
}

/* Whether the text up to `end` has a factor: a power of ten such as 1e13 or 10^13, or a number in
 * brackets of its own. An index or an argument, as in B(1), Bz(r=1e-3) and x (run 12), is none. */
static bool has_factor(const char *from, const char *end)
{
    for (const char *at = from + 1; at < end; at++) {
        if (*at == '=' || *at == ',')
            at += strcspn(at, ")]\n");
        const size_t digits = strspn(at, ".0123456789");
        if (!digits)
            continue;
        const char *after = at + digits;
        const char *before = at - 1;
        while (before > from &&
               strchr(" xX*/-\xc3\x97", *before)) /* the last is the sign "times" */
            before--;
        /* Superscript digits begin with one of these two bytes. */
        const bool raised =
            *after && strchr("^*\xc2\xe2", *after) && strncmp(at, "10", digits) == 0;
        const bool scientific =
            *after && strchr("eEdD", *after) && strspn(after + 1, "+-0123456789");
        if (raised || scientific ||
            (digits > 1 && strchr("[()]", *before) && strchr("[()]", after[strspn(after, " ")])))
            return true;
        at = after - 1;
    }
    return false;
}

/* Returns the label's end, where its delimiter is. */
static const char *scan_label(const char *start, char delimiter, bool takes_unit,
                              struct label *label)
{
    const char *quote = *start == '"' || *start == '\'' ? cells_closing_quote(start) : NULL;
    const char *bracket = NULL;
    const char *opened = NULL;
    const char *closed = NULL;
    const char *parameters = NULL;
    const char *at = start;
    label->unit = (struct cell){"", 0};
    while (at < (quote ? quote : start) || !ends_label(start, at, delimiter, takes_unit)) {
        const char *closing = parameters ? NULL : closing_bracket(at);
        if (closing) {
            bracket = bracket ? bracket : at;
            label->unit = trimmed(at + 1, closing);
            opened = at;
            at = closing;
            closed = closing;
        } else if (*at == '@' && !parameters) {
            parameters = at;
            at = quote && at < quote ? at : skip_parameters(at, delimiter) - 1;
        } else if (*at == ' ' || *at == '\t') {
            at += is_space_delimiter(delimiter) ? strspn(at, " \t") - 1 : 0;
        }
        at++;
    }
    label->whole = trimmed(start, parameters ? parameters : at);
    const char *end = label->whole.text + label->whole.length;
    /* A factor beside the unit, as in "[m/s] x1e6" or "[1e6] [m/s]", belongs to it, and leaves it
     * unknown. */
    if (closed && closed < end &&
        (strcspn(closed, "0123456789") < (size_t)(end - closed) || has_factor(bracket, opened)))
        label->unit = trimmed(bracket, end);
    label->name = bracket ? trimmed(start, bracket) : label->whole;
    return at;
}

static void split(const char *line, char delimiter, bool takes_unit, struct labels *labels)
{
    const char *comment = line_comment(line);
    labels->count = 0;
    size_t seen = 0;
    for (const char *at = comment ? comment : line; seen < LIMIT_COLUMNS; at++) {
        at += strspn(at, delimiter == '\t' ? " " : " \t");
        at = scan_label(at, delimiter, takes_unit, &labels->label[seen]);
        if (labels->label[seen++].whole.length)
            labels->count = seen;
        if (ends_line(at))
            return;
    }
    labels->count += labels->count == LIMIT_COLUMNS;
}

static bool is_unit(struct cell text)
{
    struct unit unit;
    return text.length < LONGEST && unit_parse(text.text, text.length, &unit) != UNIT_UNKNOWN;
}

bool label_has_known_unit(const struct label *label)
{
    return is_unit(label->unit);
}

static bool is_taken(const struct labels *labels, struct cell name)
{
    for (size_t k = 0; k < labels->count && k < LIMIT_COLUMNS; k++)
        if (cells_match(name, labels->label[k].name))
            return true;
    return false;
}

static bool is_recent_unit(struct cell text)
{
    struct unit unit;
    return unit_parse(text.text, text.length, &unit) == UNIT_KNOWN && unit.recent;
}

/* Splits a name such as x_mm into a name and a unit. The name stays whole if the shorter one is
 * another column's (x_c beside x), if it is a dotted path (field.constants.L_m), or if release
 * 1.1.0 did not know the unit (v_bar). */
static void find_unit_in_name(const struct labels *labels, struct label *label)
{
    const char *const start = label->name.text;
    const char *const end = start + label->name.length;
    if (label->unit.length || end - start > LONGEST || memchr(start, '.', label->name.length))
        return;
    for (const char *cut = start + 1; cut < end; cut++) {
        const bool worded = end - cut > 4 && strncmp(cut, " in ", 4) == 0;
        const struct cell unit = trimmed(cut + (worded ? 4 : 1), end);
        if (strchr("_/ ", *cut) && *unit.text != '/' && is_unit(unit) && !is_recent_unit(unit)) {
            if (!is_taken(labels, trimmed(start, cut)))
                *label = (struct label){label->whole, trimmed(start, cut), unit};
            return;
        }
    }
}

void labels_split(const char *line, char delimiter, struct labels *labels)
{
    split(line, delimiter, true, labels);
    for (size_t k = 0; k < labels->count && k < LIMIT_COLUMNS; k++)
        find_unit_in_name(labels, &labels->label[k]);
}

void labels_split_units(const char *line, char delimiter, struct labels *labels)
{
    split(line, delimiter, false, labels);
    for (size_t k = 0; k < labels->count && k < LIMIT_COLUMNS; k++) {
        struct label *label = &labels->label[k];
        if (label->name.length)
            label->unit = label->whole;
    }
}
