#include "output/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

bool file_fail(const char *path, struct error *error)
{
    return error_failure(error,
                         "cannot write \"%s\": %s; it is incomplete, so make room or choose "
                         "another path, and run again",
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

bool file_claim(struct file *file, const struct output_file *wanted, struct error *error)
{
    int descriptor = open(wanted->path, O_WRONLY | O_CLOEXEC | O_CREAT | O_EXCL, 0666);
    *file = (struct file){.created = descriptor >= 0};
    if (descriptor < 0 && errno == EEXIST)
        descriptor = open(wanted->path, O_WRONLY | O_CLOEXEC | O_CREAT, 0666);
    if (descriptor < 0)
        return error_input(error, wanted->place, "cannot write \"%s\": %s; %s", wanted->path,
                           strerror(errno),
                           errno == ENOENT ? "create its folder first" : "choose another path");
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
