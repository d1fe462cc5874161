/* The attributes and the records that openPMD asks for. */
#ifndef HDF5_LAYOUT_H
#define HDF5_LAYOUT_H

#include "hdf5/objects.h"
#include "scenario/scenario.h"

/* These set the root's attributes: layout_begin those that are set once, and layout_describe those
 * that a resumed run sets again. */
bool layout_begin(hid_t file, const struct scenario *scenario);
bool layout_describe(hid_t file, const struct scenario *scenario, const char *resolved);

/* Sets an iteration's "timeUnitSI", the seconds in one unit of its "time" and "dt". Along a field
 * line those are arc lengths and no time passes, so the factor is 0. */
bool layout_set_time_unit(hid_t iteration, const struct scenario *scenario);
/* A field line has the unit vector along B in place of a velocity or a momentum. */
const char *unit_of_motion(const struct scenario *scenario, const char *unit);

/* In openPMD a record is one quantity of all the particles, and a scalar record is its own only
 * component. Its dimension is that of `unit`; NULL stands for "1". This returns the open dataset,
 * and clears *ok on failure. */
hid_t add_scalar(hid_t parent, const char *name, hid_t type, uint64_t count, const char *unit,
                 bool *ok);
bool add_vector(hid_t parent, const char *name, uint64_t count, const char *unit,
                hid_t *components);
/* Adds one value for all the particles: as a scalar record, or if `unit` is NULL as a
 * component of a vector. */
bool add_constant(hid_t parent, const char *name, uint64_t count, double value, const char *unit);
bool add_zero_offset(hid_t species, uint64_t count);
/* Adds openPMD's particlePatches, with one box round all the particles. */
bool add_patch(hid_t species, uint64_t count, const double *lowest, const double *highest);

#endif
