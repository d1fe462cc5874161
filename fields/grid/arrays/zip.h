/* The members of a zip archive, and deflated data. */
#ifndef GRID_ZIP_H
#define GRID_ZIP_H

#include "../../shared/cursor.h"

#include <larmor/files.h>

#define MOST_PACKING 1100 /* deflate cannot pack by more than 1032 to 1 */

struct member {
    const char *name;
    size_t name_length;
    larmor_bytes stored;
    size_t length; /* when it is unpacked */
    bool deflated;
    bool checked; /* the member has a CRC */
    uint32_t crc;
};

struct archive {
    struct cursor file;
    larmor_bytes bytes;
    size_t at;    /* of the next entry in its directory */
    size_t count; /* of the entries that are left */
};

bool zip_open(struct archive *archive);
bool zip_next(struct archive *archive, struct member *member);
/* A member's first `length` bytes, unpacked into borrowed memory if need be. The CRC is checked
 * only when the whole member is read. NULL after a refusal. */
const unsigned char *zip_read(const struct cursor *file, const struct member *member,
                              size_t length);

/* Unpacks `length` bytes, or returns false. `wrapped` means that the data have zlib's header. */
bool inflate_into(larmor_bytes packed, bool wrapped, unsigned char *out, size_t length);

#endif
