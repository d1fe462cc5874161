/* A file of results, read a row at a time so that its size does not matter. */
#ifndef PLOT_SOURCE_H
#define PLOT_SOURCE_H

#include "base/arena.h"
#include "base/cells.h"
#include "base/text.h"

struct source {
    const char *path;
    struct arena *arena;
    struct error *error;
    bool failed;
    const char *names[LIMIT_COLUMNS];
    size_t width;

    struct text text;
    FILE *stream;
    char *line;
    size_t line_capacity;
    uint32_t line_number;
    char delimiter;
    struct cells cells;
};

/* Close the source in any case. */
bool source_open(struct source *source, const char *path, struct arena *arena, struct error *error);
void source_close(struct source *source);

bool source_has(const struct source *source, const char *name);
/* Finds columns by name, and refuses a file that lacks one. `wanted` says what it should be. */
bool source_columns(struct source *source, const char *const *names, size_t count, size_t *columns,
                    const char *wanted);

/* False at the end, and once `failed` is set. */
bool source_next(struct source *source);
/* NaN for an empty cell. Text sets `failed`. */
double source_number(struct source *source, size_t column);
bool source_is(const struct source *source, size_t column, const char *text);
/* A copy in the arena, or NULL after setting `failed`. */
const char *source_text(struct source *source, size_t column);

#endif
