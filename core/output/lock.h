/* Keeps two runs from one file. The locks belong to a descriptor, so they hold between the runs of
 * one process too, and they end with it however that ends. Nothing is left on the disk.
 * Where the file system has no locks, everything is free. */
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

/* Locks an ordinary file under all its names, unless the holder that it returns keeps this run out. Open the file for reading too, or the lock will keep HDF5's readers out on NFS. */
enum lock_holder lock_file(int descriptor);
/* Whether no run, this one included, and no other writer has locked the file at a path. */
bool lock_is_free(const char *path);
/* Closes a descriptor, and ends its lock even if a forked child has a copy. As close(). */
int lock_close(int descriptor);

/* On a name in its folder, for a file that does not exist yet or that a rename replaces. A network
 * file system may keep it to one machine. A zeroed one holds nothing. */
struct name_lock {
    bool held;
    int folder;
};

/* `path` must not end in a symbolic link. False if another has the name. */
bool lock_name(struct name_lock *lock, const char *path);
void lock_release_name(struct name_lock *lock);

#endif
