/* Loads the module that has zlib, and turns its failures into messages. */
#include "base/gzip.h"

#include "base/installation.h"

#include <stdlib.h>

static const struct zlib_module *load(struct error *error)
{
    return installation_module("zlib", "larmor_zlib", "unpacks gzip", error);
}

/* The first pass only counts, so that a file which is refused takes no memory. */
bool gzip_unpack(const char *path, char **data, size_t *size, size_t limit, struct error *error)
{
    const struct zlib_module *module = load(error);
    const struct place file = {path, 0, 0};
    size_t length = 0;
    if (!module)
        return false;
    const enum unpacked outcome = module->unpack(*data, *size, NULL, limit, &length);
    if (outcome == UNPACKED_TOO_LONG)
        return error_input(error, file,
                           "unpacked, this is larger than the limit of %zu MiB; check that it is "
                           "the right file, or split it",
                           limit >> 20);
    if (outcome == UNPACKED_CUT_SHORT || outcome == UNPACKED_DAMAGED)
        return error_input(error, file, "this gzip file is %s; copy or pack it again",
                           outcome == UNPACKED_DAMAGED ? "damaged" : "cut short");
    char *out = outcome == UNPACKED_WHOLE ? calloc(length + 1, 1) : NULL;
    if (!out || module->unpack(*data, *size, out, length, &length) != UNPACKED_WHOLE) {
        free(out);
        error_set_memory(error, (double)length);
        return false;
    }
    free(*data);
    *data = out;
    *size = length;
    return true;
}

size_t gzip_peek(const void *packed, size_t size, char *out, size_t room)
{
    struct error ignored;
    const struct zlib_module *module = load(&ignored);
    size_t length = 0;
    if (module)
        (void)module->unpack(packed, size, out, room, &length);
    return length;
}
