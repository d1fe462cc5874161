#include "output/recorder.h"

#include "engine/rows.h"

/* By identity, not by name, so that links and other spellings of a path are seen through. */
static bool is_input(const struct engine_plan *plan, const char *path)
{
    struct stat identity;
    if (stat(path, &identity) != 0)
        return false;
    bool found = file_has_identity(plan->scenario->path, &identity);
    for (size_t g = 0; g < plan->scenario->particles.count; g++)
        found |= file_has_identity(plan->scenario->particles.group[g].path, &identity);
    for (const struct model_file *file = plan->model->files; file; file = file->next)
        found |= file_has_identity(file->path, &identity);
    return found;
}

static bool accept_path(const struct engine_plan *plan, const struct output_file *wanted,
                        struct error *error)
{
    return !is_input(plan, wanted->path) ||
           error_input(error, wanted->place,
                       "the output \"%s\" is also an input of this run; choose another name",
                       wanted->path);
}

static bool claim(struct recorder *recorder, size_t role, struct error *error)
{
    const struct engine *engine = recorder->engine;
    const struct output_file *wanted = &engine->plan.scenario->output.file[role];
    struct file *file = &recorder->file[role];
    if (!accept_path(&engine->plan, wanted, error) || !file_claim(file, wanted, error))
        return false;
    for (size_t other = 0; other < role; other++)
        if (recorder->file[other].path &&
            file_is_same(&recorder->file[other].identity, &file->identity))
            return error_input(error, wanted->place,
                               "two outputs are the same file, \"%s\"; give each its own name",
                               wanted->path);
    return csv_create(&recorder->csv[role], file, engine, role == OUTPUT_FINAL, &recorder->arena,
                      error);
}

bool recorder_claim(struct recorder *recorder, const struct engine *engine, struct error *error)
{
    *recorder = (struct recorder){.engine = engine};
    for (size_t role = 0; role < OUTPUT_ROLES; role++)
        if (engine->plan.scenario->output.file[role].path && !claim(recorder, role, error))
            return false;
    return true;
}

bool recorder_begin(struct recorder *recorder, struct error *error)
{
    for (size_t role = 0; role < OUTPUT_FINAL; role++)
        if (recorder->file[role].path && !csv_begin(&recorder->csv[role], error))
            return false;
    return true;
}

bool recorder_take(struct recorder *recorder, struct error *error)
{
    for (size_t sample = 0; sample < rows_sample_count(recorder->engine); sample++)
        if (!rows_send_sample(recorder->engine, sample, csv_write,
                              &recorder->csv[OUTPUT_TRAJECTORY], error))
            return false;
    return rows_send_crossings(recorder->engine, csv_write, &recorder->csv[OUTPUT_SECTION], error);
}

static bool flush(struct recorder *recorder, struct error *error)
{
    for (size_t role = 0; role < OUTPUT_ROLES; role++)
        if (recorder->csv[role].count && !csv_flush(&recorder->csv[role], error))
            return false;
    return true;
}

bool recorder_write_final(struct recorder *recorder, struct error *error)
{
    struct csv *csv = &recorder->csv[OUTPUT_FINAL];
    return !recorder->file[OUTPUT_FINAL].path ||
           (flush(recorder, error) && csv_begin(csv, error) &&
            rows_send_final(recorder->engine, csv_write, csv, error));
}

bool recorder_close(struct recorder *recorder, struct error *error)
{
    bool ok = flush(recorder, error);
    for (size_t role = 0; role < OUTPUT_ROLES; role++)
        ok = file_close(&recorder->file[role], error) && ok;
    arena_free(&recorder->arena);
    return ok;
}
