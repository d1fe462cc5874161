/* Locks on files and on names, by fcntl() on an open file description.
 *
 * HDF5's readers take a shared flock(), which NFS turns into a shared fcntl() lock on the whole
 * file. Any exclusive lock would keep those readers from a growing file, and let them keep a run
 * from starting. So a run takes a shared lock on one byte, and knows another run by its lock on
 * just that byte. The same serves for a folder, which cannot take an exclusive lock at all. */
#include "output/lock.h"

#include "base/digest.h"
#include "base/names.h"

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

/* Who else has a lock on this byte. The kernel reports only one of several locks. */
static enum lock_holder find_holder(int descriptor, int64_t offset)
{
    struct flock range = byte_at(F_WRLCK, offset);
    if (fcntl(descriptor, F_OFD_GETLK, &range) != 0 || range.l_type == F_UNLCK)
        return HOLDER_NONE;
    if (range.l_start == offset)
        return HOLDER_RUN;
    return range.l_type == F_RDLCK ? HOLDER_READER : HOLDER_WRITER;
}

static void unlock(int descriptor)
{
    (void)set(descriptor, (struct flock){.l_type = F_UNLCK, .l_whence = SEEK_SET});
}

/* Takes a shared lock on the byte, and then looks for another run's. Two runs that come at once
 * both step back, for random times. */
static enum lock_holder hold_alone(int descriptor, int64_t offset)
{
    for (int tries = 0; tries < TRIES; tries++) {
        /* A file that is open only for writing can take only an exclusive lock. */
        const bool held = set(descriptor, byte_at(F_RDLCK, offset)) == 0 ||
                          (errno == EBADF && set(descriptor, byte_at(F_WRLCK, offset)) == 0);
        if (!held && errno != EAGAIN && errno != EACCES)
            return HOLDER_NONE;
        const enum lock_holder holder = find_holder(descriptor, offset);
        if (holder == HOLDER_WRITER || (held && holder != HOLDER_RUN))
            return holder;
        unlock(descriptor);
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        const uint64_t whose = digest_word((uint64_t)getpid(), (uint64_t)descriptor);
        const uint64_t chance = digest_word(whose, (uint64_t)now.tv_nsec);
        nanosleep(&(struct timespec){.tv_nsec = (long)(chance % LONGEST_PAUSE)}, NULL);
    }
    return HOLDER_RUN;
}

enum lock_holder lock_file(int descriptor)
{
    return hold_alone(descriptor, FAR_BYTE);
}

bool lock_is_free(const char *path)
{
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return true;
    const enum lock_holder holder = find_holder(descriptor, FAR_BYTE);
    close(descriptor);
    return !lock_keeps_out(holder);
}

int lock_close(int descriptor)
{
    unlock(descriptor);
    return close(descriptor);
}

bool lock_name(struct name_lock *lock, const char *path)
{
    const char *name = name_of_file(path);
    char folder[PATH_MAX + 2];
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    lock->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    lock->held = lock->folder >= 0;
    const uint64_t offset = digest_bytes(DIGEST_START, name, strlen(name)) % FAR_BYTE;
    return !lock->held || hold_alone(lock->folder, (int64_t)offset) != HOLDER_RUN;
}

void lock_release_name(struct name_lock *lock)
{
    if (lock->held)
        (void)lock_close(lock->folder);
    lock->held = false;
}
