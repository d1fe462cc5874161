/* Copies and finds the tables that a program gives. */
#include "base/memory_table.h"

#include "base/bounds.h"

#include <string.h>

bool memory_table_add(const struct memory_table **tables, const char *name, const char *header,
                      size_t rows, size_t columns, const double *values, struct arena *arena,
                      struct error *error)
{
    size_t labels = 1;
    for (const char *c = header; *c; c++)
        labels += *c == ',';
    if (!rows || labels != columns || columns > LIMIT_COLUMNS || strchr(header, '\n'))
        return error_input(
            error, ((struct place){name, 0, 0}),
            "this table has %zu rows, %zu columns and %zu names; give it a row or more, and one "
            "line with a name for each of up to %d columns, between commas",
            rows, columns, labels, LIMIT_COLUMNS);
    char zeros[2 * LIMIT_COLUMNS];
    for (size_t k = 0; k < columns; k++) {
        zeros[2 * k] = '0';
        zeros[2 * k + 1] = k + 1 < columns ? ',' : '\0';
    }
    struct memory_table *table = arena_array(arena, 1, sizeof *table, error);
    const char *path = arena_copy(arena, name, strlen(name), error);
    const char *text = arena_format(arena, error, "%s\n%s\n", header, zeros);
    double *copy = arena_array(arena, rows, columns * sizeof *copy, error);
    if (!table || !copy || !path || !text) {
        error_explain_memory(error, (struct place){name, 0, 0}, "a copy of this table",
                             "give it fewer rows");
        return false;
    }
    memcpy(copy, values, rows * columns * sizeof *copy);
    *table = (struct memory_table){*tables, {path, text, strlen(text)}, rows, columns, copy};
    *tables = table;
    return true;
}

bool memory_table_add_file(const struct memory_table **tables, const char *name, const void *bytes,
                           size_t length, struct arena *arena, struct error *error)
{
    struct memory_table *table = arena_array(arena, 1, sizeof *table, error);
    const char *path = arena_copy(arena, name, strlen(name), error);
    char *copy = arena_array(arena, length + 1, 1, error);
    if (!table || !path || !copy) {
        error_explain_memory(error, (struct place){name, 0, 0}, "a copy of this file",
                             "make it smaller");
        return false;
    }
    *table = (struct memory_table){
        *tables, .text = {path, length ? memcpy(copy, bytes, length) : copy, length}};
    *tables = table;
    return true;
}

const struct memory_table *memory_table_find(const struct memory_table *tables, const char *name)
{
    while (tables && strcmp(tables->text.path, name) != 0)
        tables = tables->next;
    return tables;
}
