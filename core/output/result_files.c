/* Writes tables of results, histograms and loads as CSV. */
#include "output/result_files.h"

#include "base/decimal.h"
#include "base/quote.h"
#include "output/csv.h"

#include <inttypes.h>

enum {
    PIECE_ROWS = 8192,
    PLACE_COLUMNS = 6,                                 /* of loads, that give an element's place */
    MOST_COLUMNS = LIMIT_SWEPT + PLACE_COLUMNS + LOADS /* of loads, or of a histogram */
};

/* Gives a row's numbers, for which it may use `room`. */
typedef const double *row_finder(const void *data, size_t row, double *room);

/* Writes the header if `values` is NULL. */
static void put_row(FILE *out, const struct headings *headings, const double *values)
{
    for (size_t k = 0; k < headings->count; k++) {
        const struct heading *heading = &headings->heading[k];
        if (!values)
            fputs(heading->name, out);
        else if (heading->texts && *heading_text(heading, values[k]))
            quote_csv(out, heading_text(heading, values[k]));
        else if (heading->whole)
            fprintf(out, "%" PRIu64, pile_whole(values[k]));
        else if (!heading->texts)
            fputs(decimal_of(values[k]).text, out);
        fputc(k + 1 < headings->count ? ',' : '\n', out);
    }
}

static bool write_rows(struct file *file, const struct headings *headings, size_t count,
                       row_finder *find, const void *data, struct error *error)
{
    struct arena arena = {0};
    struct draft draft;
    if (!draft_open(&draft, error))
        return false;
    put_row(draft.stream, headings, NULL);
    const char *header = draft_close(&draft, &arena, error);
    bool ok = header && csv_hold_header(file, header, strlen(header), error);
    for (size_t first = 0; ok && first < count; first += PIECE_ROWS) {
        struct arena piece = {0};
        double room[MOST_COLUMNS];
        ok = draft_open(&draft, error);
        for (size_t row = first; ok && row < count && row < first + PIECE_ROWS; row++)
            put_row(draft.stream, headings, find(data, row, room));
        const char *text = ok ? draft_close(&draft, &piece, error) : NULL;
        ok = text && file_write(file, text, strlen(text), error);
        arena_free(&piece);
    }
    ok = ok && csv_release_header(file, header, strlen(header), error);
    arena_free(&arena);
    return ok;
}

static const double *
row_of_pile(const void *pile, size_t row,
            LARMOR_UNUSED double *room) /* NOLINT(readability-non-const-parameter) */
{
    return pile_row(pile, row);
}

bool result_files_write_pile(struct file *file, const struct headings *headings,
                             const struct pile *pile, struct error *error)
{
    return write_rows(file, headings, pile->count, row_of_pile, pile, error);
}

static const double *row_of_histogram(const void *data, size_t row, double *room)
{
    const larmor_histogram *histogram = data;
    room[histogram->axis_count] = histogram->values[row];
    room[histogram->axis_count + 1] = histogram->errors[row];
    for (size_t k = histogram->axis_count; k-- > 0; row /= histogram->axes[k].bins)
        room[k] = histogram->axes[k].middles[row % histogram->axes[k].bins];
    return room;
}

bool result_files_write_histogram(struct file *file, const larmor_histogram *histogram,
                                  struct error *error)
{
    struct heading columns[MOST_COLUMNS] = {{0}};
    const size_t axes = histogram->axis_count;
    for (size_t k = 0; k < axes + 2; k++)
        columns[k].name = k < axes ? histogram->axes[k].name : k == axes ? "value" : "error";
    return write_rows(file, &(struct headings){columns, axes + 2}, histogram->count,
                      row_of_histogram, histogram, error);
}

struct swept_loads {
    const struct loads *loads;
    const struct sweep *sweep;
};

static const double *row_of_loads(const void *data, size_t row, double *room)
{
    const struct swept_loads *swept = data;
    const size_t elements = swept->loads->walls.elements;
    const struct element element = loaded_walls_element(&swept->loads->walls, row % elements);
    const double place[PLACE_COLUMNS] = {(double)element.wall, (double)element.index,
                                         element.middle.x,     element.middle.y,
                                         element.middle.z,     element.distance};
    double *next = room;
    for (const struct swept *one = swept->sweep->swept; next < room + swept->sweep->count; one++)
        *next++ = one->values[swept_index(one, row / elements)];
    memcpy(next, place, sizeof place);
    loads_read(swept->loads, row, next + PLACE_COLUMNS);
    return room;
}

bool result_files_write_loads(struct file *file, const struct loads *loads,
                              const struct sweep *sweep, struct error *error)
{
    static const char *const places[PLACE_COLUMNS] = {"wall", "element", "x", "y", "z", "distance"};
    struct arena arena = {0};
    struct heading columns[MOST_COLUMNS] = {{0}};
    const size_t own = sweep->count;
    const char **names = arena_array(&arena, loads->walls.count, sizeof *names, error);
    for (size_t k = 0; names && k < loads->walls.count; k++)
        names[k] = loads->walls.wall[k].name;
    for (size_t k = 0; k < own + PLACE_COLUMNS + LOADS; k++)
        columns[k].name = k < own                   ? sweep->swept[k].name
                          : k < own + PLACE_COLUMNS ? places[k - own]
                                                    : load_names[k - own - PLACE_COLUMNS];
    columns[own].texts = names;
    columns[own].text_count = loads->walls.count;
    columns[own + 1].whole = columns[own + PLACE_COLUMNS + LOAD_COUNT].whole = true;
    const bool ok =
        names &&
        write_rows(file, &(struct headings){columns, own + PLACE_COLUMNS + LOADS},
                   loads->sums.count, row_of_loads, &(struct swept_loads){loads, sweep}, error);
    arena_free(&arena);
    return ok;
}
