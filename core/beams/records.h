/* Reads the records of one species in an openPMD file, as numbers in SI. In openPMD a record is one
 * quantity of all the particles, and a component is one of its axes. */
#ifndef BEAMS_RECORDS_H
#define BEAMS_RECORDS_H

#include "base/bounds.h"
#include "base/hdf5_file.h"

/* The root of a final file has this attribute, with the header that its CSV would have. A record of
 * texts holds numbers, and has the text of number N as its attribute "name_N". */
#define FINAL_COLUMNS_ATTRIBUTE "finalColumns"

struct record_name {
    char text[2 * LIMIT_NAME + 16];
};

/* The path, within a species, of the record that holds a column of a final file. */
struct record_name record_of_column(const char *column);
/* The same for a further column of a trajectory, and the column of such a record. In either file, a
 * column whose name openPMD has for its own data gets the prefix "column_". */
struct record_name record_of_trajectory_column(const char *column);
const char *record_trajectory_column(const char *record);

struct records {
    const struct hdf5_file *file;
    const larmor_hdf5_object *group;
    size_t count;
};

/* Sets records->count, the number of particles. */
bool records_open(struct records *records);
const larmor_hdf5_object *records_find(const struct records *records, const char *path);
/* Adds the component at `path`, in SI, to values[0], values[stride] and so on. An absent component
 * adds nothing, and is no error. *found says whether it is there; `found` may be NULL. */
bool records_add(const struct records *records, const char *path, double *values, size_t stride,
                 bool *found);
/* The text that a number stands for in a record of texts, or "" if there is none. */
const char *record_text(const larmor_hdf5_object *record, double value);

double attribute_number(const larmor_hdf5_object *object, const char *name, double otherwise);
/* "" if there is none. */
const char *attribute_text(const larmor_hdf5_object *object, const char *name);

#endif
