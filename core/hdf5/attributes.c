/* Reads attributes as doubles or as texts, whatever their types. */
#include "hdf5/attributes.h"

#include "hdf5/numbers.h"

struct attribute_list {
    struct visit *visit;
    larmor_hdf5_attribute *attributes;
    size_t count, room;
};

static bool read_numbers(struct visit *visit, hid_t handle, hid_t type,
                         larmor_hdf5_attribute *attribute)
{
    const size_t count = attribute->count;
    const size_t parts = numbers_in(type);
    double *numbers = visit_borrow(visit, count, parts * sizeof *numbers);
    double *imaginary = parts == 2 ? visit_borrow(visit, count, sizeof *imaginary) : NULL;
    const hid_t wanted = numbers_type(type);
    const bool ok = numbers && (parts == 1 || imaginary) && H5Aread(handle, wanted, numbers) >= 0;
    H5Tclose(wanted);
    for (size_t i = 0; ok && imaginary && i < count; i++) {
        imaginary[i] = numbers[2 * i + 1];
        numbers[i] = numbers[2 * i];
    }
    attribute->numbers = numbers;
    attribute->imaginary = imaginary;
    return ok;
}

/* Fortran pads its texts with blanks. */
static char *trimmed(struct visit *visit, const char *text, size_t room)
{
    size_t length = strnlen(text, room);
    while (length && text[length - 1] == ' ')
        length--;
    return visit_copy(visit, text, length);
}

static bool read_fixed_texts(struct visit *visit, hid_t handle, hid_t type, size_t count,
                             char **texts)
{
    const size_t size = H5Tget_size(type);
    char *bytes = visit_borrow(visit, count, size);
    bool ok = bytes && H5Aread(handle, type, bytes) >= 0;
    for (size_t i = 0; ok && i < count; i++) {
        texts[i] = trimmed(visit, bytes + i * size, size);
        ok = texts[i];
    }
    return ok;
}

static bool read_variable_texts(struct visit *visit, hid_t handle, hid_t type, size_t count,
                                char **texts)
{
    bool ok = H5Aread(handle, type, texts) >= 0;
    for (size_t i = 0, read = ok ? count : 0; i < read; i++) {
        char *own = texts[i];
        texts[i] = trimmed(visit, own ? own : "", own ? strlen(own) : 0);
        ok = ok && texts[i];
        H5free_memory(own);
    }
    return ok;
}

static bool read_value(struct visit *visit, hid_t handle, hid_t type,
                       larmor_hdf5_attribute *attribute)
{
    if (numbers_in(type))
        return read_numbers(visit, handle, type, attribute);
    if (H5Tget_class(type) != H5T_STRING)
        return true;
    char **texts = visit_borrow(visit, attribute->count, sizeof *texts);
    attribute->texts = (const char *const *)texts;
    return texts && (H5Tis_variable_str(type) > 0 ? read_variable_texts : read_fixed_texts)(
                        visit, handle, type, attribute->count, texts);
}

static herr_t count_one(LARMOR_UNUSED hid_t object, LARMOR_UNUSED const char *name,
                        LARMOR_UNUSED const H5A_info_t *about, void *data)
{
    ((struct attribute_list *)data)->room++;
    return 0;
}

static herr_t read_one(hid_t object, const char *name, LARMOR_UNUSED const H5A_info_t *about,
                       void *data)
{
    struct attribute_list *list = data;
    struct visit *visit = list->visit;
    if (list->count == list->room)
        return -1;
    larmor_hdf5_attribute *attribute = &list->attributes[list->count++];
    const hid_t handle = H5Aopen(object, name, H5P_DEFAULT);
    const hid_t type = H5Aget_type(handle);
    const hid_t space = H5Aget_space(handle);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    *attribute =
        (larmor_hdf5_attribute){visit_copy(visit, name, strlen(name)), .count = (size_t)count};
    const bool ok = attribute->name && count >= 0 && H5Tget_size(type) > 0 &&
                    attribute->count <= visit->file->size / H5Tget_size(type) &&
                    (!count || read_value(visit, handle, type, attribute));
    H5Sclose(space);
    H5Tclose(type);
    H5Aclose(handle);
    return ok ? 0 : -1;
}

bool attributes_read(struct visit *visit, hid_t handle, larmor_hdf5_object *object)
{
    struct attribute_list list = {.visit = visit};
    if (H5Aiterate2(handle, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, count_one, &list) < 0)
        return false;
    list.attributes = visit_borrow(visit, list.room, sizeof *list.attributes);
    const bool ok = list.attributes &&
                    H5Aiterate2(handle, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, read_one, &list) >= 0;
    object->attributes = list.attributes;
    object->attribute_count = list.count;
    return ok;
}
