/* Loads the module that has HDF5, and opens a file with it. */
#include "base/hdf5_file.h"

#include "base/bounds.h"
#include "base/gzip.h"
#include "base/installation.h"

#include <sys/stat.h>
#include <unistd.h>

const void *hdf5_load(const char *symbol, const char *instead, struct place place,
                      struct error *error)
{
    struct arena arena = {0};
    const char *path = installation_backend("hdf5", &arena, error);
    const bool built = path && access(path, F_OK) == 0;
    if (path && !built)
        error_set(error, LARMOR_BAD_INPUT, place,
                  "this Larmor was built without HDF5; %s, or install HDF5 (on Debian: "
                  "libhdf5-dev) and build it again",
                  instead);
    const char *reason = NULL;
    const void *found = built ? installation_load(path, symbol, &reason) : NULL;
    if (reason)
        error_set(error, LARMOR_FAILED, place,
                  "cannot load HDF5: %s; load the HDF5 that Larmor was built with, or install "
                  "Larmor again",
                  reason);
    arena_free(&arena);
    return found;
}

/* HDF5 needs a file in which it can seek, and that is not packed. */
static bool can_read_in_place(const char *path)
{
    struct stat about;
    FILE *file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rbe") : NULL;
    if (!file)
        return false;
    char head[8];
    const bool packed = gzip_is(head, fread(head, 1, sizeof head, file));
    fclose(file);
    return !packed;
}

struct hdf5_file *hdf5_open(const char *path, struct place from, struct arena *arena,
                            struct error *error)
{
    struct hdf5_file *file = arena_array(arena, 1, sizeof *file, error);
    const struct hdf5_module *module =
        file ? hdf5_load("larmor_hdf5_input", "export the file as text", from, error) : NULL;
    struct text image = {0};
    if (!module ||
        !(can_read_in_place(path) || text_read_bytes(&image, path, LIMIT_DATA_BYTES, from, error)))
        return NULL;
    *file = (struct hdf5_file){.path = path, .arena = arena, .error = error, .module = module};
    const bool ok = module->open(file, &image);
    text_free(&image);
    return ok ? file : NULL;
}

void hdf5_close(struct hdf5_file *file)
{
    if (file)
        file->module->close(file);
}
