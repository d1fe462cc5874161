/* A beam that is to be read, and the table that its reader makes. */
#ifndef BEAMS_BEAM_TABLE_H
#define BEAMS_BEAM_TABLE_H

#include "base/memory_table.h"
#include "base/text.h"

/* The table's first columns. A species that the file does not give is NaN. */
enum beam_column {
    BEAM_POSITION,
    BEAM_MOMENTUM = BEAM_POSITION + 3,
    BEAM_TIME = BEAM_MOMENTUM + 3,
    BEAM_MASS,
    BEAM_CHARGE,
    BEAM_WEIGHT,
    BEAM_COLUMNS
};

struct beam_file {
    const char *path;
    struct place from; /* the place that names the file */
    bool si;
    double inverse_c2;
    /* The species, stops or statuses to take; NULL for all particles that are not lost. */
    const char *const *only;
    size_t only_count;
    int64_t iteration; /* or -1 for the last */
    struct arena *arena;
    struct error *error;

    const struct memory_table *table; /* NULL for a file in none of these formats */
    bool is_openpmd;
    /* the first row, from 1, whose status or stop differs from row 1's; or 0 */
    size_t other_ending;
    const char *note; /* tells the user what was left out; or NULL */
};

#define BEAM_REFUSE(file, ...)                                                                     \
    error_input((file)->error, ((struct place){(file)->path, 0, 0}), __VA_ARGS__)

/* Makes file->table. `last` is the end of its header: the weight's label, and those of any further
 * columns. */
static inline bool beam_table_make(struct beam_file *file, const char *last, size_t rows,
                                   size_t columns, const double *values)
{
    const char *header = arena_format(file->arena, file->error, "x,y,z,px,py,pz,t,%s,%s",
                                      file->si ? "mass [kg],charge [C]" : "mass,charge", last);
    return header && memory_table_add(&file->table, file->path, header, rows, columns, values,
                                      file->arena, file->error);
}

static inline bool beam_needs_si(const struct beam_file *file, const char *program)
{
    return file->si || BEAM_REFUSE(file,
                                   "this is a beam of %s, which has units, but the run is "
                                   "normalized; add \"units: si\"",
                                   program);
}

#endif
