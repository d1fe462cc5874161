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
    /* the last `optional` columns are NaN where a cell is not a number */
    size_t optional;
    bool for_plugin;                   /* allow NaN, and keep where each row starts */
    const struct memory_table *memory; /* NULL, or the table that the text stands for */
};

/* What the user should be told of a table. A place has a NULL source if there is nothing to
 * tell. */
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

/* Reads the file and finds its header, which is the line with most of the `names`. The path may
 * name one of the `tables` in memory. Close the file even after a failure. */
bool table_open(struct table_file *file, const struct memory_table *tables, const char *path,
                struct place from, const char *const *names, size_t count, struct error *error);
bool table_has(const struct table_file *file, const char *name);
/* Reads the columns, and converts those with a unit to SI. Without `si`, any unit but an angle's is
 * refused. The last `optional` columns must exist too, but are NaN where they cannot be read. */
bool table_read(struct table_file *file, const struct table_column *columns, size_t count,
                size_t optional, bool si, struct arena *arena, struct table *table,
                struct error *error);
/* Reads columns of any dimension, in which a missing value is NaN. A column with a known unit is
 * converted to SI, and its entry in `units` is that unit's text. Any other column is left as it is,
 * and its entry is NULL. */
bool table_read_any(struct table_file *file, const char *const *names, size_t count,
                    struct arena *arena, struct table *table, const char **units,
                    struct error *error);
/* Calls `visit` with the cells of each row. The file's numbers must have been read without a fault,
 * and it must not be a table in memory. */
void table_visit(const struct table_file *file, void (*visit)(void *data, const struct cell *cells),
                 void *data);
void table_close(struct table_file *file);

#endif
