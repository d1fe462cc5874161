#include "plot/source.h"

#include "base/names.h"
#include "base/number.h"
#include "output/openpmd.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    /* A file that a person has saved again may need the text layer. A larger one is as Larmor
     * wrote it, and is read as it comes. */
    DECODED_BYTES = 32 << 20,
    HEADER_LINES = 1000
};

static struct place place_of(const struct source *source)
{
    return (struct place){source->path, source->line_number, 0};
}

static bool next_line(struct source *source)
{
    source->line_number++;
    if (getline(&source->line, &source->line_capacity, source->stream) >= 0) {
        source->line[strcspn(source->line, "\r")] = '\0';
        return true;
    }
    if (!feof(source->stream))
        source->failed = !error_failure(source->error, "cannot read \"%s\": %s; it may be damaged",
                                        source->path, strerror(errno));
    return false;
}

/* Every kind of result has one of these columns. */
static bool is_header(struct source *source)
{
    struct cells *cells = &source->cells;
    for (const char *delimiter = CELL_DELIMITERS; *delimiter; delimiter++) {
        source->delimiter = *delimiter;
        cells_split(source->line + strspn(source->line, "#% "), *delimiter, cells);
        if (cells->filled > 2 && (cells_find(cells, "x", 0) < cells->filled ||
                                  cells_find(cells, "error", 0) < cells->filled))
            return true;
    }
    return false;
}

bool source_open(struct source *source, const char *path, struct arena *arena, struct error *error)
{
    *source = (struct source){.path = path, .arena = arena, .error = error};
    struct stat about;
    if (output_is_openpmd(path))
        source->stream = openpmd_read_as_csv(path, error);
    else if (stat(path, &about) == 0 && about.st_size > DECODED_BYTES)
        source->stream = fopen(path, "re");
    else if (text_read(&source->text, path, LIMIT_DATA_BYTES, NOWHERE, error))
        source->stream = fmemopen(source->text.data, source->text.length, "r");
    else
        return false;
    if (!source->stream)
        return !output_is_openpmd(path) &&
               error_input(error, NOWHERE, "cannot read \"%s\": %s; check the path", path,
                           strerror(errno));
    while (source->line_number < HEADER_LINES && next_line(source)) {
        if (!is_header(source))
            continue;
        for (; source->width < source->cells.filled; source->width++)
            source->names[source->width] = source_text(source, source->width);
        return !source->failed;
    }
    return !source->failed &&
           error_input(error, ((struct place){path, 1, 0}),
                       "there is no header of results; give a file that `larmor run` wrote, or the "
                       "CSV that `larmor compare` prints");
}

void source_close(struct source *source)
{
    if (source->stream)
        fclose(source->stream);
    free(source->line);
    text_free(&source->text);
}

bool source_has(const struct source *source, const char *name)
{
    return name_find(name, source->names, source->width) < source->width;
}

bool source_columns(struct source *source, const char *const *names, size_t count, size_t *columns,
                    const char *wanted)
{
    for (size_t k = 0; k < count; k++) {
        columns[k] = name_find(names[k], source->names, source->width);
        if (columns[k] == source->width)
            return error_input(source->error, place_of(source),
                               "there is no column \"%s\"; this kind of picture needs %s", names[k],
                               wanted);
    }
    return true;
}

bool source_next(struct source *source)
{
    while (!source->failed && next_line(source)) {
        if (line_is_blank(source->line))
            continue;
        cells_split(source->line, source->delimiter, &source->cells);
        if (source->cells.count >= source->width && source->cells.filled <= source->width)
            return true;
        source->failed =
            !error_input(source->error, place_of(source),
                         "this row has %zu cells, not %zu; remove it if the file was cut short",
                         source->cells.count, source->width);
    }
    return false;
}

double source_number(struct source *source, size_t column)
{
    const struct cell cell = source->cells.cell[column];
    double value = (double)NAN;
    if (!cell.length || number_scan(cell.text, memchr(cell.text, ',', cell.length) ? ',' : '.',
                                    &value) == cell.text + cell.length)
        return value;
    if (!number_is_nan(cell.text, cell.length) && !number_is_infinity(cell.text, cell.length))
        source->failed = !error_input(
            source->error, place_of(source),
            "\"%.*s\" in column \"%s\" is not a number; correct it, or remove the row",
            cell.length < 40 ? (int)cell.length : 40, cell.text, source->names[column]);
    return (double)NAN;
}

bool source_is(const struct source *source, size_t column, const char *text)
{
    return name_matches(source->cells.cell[column].text, source->cells.cell[column].length, text);
}

const char *source_text(struct source *source, size_t column)
{
    const struct cell cell = source->cells.cell[column];
    char *text = arena_copy(source->arena, cell.text, cell.length, source->error);
    source->failed |= !text;
    for (size_t in = 0, out = 0; text && in <= cell.length; in++) {
        in += text[in] == '"' && text[in + 1] == '"';
        text[out++] = text[in];
    }
    return text;
}
