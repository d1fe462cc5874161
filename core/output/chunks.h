/* The container of a checkpoint: 64-bit little-endian words, which are a magic number, the format,
 * chunks, and a digest of all that. A chunk is its tag, its length in bytes, and its content. */
#ifndef OUTPUT_CHUNKS_H
#define OUTPUT_CHUNKS_H

#include "base/arena.h"

#define CHECKPOINT_MAGIC UINT64_C(0x4b43524f4d52414c) /* "LARMORCK" */

enum {
    CHECKPOINT_FORMAT = 3,
    WORD = sizeof(uint64_t),
    TAG_BYTES = 32, /* padded with zeros, of which there is one at least */
    MOST_CHUNKS = 256
};

struct chunk_writer {
    FILE *file;
    const char *path;
    uint64_t digest;
};

bool chunks_begin(struct chunk_writer *writer, struct error *error);
/* The content follows by chunks_put, which pads it to whole words. */
bool chunks_open(struct chunk_writer *writer, const char *tag, uint64_t bytes, struct error *error);
bool chunks_put(void *writer, const void *bytes, size_t size, struct error *error);
/* chunks_put_words and chunks_put_text each write a whole chunk. A word is a uint64_t or a
 * double. */
bool chunks_put_words(struct chunk_writer *writer, const char *tag, const void *words, size_t count,
                      struct error *error);
bool chunks_put_text(struct chunk_writer *writer, const char *tag, const char *text,
                     struct error *error);
bool chunks_end(struct chunk_writer *writer, struct error *error);

struct chunk {
    char tag[TAG_BYTES];
    uint64_t offset, bytes; /* of its content */
};

struct chunk_reader {
    FILE *file;
    uint64_t size;
    struct chunk chunk[MOST_CHUNKS];
    size_t count;
};

bool chunks_have_sound_digest(const struct chunk_reader *reader);
/* chunks_list lists the chunks of a file of the present format, and chunks_add lists one by hand.
 * Both are false if a chunk does not fit in the file. */
bool chunks_list(struct chunk_reader *reader);
bool chunks_add(struct chunk_reader *reader, const char *tag, uint64_t offset, uint64_t bytes);
/* NULL if there is none. */
const struct chunk *chunks_find(const struct chunk_reader *reader, const char *tag);
bool chunks_seek(const struct chunk_reader *reader, uint64_t offset);
/* Reads from the file's present position. */
bool chunks_get_words(const struct chunk_reader *reader, void *words, size_t count);
/* NULL if it is absent or cannot be read. */
char *chunks_get_text(const struct chunk_reader *reader, const char *tag, struct arena *arena);

#endif
