/* Tells the kinds of HDF5 file apart, and lists the datasets of one that follows no standard. */
#include "hdf5.h"

#include "formats.h"
#include "named.h"

enum {
    DEEPEST = 3,
    MOST_VISITS = 300
};

const larmor_hdf5_object *source_find(const struct source *source, const larmor_hdf5_object *group,
                                      const char *path)
{
    const larmor_hdf5_object *object = source->hdf5->find(source->hdf5, group, path);
    if (!object || object->kind != LARMOR_HDF5_EXTERNAL)
        return object;
    (void)source->hdf5->values(source->hdf5, object); /* this fails, with the right message */
    return NULL;
}

bool source_numbers(const struct source *source, const larmor_hdf5_object *object, const char *name,
                    bool required, size_t count, double *values)
{
    const larmor_hdf5_attribute *attribute = larmor_hdf5_attribute_of(object, name);
    bool sound = attribute && attribute->numbers && attribute->count == count;
    for (size_t k = 0; sound && k < count; k++)
        sound = isfinite(values[k] = attribute->numbers[k]);
    return sound || (!attribute && !required) ||
           CURSOR_REFUSE(&source->file,
                         "%.200s needs the attribute %s, with %zu finite number%s; write "
                         "the file again by its standard",
                         object->path, name, count, count == 1 ? "" : "s");
}

const char *source_text(const larmor_hdf5_object *object, const char *name)
{
    const larmor_hdf5_attribute *attribute = larmor_hdf5_attribute_of(object, name);
    return attribute && attribute->texts && attribute->count ? attribute->texts[0] : "";
}

static bool read_constant(const struct source *source, struct component *component)
{
    const larmor_hdf5_object *object = component->object;
    const larmor_hdf5_attribute *value = larmor_hdf5_attribute_of(object, "value");
    const larmor_hdf5_attribute *shape = larmor_hdf5_attribute_of(object, "shape");
    double *parts = source->file.setup->borrow(source->file.setup, 2 * sizeof *parts);
    double counts[4] = {0};
    component->rank = shape && shape->count <= 4 ? shape->count : 0;
    if (!parts || !source_numbers(source, object, "value", true, 1, parts) ||
        !source_numbers(source, object, "shape", false, component->rank, counts))
        return false;
    parts[1] = value->imaginary ? *value->imaginary : 0;
    component->values = parts;
    component->complex = parts[1] != 0;
    component->is_zero = parts[0] == 0 && parts[1] == 0;
    for (size_t k = 0; k < component->rank; k++)
        component->shape[k] = is_whole(counts[k], 0, 1e15) ? (size_t)counts[k] : 0;
    return true;
}

bool component_read(const struct source *source, const larmor_hdf5_object *object,
                    struct component *component)
{
    *component = (struct component){object, .unit = 1};
    if (!source_numbers(source, object, "unitSI", false, 1, &component->unit))
        return false;
    if (!(component->unit > 0) || object->rank > 4)
        return CURSOR_REFUSE(&source->file,
                             "%.200s has a unitSI that is not positive, or too many indices "
                             "for a field; write the file again by its standard",
                             object->path);
    if (object->kind == LARMOR_HDF5_GROUP)
        return read_constant(source, component);
    component->complex = object->kind == LARMOR_HDF5_COMPLEX;
    component->rank = object->rank;
    for (size_t k = object->rank, stride = 1 + component->complex; k-- > 0;
         stride *= object->shape[k]) {
        component->shape[k] = object->shape[k];
        component->stride[k] = stride;
    }
    component->values = source->hdf5->values(source->hdf5, object);
    return component->values;
}

static double number_or(const larmor_hdf5_object *object, const char *name, double otherwise)
{
    const larmor_hdf5_attribute *attribute = larmor_hdf5_attribute_of(object, name);
    return attribute && attribute->numbers && attribute->count ? *attribute->numbers : otherwise;
}

/* netCDF's conventions may pack the values, and mark those that are missing. */
static const double *read_dataset(const struct collection *collection, const struct stored *stored,
                                  size_t slice)
{
    const larmor_setup *setup = collection->file.setup;
    const larmor_hdf5_file *hdf5 = ((const struct source *)collection->own)->hdf5;
    const larmor_hdf5_object *object = stored->own;
    const double *values =
        slice == WHOLE ? hdf5->values(hdf5, object) : hdf5->slice(hdf5, object, slice);
    const double scale = number_or(object, "scale_factor", 1);
    const double offset = number_or(object, "add_offset", 0);
    const double missing[] = {number_or(object, "_FillValue", (double)NAN),
                              number_or(object, "missing_value", (double)NAN)};
    if (!values || (scale == 1 && offset == 0 && isnan(missing[0]) && isnan(missing[1])))
        return values;
    const size_t count =
        object->count / (slice == WHOLE ? 1 : object->shape[0]) * (1 + stored->complex);
    double *unpacked = setup->borrow(setup, count * sizeof *unpacked);
    for (size_t i = 0; unpacked && i < count; i++)
        unpacked[i] = values[i] == missing[0] || values[i] == missing[1]
                          ? (double)NAN
                          : scale * values[i] + offset;
    return unpacked;
}

