/* Writes a trajectory as openPMD, with one iteration for each sample, and exports the module's
 * functions. */
#include "output/openpmd.h"

#include "base/bounds.h"
#include "base/wall_time.h"
#include "hdf5/driver.h"
#include "hdf5/final.h"
#include "hdf5/guard.h"
#include "hdf5/histogram.h"
#include "hdf5/layout.h"
#include "hdf5/reader.h"
#include "hdf5/species.h"
#include "output/resolved.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define COMMIT_SECONDS 30 /* so that a killed run leaves a file that opens */

enum {
    BUFFER_ROWS = 8192
};

struct openpmd {
    struct arena arena;
    const struct engine *engine;
    const char *path;
    struct driver driver;
    hid_t file, data, particles;
    bool sound; /* every call has succeeded, and no iteration is half written */
    double committed_at;
    uint64_t first_iteration;
    struct species_writer *species;
    size_t species_count;
    size_t *of_group;
    struct species_tools tools;
};

/* Reports a failed call of HDF5 (not `ok`) or a failed write of the journal. After either, nothing
 * more is committed. */
static bool check_outcome(struct openpmd *writer, bool ok, struct error *error)
{
    errno = writer->driver.journal.failure;
    if (ok && !errno)
        return true;
    writer->sound = false;
    return errno ? file_fail(writer->path, error)
                 : error_failure(error,
                                 "HDF5 failed while writing \"%s\"; check the disk, or write CSV",
                                 writer->path);
}

static bool openpmd_commit(struct openpmd *writer, struct error *error)
{
    guard_enter();
    const bool flushed = guard_leave(H5Fflush(writer->file, H5F_SCOPE_GLOBAL) >= 0);
    if (flushed)
        journal_commit(&writer->driver.journal, writer->driver.allocated);
    writer->committed_at = wall_seconds();
    return check_outcome(writer, flushed, error);
}

static bool add_species(struct openpmd *writer, const struct group *group, size_t *unnamed,
                        struct error *error)
{
    if (writer->species_count == LIMIT_SPECIES)
        return error_input(error, group->place,
                           "an openPMD file is limited to %d species; write CSV", LIMIT_SPECIES);
    const char *name = group->source.species.name
                           ? group->source.species.name
                           : arena_format(&writer->arena, error, "species_%zu", (*unnamed)++);
    writer->species[writer->species_count++] =
        (struct species_writer){name, group->source.species, .varies = group->varies_species};
    return name;
}

static bool openpmd_bind(struct openpmd *writer, uint64_t first_iteration, struct error *error)
{
    const struct engine_plan *plan = &writer->engine->plan;
    const struct groups *groups = &plan->scenario->particles;
    const struct catalog *catalog = &writer->engine->catalog;
    struct arena *arena = &writer->arena;
    arena_free(arena);
    writer->first_iteration = first_iteration;
    writer->species_count = 0;
    writer->species = arena_array(arena, LIMIT_SPECIES, sizeof *writer->species, error);
    writer->of_group = arena_array(arena, groups->count, sizeof *writer->of_group, error);
    writer->tools = (struct species_tools){
        plan->scenario,
        &catalog->columns,
        evaluation_new(catalog, plan->model, arena, error),
        arena_array(arena, BUFFER_ROWS, catalog->columns.count * sizeof(double), error),
        arena_array(arena, BUFFER_ROWS, sizeof(double), error),
        arena_array(arena, BUFFER_ROWS, sizeof(uint64_t), error)};
    if (!writer->species || !writer->of_group || !writer->tools.evaluation ||
        !writer->tools.derived || !writer->tools.values || !writer->tools.ids)
        return false;
    size_t unnamed = 0;
    for (size_t g = 0; g < groups->count; g++) {
        const struct group *group = &groups->group[g];
        size_t s = 0;
        while (s < writer->species_count &&
               (writer->species[s].varies || group->varies_species ||
                writer->species[s].species.charge != group->source.species.charge ||
                writer->species[s].species.mass != group->source.species.mass))
            s++;
        if (s == writer->species_count && !add_species(writer, group, &unnamed, error))
            return false;
        writer->of_group[g] = s;
        writer->species[s].capacity =
            (size_t)min_count(writer->species[s].capacity + group->count, BUFFER_ROWS);
    }
    for (size_t s = 0; s < writer->species_count; s++) {
        writer->species[s].rows =
            arena_array(arena, writer->species[s].capacity, sizeof(struct row), error);
        if (!writer->species[s].rows)
            return false;
    }
    return true;
}

static bool start_file(struct openpmd *writer, hid_t access)
{
    writer->file = H5Fcreate(writer->path, H5F_ACC_TRUNC, H5P_DEFAULT, access);
    writer->data = h5_group(writer->file, "data");
    return writer->data >= 0 && layout_begin(writer->file, writer->tools.scenario);
}

/* Opens the file to resume, and drops the iterations after the engine's time. False unless exactly
 * `iterations` remain. */
static bool reopen_file(struct openpmd *writer, hid_t access, uint64_t iterations)
{
    writer->file = H5Fopen(writer->path, H5F_ACC_RDWR, access);
    writer->data = H5Gopen2(writer->file, "data", H5P_DEFAULT);
    struct h5_names names;
    bool ok = h5_list(writer->data, ".", &names);
    size_t kept = 0;
    while (ok && kept < names.count &&
           strtoull(names.name[kept], NULL, 10) <=
               writer->first_iteration + samples_last_index(&writer->engine->samples))
        kept++;
    ok = ok && kept == iterations;
    for (size_t i = names.count; ok && i-- > kept;)
        ok = H5Ldelete(writer->data, names.name[i], H5P_DEFAULT) >= 0;
    /* Release 1.1.0 gave a field line's arc lengths the unit of a second. */
    for (size_t i = 0; ok && !writer->tools.scenario->traced->has_particle && i < kept; i++) {
        const hid_t iteration = H5Gopen2(writer->data, names.name[i], H5P_DEFAULT);
        double unit = 0;
        ok = h5_get_real(iteration, ".", "timeUnitSI", &unit) &&
             (unit == 0 || layout_set_time_unit(iteration, writer->tools.scenario));
        ok &= h5_close(iteration);
    }
    h5_names_free(&names);
    return ok;
}

