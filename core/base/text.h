/* The one place where input files become text. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/error.h"

/* UTF-8 with no byte-order mark, with \n for every line end, and with one NUL, at its end. */
struct text {
    const char *path;
    char *data;
    size_t length;
};

static inline bool text_is_standard_input(const char *path)
{
    return path[0] == '-' && !path[1];
}

/* Reads UTF-8 or UTF-16. Bytes that are neither are taken as Windows-1252, which is harmless
 * where they are in comments and titles. `from` is the place that named the file. The path "-"
 * gives standard input, the same each time. */
bool text_read(struct text *text, const char *path, size_t limit, struct place from,
               struct error *error);
/* As text_read, but without decoding. Both functions unpack gzip, and the limit is on the unpacked
 * size. */
bool text_read_bytes(struct text *bytes, const char *path, size_t limit, struct place from,
                     struct error *error);
/* Copies up to `size` of a file's first bytes, after unpacking gzip, and returns their number. It
 * returns 0 for a file that cannot be read, and for one that can be read only once, such as a
 * pipe. */
size_t text_peek(const char *path, void *head, size_t size);
/* As text_read, for bytes in memory, which are copied. */
bool text_decode(struct text *text, const char *path, const void *bytes, size_t length,
                 struct error *error);
void text_free(struct text *text);

static inline larmor_text text_view(const struct text *text)
{
    return (larmor_text){text->path, text->data, text->length};
}

/* The line and column of a byte, or for NULL the whole file. It takes time in proportion to the
 * offset. */
struct place text_place(const larmor_text *text, const char *at);
/* The length of the valid UTF-8 character at `at`, or 0. */
size_t text_character_length(const char *at);

#endif
