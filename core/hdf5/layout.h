/* The attributes and the records that openPMD asks for. */
#ifndef HDF5_LAYOUT_H
#define HDF5_LAYOUT_H

#include "hdf5/objects.h"
#include "scenario/scenario.h"

/* openPMD's unitDimension: the powers of length, mass, time, current, temperature, amount of
 * substance and luminous intensity. */
struct unit_dimension {
    double power[7];
};

static const struct unit_dimension NONE = {{0}};
static const struct unit_dimension LENGTH = {{1}};
static const struct unit_dimension ENERGY = {{2, 1, -2}};
static const struct unit_dimension MASS = {{0, 1}};
static const struct unit_dimension CHARGE = {{0, 0, 1, 1}};

struct unit_dimension dimension_of(const char *text);

/* These set the root's attributes: layout_begin those that are set once, and layout_describe those
 * that a resumed run sets again. */
bool layout_begin(hid_t file, const struct scenario *scenario);
bool layout_describe(hid_t file, const struct scenario *scenario, const char *resolved);

/* Sets an iteration's "timeUnitSI", the seconds in one unit of its "time" and "dt". Along a field
 * line those are arc lengths and no time passes, so the factor is 0. */
bool layout_set_time_unit(hid_t iteration, const struct scenario *scenario);
/* A field line has the unit vector along B in place of a velocity or a momentum. */
struct unit_dimension dimension_of_motion(const struct scenario *scenario, const char *unit);

/* In openPMD a record is one quantity of all the particles, and a scalar record is its own only
 * component. This returns the open dataset, and clears *ok on failure. */
hid_t add_scalar(hid_t parent, const char *name, hid_t type, uint64_t count,
                 struct unit_dimension dimension, bool *ok);
bool add_vector(hid_t parent, const char *name, uint64_t count, struct unit_dimension dimension,
                hid_t *components);
/* Adds one value for all the particles: as a scalar record, or if `dimension` is NULL as a
 * component of a vector. */
bool add_constant(hid_t parent, const char *name, uint64_t count, double value,
                  const struct unit_dimension *dimension);
bool add_zero_offset(hid_t species, uint64_t count);
/* Adds openPMD's particlePatches, with one box round all the particles. */
bool add_patch(hid_t species, uint64_t count, const double *lowest, const double *highest);

#endif
