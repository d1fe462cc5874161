/* Opens, locks, trims and writes one output file. */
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

static bool is_same(const struct stat *a, const struct stat *b)
{
    return S_ISREG(a->st_mode) && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool file_has_identity(const char *path, const struct stat *identity)
{
    struct stat other;
    return path && stat(path, &other) == 0 && is_same(&other, identity);
}

bool file_identify(const char *path, struct stat *identity)
{
    return (file_is_standard_output(path) ? fstat(STDOUT_FILENO, identity)
                                          : stat(path, identity)) == 0;
}

bool file_is_read_as(const char *input, const struct stat *identity)
{
    struct stat standard;
    return input && text_is_standard_input(input)
               ? fstat(STDIN_FILENO, &standard) == 0 && is_same(&standard, identity)
               : file_has_identity(input, identity);
}

char *file_target(const char *path)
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

static bool refuse_writing(const struct output_file *wanted, struct error *error)
{
    return error_input(error, wanted->place, "cannot write \"%s\": %s; %s", wanted->path,
                       strerror(errno),
                       errno == ENOENT ? "create its folder first" : "choose another path");
}

static bool receives_standard_output(const struct stat *identity)
{
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && is_same(identity, &standard);
}

static bool is_ordinary_output(const struct stat *identity)
{
    return S_ISREG(identity->st_mode) && !receives_standard_output(identity);
}

/* The tasks of a job may rightly share their standard output, or a file that has no name. */
bool file_is_private(const struct stat *identity)
{
    return identity->st_nlink && is_ordinary_output(identity);
}

static bool refuse_busy(struct file *file, const struct output_file *wanted,
                        enum lock_holder holder, struct error *error)
{
    file->busy = true;
    file->created = false; /* the other run has taken it meanwhile */
    if (holder == HOLDER_WRITER)
        return error_input(
            error, wanted->place,
            "another program has locked \"%s\" for writing; close it there, or choose another name",
            wanted->path);
    return error_input(error, wanted->place,
                       "\"%s\" is in use by another run; wait for that to end, stop it, or choose "
                       "another name",
                       wanted->path);
}

bool file_reserve(struct file *file, const struct output_file *wanted, struct error *error)
{
    char *target = file_target(wanted->path);
    const bool ok =
        target ? lock_name(&file->name, target) || refuse_busy(file, wanted, HOLDER_RUN, error)
               : error_memory(error);
    free(target);
    return ok;
}

/* O_EXCL does not follow a symbolic link, so the link is followed first. */
static int create(const char *path, int flags)
{
    char *target = file_target(path);
    const int descriptor = target ? open(target, flags | O_EXCL, 0666) : -1;
    free(target);
    return descriptor;
}

bool file_adopt(struct file *file, const char *path, int descriptor, struct error *error)
{
    file->path = path;
    file->descriptor = descriptor;
    return fstat(descriptor, &file->identity) == 0 || file_fail(path, error);
}

/* As file_is_private, before the file is open. A file has no links, and yet a name, while another
 * is being renamed over it. */
static bool is_private_at(const char *path, const struct stat *identity)
{
    if (identity->st_nlink || !is_ordinary_output(identity))
        return file_is_private(identity);
    struct stat about;
    char *target = file_target(path);
    const bool named = target && lstat(target, &about) == 0;
    free(target);
    return named;
}

bool file_claim(struct file *file, const struct output_file *wanted, bool read_back,
                struct error *error)
{
    *file = (struct file){.place = wanted->place};
    if (file_is_standard_output(wanted->path)) {
        const int copy = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
        return copy >= 0 ? file_adopt(file, wanted->path, copy, error)
                         : refuse_writing(wanted, error);
    }
    struct stat about;
    const bool missing = stat(wanted->path, &about) != 0;
    const bool lockable = missing || is_private_at(wanted->path, &about);
    if (lockable && !file_reserve(file, wanted, error))
        return false;
    const bool readable = read_back || missing || (lockable && access(wanted->path, R_OK) == 0);
    const int flags = (readable ? O_RDWR : O_WRONLY) | O_CLOEXEC | O_CREAT;
    int descriptor = missing ? create(wanted->path, flags) : -1;
    file->created = descriptor >= 0;
    if (descriptor < 0)
        descriptor = open(wanted->path, flags, 0666);
    if (descriptor < 0)
        return refuse_writing(wanted, error);
    if (!file_adopt(file, wanted->path, descriptor, error))
        return false;
    const enum lock_holder holder =
        file_is_private(&file->identity) ? lock_file(descriptor) : HOLDER_NONE;
    file->being_read = holder == HOLDER_READER;
    return !lock_keeps_out(holder) || refuse_busy(file, wanted, holder, error);
}

bool file_begin(struct file *file, uint64_t size, struct error *error)
{
    file->begun = true;
    file->size = size;
    if (!S_ISREG(file->identity.st_mode))
        return true;
    /* With /dev/stdout sent to a file, only the shell's descriptor knows where to write. */
    if (!size && receives_standard_output(&file->identity))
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

bool file_let_go(struct file *file, struct error *error)
{
    const char *path = file->path;
    if (!path)
        return true;
    file->path = NULL;
    struct error ignored;
    if (file->created && !file->begun && file_has_identity(path, &file->identity))
        (void)file_remove(path, &ignored);
    return lock_close(file->descriptor) == 0 || file_fail(path, error);
}

bool file_close(struct file *file, struct error *error)
{
    const bool ok = file_let_go(file, error);
    lock_release_name(&file->name);
    return ok;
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

bool file_can_create(const struct output_file *wanted, struct error *error)
{
    char *target = file_target(wanted->path);
    const bool ok =
        (target && access(dirname(target), W_OK | X_OK) == 0) || refuse_writing(wanted, error);
    free(target);
    return ok;
}

bool file_remove(const char *path, struct error *error)
{
    char *target = file_target(path);
    const bool ok = (target && unlink(target) == 0) || file_fail(path, error);
    free(target);
    return ok;
}
