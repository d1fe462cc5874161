/* A list of snapshots, with the file and the time of each. */
#ifndef GRID_ENTRIES_H
#define GRID_ENTRIES_H

#include "content.h"

struct entry {
    const char *path;
    size_t index; /* within its file */
    double time;  /* NaN for a single snapshot that has none */
};

struct timetable {
    struct entry *entry; /* borrowed, and by rising time */
    size_t count;
};

#endif
