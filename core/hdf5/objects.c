/* Creates, writes, reads and lists HDF5's groups, datasets and attributes. */
#include "hdf5/objects.h"

#include "base/arena.h"

#include <larmor/kernel.h>

#include <stdlib.h>
#include <string.h>

/* Properties for an object without time stamps. */
static hid_t creation_properties(hid_t class)
{
    const hid_t properties = H5Pcreate(class);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

hid_t h5_group(hid_t parent, const char *name)
{
    const hid_t properties = creation_properties(H5P_GROUP_CREATE);
    H5Pset_link_phase_change(properties, 24, 20); /* a species' records fit in its header */
    const hid_t group = H5Gcreate2(parent, name, H5P_DEFAULT, properties, H5P_DEFAULT);
    H5Pclose(properties);
    return group;
}

hid_t h5_array(hid_t parent, const char *name, hid_t type, const hsize_t *shape, size_t rank)
{
    const hid_t properties = creation_properties(H5P_DATASET_CREATE);
    const hid_t space = H5Screate_simple((int)rank, shape, NULL);
    const hid_t dataset =
        H5Dcreate2(parent, name, type, space, H5P_DEFAULT, properties, H5P_DEFAULT);
    H5Sclose(space);
    H5Pclose(properties);
    return dataset;
}

bool h5_close(hid_t object)
{
    return H5Oclose(object) >= 0;
}

bool h5_set(hid_t object, const char *name, hid_t type, size_t count, const void *values)
{
    const hid_t space =
        count ? H5Screate_simple(1, &(hsize_t){count}, NULL) : H5Screate(H5S_SCALAR);
    const hid_t attribute = H5Acreate2(object, name, type, space, H5P_DEFAULT, H5P_DEFAULT);
    const bool ok = H5Awrite(attribute, type, values) >= 0;
    H5Sclose(space);
    return H5Aclose(attribute) >= 0 && ok;
}

bool h5_set_real(hid_t object, const char *name, double value)
{
    return h5_set(object, name, H5T_NATIVE_DOUBLE, 0, &value);
}

bool h5_set_text(hid_t object, const char *name, const char *text)
{
    const hid_t type = H5Tcopy(H5T_C_S1);
    const bool ok = H5Tset_size(type, strlen(text) + 1) >= 0 &&
                    (H5Aexists(object, name) == 0 || H5Adelete(object, name) >= 0) &&
                    h5_set(object, name, type, 0, text);
    H5Tclose(type);
    return ok;
}

bool h5_get_real(hid_t parent, const char *path, const char *name, double *value)
{
    const hid_t attribute = H5Aopen_by_name(parent, path, name, H5P_DEFAULT, H5P_DEFAULT);
    const hid_t space = H5Aget_space(attribute);
    const bool ok = H5Sget_simple_extent_npoints(space) == 1 &&
                    H5Aread(attribute, H5T_NATIVE_DOUBLE, value) >= 0;
    H5Sclose(space);
    H5Aclose(attribute);
    return ok;
}

/* Selects `count` values from `first` on. spaces[0] is the dataspace in memory, and spaces[1] that
 * in the file. */
static bool select_part(hid_t dataset, uint64_t first, size_t count, hid_t *spaces)
{
    spaces[0] = H5Screate_simple(1, &(hsize_t){count}, NULL);
    spaces[1] = H5Dget_space(dataset);
    return H5Sget_simple_extent_ndims(spaces[1]) == 1 &&
           H5Sselect_hyperslab(spaces[1], H5S_SELECT_SET, &(hsize_t){first}, NULL,
                               &(hsize_t){count}, NULL) >= 0;
}

bool h5_write(hid_t dataset, hid_t type, uint64_t first, size_t count, const void *values)
{
    hid_t spaces[2];
    const bool ok = select_part(dataset, first, count, spaces) &&
                    H5Dwrite(dataset, type, spaces[0], spaces[1], H5P_DEFAULT, values) >= 0;
    H5Sclose(spaces[0]);
    H5Sclose(spaces[1]);
    return ok;
}

bool h5_read(hid_t parent, const char *path, hid_t type, uint64_t first, size_t count, void *values)
{
    const hid_t dataset = H5Dopen2(parent, path, H5P_DEFAULT);
    hid_t spaces[2];
    const bool ok = select_part(dataset, first, count, spaces) &&
                    H5Dread(dataset, type, spaces[0], spaces[1], H5P_DEFAULT, values) >= 0;
    H5Sclose(spaces[0]);
    H5Sclose(spaces[1]);
    H5Dclose(dataset);
    return ok;
}

static herr_t add_name(LARMOR_UNUSED hid_t group, const char *name,
                       LARMOR_UNUSED const H5L_info_t *about, void *data)
{
    struct h5_names *names = data;
    struct error ignored;
    if (!array_reserve(&names->name, &names->capacity, names->count + 1, sizeof *names->name,
                       &ignored))
        return -1;
    names->name[names->count] = strdup(name);
    return names->name[names->count++] ? 0 : -1;
}

static int compare_names(const void *first, const void *second)
{
    const char *a = *(char *const *)first;
    const char *b = *(char *const *)second;
    return strlen(a) == strlen(b) ? strcmp(a, b) : strlen(a) < strlen(b) ? -1 : 1;
}

bool h5_list(hid_t parent, const char *path, struct h5_names *names)
{
    *names = (struct h5_names){0};
    if (H5Literate_by_name(parent, path, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, add_name, names,
                           H5P_DEFAULT) < 0)
        return false;
    if (names->count)
        qsort(names->name, names->count, sizeof *names->name, compare_names);
    return true;
}

void h5_names_free(struct h5_names *names)
{
    while (names->count)
        free(names->name[--names->count]);
    free(names->name);
    *names = (struct h5_names){0};
}
