/* The `output` key. */
#ifndef SCENARIO_OUTPUTS_H
#define SCENARIO_OUTPUTS_H

#include "scenario/reader.h"

enum output_role {
    OUTPUT_TRAJECTORY,
    OUTPUT_SECTION,
    GROWING_OUTPUTS,
    OUTPUT_FINAL = GROWING_OUTPUTS,
    OUTPUT_ROLES
};

struct output_file {
    const char *path; /* NULL if it is not wanted */
    struct place place;
};

/* The optional columns. */
enum column {
    COLUMN_KINETIC_ENERGY,
    COLUMN_PITCH_ANGLE,
    COLUMN_MAGNETIC_MOMENT,
    COLUMN_GAMMA,
    COLUMN_CANONICAL_ANGULAR_MOMENTUM,
    COLUMN_GYRORADIUS_RATIO,
    COLUMN_P,
    COLUMN_U = COLUMN_P + 3,
    COLUMN_E,
    COLUMN_B = COLUMN_E + 3,
    COLUMNS = COLUMN_B + 3
};

const char *column_name(enum column column);

struct outputs {
    struct output_file file[OUTPUT_ROLES];
    bool openpmd; /* the trajectory */
    uint64_t every;
    double interval; /* in place of `every`; 0 if it is not given */
    struct place interval_place;
    struct output_file checkpoint;
    uint64_t checkpoint_every; /* steps; 0 to go by the clock */
    bool sectioned;
    double point[3], normal[3]; /* of the section */
    bool half_plane; /* it is the half at `phi` from the z axis, and is crossed either way */
    double phi;
    enum column column[COLUMNS];
    size_t column_count;
};

bool outputs_have_column(const struct outputs *outputs, enum column column);
bool output_is_openpmd(const char *path);
bool outputs_read(const struct reader *reader, const struct node *node, bool adaptive,
                  struct outputs *outputs);

#endif
