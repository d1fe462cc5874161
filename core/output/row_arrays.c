/* Hands rows to the calling program as arrays of numbers. */
#include "output/row_arrays.h"

#include "output/derived.h"

enum {
    BLOCK_ROWS = 4096,
    PIECE_ROWS = 256
};

size_t output_column_names(const struct outputs *outputs, larmor_output output, const char **names)
{
    static const char *const always[] = {"id", "t",  "x",  "y",      "z",
                                         "vx", "vy", "vz", "energy", "modified_energy"};
    size_t count = COUNT_OF(always);
    memcpy(names, always, sizeof always);
    if (output == LARMOR_OUTPUT_FINAL)
        names[count++] = "status";
    for (size_t k = 0; k < outputs->columns.count; k++)
        if (column_is_in(&outputs->columns.column[k], output == LARMOR_OUTPUT_FINAL))
            names[count++] = outputs->columns.column[k].name;
    return count;
}

/* Of up to PIECE_ROWS rows. Returns the end of the values. */
static double *put_rows(const struct scenario *scenario, struct field_sum *sum,
                        const struct row *rows, size_t count, bool with_status, double *out)
{
    const struct columns *columns = &scenario->output.columns;
    struct derived derived[PIECE_ROWS];
    if (columns->count)
        derived_compute(scenario, sum, rows, count, derived);
    for (size_t i = 0; i < count; i++) {
        const struct row *row = &rows[i];
        const double always[] = {
            (double)row->id, row->t,    row->x[0], row->x[1],   row->x[2],
            row->v[0],       row->v[1], row->v[2], row->energy, row->modified_energy};
        out = mempcpy(out, always, sizeof always);
        if (with_status)
            *out++ = row->status;
        for (size_t k = 0; k < columns->count; k++)
            if (column_is_in(&columns->column[k], with_status))
                *out++ = derived[i].column[k];
    }
    return out;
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
    const struct scenario *scenario = engine->plan.scenario;
    *arrays = (struct row_arrays){scenario, field_sum_of_model(engine->plan.model, arena, error),
                                  .receiver = receiver};
    const size_t columns = output_column_names(&scenario->output, output, arrays->names);
    arrays->rows = arena_array(arena, BLOCK_ROWS, sizeof *arrays->rows, error);
    arrays->values = arena_array(arena, BLOCK_ROWS, columns * sizeof *arrays->values, error);
    arrays->block = (larmor_rows){output, 0, columns, arrays->names, arrays->values};
    return arrays->sum && arrays->rows && arrays->values && hand_over(arrays, error);
}

bool row_arrays_flush(struct row_arrays *arrays, struct error *error)
{
    const size_t count = arrays->block.count;
    double *out = arrays->values;
    for (size_t first = 0; first < count; first += PIECE_ROWS)
        out = put_rows(arrays->scenario, arrays->sum, arrays->rows + first,
                       (size_t)min_count(count - first, PIECE_ROWS), false, out);
    return !count || hand_over(arrays, error);
}

bool row_arrays_take(void *data, const struct row *rows, size_t count, struct error *error)
{
    struct row_arrays *arrays = data;
    for (size_t i = 0; i < count; i++) {
        arrays->rows[arrays->block.count++] = rows[i];
        if (arrays->block.count == BLOCK_ROWS && !row_arrays_flush(arrays, error))
            return false;
    }
    return true;
}

bool row_arrays_of_particles(const struct engine *engine, size_t first, size_t count,
                             double *values, struct error *error)
{
    struct arena arena = {0};
    struct field_sum *sum = field_sum_of_model(engine->plan.model, &arena, error);
    for (size_t done = 0; sum && done < count; done += PIECE_ROWS) {
        struct row rows[PIECE_ROWS];
        const size_t size = (size_t)min_count(count - done, PIECE_ROWS);
        for (size_t i = 0; i < size; i++)
            rows[i] = engine_row(engine, first + done + i);
        values = put_rows(engine->plan.scenario, sum, rows, size, true, values);
    }
    arena_free(&arena);
    return sum;
}
