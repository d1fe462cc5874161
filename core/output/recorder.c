/* Sends rows to each output, and puts them on the disk before a checkpoint. */
#include "output/recorder.h"

#include "output/identity.h"
#include "output/result_files.h"
#include "output/vtk.h"

#include <inttypes.h>
#include <unistd.h>

static const struct outputs *outputs_of(const struct recorder *recorder)
{
    return &recorder->engine->plan.scenario->output;
}

static bool agree(const struct recorder *recorder, bool ok, struct error *error)
{
    return cluster_agree(recorder->engine->plan.cluster, ok, error);
}

static bool is_csv(const struct recorder *recorder, size_t role)
{
    return recorder->file[role].path &&
           !(role == OUTPUT_TRAJECTORY && outputs_of(recorder)->openpmd);
}

static bool is_hdf5(const struct outputs *outputs, size_t role)
{
    return outputs->file[role].path && output_is_openpmd(outputs->file[role].path);
}

static bool prepare(struct recorder *recorder, struct error *error)
{
    const struct engine *engine = recorder->engine;
    const struct outputs *outputs = outputs_of(recorder);
    for (size_t role = 0; role < OUTPUT_ROLES && !recorder->hdf5; role++) {
        if (!is_hdf5(outputs, role))
            continue;
        recorder->hdf5 = openpmd_load(outputs->file[role].place, error);
        if (!recorder->hdf5)
            return false;
    }
    if (!file_set_open(engine, recorder->file, error))
        return false;
    if (!outputs->checkpoint.path)
        return true;
    recorder->checkpoint.identity =
        identity_describe(&engine->plan, &engine->catalog.columns, &recorder->arena, error);
    return recorder->checkpoint.identity;
}

static bool bind_engine(struct recorder *recorder, struct error *error)
{
    const struct engine *engine = recorder->engine;
    struct arena *arena = &recorder->of_engine;
    arena_free(arena);
    for (size_t role = 0; role < (recorder->results->keeps_final ? GROWING_OUTPUTS : ROW_OUTPUTS);
         role++)
        if (is_csv(recorder, role) && !csv_create(&recorder->csv[role], &recorder->file[role],
                                                  engine, role == OUTPUT_FINAL, arena, error))
            return false;
    for (size_t role = 0; role < GROWING_OUTPUTS; role++)
        if (!row_arrays_bind(&recorder->arrays[role], engine, arena, error))
            return false;
    return !recorder->openpmd ||
           recorder->hdf5->bind(recorder->openpmd, recorder->results->first_iteration, error);
}

static void set_results_aside(struct recorder *recorder)
{
    for (size_t role = GROWING_OUTPUTS; role < OUTPUT_ROLES; role++)
        superseded_set_aside(&recorder->superseded[role], &recorder->engine->plan,
                             &recorder->file[role]);
}

static bool open_arrays(struct recorder *recorder, struct receiver receiver, struct error *error)
{
    const struct engine *engine = recorder->engine;
    return !receiver.receive ||
           ((!engine->plan.sampled ||
             row_arrays_open(&recorder->arrays[OUTPUT_TRAJECTORY], engine, LARMOR_OUTPUT_TRAJECTORY,
                             receiver, &recorder->arena, error)) &&
            (!outputs_of(recorder)->sectioned ||
             row_arrays_open(&recorder->arrays[OUTPUT_SECTION], engine, LARMOR_OUTPUT_SECTION,
                             receiver, &recorder->arena, error)));
}

static bool begin_files(struct recorder *recorder, struct error *error)
{
    const bool had_checkpoint = recorder->had_checkpoint;
    const struct outputs *outputs = outputs_of(recorder);
    if (had_checkpoint && !checkpoint_is_at(outputs->checkpoint.path))
        notify_warning(recorder->engine->plan.notifier, WARNING_CHECKPOINT_REPLACED,
                       outputs->checkpoint.place,
                       "\"%s\" holds no checkpoint, and is overwritten by this run's",
                       outputs->checkpoint.path);
    else if (had_checkpoint)
        notify_warning(
            recorder->engine->plan.notifier, WARNING_CHECKPOINT_REPLACED, NOWHERE,
            "starting from the beginning, so the checkpoint \"%s\" is replaced; --resume would "
            "go on from it",
            outputs->checkpoint.path);
    /* Remove the old checkpoint before the rows that it refers to are erased. */
    if (had_checkpoint &&
        (recorder->file[OUTPUT_TRAJECTORY].path || recorder->file[OUTPUT_SECTION].path) &&
        !(file_remove(outputs->checkpoint.path, error) &&
          file_let_go(&recorder->file[FILE_SET_CHECKPOINT], error)))
        return false;
    if (outputs->openpmd &&
        !recorder->hdf5->open(&recorder->openpmd, &recorder->file[OUTPUT_TRAJECTORY],
                              recorder->engine, 0, NULL, error))
        return false;
    set_results_aside(recorder);
    for (size_t role = 0; role < GROWING_OUTPUTS; role++)
        if (is_csv(recorder, role) && !csv_begin(&recorder->csv[role], error))
            return false;
    return true;
}

