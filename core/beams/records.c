/* Reads the components of openPMD records. Each is a dataset, or a group with one value for all the
 * particles. */
#include "beams/records.h"

#include "base/names.h"

#include <ctype.h>
#include <math.h>

#define REFUSE(records, ...)                                                                       \
    error_input((records)->file->error, ((struct place){(records)->file->path, 0, 0}), __VA_ARGS__)

#define PREFIX "column_"

/* The records to which openPMD and its extension BeamPhysics give a meaning. */
static const char *const standard[] = {"time",           "timeOffset",     "position",
                                       "positionOffset", "momentum",       "momentumOffset",
                                       "weighting",      "particleStatus", "particlePatches"};

static bool is_standard(const char *name)
{
    return name_find_exactly(name, standard, COUNT_OF(standard)) < COUNT_OF(standard);
}

/* The standard allows no dots, so those of a sweep's path become underscores. */
static struct record_name make_name(bool taken, const char *column)
{
    struct record_name name;
    snprintf(name.text, sizeof name.text, "%s%s", taken ? PREFIX : "", column);
    for (char *c = name.text; *c; c++)
        if (!isalnum((unsigned char)*c))
            *c = '_';
    return name;
}

struct record_name record_of_trajectory_column(const char *column)
{
    return make_name(is_standard(column), column);
}

const char *record_trajectory_column(const char *record)
{
    const size_t length = strlen(PREFIX);
    return strncmp(record, PREFIX, length) == 0 && is_standard(record + length) ? record + length
                                                                                : record;
}

struct record_name record_of_column(const char *column)
{
    static const char *const renamed[][2] = {
        {"t", "time"},        {"x", "position/x"},  {"y", "position/y"},  {"z", "position/z"},
        {"vx", "velocity/x"}, {"vy", "velocity/y"}, {"vz", "velocity/z"}, {"weight", "weighting"}};
    struct record_name name =
        make_name(name_find(column, standard, COUNT_OF(standard)) < COUNT_OF(standard) ||
                      name_equal(column, "velocity"),
                  column);
    for (size_t k = 0; k < COUNT_OF(renamed); k++)
        if (strcmp(column, renamed[k][0]) == 0)
            snprintf(name.text, sizeof name.text, "%s", renamed[k][1]);
    return name;
}

double attribute_number(const larmor_hdf5_object *object, const char *name, double otherwise)
{
    const larmor_hdf5_attribute *attribute = larmor_hdf5_attribute_of(object, name);
    return attribute && attribute->numbers && attribute->count ? *attribute->numbers : otherwise;
}

const char *attribute_text(const larmor_hdf5_object *object, const char *name)
{
    const larmor_hdf5_attribute *attribute = larmor_hdf5_attribute_of(object, name);
    return attribute && attribute->texts && attribute->count ? *attribute->texts : "";
}

const char *record_text(const larmor_hdf5_object *record, double value)
{
    char name[32];
    snprintf(name, sizeof name, "name_%.0f", fmin(fabs(value), 1e9));
    return isnan(value) ? "" : attribute_text(record, name);
}

const larmor_hdf5_object *records_find(const struct records *records, const char *path)
{
    return records->file->reader.find(&records->file->reader, records->group, path);
}

/* The count decides how much memory is taken, so a dataset is read first, which proves that the
 * file holds that many values. A count that only an attribute claims is believed up to a
 * million. */
bool records_open(struct records *records)
{
    static const char *const paths[] = {"position/x", "position/y", "position/z", "momentum/x",
                                        "momentum/y", "momentum/z", "time"};
    const larmor_hdf5_file *reader = &records->file->reader;
    double claimed = (double)NAN;
    for (size_t k = 0; k < COUNT_OF(paths); k++) {
        const larmor_hdf5_object *object = records_find(records, paths[k]);
        if (!object)
            return false;
        claimed = isnan(claimed) ? attribute_number(object, "shape", claimed) : claimed;
        records->count = object->count;
        if (object->kind > LARMOR_HDF5_GROUP)
            return reader->values(reader, object);
    }
    records->count = claimed >= 0 && claimed <= 1e6 ? (size_t)claimed : 0;
    return claimed == (double)records->count ||
           REFUSE(records,
                  "%.200s has no records position and momentum with a count; give a file of "
                  "openPMD's particles",
                  records->group->path);
}

bool records_add(const struct records *records, const char *path, double *values, size_t stride,
                 bool *found)
{
    const larmor_hdf5_file *reader = &records->file->reader;
    const larmor_hdf5_object *object = records_find(records, path);
    if (found)
        *found = object && object->kind != LARMOR_HDF5_ABSENT;
    if (!object || object->kind == LARMOR_HDF5_ABSENT)
        return object;
    const bool constant = object->kind == LARMOR_HDF5_GROUP;
    const double value = attribute_number(object, "value", (double)NAN);
    const double unit = attribute_number(object, "unitSI", 1);
    if (object->kind != LARMOR_HDF5_EXTERNAL &&
        (constant ? isnan(value)
                  : object->kind != LARMOR_HDF5_REALS || object->count != records->count))
        return REFUSE(
            records,
            "%.200s does not have a number for each of the %zu particles; write the file again",
            object->path, records->count);
    const double *own = constant ? &value : reader->values(reader, object);
    for (size_t i = 0; own && i < records->count; i++)
        values[i * stride] += own[constant ? 0 : i] * (unit > 0 ? unit : 1);
    return own;
}
