/* Unpacks gzip with zlib. This is the module that base/gzip.c loads. */
#include "base/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    PIECE = 65536,
    WITH_GZIP_HEADER = 16 + MAX_WBITS
};

static enum unpacked pump(z_stream *stream, const Bytef *end, char *out, size_t room,
                          size_t *length)
{
    for (;;) {
        Bytef piece[PIECE];
        const size_t left = (size_t)(end - stream->next_in);
        stream->avail_in = left < PIECE ? (uInt)left : PIECE;
        stream->next_out = piece;
        stream->avail_out = PIECE;
        const int status = inflate(stream, Z_NO_FLUSH);
        const size_t made = PIECE - stream->avail_out;
        const size_t kept = made < room - *length ? made : room - *length;
        if (out)
            memcpy(out + *length, piece, kept);
        *length += kept;
        if (kept < made)
            return UNPACKED_TOO_LONG;
        if (status != Z_OK && status != Z_STREAM_END)
            return status == Z_BUF_ERROR   ? UNPACKED_CUT_SHORT
                   : status == Z_MEM_ERROR ? UNPACKED_NO_MEMORY
                                           : UNPACKED_DAMAGED;
        /* Files that were concatenated have one stream after another, and a file from a tape may
         * end in zeros. */
        while (status == Z_STREAM_END && stream->next_in < end && !*stream->next_in)
            stream->next_in++;
        if (status == Z_STREAM_END && stream->next_in == end)
            return UNPACKED_WHOLE;
        if (status == Z_STREAM_END)
            inflateReset(stream);
    }
}

static enum unpacked unpack(const void *packed, size_t size, char *out, size_t room, size_t *length)
{
    z_stream stream = {.next_in = packed};
    *length = 0;
    if (inflateInit2(&stream, WITH_GZIP_HEADER) != Z_OK)
        return UNPACKED_NO_MEMORY;
    const enum unpacked outcome = pump(&stream, (const Bytef *)packed + size, out, room, length);
    inflateEnd(&stream);
    return outcome;
}

__attribute__((visibility("default")))
const struct zlib_module larmor_zlib = {PACKAGE_VERSION, unpack};