static bool trim_files(struct recorder *recorder, struct error *error)
{
    const struct engine *engine = recorder->engine;
    const struct bookmark *bookmark = recorder->checkpoint.bookmark;
    for (size_t role = 0; role < GROWING_OUTPUTS; role++)
        if (is_csv(recorder, role) &&
            file_digest_before(&recorder->file[role], bookmark[role].size) != bookmark[role].digest)
            return file_refuse_resuming(&recorder->file[role], error);
    if (outputs_of(recorder)->openpmd &&
        !recorder->hdf5->open(&recorder->openpmd, &recorder->file[OUTPUT_TRAJECTORY], engine,
                              recorder->results->first_iteration, &bookmark[OUTPUT_TRAJECTORY].size,
                              error))
        return false;
    for (size_t role = 0; role < GROWING_OUTPUTS; role++)
        if (is_csv(recorder, role) &&
            !file_begin(&recorder->file[role], bookmark[role].size, error))
            return false;
    set_results_aside(recorder);
    if (engine->plan.scenario->sweep.count)
        notify_note(engine->plan.notifier, NOWHERE,
                    "the checkpoint has %" PRIu64 " of the sweep's %zu runs complete",
                    recorder->results->finished, engine->plan.scenario->sweep.combinations);
    if (plan_is_adaptive(&engine->plan))
        notify_note(engine->plan.notifier, NOWHERE, "resuming from \"%s\" at t = %.9g",
                    outputs_of(recorder)->checkpoint.path, engine->t);
    else
        notify_note(engine->plan.notifier, NOWHERE,
                    "resuming from \"%s\" at step %" PRIu64 " of %" PRIu64,
                    outputs_of(recorder)->checkpoint.path, engine->step, engine->timeline.steps);
    return true;
}

bool recorder_open(struct recorder *recorder, struct engine *engine, struct results *results,
                   struct receiver receiver, bool resume, struct error *error)
{
    const struct cluster *cluster = engine->plan.cluster;
    *recorder = (struct recorder){.engine = engine,
                                  .results = results,
                                  .root = !cluster_rank(cluster),
                                  .checkpoint.results = results};
    const char *checkpoint = outputs_of(recorder)->checkpoint.path;
    if (cluster_any(cluster, resume) && cluster_any(cluster, !resume))
        return error_input(error, NOWHERE,
                           "the ranks share one run, but only some have --resume; give it to all");
    if (resume && !checkpoint)
        return error_input(
            error, NOWHERE,
            "there is nothing to resume without a checkpoint; add to the scenario's output "
            "\"checkpoint: {file: run.ckpt}\"");
    if (!agree(recorder,
               !recorder->root ||
                   (prepare(recorder, error) && open_arrays(recorder, receiver, error)),
               error))
        return false;
    recorder->had_checkpoint =
        cluster_any(cluster, recorder->root && checkpoint && access(checkpoint, F_OK) == 0);
    recorder->resumes = resume && recorder->had_checkpoint;
    if (resume && !recorder->resumes)
        notify_note(engine->plan.notifier, NOWHERE,
                    "there is no checkpoint \"%s\" yet, so the run starts from the beginning",
                    checkpoint);
    return !recorder->resumes || !engine->plan.scenario->sweep.count ||
           checkpoint_read_results(engine, &recorder->checkpoint, &recorder->arena, error);
}

bool recorder_begin(struct recorder *recorder, struct error *error)
{
    if (!agree(recorder, !recorder->root || bind_engine(recorder, error), error))
        return false;
    if (recorder->resumes)
        return checkpoint_read(recorder->engine, &recorder->checkpoint, &recorder->arena, error) &&
               agree(recorder, !recorder->root || trim_files(recorder, error), error);
    return agree(recorder, !recorder->root || begin_files(recorder, error), error) &&
           recorder_take(recorder, error);
}

