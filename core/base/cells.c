/* Finds the cells of a line, and tells rows from comments and prose. */
#include "base/cells.h"

#include "base/names.h"
#include "base/number.h"

#include <string.h>

static bool is_space(char c)
{
    return c == ' ' || c == '\t';
}

/* Whether the # at `at` starts a comment. A spreadsheet's error values start with # too, and a row
 * that has one must be refused, not skipped. Those of other languages, such as #WERT!, are known by
 * their capitals and by a number in the next cell. */
static bool starts_comment(const char *at)
{
    static const char *const errors[] = {"#DIV/0!", "#N/A",  "#NAME?",  "#NULL!",
                                         "#NUM!",   "#REF!", "#VALUE!", "#SPILL!"};
    if (*at != '#')
        return false;
    for (size_t k = 0; k < COUNT_OF(errors); k++)
        if (strncmp(at, errors[k], strlen(errors[k])) == 0)
            return false;
    const char *end = at + 1;
    while ((*end >= 'A' && *end <= 'Z') || (unsigned char)*end > 127 ||
           (*end && strchr("#!?/", *end)) || (*end == '0' && end[-1] == '/'))
        end++;
    return !(end > at + 2 && *end && strchr(";,\t|", *end) && end[1] &&
             strchr("0123456789-.#\"", end[1]));
}

static bool ends_line(const char *line, const char *at)
{
    return !*at || *at == '\n' ||
           (*at == '#' && at > line && is_space(at[-1]) && starts_comment(at));
}

static bool ends_cell(const char *line, const char *at, char delimiter)
{
    return *at == delimiter || (delimiter == ' ' && *at == '\t') || ends_line(line, at);
}

static const char *skip_padding(const char *at, char delimiter)
{
    while (*at == ' ' || (*at == '\t' && delimiter != '\t'))
        at++;
    return at;
}

const char *cells_closing_quote(const char *at)
{
    for (const char *c = at + 1; *c && *c != '\n'; c++)
        if (*c == *at && *++c != *at)
            return c - 1;
    return NULL;
}

/* Skips no-break spaces too: a name may have them, while a file's have become plain spaces. */
static const char *skip_blanks(const char *name)
{
    while (*name == ' ' || *name == '\t' || strncmp(name, "\xc2\xa0", 2) == 0)
        name += *name == '\xc2' ? 2 : 1;
    return name;
}

bool cell_is(struct cell cell, const char *name)
{
    const char *const end = cell.text + cell.length;
    const char *at = cell.text;
    for (name = skip_blanks(name); at < end && *name; name++) {
        const bool no_break = *at == ' ' && strncmp(name, "\xc2\xa0", 2) == 0;
        if (!no_break && name_lower(*at) != name_lower(*name))
            break;
        name += no_break;
        at += *at == '"' && at + 1 < end && at[1] == '"' ? 2 : 1;
    }
    return at == end && !*skip_blanks(name);
}

bool cells_match(struct cell a, struct cell b)
{
    size_t same = 0;
    while (same < a.length && same < b.length &&
           name_lower(a.text[same]) == name_lower(b.text[same]))
        same++;
    return same == a.length && same == b.length;
}

/* Returns the end of the cell, where its delimiter is. */
static const char *scan_cell(const char *line, const char *at, char delimiter, struct cell *cell)
{
    const char *quote = *at == '"' || *at == '\'' ? cells_closing_quote(at) : NULL;
    const char *end = quote ? quote + 1 : at;
    /* The first test passes the characters of a number quickly. */
    while ((*end > ',' && *end < ';') || !ends_cell(line, end, delimiter))
        end++;
    const char *last = end;
    while (last > at && is_space(last[-1]))
        last--;
    if (quote && last == quote + 1) {
        at = skip_padding(at + 1, ' ');
        for (last = quote; last > at && is_space(last[-1]);)
            last--;
    }
    *cell = (struct cell){at, (size_t)(last - at)};
    return end;
}

void cells_split(const char *line, char delimiter, struct cells *cells)
{
    cells->count = cells->filled = 0;
    for (const char *at = line;; at++) {
        at = skip_padding(at, delimiter);
        if (delimiter == ' ' && ends_line(line, at))
            return;
        if (cells->count == LIMIT_COLUMNS) {
            cells->count++;
            return;
        }
        struct cell *cell = &cells->cell[cells->count++];
        at = scan_cell(line, at, delimiter, cell);
        if (cell->length)
            cells->filled = cells->count;
        if (ends_line(line, at))
            return;
    }
}

