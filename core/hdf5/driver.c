/* A file driver for HDF5, on top of a journal. */
#include "hdf5/driver.h"

#include <larmor/kernel.h>

#include <stdlib.h>

#if H5_VERSION_GE(1, 13, 2)
#include <H5FDdevelop.h>
#endif

enum {
    CACHE_BYTES = 1 << 20
};

struct handle {
    H5FD_t base;
    struct driver *driver;
};

static struct driver *driver_of(const H5FD_t *file)
{
    return ((const struct handle *)file)->driver;
}

static H5FD_t *open_file(LARMOR_UNUSED const char *name, LARMOR_UNUSED unsigned flags,
                         hid_t properties, LARMOR_UNUSED haddr_t limit)
{
    struct driver *const *driver = H5Pget_driver_info(properties);
    struct handle *handle = driver ? calloc(1, sizeof *handle) : NULL;
    if (handle)
        handle->driver = *driver;
    return (H5FD_t *)handle;
}

static herr_t close_file(H5FD_t *file)
{
    free(file);
    return 0;
}

static herr_t query(LARMOR_UNUSED const H5FD_t *file, unsigned long *features)
{
    *features = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA |
                H5FD_FEAT_AGGREGATE_SMALLDATA;
    return 0;
}

static haddr_t get_allocated(const H5FD_t *file, LARMOR_UNUSED H5FD_mem_t type)
{
    return driver_of(file)->allocated;
}

static herr_t set_allocated(H5FD_t *file, LARMOR_UNUSED H5FD_mem_t type, haddr_t size)
{
    driver_of(file)->allocated = size;
    return 0;
}

static haddr_t get_size(const H5FD_t *file, LARMOR_UNUSED H5FD_mem_t type)
{
    return driver_of(file)->journal.committed;
}

static herr_t read_bytes(H5FD_t *file, LARMOR_UNUSED H5FD_mem_t type, LARMOR_UNUSED hid_t transfer,
                         haddr_t offset, size_t size, void *bytes)
{
    journal_read(&driver_of(file)->journal, offset, size, bytes);
    return 0;
}

static herr_t write_bytes(H5FD_t *file, LARMOR_UNUSED H5FD_mem_t type, LARMOR_UNUSED hid_t transfer,
                          haddr_t offset, size_t size, const void *bytes)
{
    journal_write(&driver_of(file)->journal, offset, size, bytes);
    return 0;
}

static const H5FD_class_t class = {
#if H5_VERSION_GE(1, 13, 2)
    .version = H5FD_CLASS_VERSION,
    .value = 300, /* in the range for private drivers */
#endif
    .name = "larmor",
    .maxaddr = INT64_MAX,
    .fc_degree = H5F_CLOSE_STRONG,
    .fapl_size = sizeof(struct driver *),
    .open = open_file,
    .close = close_file,
    .query = query,
    .get_eoa = get_allocated,
    .set_eoa = set_allocated,
    .get_eof = get_size,
    .read = read_bytes,
    .write = write_bytes,
    .fl_map = H5FD_FLMAP_DICHOTOMY,
};

hid_t driver_properties(struct driver *driver)
{
    const hid_t id = H5FDregister(&class);
    const hid_t properties = H5Pcreate(H5P_FILE_ACCESS);
    /* A fixed cache keeps memory from growing with the iterations. Format 1.8 has small groups, and
     * no flag that a killed writer would leave set. */
    H5AC_cache_config_t cache = {.version = H5AC__CURR_CACHE_CONFIG_VERSION};
    bool ok = H5Pget_mdc_config(properties, &cache) >= 0;
    cache.set_initial_size = true;
    cache.initial_size = cache.min_size = cache.max_size = CACHE_BYTES;
    ok = ok && H5Pset_mdc_config(properties, &cache) >= 0 &&
         H5Pset_libver_bounds(properties, H5F_LIBVER_V18, H5F_LIBVER_V18) >= 0 &&
         H5Pset_driver(properties, id, &driver) >= 0;
    if (!ok)
        H5Pclose(properties);
    return ok ? properties : H5I_INVALID_HID;
}
