/* Tells real and complex numbers from HDF5's other types. */
#include "hdf5/numbers.h"

#include "base/error.h"

#include <strings.h>

enum {
    WIDEST = 16 /* bytes */
};

/* Whether the type is a real number whose bits lie within its size. HDF5 does not check that, and
 * would read past a value of a damaged type. */
static bool is_real(hid_t type)
{
    const H5T_class_t class = H5Tget_class(type);
    const size_t size = H5Tget_size(type);
    return (class == H5T_INTEGER || class == H5T_FLOAT || class == H5T_ENUM) && size > 0 &&
           size <= WIDEST && (size_t)H5Tget_offset(type) + H5Tget_precision(type) <= 8 * size;
}

/* 0 for the real part, 1 for the imaginary one, and else -1. */
static int part_of(hid_t type, unsigned member)
{
    static const char *const names[] = {"r", "i", "re", "im", "real", "imag", "real", "imaginary"};
    char *name = H5Tget_member_name(type, member);
    const hid_t own = H5Tget_member_type(type, member);
    const bool fits = name && is_real(own) &&
                      H5Tget_member_offset(type, member) + H5Tget_size(own) <= H5Tget_size(type);
    int part = -1;
    for (size_t k = 0; fits && k < COUNT_OF(names); k++)
        if (strcasecmp(name, names[k]) == 0)
            part = (int)(k % 2);
    H5Tclose(own);
    H5free_memory(name);
    return part;
}

size_t numbers_in(hid_t type)
{
    if (H5Tget_class(type) != H5T_COMPOUND)
        return is_real(type);
    return H5Tget_nmembers(type) == 2 && part_of(type, 0) + part_of(type, 1) == 1 ? 2 : 0;
}

hid_t numbers_type(hid_t type)
{
    if (H5Tget_class(type) != H5T_COMPOUND)
        return H5Tcopy(H5T_NATIVE_DOUBLE);
    const hid_t pair = H5Tcreate(H5T_COMPOUND, 2 * sizeof(double));
    bool ok = true;
    for (unsigned member = 0; ok && member < 2; member++) {
        char *name = H5Tget_member_name(type, member);
        ok = name && H5Tinsert(pair, name, part_of(type, member) ? sizeof(double) : 0,
                               H5T_NATIVE_DOUBLE) >= 0;
        H5free_memory(name);
    }
    if (!ok)
        H5Tclose(pair);
    return ok ? pair : H5I_INVALID_HID;
}
