/* Writes rows as CSV. Most of the time goes into turning numbers into text, so the threads share
 * that work. */
#ifndef OUTPUT_CSV_H
#define OUTPUT_CSV_H

#include "engine/engine.h"
#include "output/file.h"
#include "quantity/evaluation.h"

struct csv {
    struct file *file;
    const struct engine *engine;
    bool with_status;
    size_t threads;
    struct evaluation **evaluations; /* of the optional columns; one for each thread */
    const char **stops;              /* the stops' names, quoted for CSV */
    struct row *rows;                /* waiting to be written */
    size_t count;
    char *text;
};

bool csv_create(struct csv *csv, struct file *file, const struct engine *engine, bool with_status,
                struct arena *arena, struct error *error);
/* Empties the file and writes the header. */
bool csv_begin(struct csv *csv, struct error *error);
/* A row_sink, whose data is the csv. */
bool csv_write(void *data, const struct row *rows, size_t count, struct error *error);
bool csv_flush(struct csv *csv, struct error *error);
/* For a final file, which gets its header only once all its rows are there. */
bool csv_end(struct csv *csv, struct error *error);

/* A file of results that was cut short could be mistaken for the whole of a smaller run. So
 * csv_hold_header empties the file and writes, in place of the header, a line of the same length
 * that says that it is unfinished. csv_release_header then writes the header over that line. A pipe
 * gets the header at once. */
bool csv_hold_header(struct file *file, const char *header, size_t length, struct error *error);
bool csv_release_header(const struct file *file, const char *header, size_t length,
                        struct error *error);

#endif
