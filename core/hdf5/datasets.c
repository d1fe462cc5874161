/* Reads a dataset as doubles, once it is sure that the file holds all of it. */
#include "hdf5/datasets.h"

#include "hdf5/numbers.h"

#include <math.h>

#define MOST_PACKING 1100.0 /* deflate cannot pack by more than 1032 to 1 */

static bool read_shape(struct visit *visit, hid_t space, larmor_hdf5_object *object)
{
    hsize_t extent[H5S_MAX_RANK];
    const int rank = H5Sget_simple_extent_dims(space, extent, NULL);
    size_t *shape = rank >= 0 ? visit_borrow(visit, (size_t)rank, sizeof *shape) : NULL;
    if (!shape)
        return false;
    object->shape = shape;
    object->rank = (size_t)rank;
    object->count = H5Sget_simple_extent_type(space) != H5S_NULL;
    for (size_t k = 0; k < object->rank; k++) {
        shape[k] = (size_t)extent[k];
        if (__builtin_mul_overflow(object->count, shape[k], &object->count))
            object->count = SIZE_MAX;
    }
    return true;
}

bool dataset_describe(struct visit *visit, hid_t handle, larmor_hdf5_object *object)
{
    static const larmor_hdf5_kind kinds[] = {LARMOR_HDF5_OTHER, LARMOR_HDF5_REALS,
                                             LARMOR_HDF5_COMPLEX};
    const hid_t creation = H5Dget_create_plist(handle);
    const bool external =
        H5Pget_layout(creation) == H5D_VIRTUAL || H5Pget_external_count(creation) > 0;
    if (H5Pclose(creation) < 0)
        return false;
    object->kind = LARMOR_HDF5_EXTERNAL;
    if (external) /* even to ask for its shape may open the other files */
        return true;
    const hid_t type = H5Dget_type(handle);
    const hid_t space = H5Dget_space(handle);
    object->kind = kinds[numbers_in(type)];
    const bool ok = type >= 0 && read_shape(visit, space, object);
    H5Sclose(space);
    H5Tclose(type);
    return ok;
}

static bool accept_filters(struct visit *visit, hid_t creation)
{
    for (int k = 0; k < H5Pget_nfilters(creation); k++) {
        char name[32] = "";
        const H5Z_filter_t filter =
            H5Pget_filter2(creation, (unsigned)k, NULL, NULL, NULL, sizeof name, name, NULL);
        if (filter < 0)
            return false;
        if (filter > H5Z_FILTER_SCALEOFFSET || H5Zfilter_avail(filter) <= 0)
            return VISIT_REFUSE(visit,
                                "%.200s is compressed by the filter %d (%s), which is not part of "
                                "HDF5; write it with gzip, or without compression",
                                visit->path, filter, *name ? name : "unnamed");
    }
    return true;
}

/* How many chunks the shape needs, and the values in each. */
static bool count_chunks(hid_t creation, const larmor_hdf5_object *object, double *chunks,
                         double *each)
{
    hsize_t chunk[H5S_MAX_RANK];
    if (H5Pget_chunk(creation, H5S_MAX_RANK, chunk) != (int)object->rank)
        return false;
    *chunks = *each = 1;
    for (size_t k = 0; k < object->rank; k++) {
        *chunks *= ceil((double)object->shape[k] / (double)chunk[k]);
        *each *= (double)chunk[k];
    }
    return true;
}

/* Refuses a dataset whose values are not all in the file. HDF5 would silently give fill values for
 * those that were never written. */
static bool accept_storage(struct visit *visit, hid_t handle, hid_t creation, size_t value_size,
                           const larmor_hdf5_object *object)
{
    double chunks = 1;
    double each = (double)object->count;
    hsize_t written = 1;
    if (H5Pget_layout(creation) == H5D_CHUNKED) {
        const hid_t space = H5Dget_space(handle);
        const bool counted = count_chunks(creation, object, &chunks, &each) &&
                             H5Dget_num_chunks(handle, space, &written) >= 0;
        H5Sclose(space);
        if (!counted)
            return false;
    }
    const double held = fmin((double)H5Dget_storage_size(handle), (double)visit->file->size);
    const double packing = H5Pget_nfilters(creation) > 0 ? MOST_PACKING : 1;
    return ((double)written >= chunks && chunks * each * (double)value_size <= held * packing) ||
           VISIT_REFUSE(visit,
                        "%.200s claims %zu values, but the file holds %s of them; it is damaged, "
                        "or its writer did not finish, so write it again",
                        visit->path, object->count, held > 0 ? "only some" : "none");
}

static bool read_slice(hid_t handle, hid_t wanted, const larmor_hdf5_object *object, size_t index,
                       double *values)
{
    hsize_t start[H5S_MAX_RANK] = {index};
    hsize_t count[H5S_MAX_RANK] = {1};
    for (size_t k = 1; k < object->rank; k++)
        count[k] = object->shape[k];
    const hid_t whole = H5Dget_space(handle);
    const hid_t part = H5Screate_simple((int)object->rank, count, NULL);
    const bool ok = H5Sselect_hyperslab(whole, H5S_SELECT_SET, start, NULL, count, NULL) >= 0 &&
                    H5Dread(handle, wanted, part, whole, H5P_DEFAULT, values) >= 0;
    H5Sclose(part);
    H5Sclose(whole);
    return ok;
}

const double *dataset_read(struct visit *visit, hid_t handle, const larmor_hdf5_object *object,
                           const size_t *index)
{
    if (index && !(object->rank && *index < object->shape[0])) {
        (void)VISIT_REFUSE(visit, "%.200s has no slice %zu; check its shape", visit->path, *index);
        return NULL;
    }
    const size_t count = index ? object->count / object->shape[0] : object->count;
    const hid_t creation = H5Dget_create_plist(handle);
    const hid_t type = H5Dget_type(handle);
    const hid_t wanted = numbers_type(type);
    const bool sound =
        creation >= 0 && wanted >= 0 &&
        (!object->count || (accept_filters(visit, creation) &&
                            accept_storage(visit, handle, creation, H5Tget_size(type), object)));
    double *values = sound ? visit_borrow(visit, count, H5Tget_size(wanted)) : NULL;
    const bool ok =
        values &&
        (!count || (index ? read_slice(handle, wanted, object, *index, values)
                          : H5Dread(handle, wanted, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0));
    H5Tclose(wanted);
    H5Tclose(type);
    H5Pclose(creation);
    return ok ? values : NULL;
}
