/* Stands in for this folder in a build without HDF5. Only the first two are ever reached. */
#include "output/openpmd.h"

bool openpmd_is_available(struct place place, struct error *error)
{
    return error_input(
        error, place,
        "this Larmor was built without HDF5; use a .csv file, or install HDF5 (on Debian: "
        "libhdf5-dev) and build it again");
}

FILE *openpmd_read_as_csv(const char *path, struct error *error)
{
    (void)openpmd_is_available((struct place){path, 0, 0}, error);
    return NULL;
}

bool openpmd_open(struct openpmd **writer, LARMOR_UNUSED struct file *file,
                  LARMOR_UNUSED const struct engine *engine,
                  LARMOR_UNUSED const uint64_t *iterations, struct error *error)
{
    *writer = NULL;
    return openpmd_is_available(NOWHERE, error);
}

bool openpmd_write(LARMOR_UNUSED void *writer, LARMOR_UNUSED const struct row *rows,
                   LARMOR_UNUSED size_t count, struct error *error)
{
    return openpmd_is_available(NOWHERE, error);
}

bool openpmd_count(void *writer, const struct row *rows, size_t count, struct error *error)
{
    return openpmd_write(writer, rows, count, error);
}

bool openpmd_begin(struct openpmd *writer, LARMOR_UNUSED struct sample_stamp stamp,
                   struct error *error)
{
    return openpmd_end(writer, error);
}

bool openpmd_end(struct openpmd *writer, struct error *error)
{
    return openpmd_write(writer, NULL, 0, error);
}

bool openpmd_commit(struct openpmd *writer, struct error *error)
{
    return openpmd_end(writer, error);
}

uint64_t openpmd_iterations(LARMOR_UNUSED const struct openpmd *writer)
{
    return 0;
}

bool openpmd_close(struct openpmd *writer, struct error *error)
{
    return openpmd_end(writer, error);
}
