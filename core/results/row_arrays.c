/* Hands rows to the calling program as arrays of numbers. */
#include "results/row_arrays.h"

enum {
    PIECE_ROWS = 256,
    BLOCK_ROWS = 16 * PIECE_ROWS
};

size_t output_column_names(const struct columns *columns, larmor_output output, const char **names)
{
    static const char *const always[] = {"id", "t",  "x",  "y",      "z",
                                         "vx", "vy", "vz", "energy", "modified_energy"};
    size_t count = COUNT_OF(always);
    memcpy(names, always, sizeof always);
    if (output == LARMOR_OUTPUT_FINAL)
        names[count++] = "status";
    for (size_t k = 0; k < columns->count; k++)
        if (column_is_in(&columns->column[k], output == LARMOR_OUTPUT_FINAL))
            names[count++] = columns->column[k].name;
    return count;
}

void row_arrays_fill(const struct catalog *catalog, struct evaluation *evaluation,
                     const struct row *rows, size_t count, bool with_status, size_t stride,
                     double *values)
{
    const struct columns *columns = &catalog->columns;
    double derived[PIECE_ROWS * LIMIT_OUTPUT_COLUMNS];
    for (size_t i = 0; i < count; i++) {
        const struct row *row = &rows[i];
        if (columns->count && i % PIECE_ROWS == 0)
            evaluation_of_columns(evaluation, row, (size_t)min_count(count - i, PIECE_ROWS),
                                  derived);
        const double always[] = {(double)(scenario_first_id(catalog->scenario) + row->id),
                                 row->t,
                                 row->x[0],
                                 row->x[1],
                                 row->x[2],
                                 row->v[0],
                                 row->v[1],
                                 row->v[2],
                                 row->energy,
                                 row->modified_energy};
        double *out = memcpy(values + i * stride, always, sizeof always);
        out += COUNT_OF(always);
        if (with_status)
            *out++ = row->status;
        for (size_t k = 0; k < columns->count; k++)
            if (column_is_in(&columns->column[k], with_status))
                *out++ = derived[i % PIECE_ROWS * columns->count + k];
    }
}

static bool prepare(const struct engine *engine, struct evaluation **evaluation,
                    struct arena *arena, struct error *error)
{
    if (engine->catalog.columns.count)
        *evaluation = evaluation_new(&engine->catalog, engine->plan.model, arena, error);
    return *evaluation || !engine->catalog.columns.count;
}

static bool hand_over(struct row_arrays *arrays, struct error *error)
{
    const bool wanted = arrays->receiver.receive(arrays->receiver.data, &arrays->block);
    arrays->block.count = 0;
    if (!wanted)
        error_set(error, LARMOR_FAILED, NOWHERE,
                  "the program would take no more rows, so the run has ended");
    return wanted;
}

bool row_arrays_open(struct row_arrays *arrays, const struct engine *engine, larmor_output output,
                     struct receiver receiver, struct arena *arena, struct error *error)
{
    *arrays = (struct row_arrays){&engine->catalog, .receiver = receiver};
    const size_t columns = output_column_names(&engine->catalog.columns, output, arrays->names);
    arrays->rows = arena_array(arena, PIECE_ROWS, sizeof *arrays->rows, error);
    arrays->values = arena_array(arena, BLOCK_ROWS, columns * sizeof *arrays->values, error);
    arrays->block = (larmor_rows){output, 0, columns, arrays->names, arrays->values};
    return arrays->rows && arrays->values && hand_over(arrays, error);
}

bool row_arrays_bind(struct row_arrays *arrays, const struct engine *engine, struct arena *arena,
                     struct error *error)
{
    return !arrays->catalog || prepare(engine, &arrays->evaluation, arena, error);
}

static void convert(struct row_arrays *arrays)
{
    if (arrays->waiting)
        row_arrays_fill(arrays->catalog, arrays->evaluation, arrays->rows, arrays->waiting, false,
                        arrays->block.columns,
                        arrays->values + arrays->block.count * arrays->block.columns);
    arrays->block.count += arrays->waiting;
    arrays->waiting = 0;
}

bool row_arrays_flush(struct row_arrays *arrays, struct error *error)
{
    convert(arrays);
    return !arrays->block.count || hand_over(arrays, error);
}

bool row_arrays_take(void *data, const struct row *rows, size_t count, struct error *error)
{
    struct row_arrays *arrays = data;
    for (size_t i = 0; i < count; i++) {
        arrays->rows[arrays->waiting++] = rows[i];
        if (arrays->waiting == PIECE_ROWS)
            convert(arrays);
        if (arrays->block.count == BLOCK_ROWS && !hand_over(arrays, error))
            return false;
    }
    return true;
}

bool row_arrays_of_particles(const struct engine *engine, size_t first, size_t count,
                             double *values, struct error *error)
{
    struct arena arena = {0};
    struct evaluation *evaluation = NULL;
    const size_t width = FINAL_COLUMNS + engine->catalog.columns.count;
    const bool ok = prepare(engine, &evaluation, &arena, error);
    for (size_t done = 0; ok && done < count; done += PIECE_ROWS) {
        struct row rows[PIECE_ROWS];
        const size_t size = (size_t)min_count(count - done, PIECE_ROWS);
        for (size_t i = 0; i < size; i++)
            rows[i] = engine_row(engine, first + done + i);
        row_arrays_fill(&engine->catalog, evaluation, rows, size, true, width,
                        values + done * width);
    }
    arena_free(&arena);
    return ok;
}