/* Whether a cell is like "4 000", which is one bad number and not two good ones. `first` is the
 * length of its first number. */
static bool groups_thousands(const char *text, size_t first)
{
    const size_t sign = *text == '-';
    return first - sign <= 3 && strspn(text + sign, "0123456789") == first - sign &&
           text[sign] != '0' && text[first] == ' ' && strspn(text + first + 1, "0123456789") == 3;
}

/* Whether a cell holds two numbers, which shows that the delimiter is wrong. Split at its commas,
 * "0 0,2 0,3" has the right count of three cells, but the first is "0 0". */
static bool has_split_numbers(const struct cells *cells, char delimiter)
{
    for (const struct cell *cell = cells->cell; cell < cells->cell + cells->filled; cell++) {
        const size_t first = strspn(cell->text, "+-.,0123456789eEdD");
        if (first && first < cell->length && is_space(cell->text[first]) &&
            !(delimiter != ',' && groups_thousands(cell->text, first)) &&
            strchr("+-.0123456789", *skip_padding(cell->text + first, ' ')))
            return true;
    }
    return false;
}

void cells_split_row(const char *line, char delimiter, size_t width, struct cells *cells)
{
    cells_split(line, delimiter, cells);
    if (delimiter != '\t' || (cells_fit(cells, width) && !has_split_numbers(cells, delimiter)))
        return;
    cells_split(line, ' ', cells);
    if (!cells_fit(cells, width))
        cells_split(line, '\t', cells);
}

char cells_delimiter(const char *line, size_t width, struct cells *cells)
{
    char best = ',';
    size_t most = 0;
    for (const char *delimiter = CELL_DELIMITERS; *delimiter; delimiter++) {
        cells_split(line, *delimiter, cells);
        const bool fits = width ? cells_fit(cells, width) : cells->filled > 1;
        if (fits && !has_split_numbers(cells, *delimiter) && (*delimiter != '\t' || width))
            return *delimiter;
        if (cells->count > most || (fits && most < SIZE_MAX)) {
            most = fits ? SIZE_MAX : cells->count;
            best = *delimiter;
        }
    }
    cells_split(line, best, cells);
    return best;
}

struct wording line_wording(const char *line)
{
    struct wording found = {0};
    for (const char *at = line + strspn(line, CELL_DELIMITERS "\"'"); !ends_line(line, at);) {
        const size_t length = strcspn(at, CELL_DELIMITERS "\"'\n");
        double value = 0;
        if (number_scan(at, '.', &value) == at + length || number_is_nan(at, length) ||
            number_is_infinity(at, length) || *at == '#') {
            found.number_first |= !found.words;
            found.numbers++;
        } else {
            found.words += name_lower(*at) >= 'a' && name_lower(*at) <= 'z';
            found.spoilt +=
                strchr("0123456789", at[strspn(at, "+-.(")]) != NULL && length > strspn(at, "+-.(");
        }
        at += length;
        at += strspn(at, CELL_DELIMITERS "\"'");
    }
    return found;
}

bool line_is_row(const char *line, const struct cells *cells, size_t width)
{
    const struct wording found = line_wording(line);
    return (found.number_first && found.numbers > found.words) ||
           (cells_fit(cells, width) &&
            (2 * (found.numbers + found.spoilt) >= width || found.numbers >= 3));
}

const char *line_next(const char *line)
{
    const char *end = strchr(line, '\n');
    return end ? end + 1 : line + strlen(line);
}

const char *line_comment(const char *line)
{
    line = skip_padding(line, ' ');
    return starts_comment(line) || *line == '%' || *line == '!' || (*line == '/' && line[1] == '/')
               ? line + strspn(line, "#%!/")
               : NULL;
}

bool line_is_blank(const char *line)
{
    line = skip_padding(line, ' ');
    if (*line >= '0' && *line <= '9')
        return false;
    if (line_comment(line))
        return true;
    const size_t dashes = strspn(line, CELL_DELIMITERS "\"-=_:+*");
    line += memmem(line, dashes, "--", 2) || memmem(line, dashes, "==", 2)
                ? dashes
                : strspn(line, CELL_DELIMITERS "\"");
    return !*line || *line == '\n';
}
