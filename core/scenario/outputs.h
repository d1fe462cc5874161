/* The `output` key: which files a run writes, and what goes into them. */
#ifndef SCENARIO_OUTPUTS_H
#define SCENARIO_OUTPUTS_H

#include "scenario/requests.h"
#include "scenario/section.h"

enum output_role {
    OUTPUT_TRAJECTORY,
    OUTPUT_SECTION,
    GROWING_OUTPUTS, /* the roles before this get rows during the run */
    OUTPUT_FINAL = GROWING_OUTPUTS,
    ROW_OUTPUTS, /* the roles before this hold rows of particles */
    OUTPUT_STATISTICS = ROW_OUTPUTS,
    OUTPUT_LOADS,                         /* two files, each either CSV or VTK */
    OUTPUT_HISTOGRAMS = OUTPUT_LOADS + 2, /* one file for each histogram */
    OUTPUT_ROLES = OUTPUT_HISTOGRAMS + LIMIT_HISTOGRAMS
};

struct output_file {
    const char *path; /* NULL if it is not wanted */
    struct place place;
};

struct outputs {
    struct output_file file[OUTPUT_ROLES];
    bool openpmd; /* the trajectory is an openPMD file */
    uint64_t every;
    double interval; /* in place of `every`; 0 if it is not given */
    struct place interval_place;
    struct output_file checkpoint;
    uint64_t checkpoint_every; /* in steps; 0 to go by wall time */
    bool last_rows;            /* the trajectory has a row for each hit */
    bool sectioned;
    struct section section;
    const struct node *columns; /* or NULL; quantity/columns.c binds the names */
    struct statistics_request statistics;
    const struct histogram_request *histogram;
    size_t histograms;
    const struct node *loads; /* or NULL */
    double longest_segment;   /* of a wall in r and z, for the loads; 0 for no limit */
    bool folds_loads;         /* the loads on all copies of a mesh are summed on the first */
    bool sums_time;           /* some histogram is over time */
    double samples_per_step;  /* for histograms over time; 0 for the default */
};

bool output_is_openpmd(const char *path);
bool output_is_vtk(size_t role, const char *path);

static inline bool outputs_have_openpmd_final(const struct outputs *outputs)
{
    return outputs->file[OUTPUT_FINAL].path && output_is_openpmd(outputs->file[OUTPUT_FINAL].path);
}
/* `values` is the number of runs in the sweep, or 1. */
bool outputs_read(const struct reader *reader, const struct node *node, bool adaptive,
                  const struct stops *stops, size_t values, struct outputs *outputs);

#endif
