/* Locks that keep two runs from writing one file. A lock belongs to a descriptor, so it holds
 * between the runs of one process too, and it ends with the process, even after a kill. Nothing is
 * left on the disk. On a file system without locks, every request succeeds. */
#ifndef OUTPUT_LOCK_H
#define OUTPUT_LOCK_H

#include <stdbool.h>

/* Who else has a lock on a file. */
enum lock_holder {
    HOLDER_NONE,
    HOLDER_READER, /* another program, with a shared lock. It may hide a run's lock from view */
    HOLDER_WRITER, /* another program, with an exclusive lock */
    HOLDER_RUN
};

static inline bool lock_keeps_out(enum lock_holder holder)
{
    return holder == HOLDER_WRITER || holder == HOLDER_RUN;
}

/* Locks an ordinary file under all its names, unless the holder that it returns keeps this run out.
 * Open the file for reading too, or the lock will keep HDF5's readers out on NFS. */
enum lock_holder lock_file(int descriptor);
/* Whether no run, this one included, and no other writer has locked the file at a path. */
bool lock_is_free(const char *path);
/* Closes a descriptor, and ends its lock even if a forked child has a copy. As close(). */
int lock_close(int descriptor);

/* A lock on a name in its folder, for a file that does not exist yet or that a rename replaces. On
 * a network file system, other machines may not see it. A zeroed one holds nothing. */
struct name_lock {
    bool held;
    int folder;
};

/* `path` must not end in a symbolic link. False if another has the name. */
bool lock_name(struct name_lock *lock, const char *path);
void lock_release_name(struct name_lock *lock);

#endif
