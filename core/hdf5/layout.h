/* The attributes and the records that openPMD asks for. */
#ifndef HDF5_LAYOUT_H
#define HDF5_LAYOUT_H

#include "hdf5/objects.h"
#include "scenario/scenario.h"

/* Powers of length, mass, time and current. */
struct unit_dimension {
    double power[7];
};

static const struct unit_dimension NONE = {{0}};
static const struct unit_dimension LENGTH = {{1}};
static const struct unit_dimension ENERGY = {{2, 1, -2}};
static const struct unit_dimension MASS = {{0, 1}};
static const struct unit_dimension CHARGE = {{0, 0, 1, 1}};

struct unit_dimension dimension_of(const char *text);

/* The root's attributes: those that are set once, and those that a resumed run sets again. */
bool layout_begin(hid_t file, const struct scenario *scenario);
bool layout_describe(hid_t file, const struct scenario *scenario, const char *resolved);

/* Sets an iteration's "timeUnitSI", the seconds in one unit of its "time" and "dt". Along a field line those are arc lengths and no time passes, so the factor is 0. */
bool layout_set_time_unit(hid_t iteration, const struct scenario *scenario);
/* A field line has the unit vector along B in place of a velocity or a momentum. */
struct unit_dimension dimension_of_motion(const struct scenario *scenario, const char *unit);

/* A scalar record is its own component. */
hid_t add_scalar(hid_t parent, const char *name, hid_t type, uint64_t count,
                 struct unit_dimension dimension, bool *ok);
bool add_vector(hid_t parent, const char *name, uint64_t count, struct unit_dimension dimension,
                hid_t *components);
/* With a dimension it is a scalar record, and without one a component. */
bool add_constant(hid_t parent, const char *name, uint64_t count, double value,
                  const struct unit_dimension *dimension);
bool add_zero_offset(hid_t species, uint64_t count);
/* One patch, around all the particles. */
bool add_patch(hid_t species, uint64_t count, const double *lowest, const double *highest);

#endif
