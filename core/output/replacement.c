/* Writes a file under another name, and then renames it. */
#include "output/replacement.h"

#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <unistd.h>

/* A run on another machine may not have seen the lock on the name. */
static bool fail_busy(const char *path, struct error *error)
{
    return error_failure(error, "another run has begun to write \"%s\"; give each its own name",
                         path);
}

static bool open_stream(struct replacement *replacement, int descriptor, struct error *error)
{
    if (lock_keeps_out(lock_file(descriptor)))
        return fail_busy(replacement->temporary, error);
    replacement->stream = ftruncate(descriptor, 0) == 0 ? fdopen(descriptor, "wb") : NULL;
    return replacement->stream || file_fail(replacement->path, error);
}

bool replacement_open(struct replacement *replacement, const char *path, struct file *claim,
                      struct error *error)
{
    *replacement = (struct replacement){.path = path, .claim = claim, .target = file_target(path)};
    if (!replacement->target ||
        asprintf(&replacement->temporary, "%s.partial", replacement->target) < 0) {
        replacement->temporary = NULL;
        return error_memory(error);
    }
    const int descriptor = open(replacement->temporary, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return file_fail(path, error);
    if (!open_stream(replacement, descriptor, error)) {
        (void)lock_close(descriptor);
        return false;
    }
    return (claim->path && file_has_identity(path, &claim->identity)) || lock_is_free(path) ||
           fail_busy(path, error);
}

/* Syncs the folder, so that a rename survives a power cut. Not every file system can do that. */
static void sync_folder(char *path)
{
    const int folder = open(dirname(path), O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
}

/* Takes over the descriptor. */
static bool pass_claim(const struct replacement *replacement, int descriptor, struct error *error)
{
    struct error ignored;
    (void)file_let_go(replacement->claim, &ignored);
    return file_adopt(replacement->claim, replacement->path, descriptor, error);
}

bool replacement_close(struct replacement *replacement, bool complete, struct error *error)
{
    FILE *stream = replacement->stream;
    /* A copy of the descriptor keeps the lock after the stream is closed. */
    const int copy = complete ? fcntl(fileno(stream), F_DUPFD_CLOEXEC, 0) : -1;
    bool ok = complete && ((copy >= 0 && fflush(stream) == 0 && fsync(copy) == 0) ||
                           file_fail(replacement->path, error));
    if (stream && fclose(stream) != 0)
        ok = ok && file_fail(replacement->path, error);
    ok = ok && (rename(replacement->temporary, replacement->target) == 0 ||
                file_fail(replacement->path, error));
    if (!ok && copy >= 0)
        close(copy);
    ok = ok && pass_claim(replacement, copy, error);
    if (ok)
        sync_folder(replacement->target);
    else if (stream)
        unlink(replacement->temporary);
    free(replacement->target);
    free(replacement->temporary);
    return ok;
}
