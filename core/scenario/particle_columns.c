/* Opens a particle file again for one column, and keeps the values of the picked rows. */
#include "scenario/particle_columns.h"

#include "base/bounds.h"
#include "base/names.h"
#include "scenario/particle_table.h"

static bool accept_carried(const struct reader *reader, const struct particle_file *file,
                           const char *name, const struct table *table)
{
    const struct place place = {file->path, 0, 0};
    if (table->rows != file->in_file)
        return error_input(reader->error, place,
                           "the file has changed while it was read; try again");
    for (size_t i = 0; name_has_suffix(name, "id") && i < table->rows; i++)
        if (fabs(table->values[i]) >= 0x1p53)
            return error_input(reader->error, place,
                               "the %s in row %zu is past 2^53, and would lose its last digits; "
                               "number the rows anew, or match them by their order",
                               name, i + 1);
    return true;
}

bool particle_file_carry(const struct reader *reader, const struct particle_file *file,
                         const char *name, const double **values, const char **unit)
{
    struct table_file source;
    struct table table = {0};
    const bool ok = particle_table_open(reader, file->table, file->path, NOWHERE, &source) &&
                    (!table_has(&source, name) || (table_read_any(&source, &name, 1, reader->arena,
                                                                  &table, unit, reader->error) &&
                                                   accept_carried(reader, file, name, &table)));
    table_close(&source);
    survivors_gather(&file->survivors, ok ? table.values : NULL, 1);
    *values = table.values;
    return ok;
}

static bool accept_weights(const struct reader *reader, const struct particle_file *file,
                           const struct table_file *source, const struct table *table)
{
    const larmor_text text = text_view(&source->text);
    for (size_t i = 0; i < file->count; i++) {
        const size_t row = survivors_row_number(&file->survivors, i) - 1;
        const double weight = table->values[row];
        if (!(weight >= 0 && weight <= LIMIT_WEIGHT))
            return error_input(reader->error,
                               source->memory ? (struct place){file->path, 0, 0}
                                              : text_place(&text, table->lines[row]),
                               "the %s in row %zu is %g; give a number from 0 to 1e100",
                               file->weight_column, row + 1, weight);
    }
    return true;
}

bool particle_file_weights(const struct reader *reader, const struct particle_file *file,
                           const double **weights, const char **unit)
{
    struct table_file source;
    struct table table = {0};
    const char *name = file->weight_column;
    bool ok = particle_table_open(reader, file->table, file->path, NOWHERE, &source) &&
              table_read_any(&source, &name, 1, reader->arena, &table, unit, reader->error) &&
              accept_carried(reader, file, name, &table) &&
              accept_weights(reader, file, &source, &table);
    if (ok)
        *unit = arena_text(reader->arena, particle_table_unit(&source, name), reader->error);
    ok = ok && *unit;
    table_close(&source);
    survivors_gather(&file->survivors, ok ? table.values : NULL, 1);
    *weights = table.values;
    return ok;
}
