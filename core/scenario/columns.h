/* The further columns that `output.columns` asks for. */
#ifndef SCENARIO_COLUMNS_H
#define SCENARIO_COLUMNS_H

#include "scenario/groups.h"

enum column_kind {
    /* Of the particle, so that a field line lacks them. */
    COLUMN_KINETIC_ENERGY,
    COLUMN_PITCH_ANGLE,
    COLUMN_MAGNETIC_MOMENT,
    COLUMN_GAMMA,
    COLUMN_CANONICAL_ANGULAR_MOMENTUM,
    COLUMN_GYRORADIUS_RATIO,
    COLUMN_RIGIDITY,
    COLUMN_MASS,
    COLUMN_CHARGE,
    COLUMN_START_TIME,
    COLUMN_FLIGHT_TIME,
    COLUMN_P,
    /* Of the field. */
    COLUMN_U = COLUMN_P + 3,
    COLUMN_E,
    COLUMN_B = COLUMN_E + 3,
    /* Of the place, and the rest. */
    COLUMN_R = COLUMN_B + 3,
    COLUMN_PHI,
    COLUMN_LATITUDE,
    COLUMN_LONGITUDE,
    COLUMN_ALTITUDE,
    COLUMN_GROUP,
    COLUMN_STOP,
    BUILT_IN_COLUMNS,
    /* Every file has these six, so they are asked for only at the start. */
    COLUMN_X = BUILT_IN_COLUMNS,
    COLUMN_V = COLUMN_X + 3,
    COLUMN_SCANNED = COLUMN_V + 3,
    COLUMN_CARRIED, /* from a file of particles */
    COLUMN_SCALAR   /* any other name; the model sees that a field has it */
};

struct column {
    enum column_kind kind;
    const char *name;
    const char *unit; /* of its dimension; NULL for none, and for a field's scalar */
    struct place place;
    const char *of_start; /* NULL, or the column whose value at the start this is */
    /* One for each group, and NULL for a group that lacks it. */
    const struct scan *const *scans;
    const double *const *carried;
};

struct columns {
    const struct column *column;
    size_t count;
};

bool columns_read(const struct reader *reader, const struct node *node, const struct groups *groups,
                  struct columns *columns);
bool columns_have(const struct columns *columns, enum column_kind kind);
/* The unit of a column that every file has, or of a built-in one. NULL for any other. */
const char *columns_unit(const char *name);
/* The names that could be asked for, but for the fields' scalars, with `room` for more. */
const char **columns_list(const struct groups *groups, size_t room, size_t *count,
                          struct arena *arena, struct error *error);

/* Whether a column of this name is known to change along an orbit. */
bool columns_changes(const struct columns *columns, const char *name);

static inline const char *column_quantity(const struct column *column)
{
    return column->of_start ? column->of_start : column->name;
}

/* Only a particle that has ended has a stop. */
static inline bool column_is_in(const struct column *column, bool final)
{
    return final || column->kind != COLUMN_STOP;
}

#endif