static bool add_dataset(struct collection *collection, const larmor_hdf5_object *object)
{
    if ((object->kind != LARMOR_HDF5_REALS && object->kind != LARMOR_HDF5_COMPLEX) ||
        object->rank > MOST_RANK || !object->count || collection_find(collection, object->path))
        return true;
    struct stored *stored = collection_add(collection, object->path + 1, strlen(object->path + 1));
    if (!stored)
        return false;
    stored->rank = object->rank;
    memcpy(stored->shape, object->shape, object->rank * sizeof *object->shape);
    stored->complex = object->kind == LARMOR_HDF5_COMPLEX;
    stored->own = object;
    stored->unit = *source_text(object, "units") ? source_text(object, "units") : NULL;
    if (object->rank == 2 &&
        (object->shape[0] == 1 || object->shape[1] == 1)) { /* MATLAB's form of a vector */
        stored->rank = 1;
        stored->shape[0] = object->count;
    }
    return true;
}

/* Adds the datasets that the user names, wherever they are in the file. */
static bool add_named(const struct source *source, struct collection *collection)
{
    static const char *const parameters[] = {"B", "E", "U", "flow", "coordinates"};
    const larmor_setup *setup = source->file.setup;
    for (size_t k = 0; k < sizeof parameters / sizeof *parameters; k++) {
        const larmor_value *names = setup->value(setup, parameters[k]);
        for (size_t n = 0; n < names->count; n++) {
            const larmor_hdf5_object *object = source_find(source, NULL, names->texts[n]);
            if (!object || !add_dataset(collection, object))
                return false;
        }
    }
    return true;
}

/* Adds the other datasets, breadth first from the root, up to the limits DEEPEST and
 * MOST_VISITS. */
static bool add_nearest(const struct source *source, struct collection *collection)
{
    const larmor_hdf5_object *groups[MOST_VISITS + 1] = {source->root};
    size_t count = 1;
    size_t visits = 0;
    for (size_t g = 0; g < count; g++) {
        for (size_t k = 0; k < groups[g]->member_count && visits < MOST_VISITS; k++, visits++) {
            const larmor_hdf5_object *object =
                source->hdf5->find(source->hdf5, groups[g], groups[g]->members[k]);
            if (!object || !add_dataset(collection, object))
                return false;
            if (object->kind == LARMOR_HDF5_EXTERNAL)
                source->file.setup->note(
                    source->file.setup, "in %s, %.200s is kept in another file, and is passed over",
                    source->file.text->path, object->path);
            size_t depth = 0;
            for (const char *c = object->path; *c; c++)
                depth += *c == '/';
            if (object->kind == LARMOR_HDF5_GROUP && depth < DEEPEST)
                groups[count++] = object;
        }
    }
    return true;
}

bool is_hdf5(const struct head *head)
{
    return larmor_hdf5_is(head->bytes, head->length);
}

bool hdf5_open(struct opened *opened)
{
    const larmor_setup *setup = opened->file.setup;
    struct source *source = setup->borrow(setup, sizeof *source);
    const larmor_hdf5_file *hdf5 =
        source ? larmor_hdf5_of(setup)->open(setup, opened->file.text->path) : NULL;
    const larmor_hdf5_object *root = hdf5 ? hdf5->find(hdf5, NULL, "/") : NULL;
    if (!root)
        return false;
    *source = (struct source){opened->file, hdf5, root};
    if (*source_text(root, "externalFieldPath")) {
        fieldmesh_open(source, opened);
        return true;
    }
    if (*source_text(root, "openPMD") && !setup->value(setup, "axes")->given)
        return openpmd_open(source, opened);
    struct collection *collection = collection_create(opened);
    if (!collection)
        return false;
    collection->own = source;
    collection->read = read_dataset;
    collection->time = number_or(root, "time", number_or(root, "Time", (double)NAN));
    return add_named(source, collection) && add_nearest(source, collection) &&
           named_open(collection, opened);
}
