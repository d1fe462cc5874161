/* The `output` key. */
#ifndef SCENARIO_OUTPUTS_H
#define SCENARIO_OUTPUTS_H

#include "scenario/reader.h"

enum output_role {
    OUTPUT_TRAJECTORY,
    OUTPUT_SECTION,
    OUTPUT_FINAL,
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
    COLUMN_U,
    COLUMN_E,
    COLUMN_B = COLUMN_E + 3,
    COLUMNS = COLUMN_B + 3
};

const char *column_name(enum column column);

struct outputs {
    struct output_file file[OUTPUT_ROLES];
    uint64_t every;
    double point[3], normal[3]; /* of the section */
    enum column column[COLUMNS];
    size_t column_count;
};

bool outputs_read(const struct reader *reader, const struct node *node, struct outputs *outputs);

#endif
