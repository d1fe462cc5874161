/* Tells a table's rows from the text round them, and reads their numbers. */
#include "base/row_reader.h"

#include "base/names.h"
#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static struct place place_of(const struct row_reader *reader, const char *at)
{
    struct place place = {reader->path, reader->line_number, 1};
    for (const char *c = reader->line; c < at; c++)
        place.column += (*c & 0xc0) != 0x80;
    return place;
}

static int quoted_length(struct cell cell)
{
    return cell.length < QUOTED_BYTES ? (int)cell.length : QUOTED_BYTES;
}

/* Whether the line is a spreadsheet's row of sums or means, by its first word. In a table whose
 * rows have names, a word such as "max" may be a row's name. */
static bool is_summary(const struct row_reader *reader)
{
    enum {
        ALSO_NAMES = 5 /* the number of words, at the list's end, that may also be names */
    };
    static const char *const words[] = {
        "total",      "totals",  "totale",   "totaal",   "sum",     "summe", "somme", "suma",
        "gesamt",     "grand",   "subtotal", "ergebnis", "average", "avg",   "mean",  "median",
        "mittelwert", "moyenne", "std",      "stdev",    "stddev",  "rms",   "sigma", "variance",
        "min",        "max",     "minimum",  "maximum",  "count"};
    const char *word = reader->line + strspn(reader->line, CELL_DELIMITERS "\"'");
    const size_t length = strcspn(word, CELL_DELIMITERS "\"':.\n");
    const size_t count = COUNT_OF(words) - (reader->labelled && !reader->end_line ? ALSO_NAMES : 0);
    for (size_t k = 0; reader->rows && k < count; k++)
        if (name_matches(word, length, words[k]))
            return true;
    return false;
}

static bool is_row(const struct row_reader *reader)
{
    const bool fits = cells_fit(&reader->cells, reader->width);
    return !is_summary(reader) &&
           (line_is_row(reader->line, &reader->cells, reader->width) ||
            (reader->labelled && reader->delimiter != ' ' && fits &&
             line_wording(reader->line).numbers && reader->cells.filled > 1));
}

static enum line_kind refuse_row(const struct row_reader *reader)
{
    const bool cut_short = reader->cells.count < reader->width;
    if (reader->end_line)
        error_set(reader->error, LARMOR_BAD_INPUT,
                  (struct place){reader->path, reader->end_line, 1},
                  "this line is no row, yet rows follow it on line %u; put # before it, or if a "
                  "second table starts here, give each a file of its own",
                  reader->line_number);
    else
        error_set(reader->error, LARMOR_BAD_INPUT, place_of(reader, reader->line),
                  "this row has %zu cells, not %zu; %s",
                  cut_short ? reader->cells.count : reader->cells.filled, reader->width,
                  cut_short ? "complete it, or remove it if the file was cut short"
                            : "name every column, and with decimal commas separate the cells by "
                              "semicolons");
    return LINE_FAULTY;
}

static bool starts_with_digit(const char *text)
{
    text += *text == '-' || *text == '+';
    return *text >= '0' && *text <= '9';
}

enum line_kind row_reader_take(struct row_reader *reader, const char *line)
{
    struct cells *cells = &reader->cells;
    reader->line = line;
    reader->line_number++;
    if (line_is_blank(line))
        return LINE_OTHER;
    if (!reader->rows) {
        reader->delimiter = cells_delimiter(line, reader->width, cells);
        reader->labelled = !line_wording(line).number_first;
    }
    cells_split_row(line, reader->delimiter, reader->width, cells);
    const bool fits = cells_fit(cells, reader->width);
    const bool plainly_a_row = fits && starts_with_digit(cells->cell[0].text) &&
                               starts_with_digit(cells->cell[reader->width > 1].text);
    if (!plainly_a_row && !is_row(reader)) {
        reader->end_line = reader->end_line ? reader->end_line : reader->line_number;
        return LINE_OTHER;
    }
    if (reader->end_line && !fits)
        return LINE_OTHER;
    if (reader->end_line || !fits)
        return refuse_row(reader);
    reader->rows++;
    return LINE_ROW;
}

static bool may_group_thousands(struct cell cell, const char *comma)
{
    const char *first = comma;
    while (first > cell.text && first[-1] >= '0' && first[-1] <= '9')
        first--;
    return comma > first && comma - first <= 3 && *first != '0' &&
           cell.text + cell.length == comma + 4 && strspn(comma + 1, "0123456789") >= 3;
}

static void note_mark(struct row_reader *reader, struct cell cell, const char *comma)
{
    struct decimal_mark *mark = &reader->point;
    if (comma)
        mark = may_group_thousands(cell, comma) ? &reader->unclear : &reader->comma;
    if (!*mark->text && (comma || memchr(cell.text, '.', cell.length))) {
        mark->place = place_of(reader, cell.text);
        (void)snprintf(mark->text, sizeof mark->text, "%.*s", quoted_length(cell), cell.text);
    }
}

bool row_reader_number(struct row_reader *reader, size_t column, enum leniency leniency,
                       double *value)
{
    const struct cell cell = reader->cells.cell[column];
    const char *comma = memchr(cell.text, ',', cell.length);
    const bool is_number =
        cell.length && number_scan(cell.text, comma ? ',' : '.', value) == cell.text + cell.length;
    if (is_number && isfinite(*value)) {
        if (leniency != ALLOW_ANYTHING)
            note_mark(reader, cell, comma);
        return true;
    }
    const bool missing = !cell.length || number_is_nan(cell.text, cell.length);
    const bool infinite = is_number || number_is_infinity(cell.text, cell.length);
    *value = (double)NAN;
    if (leniency >= (missing ? ALLOW_MISSING : infinite ? ALLOW_INFINITE : ALLOW_ANYTHING))
        return true;
    const struct place place = place_of(reader, cell.text);
    if (!cell.length)
        return error_input(reader->error, place,
                           "this cell is empty; give it a number, or remove the row");
    if (missing || infinite)
        return error_input(reader->error, place,
                           "\"%.*s\" is not finite; correct it, or remove the row",
                           quoted_length(cell), cell.text);
    return error_input(reader->error, place,
                       "\"%.*s\" is not a number; write it like 1234.5 or 1.2345e3, with no unit "
                       "or thousands separator, or put # before a line that is no row",
                       quoted_length(cell), cell.text);
}

bool row_reader_finish(const struct row_reader *reader)
{
    const struct decimal_mark *comma = *reader->comma.text ? &reader->comma : &reader->unclear;
    if (*comma->text && *reader->point.text)
        return error_input(reader->error, comma->place,
                           "\"%s\" has a comma, but \"%s\" on line %u has a point; use one "
                           "decimal mark and no thousands separators",
                           comma->text, reader->point.text, reader->point.place.line);
    if (*comma->text && !*reader->comma.text)
        return error_input(reader->error, comma->place,
                           "the comma in \"%s\" could be a decimal mark or a thousands "
                           "separator; use a decimal point and no thousands separators",
                           comma->text);
    return true;
}
