#include "base/table.h"

#include "base/cells.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    HEADER_LINES = 1000, /* how far down a header is looked for */
    QUOTED = 40
};

/* A file has one decimal mark. These are the first cells that tell which. */
struct marks {
    struct cell point, comma;
    struct cell unclear; /* such as 1,000 */
};

static int quoted_length(struct cell cell)
{
    return cell.length < QUOTED ? (int)cell.length : QUOTED;
}

static bool may_group_thousands(struct cell cell, const char *comma)
{
    const char *first = comma;
    while (first > cell.text && first[-1] >= '0' && first[-1] <= '9')
        first--;
    return comma > first && comma - first <= 3 && *first != '0' &&
           cell.text + cell.length == comma + 4 && strspn(comma + 1, "0123456789") >= 3;
}

static bool read_number(const larmor_text *text, struct cell cell, bool allow_nan,
                        struct marks *marks, double *value, struct error *error)
{
    const char *comma = memchr(cell.text, ',', cell.length);
    const bool is_number =
        cell.length && number_scan(cell.text, comma ? ',' : '.', value) == cell.text + cell.length;
    if (is_number && isfinite(*value)) {
        struct cell *first = &marks->point;
        if (comma)
            first = may_group_thousands(cell, comma) ? &marks->unclear : &marks->comma;
        if (!first->text && (comma || memchr(cell.text, '.', cell.length)))
            *first = cell;
        return true;
    }
    const bool is_nan = number_is_nan(cell.text, cell.length);
    *value = (double)NAN;
    if (allow_nan && (is_nan || !cell.length))
        return true;
    const struct place place = text_place(text, cell.text);
    if (!cell.length)
        return error_input(error, place, "this cell is empty; give it a number, or remove the row");
    if (is_number || is_nan || number_is_infinity(cell.text, cell.length))
        return error_input(error, place, "\"%.*s\" is not finite; correct it, or remove the row",
                           quoted_length(cell), cell.text);
    return error_input(error, place,
                       "\"%.*s\" is not a number; write it like 1234.5 or 1.2345e3, with no unit "
                       "or thousands separator",
                       quoted_length(cell), cell.text);
}

static bool check_marks(const larmor_text *text, const struct marks *marks, struct error *error)
{
    const struct cell comma = marks->comma.text ? marks->comma : marks->unclear;
    if (comma.text && marks->point.text)
        return error_input(error, text_place(text, comma.text),
                           "\"%.*s\" has a comma, but \"%.*s\" on line %u has a point; use one "
                           "decimal mark and no thousands separators",
                           quoted_length(comma), comma.text, quoted_length(marks->point),
                           marks->point.text, text_place(text, marks->point.text).line);
    if (comma.text && !marks->comma.text)
        return error_input(error, text_place(text, comma.text),
                           "the comma in \"%.*s\" could be a decimal mark or a thousands "
                           "separator; use a decimal point and no thousands separators",
                           quoted_length(comma), comma.text);
    return true;
}

static bool fits(const struct cells *cells, size_t width)
{
    return cells->filled <= width && cells->count >= width && cells->count <= LIMIT_COLUMNS;
}

/* "0 0,2 0,3" has three cells between commas too, but then one is "0 0". */
static bool has_split_numbers(const struct cells *cells, const struct table_layout *layout)
{
    for (size_t k = 0; k < layout->count; k++) {
        const struct cell cell = cells->cell[layout->columns[k]];
        if (memchr(cell.text, ' ', cell.length))
            return true;
    }
    return false;
}

/* The first delimiter that gives a row its width, or failing that the most cells. The header's own
 * is no guide: numpy writes it as the user typed it. */
static char detect_delimiter(const char *line, const struct table_layout *layout,
                             struct cells *cells)
{
    const size_t width = layout->width;
    char best = ',';
    size_t most = 0;
    for (const char *delimiter = CELL_DELIMITERS; *delimiter; delimiter++) {
        cells_split(line, *delimiter, cells);
        if (fits(cells, width) && (*delimiter != '\t' || cells->cell[width - 1].length) &&
            !has_split_numbers(cells, layout))
            return *delimiter;
        if (cells->count > most || fits(cells, width)) {
            most = fits(cells, width) ? SIZE_MAX : cells->count;
            best = *delimiter;
        }
    }
    return best;
}

static bool read_row(const larmor_text *text, const char *line, const struct cells *cells,
                     const struct table_layout *layout, struct marks *marks, double *values,
                     struct error *error)
{
    const bool cut_short = cells->count < layout->width;
    if (!fits(cells, layout->width))
        return error_input(error, text_place(text, line), "this row has %zu cells, not %zu; %s",
                           cut_short ? cells->count : cells->filled, layout->width,
                           cut_short ? "complete it, or remove it if the file was cut short"
                                     : "name every column, and with decimal commas separate the "
                                       "cells by semicolons");
    for (size_t k = 0; k < layout->count; k++)
        if (!read_number(text, cells->cell[layout->columns[k]], layout->for_plugin, marks,
                         &values[k], error))
            return false;
    return true;
}

