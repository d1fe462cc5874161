/* The `output` key. */
#ifndef SCENARIO_OUTPUTS_H
#define SCENARIO_OUTPUTS_H

#include "scenario/reader.h"

enum output_role {
    OUTPUT_TRAJECTORY,
    OUTPUT_FINAL,
    OUTPUT_ROLES
};

struct output_file {
    const char *path; /* NULL if it is not wanted */
    struct place place;
};

struct outputs {
    struct output_file file[OUTPUT_ROLES];
    uint64_t every;
};

bool outputs_read(const struct reader *reader, const struct node *node, struct outputs *outputs);

#endif
