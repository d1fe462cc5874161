/* Moves an earlier run's file of results aside, and back or away. */
#include "output/superseded.h"

#include "events/rows.h"
#include "output/file_set.h"
#include "output/vtk.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PERMISSIONS (S_IRWXU | S_IRWXG | S_IRWXO)

/* Whether a file begins as one of our files of results does. Any other file cannot be mistaken for
 * this run's results, and is not ours to move or remove. */
static bool holds_results(const char *path)
{
    static const char *const beginnings[] = {ROW_HEADER ",status", "\211HDF", VTK_BEGINNING};
    /* Of the statistics, a histogram and the loads, whose first columns vary. */
    static const char *const in_header[] = {"count,weight,fraction,fraction_error",
                                            ",value,error\n", "wall,element,x,y,z,distance"};
    char start[BUFSIZ] = "";
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    const bool readable = read(descriptor, start, sizeof start - 1) > 0;
    close(descriptor);
    const char *header_end = start + strcspn(start, "\n");
    for (size_t k = 0; readable && k < COUNT_OF(beginnings); k++)
        if (strncmp(start, beginnings[k], strlen(beginnings[k])) == 0)
            return true;
    for (size_t k = 0; readable && k < COUNT_OF(in_header); k++)
        if (strstr(start, in_header[k]) && strstr(start, in_header[k]) < header_end)
            return true;
    return false;
}

static bool may_replace_aside(const struct superseded *superseded)
{
    const char *aside = superseded->aside;
    return access(aside, F_OK) != 0 ||
           (holds_results(aside) && lock_is_free(aside) && !path_is_input(superseded->plan, aside));
}

/* Renames the earlier file, and puts a locked empty one in its place. Other machines see the lock
 * on a file, but perhaps not that on a name. */
static bool move_aside(struct superseded *superseded)
{
    struct file *final = superseded->final;
    struct error ignored;
    if (rename(superseded->target, superseded->aside) != 0)
        return false;
    const int empty = open(superseded->target, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC,
                           final->identity.st_mode & PERMISSIONS);
    if (empty < 0) {
        (void)rename(superseded->aside, superseded->target);
        return false;
    }
    (void)lock_file(empty);
    (void)file_adopt(&superseded->earlier, superseded->aside, final->descriptor, &ignored);
    (void)file_adopt(final, final->path, empty, &ignored);
    final->created = true;
    return true;
}

void superseded_set_aside(struct superseded *superseded, const struct engine_plan *plan,
                          struct file *final)
{
    if (!final->path || !file_is_private(&final->identity))
        return;
    *superseded = (struct superseded){plan, final, .target = file_target(final->path)};
    if (!superseded->target ||
        asprintf(&superseded->aside, "%s.superseded", superseded->target) < 0)
        superseded->aside = NULL;
    struct stat about;
    if (final->created && superseded->aside && holds_results(superseded->aside) &&
        stat(superseded->aside, &about) == 0)
        (void)fchmod(final->descriptor, about.st_mode & PERMISSIONS);
    superseded->stuck =
        holds_results(final->path) &&
        !(superseded->aside && may_replace_aside(superseded) && move_aside(superseded));
}

static void move_back(struct superseded *superseded)
{
    struct file *final = superseded->final;
    struct file *earlier = &superseded->earlier;
    struct error ignored;
    if (!file_has_identity(superseded->aside, &earlier->identity) ||
        rename(superseded->aside, superseded->target) != 0)
        return;
    (void)lock_close(final->descriptor);
    (void)file_adopt(final, final->path, earlier->descriptor, &ignored);
    final->created = false;
    earlier->path = NULL;
}

/* A new file can take the old one's permissions, but not its owner or its hard links. */
void superseded_reclaim(struct superseded *superseded)
{
    const struct stat *old = &superseded->earlier.identity;
    const struct stat *fresh = superseded->earlier.path ? &superseded->final->identity : NULL;
    if (fresh &&
        (old->st_nlink > 1 || old->st_uid != fresh->st_uid || old->st_gid != fresh->st_gid))
        move_back(superseded);
    else if (fresh)
        (void)fchmod(superseded->final->descriptor, old->st_mode & PERMISSIONS);
}

void superseded_drop(struct superseded *superseded)
{
    struct error ignored;
    (void)file_close(&superseded->earlier, &ignored);
    if (superseded->aside && may_replace_aside(superseded))
        unlink(superseded->aside);
    superseded->dropped = true;
}

void superseded_close(struct superseded *superseded)
{
    const struct file *final = superseded->final;
    struct error ignored;
    if (final && !final->begun && superseded->stuck)
        notify_warning(superseded->plan->notifier, WARNING_UNFINISHED_FINAL, NOWHERE,
                       "this run has not finished, so \"%s\" still holds an earlier run's results",
                       final->path);
    else if (final && !superseded->dropped && superseded->aside && holds_results(superseded->aside))
        notify_warning(
            superseded->plan->notifier, WARNING_UNFINISHED_FINAL, NOWHERE,
            "this run has not finished, so it has not written \"%s\"; an earlier run's results "
            "are kept as \"%s\" until one does",
            final->path, superseded->aside);
    (void)file_close(&superseded->earlier, &ignored);
    free(superseded->target);
    free(superseded->aside);
}
