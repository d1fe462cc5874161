/* Memory that is freed all at once. A zeroed arena is empty. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/error.h"

#include <stdio.h>

struct arena {
    struct arena_block *blocks;
    char *next;
    size_t left;
};

/* Zeroed memory for `count` items; NULL with an error if there is none. */
void *arena_array(struct arena *arena, size_t count, size_t size, struct error *error);
/* As arena_array, but aligned for the arrays of a batch. */
void *arena_aligned(struct arena *arena, size_t count, size_t size, struct error *error);
/* These copy `length` bytes of a text, or all of it, and end the copy with a NUL. */
char *arena_copy(struct arena *arena, const char *text, size_t length, struct error *error);
char *arena_text(struct arena *arena, const char *text, struct error *error);
char *arena_format(struct arena *arena, struct error *error, const char *format, ...)
    LARMOR_PRINTF(3, 4);
/* Makes the arena the owner of a block from malloc. On failure the block is freed. A NULL block
 * gives the error "out of memory", so malloc's result can be passed unchecked. */
bool arena_adopt(struct arena *arena, void *memory, struct error *error);
void arena_free(struct arena *arena);

/* A string built with stdio: open it, write to `stream`, then close it into an arena. */
struct draft {
    FILE *stream;
    char *text;
    size_t length;
};

bool draft_open(struct draft *draft, struct error *error);
char *draft_close(struct draft *draft, struct arena *arena, struct error *error);

/* Makes room for `count` items in an array from malloc. `items` is the address of the pointer to
 * the array. When the array grows, its capacity at least doubles. */
bool array_reserve(void *items, size_t *capacity, size_t count, size_t size, struct error *error);

#endif