bool recorder_go_on(struct recorder *recorder, struct error *error)
{
    recorder->checkpoint.estimate = (struct stored_numbers){0};
    return agree(recorder, !recorder->root || bind_engine(recorder, error), error) &&
           recorder_take(recorder, error);
}

/* Puts the segment's hits among the rows of a trajectory, in the order of time and id. */
struct merger {
    const struct engine *engine;
    row_sink *sink;
    void *data;
    size_t next; /* hit */
};

/* Passes on the hits that come before the row `before`, or all that are left if that is NULL. */
static bool give_hits(struct merger *merger, const struct row *before, struct error *error)
{
    const struct engine *engine = merger->engine;
    for (; merger->next < engine->hits.count; merger->next++) {
        const struct row *hit = &engine->hits.crossing[merger->next].row;
        if (before && (hit->t == before->t ? hit->id > before->id
                                           : timeline_before(&engine->timeline, before->t, hit->t)))
            break;
        if (!merger->sink(merger->data, hit, 1, error))
            return false;
    }
    return true;
}

static bool merge_rows(void *data, const struct row *rows, size_t count, struct error *error)
{
    struct merger *merger = data;
    for (; count && merger->next < merger->engine->hits.count; rows++, count--)
        if (!give_hits(merger, rows, error) || !merger->sink(merger->data, rows, 1, error))
            return false;
    return merger->sink(merger->data, rows, count, error);
}

static bool take_trajectory(const struct recorder *recorder, row_sink *sink, void *data,
                            struct error *error)
{
    const struct engine *engine = recorder->engine;
    struct merger merger = {engine, sink, data, 0};
    const bool merged = outputs_of(recorder)->last_rows;
    for (size_t sample = 0; sample < engine_sample_count(engine); sample++)
        if (!agree(recorder,
                   engine_send_sample(engine, sample, merged ? merge_rows : sink,
                                      merged ? &merger : data, error),
                   error))
            return false;
    return !merged || agree(recorder, give_hits(&merger, NULL, error), error);
}

static bool take_iteration(struct recorder *recorder, size_t sample, struct error *error)
{
    const struct engine *engine = recorder->engine;
    struct openpmd *writer = recorder->openpmd;
    return agree(recorder,
                 engine_send_sample(engine, sample, writer ? recorder->hdf5->count : NULL, writer,
                                    error) &&
                     (!writer || recorder->hdf5->begin(
                                     writer, samples_stamp(&engine->samples, sample), error)),
                 error) &&
           agree(recorder,
                 engine_send_sample(engine, sample, writer ? recorder->hdf5->write : NULL, writer,
                                    error) &&
                     (!writer || recorder->hdf5->end(writer, error)),
                 error);
}

bool recorder_take(struct recorder *recorder, struct error *error)
{
    const struct engine *engine = recorder->engine;
    const struct outputs *outputs = outputs_of(recorder);
    struct row_arrays *samples = &recorder->arrays[OUTPUT_TRAJECTORY];
    /* A program that takes rows in memory runs as one process, so it is safe that only rank 0 has
     * arrays. */
    if (samples->catalog && !take_trajectory(recorder, row_arrays_take, samples, error))
        return false;
    if (outputs->file[OUTPUT_TRAJECTORY].path && !outputs->openpmd &&
        !take_trajectory(recorder, csv_write, &recorder->csv[OUTPUT_TRAJECTORY], error))
        return false;
    for (size_t sample = 0; outputs->openpmd && sample < engine_sample_count(engine); sample++)
        if (!take_iteration(recorder, sample, error))
            return false;
    bool ok = true;
    for (size_t i = 0; ok && recorder->root && i < engine->crossings.count; i++) {
        const struct row *row = &engine->crossings.crossing[i].row;
        struct row_arrays *arrays = &recorder->arrays[OUTPUT_SECTION];
        ok = (!is_csv(recorder, OUTPUT_SECTION) ||
              csv_write(&recorder->csv[OUTPUT_SECTION], row, 1, error)) &&
             (!arrays->catalog || row_arrays_take(arrays, row, 1, error));
    }
    return agree(recorder, ok, error);
}

static bool flush(struct recorder *recorder, struct error *error)
{
    for (size_t role = 0; role < ROW_OUTPUTS; role++)
        if (recorder->csv[role].count && !csv_flush(&recorder->csv[role], error))
            return false;
    for (size_t role = 0; role < GROWING_OUTPUTS; role++)
        if (!row_arrays_flush(&recorder->arrays[role], error))
            return false;
    return true;
}

