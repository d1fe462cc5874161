/* Arenas, strings built in them, and arrays that grow. */
#include "base/arena.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    /* bytes: enough for most arenas, and each further page costs time to touch */
    FIRST_BLOCK = 4096,
    BLOCK_SIZE = 32768,
    LARGE_PAGE = 2 << 20,
    SMALL_ALIGNMENT = 8,
    /* Gives all arrays of a batch the same offset within a kilobyte. At other offsets, the
     * processor may mistake a load for one that depends on a store to another array. */
    BATCH_ALIGNMENT = 1024
};

struct arena_block {
    struct arena_block *next;
    void *memory;
};

bool arena_adopt(struct arena *arena, void *memory, struct error *error)
{
    struct arena_block *block = memory ? malloc(sizeof *block) : NULL;
    if (!block) {
        free(memory);
        return error_memory(error);
    }
    *block = (struct arena_block){arena->blocks, memory};
    arena->blocks = block;
    return true;
}

static char *add_block(struct arena *arena, size_t count, size_t size, size_t extra,
                       struct error *error)
{
    char *memory = size && count > SIZE_MAX / 2 / size ? NULL : calloc(count * size + extra, 1);
    if (!memory) {
        error_set_memory(error, (double)count * (double)size);
        return NULL;
    }
#ifdef MADV_HUGEPAGE
    /* Large arrays, of particles or of a map, are much cheaper to touch in large pages. */
    if (count * size >= 8 * LARGE_PAGE)
        (void)madvise(memory + (LARGE_PAGE - (uintptr_t)memory % LARGE_PAGE),
                      count * size - LARGE_PAGE, MADV_HUGEPAGE);
#endif
    return arena_adopt(arena, memory, error) ? memory : NULL;
}

void *arena_array(struct arena *arena, size_t count, size_t size, struct error *error)
{
    if (size && count > FIRST_BLOCK / size)
        return add_block(arena, count, size, 1, error);
    const size_t bytes = (count * size + SMALL_ALIGNMENT - 1) / SMALL_ALIGNMENT * SMALL_ALIGNMENT;
    if (!arena->next || bytes > arena->left) {
        arena->left = arena->next ? BLOCK_SIZE : FIRST_BLOCK;
        arena->next = add_block(arena, 1, arena->left, 1, error);
        if (!arena->next)
            return NULL;
    }
    char *memory = arena->next;
    arena->next += bytes;
    arena->left -= bytes;
    return memory;
}

void *arena_aligned(struct arena *arena, size_t count, size_t size, struct error *error)
{
    char *memory = add_block(arena, count, size, BATCH_ALIGNMENT, error);
    return memory ? memory + (BATCH_ALIGNMENT - (uintptr_t)memory % BATCH_ALIGNMENT) : NULL;
}

char *arena_copy(struct arena *arena, const char *text, size_t length, struct error *error)
{
    char *copy = arena_array(arena, length + 1, 1, error);
    if (copy)
        memcpy(copy, text, length);
    return copy;
}

char *arena_text(struct arena *arena, const char *text, struct error *error)
{
    return arena_copy(arena, text, strlen(text), error);
}

char *arena_format(struct arena *arena, struct error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = NULL;
    if (vasprintf(&text, format, arguments) < 0)
        text = NULL;
    va_end(arguments);
    return arena_adopt(arena, text, error) ? text : NULL;
}

void arena_free(struct arena *arena)
{
    for (struct arena_block *block = arena->blocks, *next = NULL; block; block = next) {
        next = block->next;
        free(block->memory);
        free(block);
    }
    *arena = (struct arena){0};
}

bool draft_open(struct draft *draft, struct error *error)
{
    draft->text = NULL;
    draft->stream = open_memstream(&draft->text, &draft->length);
    return draft->stream || error_memory(error);
}

char *draft_close(struct draft *draft, struct arena *arena, struct error *error)
{
    const bool failed = ferror(draft->stream);
    if (fclose(draft->stream) != 0 || failed) {
        free(draft->text);
        draft->text = NULL;
    }
    return arena_adopt(arena, draft->text, error) ? draft->text : NULL;
}

bool array_reserve(void *items, size_t *capacity, size_t count, size_t size, struct error *error)
{
    if (count <= *capacity)
        return true;
    const size_t wanted = count > 2 * *capacity ? count : 2 * *capacity;
    void *memory = NULL;
    memcpy(&memory, items, sizeof memory);
    memory = wanted > SIZE_MAX / 2 / size ? NULL : realloc(memory, wanted * size);
    if (!memory) {
        error_set_memory(error, (double)wanted * (double)size);
        return false;
    }
    memcpy(items, &memory, sizeof memory);
    *capacity = wanted;
    return true;
}
