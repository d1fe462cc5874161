#include "output/file.h"

#include "base/digest.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40
};

bool file_fail(const char *path, struct error *error)
{
    return error_failure(error,
                         "cannot write \"%s\": %s; make room or choose another path, and run again",
                         path, strerror(errno));
}

bool file_is_same(const struct stat *a, const struct stat *b)
{
    return S_ISREG(a->st_mode) && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool file_has_identity(const char *path, const struct stat *identity)
{
    struct stat other;
    return path && stat(path, &other) == 0 && file_is_same(&other, identity);
}

static bool refuse_writing(const struct output_file *wanted, struct error *error)
{
    return error_input(error, wanted->place, "cannot write \"%s\": %s; %s", wanted->path,
                       strerror(errno),
                       errno == ENOENT ? "create its folder first" : "choose another path");
}

bool file_claim(struct file *file, const struct output_file *wanted, bool read_back,
                struct error *error)
{
    const int flags = (read_back ? O_RDWR : O_WRONLY) | O_CLOEXEC | O_CREAT;
    int descriptor = open(wanted->path, flags | O_EXCL, 0666);
    *file = (struct file){.place = wanted->place, .created = descriptor >= 0};
    if (descriptor < 0 && errno == EEXIST)
        descriptor = open(wanted->path, flags, 0666);
    if (descriptor < 0)
        return refuse_writing(wanted, error);
    file->path = wanted->path;
    file->descriptor = descriptor;
    return fstat(descriptor, &file->identity) == 0 || file_fail(file->path, error);
}

bool file_begin(struct file *file, uint64_t size, struct error *error)
{
    file->begun = true;
    file->size = size;
    if (!S_ISREG(file->identity.st_mode))
        return true;
    /* With /dev/stdout sent to a file, only the shell's descriptor knows where to write. */
    struct stat standard;
    if (!size && fstat(STDOUT_FILENO, &standard) == 0 && file_is_same(&file->identity, &standard))
        return dup2(STDOUT_FILENO, file->descriptor) >= 0 || file_fail(file->path, error);
    return (ftruncate(file->descriptor, (off_t)size) == 0 &&
            lseek(file->descriptor, (off_t)size, SEEK_SET) >= 0) ||
           file_fail(file->path, error);
}

bool file_write(struct file *file, const void *bytes, size_t count, struct error *error)
{
    for (size_t done = 0; done < count;) {
        const ssize_t written = write(file->descriptor, (const char *)bytes + done, count - done);
        if (written < 0 && errno != EINTR)
            return file_fail(file->path, error);
        done += written > 0 ? (size_t)written : 0;
    }
    file->size += count;
    return true;
}

bool file_close(struct file *file, struct error *error)
{
    const char *path = file->path;
    if (!path)
        return true;
    file->path = NULL;
    if (file->created && !file->begun)
        unlink(path);
    return close(file->descriptor) == 0 || file_fail(path, error);
}

uint64_t file_digest_before(const struct file *file, uint64_t size)
{
    char tail[4096];
    const size_t count = size < sizeof tail ? (size_t)size : sizeof tail;
    if (size > INT64_MAX ||
        pread(file->descriptor, tail, count, (off_t)(size - count)) != (ssize_t)count)
        return 0;
    return digest_bytes(digest_word(DIGEST_START, size), tail, count);
}

bool file_refuse_resuming(const struct file *file, struct error *error)
{
    return error_input(
        error, file->place,
        "cannot resume: \"%s\" %s; restore it, or run without --resume to start again", file->path,
        file->created ? "is missing" : "does not hold what was written before the checkpoint");
}

/* The target need not exist yet. */
static char *link_target(const char *path)
{
    char *target = strdup(path);
    for (int links = 0; target && links < MOST_LINKS; links++) {
        char to[PATH_MAX] = {0};
        char *next = NULL;
        if (readlink(target, to, sizeof to - 1) < 0)
            break;
        if (asprintf(&next, "%s/%s", to[0] == '/' ? "" : dirname(target), to) < 0)
            next = NULL;
        free(target);
        target = next;
    }
    return target;
}

bool file_can_create(const struct output_file *wanted, struct error *error)
{
    char *target = link_target(wanted->path);
    const bool ok =
        (target && access(dirname(target), W_OK | X_OK) == 0) || refuse_writing(wanted, error);
    free(target);
    return ok;
}

bool file_remove(const char *path, struct error *error)
{
    char *target = link_target(path);
    const bool ok = (target && unlink(target) == 0) || file_fail(path, error);
    free(target);
    return ok;
}

FILE *replacement_open(struct replacement *replacement, const char *path)
{
    *replacement = (struct replacement){.path = path, .target = link_target(path)};
    if (!replacement->target ||
        asprintf(&replacement->temporary, "%s.partial", replacement->target) < 0)
        replacement->temporary = NULL;
    else
        replacement->stream = fopen(replacement->temporary, "wbe");
    return replacement->stream;
}

/* So that a rename outlasts a power cut. Not every file system can. */
static void settle_folder(char *path)
{
    const int folder = open(dirname(path), O_RDONLY | O_CLOEXEC);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
}

bool replacement_close(struct replacement *replacement, bool complete, struct error *error)
{
    FILE *stream = replacement->stream;
    bool ok = complete && ((fflush(stream) == 0 && fsync(fileno(stream)) == 0) ||
                           file_fail(replacement->path, error));
    if (stream && fclose(stream) != 0)
        ok = ok && file_fail(replacement->path, error);
    ok = ok && (rename(replacement->temporary, replacement->target) == 0 ||
                file_fail(replacement->path, error));
    if (ok)
        settle_folder(replacement->target);
    else if (stream)
        unlink(replacement->temporary);
    free(replacement->target);
    free(replacement->temporary);
    return ok;
}
