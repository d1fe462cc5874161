/* The numbers of a whole table: CSV, or cells between semicolons, tabs, bars or spaces. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include "base/header.h"
#include "base/memory_table.h"
#include "base/notices.h"
#include "base/row_reader.h"

/* Where the wanted numbers are. */
struct table_layout {
    const char *start;     /* the first row's line */
    size_t width;          /* cells in a row */
    const size_t *columns; /* the cells to keep */
    size_t count;
    size_t optional;                   /* the last so many are NaN where they are no number */
    bool for_plugin;                   /* allow NaN, and keep where each row starts */
    const struct memory_table *memory; /* NULL, or the table that the text stands for */
};

/* What the user should be told of a table. A place has a NULL source if there is nothing to tell. */
struct table_remarks {
    struct place rest;     /* text after the rows */
    struct place passed;   /* text between the header and the rows */
    struct place units;    /* a line that names a unit, while columns have none */
    struct place capitals; /* a header in capitals, whose units could be read in another case */
    char readings[120];    /* how those units were read, as in "[MM] as mm" */
};

void table_tell(const struct table_remarks *remarks, const struct notifier *notifier);

struct table {
    size_t rows, columns;
    double *values;     /* row by row */
    const char **lines; /* for a plugin */
    struct table_remarks remarks;
};

/* The values belong to the arena. */
bool table_read_rows(const larmor_text *text, const struct table_layout *layout,
                     struct arena *arena, struct table *table, struct error *error);

/* A file whose columns are found by name. Those that nobody asks for are passed over. */
struct table_file {
    struct text text;
    struct arena arena;
    larmor_header header;
    const struct memory_table *memory;
};

struct table_column {
    const char *name;
    const char *unit;  /* its dimension, as an SI unit */
    const char *usual; /* another unit, for messages */
};

/* The header is known by the names. The path may name one of the tables. Close the file in any
 * case. */
bool table_open(struct table_file *file, const struct memory_table *tables, const char *path,
                struct place from, const char *const *names, size_t count, struct error *error);
bool table_has(const struct table_file *file, const char *name);
/* Converts what has a unit to SI, or refuses it unless `si`. The last `optional` columns, which the
 * file must have too, are NaN where they cannot be read. */
bool table_read(struct table_file *file, const struct table_column *columns, size_t count,
                size_t optional, bool si, struct arena *arena, struct table *table,
                struct error *error);
/* Columns of any dimension, in which a missing value is NaN. One with a known unit is converted to
 * SI, and `units` gets that unit's text; any other stays as it is, and gets NULL. */
bool table_read_any(struct table_file *file, const char *const *names, size_t count,
                    struct arena *arena, struct table *table, const char **units,
                    struct error *error);
/* Gives `visit` the cells of each row. It is for a file whose numbers have been read, and that is
 * not in memory. */
void table_visit(const struct table_file *file, void (*visit)(void *data, const struct cell *cells),
                 void *data);
void table_close(struct table_file *file);

#endif
