/* Writes a histogram's datasets, and reads them back as rows. */
#include "hdf5/histogram.h"

#include "base/decimal.h"
#include "hdf5/guard.h"
#include "hdf5/image.h"
#include "hdf5/objects.h"

#include <stdlib.h>

enum {
    MOST_AXES = LIMIT_SWEPT + LIMIT_AXES,
    NAME_BYTES = 2 * LIMIT_NAME + 16
};

static const char *const arrays[] = {"value", "error"};

static hid_t add_array(hid_t file, const char *name, const hsize_t *shape, size_t rank,
                       const double *values, const char *unit, bool *ok)
{
    const hid_t array = h5_array(file, name, H5T_NATIVE_DOUBLE, shape, rank);
    *ok &= H5Dwrite(array, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0 &&
           (!unit || h5_set_text(array, "units", unit));
    return array;
}

static hid_t add_scale(hid_t file, const char *name, hsize_t count, const double *values,
                       const char *unit, bool *ok)
{
    const hid_t scale = add_array(file, name, &count, 1, values, unit, ok);
    *ok &= h5_set_text(scale, "CLASS", "DIMENSION_SCALE") && h5_set_text(scale, "NAME", name);
    return scale;
}

/* The two attributes of HDF5's "Dimension Scale Specification" that tie arrays and scales
 * together. */
static bool list_users(hid_t file, hid_t scale, int dimension)
{
    struct user {
        hobj_ref_t dataset;
        int dimension;
    } users[COUNT_OF(arrays)] = {{0}};
    const hid_t type = H5Tcreate(H5T_COMPOUND, sizeof *users);
    bool ok = H5Tinsert(type, "dataset", offsetof(struct user, dataset), H5T_STD_REF_OBJ) >= 0 &&
              H5Tinsert(type, "dimension", offsetof(struct user, dimension), H5T_NATIVE_INT) >= 0;
    for (size_t k = 0; k < COUNT_OF(arrays); k++) {
        users[k].dimension = dimension;
        ok &= H5Rcreate(&users[k].dataset, file, arrays[k], H5R_OBJECT, -1) >= 0;
    }
    ok = ok && h5_set(scale, "REFERENCE_LIST", type, COUNT_OF(users), users);
    return H5Tclose(type) >= 0 && ok;
}

static bool list_scales(hid_t file, hid_t array, const larmor_histogram *histogram)
{
    hobj_ref_t scales[MOST_AXES];
    hvl_t lists[MOST_AXES];
    const hid_t type = H5Tvlen_create(H5T_STD_REF_OBJ);
    bool ok = true;
    for (size_t k = 0; k < histogram->axis_count; k++) {
        lists[k] = (hvl_t){1, &scales[k]};
        ok &= H5Rcreate(&scales[k], file, histogram->axes[k].name, H5R_OBJECT, -1) >= 0;
    }
    ok = ok && h5_set(array, "DIMENSION_LIST", type, histogram->axis_count, lists);
    return H5Tclose(type) >= 0 && ok;
}

static bool add_axis(hid_t file, const larmor_histogram *histogram, size_t k)
{
    const larmor_axis *axis = &histogram->axes[k];
    bool ok = true;
    const hid_t scale = add_scale(file, axis->name, axis->bins, axis->middles, axis->unit, &ok);
    ok = ok && list_users(file, scale, (int)k) && h5_set_real(scale, "axis_index", (double)k);
    if (axis->edges) {
        char name[NAME_BYTES];
        snprintf(name, sizeof name, "%s_edges", axis->name);
        ok &= h5_close(add_scale(file, name, axis->bins + 1, axis->edges, axis->unit, &ok));
        ok &= h5_set_real(scale, "outside", histogram->outside[k]) &&
              h5_set_text(scale, "spacing", axis->logarithmic ? "logarithmic" : "even");
    }
    return h5_close(scale) && ok;
}

static bool fill(hid_t file, const void *data)
{
    const larmor_histogram *histogram = data;
    hsize_t shape[MOST_AXES];
    bool ok = h5_set_text(file, "software", PACKAGE_NAME) &&
              h5_set_text(file, "softwareVersion", PACKAGE_VERSION) &&
              h5_set_text(file, "over", histogram->over_time ? "time" : "ends") &&
              h5_set_real(file, "outside_share", histogram->outside_share);
    for (size_t k = 0; k < histogram->axis_count; k++)
        shape[k] = histogram->axes[k].bins;
    const hid_t made[] = {add_array(file, arrays[0], shape, histogram->axis_count,
                                    histogram->values, histogram->unit, &ok),
                          add_array(file, arrays[1], shape, histogram->axis_count,
                                    histogram->errors, histogram->unit, &ok)};
    for (size_t k = 0; k < histogram->axis_count; k++)
        ok = ok && add_axis(file, histogram, k);
    for (size_t k = 0; k < COUNT_OF(made); k++) {
        ok = ok && list_scales(file, made[k], histogram);
        ok &= h5_close(made[k]);
    }
    return ok;
}

bool histogram_write_hdf5(struct file *file, const larmor_histogram *histogram, struct error *error)
{
    return image_write(file, fill, histogram, error);
}

struct stored {
    struct arena arena;
    size_t axes, count;
    const char *name[MOST_AXES];
    size_t bins[MOST_AXES];
    const double *middles[MOST_AXES], *array[COUNT_OF(arrays)];
};

static const double *read_array(hid_t file, const char *name, size_t *count, struct arena *arena)
{
    struct error ignored;
    const hid_t array = H5Dopen2(file, name, H5P_DEFAULT);
    const hid_t space = H5Dget_space(array);
    const hssize_t points = H5Sget_simple_extent_npoints(space);
    double *values = points > 0 && points <= LIMIT_BINS
                         ? arena_array(arena, (size_t)points, sizeof *values, &ignored)
                         : NULL;
    const bool ok =
        values && H5Dread(array, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0;
    *count = (size_t)points;
    H5Sclose(space);
    H5Dclose(array);
    return ok ? values : NULL;
}

static bool read_stored(hid_t file, const struct h5_names *names, struct stored *stored)
{
    double bins = 1;
    for (size_t n = 0; n < names->count; n++) {
        double index = 0;
        if (!h5_get_real(file, names->name[n], "axis_index", &index) ||
            !(index >= 0 && index < (double)MOST_AXES))
            continue;
        const size_t k = (size_t)index;
        stored->axes++;
        stored->name[k] = names->name[n];
        stored->middles[k] = read_array(file, names->name[n], &stored->bins[k], &stored->arena);
        bins *= (double)stored->bins[k];
    }
    bool ok = stored->axes && stored->axes <= MOST_AXES;
    for (size_t k = 0; ok && k < stored->axes; k++)
        ok = stored->middles[k];
    for (size_t k = 0; ok && k < COUNT_OF(arrays); k++) {
        stored->array[k] = read_array(file, arrays[k], &stored->count, &stored->arena);
        ok = stored->array[k] && (double)stored->count == bins;
    }
    return ok;
}

static void print_stored(FILE *out, const struct stored *stored)
{
    for (size_t k = 0; k < stored->axes; k++)
        fprintf(out, "%s,", stored->name[k]);
    fputs("value,error\n", out);
    for (size_t row = 0; row < stored->count; row++) {
        for (size_t k = 0, stride = stored->count; k < stored->axes; k++) {
            stride /= stored->bins[k];
            print_real(out, k ? "," : "", stored->middles[k][row / stride % stored->bins[k]]);
        }
        print_real(out, ",", stored->array[0][row]);
        print_real(out, ",", stored->array[1][row]);
        fputc('\n', out);
    }
}

FILE *histogram_read_as_csv(const char *path)
{
    struct stored stored = {.axes = 0};
    struct h5_names names = {0};
    guard_enter();
    const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
    const bool ok = H5Aexists(file, "over") > 0 && h5_list(file, ".", &names) &&
                    read_stored(file, &names, &stored);
    H5Fclose(file);
    FILE *text = guard_leave(ok) ? tmpfile() : NULL;
    if (text)
        print_stored(text, &stored);
    if (text && (ferror(text) || fseek(text, 0, SEEK_SET) != 0)) {
        fclose(text);
        text = NULL;
    }
    h5_names_free(&names);
    arena_free(&stored.arena);
    return text;
}
