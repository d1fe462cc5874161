/* Makes an HDF5 file in memory, and copies its bytes to an output. */
#include "hdf5/image.h"

#include "hdf5/guard.h"

#include <stdlib.h>

enum {
    GROWTH = 1 << 20 /* bytes */
};

bool image_write(struct file *file, bool (*fill)(hid_t made, const void *data), const void *data,
                 struct error *error)
{
    guard_enter();
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    char name[48];
    snprintf(name, sizeof name, "/dev/null/%p", data); /* a unique path that cannot exist */
    const hid_t made = H5Pset_fapl_core(access, GROWTH, false) >= 0
                           ? H5Fcreate(name, H5F_ACC_TRUNC, H5P_DEFAULT, access)
                           : H5I_INVALID_HID;
    const ssize_t size = fill(made, data) && H5Fflush(made, H5F_SCOPE_GLOBAL) >= 0
                             ? H5Fget_file_image(made, NULL, 0)
                             : -1;
    void *image = size > 0 ? malloc((size_t)size) : NULL;
    bool ok = image && H5Fget_file_image(made, image, (size_t)size) == size;
    H5Fclose(made);
    H5Pclose(access);
    ok = (guard_leave(ok) ||
          error_failure(error, "HDF5 failed while making \"%s\"; free some memory, or write CSV",
                        file->path)) &&
         file_begin(file, 0, error) && file_write(file, image, (size_t)size, error);
    free(image);
    return ok;
}
