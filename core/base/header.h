/* Finding the header of a table, the units of its columns, and its first row. */
#ifndef BASE_HEADER_H
#define BASE_HEADER_H

#include "base/arena.h"
#include "base/text.h"

enum {
    HEADER_LINES = 2000 /* how far down a header is looked for */
};

/* As `read_header` in larmor/plugin.h. The columns belong to the arena. */
bool header_find(const larmor_text *text, const char *start, const char *const *names, size_t count,
                 struct arena *arena, larmor_header *header, struct error *error);

/* The first column of this name, from `from` on; header->count if there is none. */
size_t header_column(const larmor_header *header, const char *name, size_t from);

#endif