static bool openpmd_open(struct openpmd **result, struct file *file, const struct engine *engine,
                         uint64_t first_iteration, const uint64_t *iterations, struct error *error)
{
    struct openpmd *writer = *result = calloc(1, sizeof *writer);
    if (!writer)
        return error_memory(error);
    *writer = (struct openpmd){.engine = engine,
                               .path = file->path,
                               .file = H5I_INVALID_HID,
                               .particles = H5I_INVALID_HID};
    if (!openpmd_bind(writer, first_iteration, error))
        return false;
    const char *resolved = resolved_text(engine->plan.scenario, engine->plan.model,
                                         &engine->catalog.columns, &writer->arena, error);
    if (!resolved || (!iterations && !file_begin(file, 0, error)))
        return false;
    journal_open(&writer->driver.journal, file->descriptor);
    guard_enter();
    const hid_t access = driver_properties(&writer->driver);
    const bool opened =
        iterations ? reopen_file(writer, access, *iterations) : start_file(writer, access);
    H5Pclose(access);
    if (iterations && !opened)
        return guard_leave(file_refuse_resuming(file, error));
    writer->sound = true;
    return check_outcome(writer,
                         guard_leave(opened && layout_describe(writer->file, writer->tools.scenario,
                                                               resolved)),
                         error) &&
           openpmd_commit(writer, error);
}

static struct species_writer *species_of(const struct openpmd *writer, const struct row *row)
{
    const struct groups *groups = &writer->tools.scenario->particles;
    return &writer->species[writer->of_group[groups_find(groups, row->id) - groups->group]];
}

static bool openpmd_count(void *writer, const struct row *rows, size_t count,
                          LARMOR_UNUSED struct error *error)
{
    for (size_t i = 0; i < count; i++)
        species_of(writer, &rows[i])->count++;
    return true;
}

static bool openpmd_begin(struct openpmd *writer, struct sample_stamp stamp, struct error *error)
{
    uint64_t rows = 0;
    for (size_t s = 0; s < writer->species_count; s++)
        rows += writer->species[s].count;
    if (!rows)
        return true;
    char name[24];
    snprintf(name, sizeof name, "%" PRIu64, writer->first_iteration + stamp.index);
    guard_enter();
    const hid_t iteration = h5_group(writer->data, name);
    writer->particles = h5_group(iteration, "particles");
    writer->sound = false;
    bool ok = h5_set_real(iteration, "time", stamp.t) && h5_set_real(iteration, "dt", stamp.dt) &&
              layout_set_time_unit(iteration, writer->tools.scenario);
    for (size_t s = 0; ok && s < writer->species_count; s++)
        ok = species_begin(&writer->species[s], writer->particles, &writer->tools);
    return check_outcome(writer, guard_leave(h5_close(iteration) && ok), error);
}

static bool openpmd_write(void *data, const struct row *rows, size_t count, struct error *error)
{
    struct openpmd *writer = data;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        struct species_writer *species = species_of(writer, &rows[i]);
        species->rows[species->waiting++] = rows[i];
        if (species->waiting == species->capacity) {
            guard_enter();
            ok = guard_leave(species_flush(species, &writer->tools));
        }
    }
    return check_outcome(writer, ok, error);
}

static bool openpmd_end(struct openpmd *writer, struct error *error)
{
    if (writer->particles < 0)
        return true;
    guard_enter();
    bool ok = true;
    for (size_t s = 0; s < writer->species_count; s++)
        ok &= species_end(&writer->species[s], &writer->tools);
    ok &= guard_leave(h5_close(writer->particles));
    writer->particles = H5I_INVALID_HID;
    writer->sound = true;
    return check_outcome(writer, ok, error) &&
           (wall_seconds() < writer->committed_at + COMMIT_SECONDS ||
            openpmd_commit(writer, error));
}

static uint64_t openpmd_iterations(const struct openpmd *writer)
{
    H5G_info_t about = {0};
    guard_enter();
    return guard_leave(H5Gget_info(writer->data, &about) >= 0) ? about.nlinks : 0;
}

static bool openpmd_close(struct openpmd *writer, struct error *error)
{
    guard_enter();
    const bool closed = guard_leave(writer->file >= 0 && H5Fclose(writer->file) >= 0);
    if (closed && writer->sound)
        journal_commit(&writer->driver.journal, writer->driver.allocated);
    const bool ok = !writer->sound || check_outcome(writer, closed, error);
    journal_close(&writer->driver.journal);
    arena_free(&writer->arena);
    free(writer);
    return ok;
}

static FILE *read_as_csv(const char *path, struct error *error)
{
    FILE *histogram = histogram_read_as_csv(path);
    return histogram ? histogram : openpmd_read_as_csv(path, error);
}

const struct openpmd_module larmor_openpmd = {
    PACKAGE_VERSION, sizeof(struct engine), openpmd_open,     openpmd_bind,   openpmd_count,
    openpmd_begin,   openpmd_write,         openpmd_end,      openpmd_commit, openpmd_iterations,
    openpmd_close,   histogram_write_hdf5,  final_write_hdf5, read_as_csv,
};
