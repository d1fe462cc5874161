/* Unpacks gzip, through a module that is loaded only for such a file. */
#ifndef BASE_GZIP_H
#define BASE_GZIP_H

#include "base/error.h"

#include <string.h>

enum unpacked {
    UNPACKED_WHOLE,
    UNPACKED_TOO_LONG,
    UNPACKED_CUT_SHORT,
    UNPACKED_DAMAGED,
    UNPACKED_NO_MEMORY
};

struct zlib_module {
    const char *version;
    /* Unpacks up to `room` bytes to `out`, or only counts them if that is NULL. */
    enum unpacked (*unpack)(const void *packed, size_t size, char *out, size_t room,
                            size_t *length);
};

static inline bool gzip_is(const void *bytes, size_t length)
{
    return length >= 3 && memcmp(bytes, "\x1f\x8b\x08", 3) == 0;
}

/* Replaces the packed bytes at *data, which are from malloc, by the unpacked ones. More than
 * `limit` bytes are refused. */
bool gzip_unpack(const char *path, char **data, size_t *size, size_t limit, struct error *error);
/* Unpacks the first bytes of a file, and returns how many came out, up to `room`. */
size_t gzip_peek(const void *packed, size_t size, char *out, size_t room);

#endif
