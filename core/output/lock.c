/* Locks on files and on names.
 *
 * These are open file description locks. flock() would keep HDF5's readers from a file that
 * is still growing, and let them keep a run from starting. */
#include "output/lock.h"

#include "base/digest.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

/* POSIX's older locks belong to a process, and so keep out only other processes. */
#ifndef F_OFD_SETLK
#define F_OFD_SETLK F_SETLK
#define F_OFD_GETLK F_GETLK
#endif

/* One byte far past any data, because SMB bars readers from what is locked. */
#define FAR_BYTE (INT64_C(1) << 62)

enum {
    TRIES = 4,
    LONGEST_PAUSE = 1000000 /* nanoseconds */
};

static struct flock byte_at(short type, int64_t offset)
{
    return (struct flock){.l_type = type, .l_whence = SEEK_SET, .l_start = offset, .l_len = 1};
}

static int set(int descriptor, struct flock range)
{
    return fcntl(descriptor, F_OFD_SETLK, &range);
}

static bool another_has(int descriptor, int64_t offset)
{
    struct flock range = byte_at(F_WRLCK, offset);
    return fcntl(descriptor, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
}

bool lock_file(int descriptor)
{
    return set(descriptor, byte_at(F_WRLCK, FAR_BYTE)) == 0 || (errno != EAGAIN && errno != EACCES);
}

bool lock_is_free(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return true;
    const bool taken = another_has(descriptor, FAR_BYTE);
    close(descriptor);
    return !taken;
}

static void unlock(int descriptor)
{
    (void)set(descriptor, (struct flock){.l_type = F_UNLCK, .l_whence = SEEK_SET});
}

int lock_close(int descriptor)
{
    unlock(descriptor);
    return close(descriptor);
}

/* A folder opens only for reading, and so takes only shared locks: each run takes one, and then
 * looks for another's. Two that come at once both step back, for unequal times. */
static bool hold_alone(int folder, int64_t offset)
{
    for (int tries = 0; tries < TRIES; tries++) {
        if (set(folder, byte_at(F_RDLCK, offset)) != 0 || !another_has(folder, offset))
            return true;
        unlock(folder);
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        const uint64_t whose = digest_word((uint64_t)getpid(), (uint64_t)folder);
        const uint64_t chance = digest_word(whose, (uint64_t)now.tv_nsec);
        nanosleep(&(struct timespec){.tv_nsec = (long)(chance % LONGEST_PAUSE)}, NULL);
    }
    return false;
}

bool lock_name(struct name_lock *lock, const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    char folder[PATH_MAX + 2];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    lock->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    lock->held = lock->folder >= 0;
    const uint64_t offset = digest_bytes(DIGEST_START, name, strlen(name)) % FAR_BYTE;
    return !lock->held || hold_alone(lock->folder, (int64_t)offset);
}

void lock_release_name(struct name_lock *lock)
{
    if (lock->held)
        (void)lock_close(lock->folder);
    lock->held = false;
}
