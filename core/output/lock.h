/* Keeps two runs from one file. The locks belong to a descriptor, so they hold between the runs of
 * one process too, and they end with it however that ends. Nothing is left on the disk.
 * Where the file system has no locks, everything is free. */
#ifndef OUTPUT_LOCK_H
#define OUTPUT_LOCK_H

#include <stdbool.h>

/* Of an ordinary file that is open for writing, under all its names. False if another has it. */
bool lock_file(int descriptor);
/* Whether nobody has the file at a path, this run included. */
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
