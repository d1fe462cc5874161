/* An extension of every setup: reading HDF5 files.
 *
 * Only the file itself is read. External links, external storage and virtual datasets are never
 * followed, and no plugins of HDF5's are loaded. */
#ifndef LARMOR_HDF5_H
#define LARMOR_HDF5_H

#include <larmor/plugin.h>

#include <string.h>

#define LARMOR_HDF5 "larmor.hdf5"

/* One value or a list. If it is of some other type, it has neither numbers nor texts. */
typedef struct larmor_hdf5_attribute {
    const char *name;
    size_t count;
    const double *numbers;    /* from any type of number; or NULL */
    const double *imaginary;  /* of complex numbers; or NULL */
    const char *const *texts; /* without blanks at their ends; or NULL */
} larmor_hdf5_attribute;

typedef enum larmor_hdf5_kind {
    LARMOR_HDF5_ABSENT,
    LARMOR_HDF5_GROUP,
    LARMOR_HDF5_REALS,    /* a dataset of integers or floating-point numbers */
    LARMOR_HDF5_COMPLEX,  /* a dataset of compounds {r, i} */
    LARMOR_HDF5_EXTERNAL, /* it, or its data, is in another file. Nothing more is told */
    LARMOR_HDF5_OTHER     /* such as a dataset of texts */
} larmor_hdf5_kind;

typedef struct larmor_hdf5_object {
    const char *path; /* within the file, from its root "/" */
    larmor_hdf5_kind kind;
    const larmor_hdf5_attribute *attributes;
    size_t attribute_count;

    /* Of a group. Shorter names come first, so that numbers are in order. */
    const char *const *members;
    size_t member_count;

    /* Of a dataset. The last index varies fastest. A damaged file may claim any shape, so take no
     * memory by it until `values` has accepted it. */
    const size_t *shape;
    size_t rank;
    size_t count; /* the product of the shape, or SIZE_MAX if that is more */
} larmor_hdf5_object;

/* What these return lasts as long as the file is open. If one gives NULL, the reason is already
 * recorded, so return false from `create`. */
typedef struct larmor_hdf5_file larmor_hdf5_file;
struct larmor_hdf5_file {
    /* The path is from `group`, or from the root if that is NULL or the path begins with "/". */
    const larmor_hdf5_object *(*find)(const larmor_hdf5_file *file, const larmor_hdf5_object *group,
                                      const char *path);
    /* All the numbers of a dataset, with the two parts of a complex one side by side. It refuses
     * any other kind of object, and a dataset that the file does not hold in full. */
    const double *(*values)(const larmor_hdf5_file *file, const larmor_hdf5_object *dataset);
    /* The same for one value of its first index. */
    const double *(*slice)(const larmor_hdf5_file *file, const larmor_hdf5_object *dataset,
                           size_t index);
};

typedef struct larmor_hdf5 {
    /* The path is as in <larmor/files.h>. The file is closed when the memory that this setup
     * borrows is freed. On NULL, return false. */
    const larmor_hdf5_file *(*open)(const larmor_setup *setup, const char *path);
} larmor_hdf5;

static inline __attribute__((unused)) const larmor_hdf5 *larmor_hdf5_of(const larmor_setup *setup)
{
    return (const larmor_hdf5 *)larmor_extension_find(setup->extensions, LARMOR_HDF5);
}

/* Whether a file's first bytes show it to be HDF5. The signature may follow a user block, as in
 * MATLAB's files. */
static inline __attribute__((unused)) bool larmor_hdf5_is(const void *head, size_t length)
{
    for (size_t at = 0; at + 8 <= length; at = at ? 2 * at : 512)
        if (memcmp((const char *)head + at, "\211HDF\r\n\032\n", 8) == 0)
            return true;
    return false;
}

/* NULL if the object has none of this name. */
static inline __attribute__((unused)) const larmor_hdf5_attribute *
larmor_hdf5_attribute_of(const larmor_hdf5_object *object, const char *name)
{
    for (size_t k = 0; k < object->attribute_count; k++)
        if (strcmp(object->attributes[k].name, name) == 0)
            return &object->attributes[k];
    return NULL;
}

#endif
