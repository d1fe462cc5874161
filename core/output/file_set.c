/* Opens all of a run's output files, or none. */
#include "output/file_set.h"

#include "output/disk_space.h"
#include "output/suffixes.h"

#include <errno.h>
#include <unistd.h>

bool path_is_input(const struct engine_plan *plan, const char *path)
{
    struct stat identity;
    if (!file_identify(path, &identity))
        return false;
    bool found = file_is_read_as(plan->scenario->path, &identity);
    for (size_t g = 0; g < plan->scenario->particles.count; g++) {
        const struct group *group = &plan->scenario->particles.group[g];
        found |= file_is_read_as(group->file.path, &identity) ||
                 file_is_read_as(group->source.region.path, &identity) ||
                 (group->source.density && file_is_read_as(group->source.density->path, &identity));
    }
    for (size_t k = 0; k < plan->scenario->stops.count; k++)
        found |= file_is_read_as(plan->scenario->stops.stop[k].barrier.shape.path, &identity);
    for (const struct model_file *file = plan->model->files; file; file = file->next)
        found |= file_is_read_as(file->path, &identity);
    return found;
}

/* Whether `path` is the same file as the output `other`, in a way that would mix their rows. Apart
 * from the standard output, a device or a pipe may serve several outputs, as /dev/null does. */
static bool is_repeat(const struct file *other, const char *path)
{
    struct stat identity;
    if (!other->path || !file_identify(path, &identity))
        return false;
    const int standard = file_is_standard_output(other->path) + file_is_standard_output(path);
    return identity.st_dev == other->identity.st_dev && identity.st_ino == other->identity.st_ino &&
           (S_ISREG(identity.st_mode) || standard == 2 ||
            (standard && (!S_ISCHR(identity.st_mode) || isatty(STDOUT_FILENO))));
}

/* `others` are the outputs claimed so far. */
static bool claim(const struct engine_plan *plan, const struct output_file *wanted, bool read_back,
                  const struct file *others, size_t count, struct file *file, struct error *error)
{
    struct stat about;
    if (path_is_input(plan, wanted->path))
        return error_input(error, wanted->place,
                           "the output \"%s\" is also an input of this run; choose another name",
                           wanted->path);
    if (read_back && file_is_standard_output(wanted->path))
        return error_input(error, wanted->place,
                           "\"-\" is the standard output, which a resume could not read back; name "
                           "a file, or remove the checkpoint");
    if (read_back && stat(wanted->path, &about) == 0 && !S_ISREG(about.st_mode))
        return error_input(error, wanted->place,
                           "\"%s\" is no ordinary file, and this output is read back; name one",
                           wanted->path);
    /* Check this before the claim, which would take this run's own lock for another run's. */
    for (size_t k = 0; k < count; k++)
        if (is_repeat(&others[k], wanted->path))
            return error_input(error, wanted->place,
                               "two outputs are the same file, \"%s\"; give each its own name",
                               wanted->path);
    if (!file_claim(file, wanted, read_back, error))
        return false;
    if (file->being_read)
        notify_warning(plan->notifier, WARNING_OUTPUTS_BUSY, wanted->place,
                       "another program is reading \"%s\", which this run writes; open it there "
                       "again afterwards. Its lock may hide that of a run on another machine",
                       wanted->path);
    return true;
}

/* A missing checkpoint is not created, since a kill would then leave an empty one. Only its name is
 * locked. */
static bool claim_checkpoint(const struct engine_plan *plan, struct file *files,
                             struct error *error)
{
    const struct output_file *wanted = &plan->scenario->output.checkpoint;
    struct file *file = &files[FILE_SET_CHECKPOINT];
    struct stat about;
    if (!file_identify(wanted->path, &about) && errno == ENOENT)
        return file_can_create(wanted, error) && file_reserve(file, wanted, error);
    return claim(plan, wanted, true, files, OUTPUT_ROLES, file, error);
}

bool file_set_open(const struct engine *engine, struct file *files, struct error *error)
{
    const struct outputs *outputs = &engine->plan.scenario->output;
    for (size_t role = 0; role < OUTPUT_ROLES; role++) {
        const bool read_back = (role < GROWING_OUTPUTS && outputs->checkpoint.path) ||
                               (role == OUTPUT_TRAJECTORY && outputs->openpmd);
        if (outputs->file[role].path && !claim(&engine->plan, &outputs->file[role], read_back,
                                               files, role, &files[role], error))
            return false;
    }
    if ((outputs->checkpoint.path && !claim_checkpoint(&engine->plan, files, error)) ||
        !disk_space_accept(engine, files, error))
        return false;
    suffixes_warn(&engine->plan);
    return true;
}

bool file_set_close(struct file *files, struct error *error)
{
    bool ok = true;
    for (size_t k = 0; k < FILE_SET_SIZE; k++)
        ok = file_close(&files[k], error) && ok;
    return ok;
}