/* The rows must be on the disk before a checkpoint says that they are. */
static bool sync_files(struct recorder *recorder, struct error *error)
{
    struct bookmark *bookmark = recorder->checkpoint.bookmark;
    if (!flush(recorder, error) ||
        (recorder->openpmd && !recorder->hdf5->commit(recorder->openpmd, error)))
        return false;
    if (recorder->openpmd)
        bookmark[OUTPUT_TRAJECTORY] =
            (struct bookmark){recorder->hdf5->iterations(recorder->openpmd), 0};
    for (size_t role = 0; role < GROWING_OUTPUTS; role++) {
        const struct file *file = &recorder->file[role];
        if (!is_csv(recorder, role))
            continue;
        if (fsync(file->descriptor) != 0)
            return file_fail(file->path, error);
        bookmark[role] = (struct bookmark){file->size, file_digest_before(file, file->size)};
    }
    return true;
}

bool recorder_checkpoint(struct recorder *recorder, struct stored_numbers estimate,
                         struct error *error)
{
    recorder->checkpoint.estimate = estimate;
    return agree(recorder, !recorder->root || sync_files(recorder, error), error) &&
           checkpoint_write(recorder->engine, &recorder->checkpoint,
                            &recorder->file[FILE_SET_CHECKPOINT], error);
}

bool recorder_flush(struct recorder *recorder, struct error *error)
{
    return agree(recorder, flush(recorder, error), error);
}

/* Writes the final file as CSV straight from every rank's engine, without keeping its rows. */
static bool stream_final(struct recorder *recorder, struct error *error)
{
    struct csv *csv = &recorder->csv[OUTPUT_FINAL];
    return agree(recorder, !recorder->root || csv_begin(csv, error), error) &&
           agree(recorder, engine_send_final(recorder->engine, csv_write, csv, error), error) &&
           agree(recorder, !recorder->root || csv_end(csv, error), error);
}

static bool write_result(struct recorder *recorder, size_t role, struct error *error)
{
    struct results *results = recorder->results;
    struct file *file = &recorder->file[role];
    if (role == OUTPUT_FINAL && is_hdf5(outputs_of(recorder), role))
        return recorder->hdf5->write_final(file, recorder->engine, results, error);
    if (role == OUTPUT_FINAL)
        return result_files_write_pile(file, &results->final_headings, &results->final, error);
    if (role == OUTPUT_STATISTICS)
        return result_files_write_pile(file, &results->statistics_headings, &results->statistics,
                                       error);
    const struct sweep *sweep = &recorder->engine->plan.scenario->sweep;
    if (output_is_vtk(role, file->path))
        return vtk_write_loads(file, &results->loads, sweep->count, error);
    if (role < OUTPUT_HISTOGRAMS)
        return result_files_write_loads(file, &results->loads, sweep, error);
    const larmor_histogram *histogram =
        histogram_show(&results->histogram[role - OUTPUT_HISTOGRAMS]);
    return is_hdf5(outputs_of(recorder), role)
               ? recorder->hdf5->write_histogram(file, histogram, error)
               : result_files_write_histogram(file, histogram, error);
}

bool recorder_write_results(struct recorder *recorder, struct error *error)
{
    for (size_t role = GROWING_OUTPUTS; role < OUTPUT_ROLES; role++) {
        if (!outputs_of(recorder)->file[role].path)
            continue;
        superseded_reclaim(&recorder->superseded[role]);
        if (role == OUTPUT_FINAL && !recorder->results->keeps_final
                ? !stream_final(recorder, error)
                : !agree(recorder, !recorder->root || write_result(recorder, role, error), error))
            return false;
        superseded_drop(&recorder->superseded[role]);
    }
    return true;
}

bool recorder_close(struct recorder *recorder, struct error *error)
{
    bool ok = flush(recorder, error);
    ok = (!recorder->openpmd || recorder->hdf5->close(recorder->openpmd, error)) && ok;
    for (size_t role = GROWING_OUTPUTS; role < OUTPUT_ROLES; role++)
        superseded_close(&recorder->superseded[role]);
    ok = file_set_close(recorder->file, error) && ok;
    arena_free(&recorder->arena);
    arena_free(&recorder->of_engine);
    return agree(recorder, ok, error);
}
