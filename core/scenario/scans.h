/* A *scan* gives one number of a group several values: {from, to, count} or {values}. The group has
 * particles for every combination of its scans' values. */
#ifndef SCENARIO_SCANS_H
#define SCENARIO_SCANS_H

#include "base/bounds.h"
#include "scenario/distribution.h"

struct scan {
    const char *name;
    bool named; /* the user gave the name; else it comes from the key */
    const char *unit;
    struct place place;
    uint64_t count;
    uint64_t stride; /* the value changes once in this many combinations */
    double from, to;
    bool logarithmic;
    const double *values; /* NULL unless they are listed */
    size_t offsets[3];    /* in bytes, of the members of a particle_source that it overwrites */
    /* More than one for a number that is stored several times, as a single sigma is. */
    size_t offset_count;
};

struct scans {
    struct scan scan[LIMIT_SCANS];
    size_t count;
    uint64_t combinations;
    /* As read, before particle_source_finish. */
    struct particle_source unfinished;
};

typedef bool source_reader(const struct reader *reader, const struct node *group,
                           struct particle_source *source);

/* Calls `read` to fill in the source with the scans' first values. It also calls `read` for every
 * combination of their two ends, which checks the ends as plain numbers would be checked. *scans is
 * NULL for a group with no scan. */
bool scans_read(const struct reader *reader, const struct node *group, source_reader *read,
                struct particle_source *source, const struct scans **scans);

/* Reads a scan outside any group, as for a sweep; its numbers may have any dimension. `written`
 * gets {the list of values, NULL}, or else the two ends. */
bool scan_read_alone(const struct reader *reader, const struct node *node, struct scan *scan,
                     const struct node **written);

double scan_value(const struct scan *scan, uint64_t combination);
/* Builds the finished source for a combination. */
void scans_apply(const struct scans *scans, uint64_t combination, struct particle_source *source);
/* Just the species of that source, which is cheaper. */
struct species scans_species(const struct scans *scans, uint64_t combination);
/* Whether some scan overwrites a member within these bytes of a particle_source. */
bool scans_vary(const struct scans *scans, size_t offset, size_t size);

#endif
