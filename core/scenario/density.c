/* Reads a density from lists or from a file, and interpolates it. */
#include "scenario/density.h"

#include "base/table.h"

#include <math.h>

enum {
    OF,
    AT,
    VALUE,
    FILE_KEY
};
static const char *const keys[] = {"of", "at", "value", "file"};

/* NULL, or what is wrong with row i. */
static const char *fault_in(const double *rows, size_t i)
{
    if (isnan(rows[2 * i]) || isnan(rows[2 * i + 1]))
        return "lacks a number; fill it in, or remove the row";
    if (i && rows[2 * i] <= rows[2 * i - 2])
        return "is not beyond the one before, so the points do not rise; put them in order";
    return rows[2 * i + 1] < 0 ? "is negative; give zero or more everywhere" : NULL;
}

/* `text` is the file of a table that has `lines`, so that a refusal can point to the bad line. */
static bool accept_rows(const struct reader *reader, struct place place, const larmor_text *text,
                        const struct table *table, struct density *density)
{
    double *rows = table->values;
    double largest = 0;
    for (size_t i = 0; i < table->rows; i++) {
        const char *fault = fault_in(rows, i);
        if (fault)
            return error_input(reader->error,
                               table->lines ? text_place(text, table->lines[i]) : place,
                               "point %zu of the density %s", i + 1, fault);
        largest = fmax(largest, rows[2 * i + 1]);
    }
    if (table->rows < 2)
        return error_input(reader->error, place, "the density has one point; give two or more");
    for (size_t i = 0; i < table->rows; i++)
        rows[2 * i + 1] /= largest;
    density->rows = rows;
    density->count = table->rows;
    return largest > 0 ||
           error_input(reader->error, place,
                       "the density is zero everywhere, so no particle can be born; give it a "
                       "positive value");
}

static bool read_lists(const struct reader *reader, const struct node *node,
                       const struct node *const *found, struct density *density)
{
    struct table table;
    return read_require(reader, node, "density", found[AT], "at: [0, 0.5, 1]") &&
           read_require(reader, node, "density", found[VALUE], "value: [1, 0.6, 0]") &&
           read_pairs(reader, &found[AT], &keys[AT], "*", &table) &&
           accept_rows(reader, node->place, NULL, &table, density);
}

static bool read_file(const struct reader *reader, const struct node *node, struct density *density)
{
    const char *const names[] = {density->scalar, "density"};
    const char *units[COUNT_OF(names)];
    struct table_file file = {0};
    struct table table = {0};
    bool ok = read_input_path(reader, node, "file", &density->path) &&
              table_open(&file, reader->host.tables, density->path, node->place, names, 2,
                         reader->error) &&
              table_read_any(&file, names, 2, reader->arena, &table, units, reader->error);
    const larmor_text text = text_view(&file.text);
    if (ok) {
        const char *written = file.header.columns[header_column(&file.header, *names, 0)].unit;
        density->unit = *units ? *units : arena_text(reader->arena, written, reader->error);
        ok = density->unit && accept_rows(reader, node->place, &text, &table, density);
    }
    table_close(&file);
    return ok;
}

const struct density *density_read(const struct reader *reader, const struct node *node)
{
    const struct node *found[COUNT_OF(keys)];
    struct density *density = arena_array(reader->arena, 1, sizeof *density, reader->error);
    if (!density || !read_keys(reader, node, "density", keys, COUNT_OF(keys), found) ||
        !read_require(reader, node, "density", found[OF], "of: psi") ||
        !read_text(reader, found[OF], "of", &density->scalar) ||
        !read_either(reader, keys, found, AT, FILE_KEY) ||
        !read_either(reader, keys, found, VALUE, FILE_KEY))
        return NULL;
    density->place = found[OF]->place;
    const bool ok = found[FILE_KEY] ? read_file(reader, found[FILE_KEY], density)
                                    : read_lists(reader, node, found, density);
    return ok ? density : NULL;
}

double density_at(const struct density *density, double scalar)
{
    const double *rows = density->rows;
    if (!(scalar >= rows[0] && scalar <= rows[2 * density->count - 2]))
        return 0;
    for (size_t span = density->count - 1; span > 1; span -= span / 2)
        rows += rows[2 * (span / 2)] <= scalar ? 2 * (span / 2) : 0;
    return rows[1] + (rows[3] - rows[1]) * (scalar - rows[0]) / (rows[2] - rows[0]);
}
