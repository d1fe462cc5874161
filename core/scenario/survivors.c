/* Reads a group's `only`, and matches it with the columns `status` and `stop` of its file. */
#include "scenario/survivors.h"

#include "base/names.h"
#include "base/statuses.h"

#include <string.h>

enum match {
    BY_STOP = 1,
    BY_STATUS_ALONE = 2
};

struct search {
    const struct node *only;
    size_t status, stop; /* column indices; equal if the file has no column `stop` */
    size_t rows, row;
    struct cell first[2];
    size_t *picked;
    unsigned *found; /* for each item of `only`, the `enum match` bits of the rows that it picks */
    struct survivors *survivors;
};

static bool is_same(struct cell a, struct cell b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

static void visit_row(void *data, const struct cell *cells)
{
    struct search *search = data;
    struct survivors *survivors = search->survivors;
    const struct cell ending[] = {cells[search->status], cells[search->stop]};
    bool picked = false;
    if (!search->row)
        memcpy(search->first, ending, sizeof ending);
    for (size_t k = 0; search->only && k < items_count(search->only); k++) {
        const char *name = items_at(search->only, k)->text;
        const unsigned match = cell_is(ending[1], name)   ? BY_STOP
                               : cell_is(ending[0], name) ? BY_STATUS_ALONE
                                                          : 0;
        search->found[k] |= match;
        picked |= match != 0;
    }
    if (picked && search->row < search->rows)
        search->picked[survivors->count++] = search->row;
    search->row++;
    if (!search->only && !survivors->other_ending &&
        !(is_same(ending[0], search->first[0]) && is_same(ending[1], search->first[1])))
        survivors->other_ending = search->row;
}

static bool is_status(const char *name)
{
    return status_find_ending(name) != LARMOR_STATUS_RUNNING;
}

/* A status may match no row, if other items do. A stop's name must match, as it may be misspelt. */
static bool accept_names(const struct reader *reader, const struct search *search)
{
    for (size_t k = 0; k < items_count(search->only); k++) {
        const struct node *node = items_at(search->only, k);
        const char *name = NULL;
        if (!read_text(reader, node, "only", &name))
            return false;
        if (search->found[k] == (BY_STOP | BY_STATUS_ALONE))
            return error_input(
                reader->error, node->place,
                "\"%.60s\" is both a stop in this file and the status of other stops' rows; "
                "give that stop another name, or list the stops that you mean",
                name);
        if (!search->found[k] && !(is_status(name) && search->survivors->count))
            return error_input(reader->error, node->place,
                               "no row of the file ended as \"%.60s\"; %s", name,
                               search->stop == search->status
                                   ? "give a status, or write the file with \"columns: [stop]\""
                                   : "give a status or a stop that is in it");
    }
    return search->survivors->count || read_refuse(reader, search->only, "only", "a name");
}

bool survivors_find(const struct reader *reader, const struct node *only,
                    const struct table_file *table, size_t rows, struct survivors *survivors)
{
    *survivors = (struct survivors){.count = only ? 0 : rows};
    if (table->memory || !table_has(table, "status"))
        return !only || error_input(reader->error, only->place,
                                    "\"only\" needs a final file, with its column status; remove "
                                    "it, and give just the rows that you want");
    const char *stop = table_has(table, "stop") ? "stop" : "status";
    struct search search = {only, header_column(&table->header, "status", 0),
                            header_column(&table->header, stop, 0), rows, .survivors = survivors};
    if (only) {
        survivors->rows = search.picked =
            arena_array(reader->arena, rows, sizeof *search.picked, reader->error);
        search.found =
            arena_array(reader->arena, items_count(only), sizeof *search.found, reader->error);
        if (!search.picked || !search.found)
            return false;
    }
    table_visit(table, visit_row, &search);
    return !only || accept_names(reader, &search);
}

void survivors_gather(const struct survivors *survivors, double *values, size_t width)
{
    for (size_t i = 0; values && survivors->rows && i < survivors->count; i++)
        memmove(values + i * width, values + survivors->rows[i] * width, width * sizeof *values);
}

const double *survivors_column(const struct survivors *survivors, struct table_file *table,
                               const char *name, struct error *error)
{
    const char *unit = NULL;
    struct table column;
    if (!table_read_any(table, &name, 1, &table->arena, &column, &unit, error))
        return NULL;
    survivors_gather(survivors, column.values, 1);
    return column.values;
}