bool table_read_rows(const larmor_text *text, const struct table_layout *layout,
                     struct arena *arena, larmor_table *table, struct error *error)
{
    double *values = NULL;
    const char **lines = NULL;
    size_t capacity = 0;
    size_t line_capacity = 0;
    size_t rows = 0;
    struct marks marks = {0};
    struct cells cells;
    char delimiter = '\0';
    for (const char *line = layout->start; *line; line = line_next(line)) {
        if (line_is_blank(line))
            continue;
        if (!delimiter)
            delimiter = detect_delimiter(line, layout, &cells);
        cells_split(line, delimiter, &cells);
        if (!array_reserve(&values, &capacity, rows + 1, layout->count * sizeof *values, error) ||
            (layout->for_plugin &&
             !array_reserve(&lines, &line_capacity, rows + 1, sizeof *lines, error)) ||
            !read_row(text, line, &cells, layout, &marks, values + rows * layout->count, error)) {
            free(values);
            free(lines);
            return false;
        }
        if (layout->for_plugin)
            lines[rows] = line;
        rows++;
    }
    if (!rows)
        return error_input(error, text_place(text, layout->start),
                           "there are no rows of numbers; add at least one below the header");
    *table = (larmor_table){rows, layout->count, values, lines};
    const bool kept = !lines || arena_adopt(arena, lines, error);
    return arena_adopt(arena, values, error) && kept && check_marks(text, &marks, error);
}

struct header {
    const char *line;
    char delimiter;
    size_t found;
};

static void split_header(struct header header, struct cells *cells)
{
    const char *mark = header.line + strspn(header.line, " ");
    cells_split(*mark == '#' || *mark == '%' ? mark + strspn(mark, "#%") : header.line,
                header.delimiter, cells);
}

/* The line that has the most of the names. Among those that have all, the last before the data
 * wins, because a comment above the header may list the columns too. */
static struct header find_header(const larmor_text *text, const char *const *names, size_t count,
                                 struct cells *cells)
{
    struct header best = {text->data, ',', 0};
    const char *line = text->data;
    for (int n = 0; *line && n < HEADER_LINES; line = line_next(line), n++) {
        for (const char *delimiter = CELL_DELIMITERS; *delimiter; delimiter++) {
            struct header header = {line, *delimiter, 0};
            split_header(header, cells);
            for (size_t k = 0; k < count; k++)
                header.found += cells_find(cells, names[k], 0) < cells->filled;
            if (header.found > best.found || (header.found == count && best.line != line))
                best = header;
        }
        if (best.found == count && !line_is_blank(line))
            break;
    }
    return best;
}

static bool table_parse_named(const larmor_text *text, const char *const *names, size_t count,
                              struct arena *arena, larmor_table *table, struct error *error)
{
    struct cells cells;
    const struct header header = find_header(text, names, count, &cells);
    split_header(header, &cells);
    if (cells.count > LIMIT_COLUMNS)
        return error_input(error, text_place(text, header.line),
                           "there are more than %d columns; keep only those that are needed",
                           LIMIT_COLUMNS);
    size_t columns[LIMIT_COLUMNS];
    for (size_t k = 0; k < count; k++) {
        columns[k] = cells_find(&cells, names[k], 0);
        if (columns[k] == cells.filled) {
            error_set(error, LARMOR_BAD_INPUT, text_place(text, header.line),
                      "there is no column \"%s\"; the file needs a header line such as ", names[k]);
            for (size_t i = 0; i < count; i++)
                error_append(error, "%s%s", i ? "," : "", names[i]);
            return false;
        }
        const size_t again = cells_find(&cells, names[k], columns[k] + 1);
        if (again < cells.filled)
            return error_input(error, text_place(text, cells.cell[again].text),
                               "column \"%s\" appears twice; rename or remove one", names[k]);
    }
    const struct table_layout layout = {line_next(header.line), cells.filled, columns, count,
                                        false};
    return table_read_rows(text, &layout, arena, table, error);
}

bool table_read_named(const char *path, struct place from, const char *const *names, size_t count,
                      struct arena *arena, larmor_table *table, struct error *error)
{
    struct text text;
    if (!text_read(&text, path, LIMIT_DATA_BYTES, from, error))
        return false;
    const larmor_text view = text_view(&text);
    const bool ok = table_parse_named(&view, names, count, arena, table, error);
    text_free(&text);
    return ok;
}
