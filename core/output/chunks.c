/* Writes, lists and reads the chunks of a checkpoint. */
#include "output/chunks.h"

#include "base/byte_order.h"
#include "base/digest.h"
#include "output/file.h"

enum {
    BLOCK_WORDS = 4096
};

bool chunks_put(void *writer, const void *bytes, size_t size, struct error *error)
{
    static const char padding[WORD] = {0};
    struct chunk_writer *to = writer;
    const size_t extra = (WORD - size % WORD) % WORD;
    to->digest = digest_bytes(to->digest, bytes, size);
    return (fwrite(bytes, 1, size, to->file) == size &&
            fwrite(padding, 1, extra, to->file) == extra) ||
           file_fail(to->path, error);
}

static bool put_word(struct chunk_writer *writer, uint64_t word, struct error *error)
{
    word = little_endian(word);
    return chunks_put(writer, &word, WORD, error);
}

bool chunks_begin(struct chunk_writer *writer, struct error *error)
{
    writer->digest = DIGEST_START;
    return put_word(writer, CHECKPOINT_MAGIC, error) && put_word(writer, CHECKPOINT_FORMAT, error);
}

bool chunks_open(struct chunk_writer *writer, const char *tag, uint64_t bytes, struct error *error)
{
    char padded[TAG_BYTES] = {0};
    snprintf(padded, sizeof padded, "%s", tag);
    return chunks_put(writer, padded, sizeof padded, error) && put_word(writer, bytes, error);
}

bool chunks_put_words(struct chunk_writer *writer, const char *tag, const void *words, size_t count,
                      struct error *error)
{
    bool ok = chunks_open(writer, tag, count * WORD, error);
    for (size_t k = 0; ok && k < count; k++) {
        uint64_t word = 0;
        memcpy(&word, (const char *)words + k * WORD, WORD);
        ok = put_word(writer, word, error);
    }
    return ok;
}

bool chunks_put_text(struct chunk_writer *writer, const char *tag, const char *text,
                     struct error *error)
{
    return chunks_open(writer, tag, strlen(text), error) &&
           chunks_put(writer, text, strlen(text), error);
}

bool chunks_end(struct chunk_writer *writer, struct error *error)
{
    return put_word(writer, writer->digest, error);
}

bool chunks_have_sound_digest(const struct chunk_reader *reader)
{
    uint64_t words[BLOCK_WORDS];
    uint64_t digest = DIGEST_START;
    rewind(reader->file);
    for (uint64_t left = reader->size / WORD - 1; left;) {
        const size_t count = left < BLOCK_WORDS ? (size_t)left : BLOCK_WORDS;
        if (fread(words, WORD, count, reader->file) != count)
            return false;
        digest = digest_bytes(digest, words, count * WORD);
        left -= count;
    }
    return chunks_get_words(reader, words, 1) && words[0] == digest;
}

bool chunks_add(struct chunk_reader *reader, const char *tag, uint64_t offset, uint64_t bytes)
{
    const uint64_t end = reader->size - WORD;
    if (reader->count == MOST_CHUNKS || offset > end || bytes > end - offset)
        return false;
    struct chunk *chunk = &reader->chunk[reader->count++];
    *chunk = (struct chunk){.offset = offset, .bytes = bytes};
    memcpy(chunk->tag, tag, strnlen(tag, TAG_BYTES - 1));
    return true;
}

bool chunks_list(struct chunk_reader *reader)
{
    for (uint64_t at = 2 * WORD; at < reader->size - WORD;) {
        char tag[TAG_BYTES];
        uint64_t bytes = 0;
        if (!chunks_seek(reader, at) || fread(tag, TAG_BYTES, 1, reader->file) != 1 ||
            !chunks_get_words(reader, &bytes, 1) ||
            !chunks_add(reader, tag, at + TAG_BYTES + WORD, bytes))
            return false;
        at += TAG_BYTES + WORD + (bytes + WORD - 1) / WORD * WORD;
    }
    return true;
}

const struct chunk *chunks_find(const struct chunk_reader *reader, const char *tag)
{
    for (size_t k = 0; k < reader->count; k++)
        if (strcmp(reader->chunk[k].tag, tag) == 0)
            return &reader->chunk[k];
    return NULL;
}

bool chunks_seek(const struct chunk_reader *reader, uint64_t offset)
{
    return fseeko(reader->file, (off_t)offset, SEEK_SET) == 0;
}

bool chunks_get_words(const struct chunk_reader *reader, void *words, size_t count)
{
    if (fread(words, WORD, count, reader->file) != count)
        return false;
    for (char *at = words; count--; at += WORD) {
        uint64_t word = 0;
        memcpy(&word, at, WORD);
        word = little_endian(word);
        memcpy(at, &word, WORD);
    }
    return true;
}

char *chunks_get_text(const struct chunk_reader *reader, const char *tag, struct arena *arena)
{
    struct error ignored;
    const struct chunk *chunk = chunks_find(reader, tag);
    char *text = chunk ? arena_array(arena, (size_t)chunk->bytes + 1, 1, &ignored) : NULL;
    return text && chunks_seek(reader, chunk->offset) &&
                   fread(text, 1, (size_t)chunk->bytes, reader->file) == chunk->bytes
               ? text
               : NULL;
}
