/* Reads the directory at the archive's end, in the 64-bit form too. zlib does the unpacking. */
#include "zip.h"

#include "numbers.h"

#include <limits.h>
#define ZLIB_CONST
#include <zlib.h>

#define DAMAGED "this zip archive is cut short or damaged; save or copy it again"

enum {
    END_BYTES = 22,
    LOCATOR_BYTES = 20,
    LONG_END_BYTES = 56,
    ENTRY_BYTES = 46,
    LOCAL_BYTES = 30,
    LONGEST_COMMENT = 65535,
    DEFLATED = 8
};

static bool holds(larmor_bytes bytes, size_t at, size_t length, const char *signature)
{
    return at <= bytes.length && length <= bytes.length - at &&
           memcmp(bytes.data + at, signature, strlen(signature)) == 0;
}

static size_t field(larmor_bytes bytes, size_t at, size_t size)
{
    return (size_t)number_decode_whole(size, false, bytes.data + at);
}

bool zip_open(struct archive *archive)
{
    const larmor_bytes bytes = archive->bytes;
    size_t back = END_BYTES;
    while (back < END_BYTES + LONGEST_COMMENT &&
           !holds(bytes, bytes.length - back, END_BYTES, "PK\5\6"))
        back++;
    const size_t end = bytes.length - back;
    if (!holds(bytes, end, END_BYTES, "PK\5\6"))
        return CURSOR_REFUSE(&archive->file, DAMAGED);
    archive->count = field(bytes, end + 10, 2);
    archive->at = field(bytes, end + 16, 4);
    if (!holds(bytes, end - LOCATOR_BYTES, LOCATOR_BYTES, "PK\6\7"))
        return true;
    const size_t long_end = field(bytes, end - LOCATOR_BYTES + 8, 8);
    if (!holds(bytes, long_end, LONG_END_BYTES, "PK\6\6"))
        return CURSOR_REFUSE(&archive->file, DAMAGED);
    archive->count = field(bytes, long_end + 32, 8);
    archive->at = field(bytes, long_end + 48, 8);
    return true;
}

/* Replaces the unpacked length, the stored length and the offset by their ZIP64 values, where they
 * did not fit in 32 bits. */
static void take_long_sizes(larmor_bytes extra, size_t *sizes)
{
    size_t at = 0;
    while (holds(extra, at, 4, "") && field(extra, at, 2) != 1)
        at += 4 + field(extra, at + 2, 2);
    at += 4;
    for (size_t k = 0; k < 3; k++) {
        if (sizes[k] == UINT32_MAX && holds(extra, at, 8, "")) {
            sizes[k] = field(extra, at, 8);
            at += 8;
        }
    }
}

bool zip_next(struct archive *archive, struct member *member)
{
    const larmor_bytes bytes = archive->bytes;
    const size_t at = archive->at;
    if (!holds(bytes, at, ENTRY_BYTES, "PK\1\2"))
        return CURSOR_REFUSE(&archive->file, DAMAGED);
    const size_t name = field(bytes, at + 28, 2);
    const size_t extra = field(bytes, at + 30, 2);
    const size_t method = field(bytes, at + 10, 2);
    size_t sizes[] = {field(bytes, at + 24, 4), field(bytes, at + 20, 4), field(bytes, at + 42, 4)};
    if (!holds(bytes, at + ENTRY_BYTES, name + extra, ""))
        return CURSOR_REFUSE(&archive->file, DAMAGED);
    if ((method && method != DEFLATED) || field(bytes, at + 8, 2) & 1)
        return CURSOR_REFUSE(&archive->file,
                             "this archive is encrypted, or packed in a way that NumPy "
                             "does not use; save it with numpy.savez");
    take_long_sizes((larmor_bytes){bytes.data + at + ENTRY_BYTES + name, extra}, sizes);
    if (!holds(bytes, sizes[2], LOCAL_BYTES, "PK\3\4"))
        return CURSOR_REFUSE(&archive->file, DAMAGED);
    const size_t start =
        sizes[2] + LOCAL_BYTES + field(bytes, sizes[2] + 26, 2) + field(bytes, sizes[2] + 28, 2);
    if (!holds(bytes, start, sizes[1], "") ||
        (method ? sizes[0] / MOST_PACKING > sizes[1] : sizes[0] != sizes[1]))
        return CURSOR_REFUSE(&archive->file, DAMAGED);
    *member = (struct member){(const char *)bytes.data + at + ENTRY_BYTES,
                              name,
                              {bytes.data + start, sizes[1]},
                              sizes[0],
                              method != 0,
                              true,
                              (uint32_t)field(bytes, at + 16, 4)};
    archive->at += ENTRY_BYTES + name + extra + field(bytes, at + 32, 2);
    archive->count--;
    return true;
}

bool inflate_into(larmor_bytes packed, bool wrapped, unsigned char *out, size_t length)
{
    z_stream stream = {.next_in = packed.data, .next_out = out};
    int status = inflateInit2(&stream, wrapped ? MAX_WBITS : -MAX_WBITS);
    while (status == Z_OK && stream.total_out < length) {
        const size_t left[] = {packed.length - stream.total_in, length - stream.total_out};
        stream.avail_in = left[0] < UINT_MAX ? (uInt)left[0] : UINT_MAX;
        stream.avail_out = left[1] < UINT_MAX ? (uInt)left[1] : UINT_MAX;
        status = inflate(&stream, Z_NO_FLUSH);
    }
    inflateEnd(&stream);
    return (status == Z_OK || status == Z_STREAM_END) && stream.total_out == length;
}

const unsigned char *zip_read(const struct cursor *file, const struct member *member, size_t length)
{
    unsigned char *room = member->deflated ? file->setup->borrow(file->setup, length + 1) : NULL;
    const unsigned char *data = member->deflated ? room : member->stored.data;
    if (!data)
        return NULL;
    if ((!room || inflate_into(member->stored, false, room, length)) &&
        (length < member->length || !member->checked || crc32_z(0, data, length) == member->crc))
        return data;
    (void)CURSOR_REFUSE(file, DAMAGED);
    return NULL;
}
