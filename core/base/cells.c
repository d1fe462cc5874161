#include "base/cells.h"

#include "base/names.h"

#include <string.h>

static bool is_space(char c)
{
    return c == ' ' || c == '\t';
}

/* A spreadsheet's error values start with # too, and a row with one must not vanish. In other
 * languages, such as #WERT!, they are known by their capitals and by the number in the next cell.
 */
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

/* The quote that closes the one at `at`, or NULL. Inside, two quotes stand for one. */
static const char *closing_quote(const char *at)
{
    for (const char *c = at + 1; *c && *c != '\n'; c++)
        if (*c == *at && *++c != *at)
            return c - 1;
    return NULL;
}

/* Returns the end of the cell, where its delimiter is. */
static const char *scan_cell(const char *line, const char *at, char delimiter, struct cell *cell)
{
    const char *quote = *at == '"' || *at == '\'' ? closing_quote(at) : NULL;
    const char *end = quote ? quote + 1 : at;
    while ((*end > ',' && *end < ';') ||
           !ends_cell(line, end, delimiter)) /* digits first, for speed */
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

size_t cells_find(const struct cells *cells, const char *name, size_t from)
{
    while (from < cells->filled &&
           !name_matches(cells->cell[from].text, cells->cell[from].length, name))
        from++;
    return from;
}

const char *line_next(const char *line)
{
    const char *end = strchrnul(line, '\n');
    return *end ? end + 1 : end;
}

bool line_is_blank(const char *line)
{
    while (is_space(*line))
        line++;
    if (starts_comment(line) || *line == '%')
        return true;
    if (*line >= '0' && *line <= '9')
        return false;
    line += strspn(line, CELL_DELIMITERS "\"");
    return !*line || *line == '\n';
}
