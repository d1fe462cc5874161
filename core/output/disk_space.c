/* Estimates the outputs' sizes, and compares them with their disks. */
#include "output/disk_space.h"

#include <sys/statvfs.h>

#define WORTH_TELLING 1e9   /* bytes */
#define NUMBER_BYTES 19     /* typical, in CSV */
#define LEAST_SHARE 0.5     /* of the estimate: what a run of round numbers might need */
#define ITERATION_BYTES 8e3 /* of HDF5's own structure, for each species */

static double bytes_of(const struct engine *engine, size_t role)
{
    const struct outputs *outputs = &engine->plan.scenario->output;
    const double numbers = 9 + (double)engine->catalog.columns.count;
    if (role == OUTPUT_FINAL)
        return (double)engine->plan.scenario->particles.particles * numbers * NUMBER_BYTES;
    const double samples = samples_total(&engine->samples);
    return outputs->openpmd
               ? samples * ((double)engine->monitor.remaining * numbers * sizeof(double) +
                            ITERATION_BYTES)
               : samples * (double)engine->monitor.remaining * numbers * NUMBER_BYTES;
}

static bool accept_file(const struct engine *engine, const struct file *file, size_t role,
                        struct error *error)
{
    const struct scenario *scenario = engine->plan.scenario;
    const struct place place = scenario->output.file[role].place;
    struct statvfs disk;
    if (!file->path || !S_ISREG(file->identity.st_mode) || fstatvfs(file->descriptor, &disk) != 0 ||
        !disk.f_blocks)
        return true;
    const double bytes = bytes_of(engine, role) * (double)scenario->sweep.combinations;
    const double room =
        (double)disk.f_bavail * (double)disk.f_frsize + (double)file->identity.st_size;
    const char *remedy = engine->samples.interval > 0 ? "raise \"interval\", or lower \"count\""
                                                      : "raise \"every\", or lower \"count\"";
    if (role == OUTPUT_FINAL)
        remedy = "lower \"count\"";
    /* Particles that end early write no more rows, so then only an absurd size is clearly
     * too much. */
    const bool may_end =
        role != OUTPUT_FINAL && (scenario->stops.count || model_is_bounded(engine->plan.model));
    if (bytes > WORTH_TELLING / 100 && bytes * (may_end ? 1e-3 : LEAST_SHARE) > room)
        return error_input(error, place,
                           "\"%s\" would take about %.3g GB, and its disk has %.3g GB free; %s",
                           file->path, bytes / 1e9, room / 1e9, remedy);
    if (bytes > room)
        notify_warning(engine->plan.notifier, WARNING_DISK_SPACE, place,
                       "\"%s\" may take %.3g GB, and its disk has %.3g GB free; %s", file->path,
                       bytes / 1e9, room / 1e9, remedy);
    else if (bytes > WORTH_TELLING)
        notify_note(engine->plan.notifier, NOWHERE, "\"%s\" will take up to about %.3g GB",
                    file->path, bytes / 1e9);
    return true;
}

bool disk_space_accept(const struct engine *engine, const struct file *files, struct error *error)
{
    return accept_file(engine, &files[OUTPUT_TRAJECTORY], OUTPUT_TRAJECTORY, error) &&
           accept_file(engine, &files[OUTPUT_FINAL], OUTPUT_FINAL, error);
}
