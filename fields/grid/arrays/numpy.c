/* NumPy's .npy, which has a Python dict before its numbers, and .npz, which is a zip archive of
 * those. */
#include "formats.h"
#include "named.h"
#include "numbers.h"
#include "zip.h"

#include <stdlib.h>

#define MAGIC "\x93NUMPY"

enum {
    LONGEST_HEADER = 4096,
    SMALL_FILE = 32 << 20 /* bytes that may be held in memory while a series is loaded */
};

/* The leading bytes of a member that have been read so far. Deflated data can be read only from
 * their start, so a series would otherwise take quadratic time. */
struct unpacked {
    struct cursor file; /* its setup is the one that opened the file */
    larmor_bytes bytes;
};

struct npy {
    struct member member;
    struct unpacked *unpacked;
    struct encoding encoding;
    size_t start; /* the offset of the numbers in the member */
    size_t count; /* of the numbers; a complex one counts twice */
};

bool is_numpy(const struct head *head)
{
    const size_t length = strlen(head->path);
    const bool zipped = memcmp(head->bytes, "PK\3\4", 4) == 0;
    const size_t name = 26 + 4 + (size_t)(unsigned char)head->bytes[26];
    return memcmp(head->bytes, MAGIC, strlen(MAGIC)) == 0 ||
           (zipped && (memcmp(head->bytes + name - 4, ".npy", 4) == 0 ||
                       (length > 4 && strcmp(head->path + length - 4, ".npz") == 0)));
}

static const char *value_of(const char *header, const char *key)
{
    const char *at = strstr(header, key);
    return at ? at + strlen(key) + strspn(at + strlen(key), "'\": ") : "";
}

/* False for anything but plain numbers, such as texts, records and pickles. */
static bool read_type(const char *type, struct npy *npy, struct stored *stored)
{
    if (!*type || !strchr("<>|=", *type) || !type[1] || !strchr("fiuc", type[1]))
        return false;
    stored->complex = type[1] == 'c';
    const size_t size = strtoul(type + 2, NULL, 10) / (1 + stored->complex);
    npy->encoding = (struct encoding){(char)(stored->complex ? 'f' : type[1]), size, *type == '>'};
    return size == 8 || size == 4 || (npy->encoding.kind != 'f' && (size == 2 || size == 1));
}

static bool read_shape(const char *at, struct stored *stored, double *count)
{
    *count = 1 + stored->complex;
    if (*at++ != '(')
        return false;
    for (at += strspn(at, " "); *at >= '0' && *at <= '9'; at += strspn(at, "L, ")) {
        char *end = NULL;
        if (stored->rank == MOST_RANK)
            return false;
        *count *= (double)(stored->shape[stored->rank++] = strtoull(at, &end, 10));
        at = end;
    }
    return *at == ')';
}

static bool add_array(struct collection *collection, const struct member *member)
{
    const larmor_setup *setup = collection->file.setup;
    const size_t length = member->length < LONGEST_HEADER ? member->length : LONGEST_HEADER;
    const unsigned char *head = zip_read(&collection->file, member, length);
    struct npy *npy = head ? setup->borrow(setup, sizeof *npy) : NULL;
    struct unpacked *unpacked = npy ? setup->borrow(setup, sizeof *unpacked) : NULL;
    struct stored *stored =
        unpacked ? collection_add(collection, member->name, member->name_length) : NULL;
    if (!stored)
        return false;
    const size_t width = length < 12 || head[6] == 1 ? 2 : 4;
    const bool marked = length >= 12 && memcmp(head, MAGIC, strlen(MAGIC)) == 0;
    unpacked->file = collection->file;
    npy->unpacked = unpacked;
    npy->member = *member;
    npy->start = 8 + width + (marked ? number_decode_whole(width, false, head + 8) : 0);
    char header[LONGEST_HEADER + 1] = "";
    double count = 0;
    if (marked && npy->start <= length)
        memcpy(header, head + 8 + width, npy->start - 8 - width);
    if (!read_type(value_of(header, "descr"), npy, stored) ||
        !read_shape(value_of(header, "shape"), stored, &count) || count == 0) {
        collection->count--;
        return member->name_length ||
               CURSOR_REFUSE(&collection->file,
                             "this is no array of plain numbers with up to %d "
                             "indices; save it as floats",
                             MOST_RANK);
    }
    if (count * (double)npy->encoding.size > (double)(member->length - npy->start))
        return CURSOR_REFUSE(&collection->file,
                             "the array%s%.60s needs %.0f bytes, and has %zu; the file "
                             "is cut short, so save or copy it again",
                             *stored->name ? " " : "", stored->name,
                             count * (double)npy->encoding.size, member->length - npy->start);
    npy->count = (size_t)count;
    stored->fortran = *value_of(header, "fortran_order") == 'T';
    stored->own = npy;
    return true;
}

/* At least the first `needed` bytes of the member. It is unpacked at most twice: as far as the
 * first call needs, and then whole. NULL after a refusal. */
static const unsigned char *unpack(const struct npy *npy, size_t needed)
{
    larmor_bytes *bytes = &npy->unpacked->bytes;
    if (needed > bytes->length) {
        bytes->length = bytes->length ? npy->member.length : needed;
        bytes->data = zip_read(&npy->unpacked->file, &npy->member, bytes->length);
    }
    return bytes->data;
}

static const double *read_array(const struct collection *collection, const struct stored *stored,
                                size_t slice)
{
    const larmor_setup *setup = collection->file.setup;
    const struct npy *npy = stored->own;
    const size_t size = npy->encoding.size;
    const size_t count = slice == WHOLE ? npy->count : npy->count / stored->shape[0];
    const size_t first = slice == WHOLE || stored->fortran ? 0 : slice * count;
    const bool scattered = slice != WHOLE && stored->fortran;
    const size_t needed =
        slice == WHOLE || scattered ? npy->member.length : npy->start + (first + count) * size;
    const unsigned char *bytes = unpack(npy, needed);
    if (!bytes || !scattered)
        return bytes
                   ? numbers_decode(setup, npy->encoding, bytes + npy->start + first * size, count)
                   : NULL;
    const size_t parts = 1 + stored->complex;
    double *values = setup->borrow(setup, count * sizeof *values);
    for (size_t i = 0; values && i < count; i++)
        values[i] = number_decode(
            npy->encoding, bytes + npy->start +
                               ((i / parts * stored->shape[0] + slice) * parts + i % parts) * size);
    return values;
}

bool numpy_open(struct opened *opened)
{
    const larmor_setup *setup = opened->file.setup;
    const larmor_bytes *bytes = larmor_files_of(setup)->read_bytes(setup, opened->file.text->path);
    struct collection *collection = bytes ? collection_create(opened) : NULL;
    if (!collection)
        return false;
    collection->read = read_array;
    opened->stays_open = bytes->length <= SMALL_FILE;
    if (*bytes->data != 'P')
        return add_array(collection, &(struct member){"", 0, *bytes, .length = bytes->length}) &&
               named_open(collection, opened);
    struct archive archive = {opened->file, .bytes = *bytes};
    if (!zip_open(&archive))
        return false;
    while (archive.count) {
        struct member member;
        if (!zip_next(&archive, &member))
            return false;
        if (member.name_length <= 4 || memcmp(member.name + member.name_length - 4, ".npy", 4) != 0)
            continue;
        member.name_length -= 4;
        opened->stays_open |= member.deflated;
        if (!add_array(collection, &member))
            return false;
    }
    return named_open(collection, opened);
}
