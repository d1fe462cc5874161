/* A validated, immutable scenario. The entries of plugins stay as nodes, which the loader checks
 * against each plugin's table of parameters. */
#ifndef SCENARIO_SCENARIO_H
#define SCENARIO_SCENARIO_H

#include "scenario/comparison.h"
#include "scenario/definitions.h"
#include "scenario/estimated.h"
#include "scenario/groups.h"
#include "scenario/outputs.h"
#include "scenario/stops.h"
#include "scenario/sweep.h"
#include "scenario/time_span.h"

/* The parts that a caller needs. The others are not read. */
enum scenario_parts {
    SCENARIO_FIELD = 0,
    SCENARIO_METHOD = 1,
    SCENARIO_MOTION = 2, /* particles, time and stops */
    SCENARIO_STEP = 4,
    SCENARIO_OUTPUT = 8,
    SCENARIO_WHOLE = 15
};

struct scenario {
    struct arena arena;
    const struct node *root;
    const char *path; /* NULL if it came from memory */
    const char *folder;
    unsigned parts; /* the scenario_parts that were read */
    struct host host;
    struct notifier notifier; /* the host's, without the warnings under `ignore` */
    bool si;
    bool relativistic;
    const struct traced *traced; /* what the method traces */
    bool estimate;               /* whether to estimate the run's error */
    struct estimated estimated;
    double light_speed;
    const struct node *field; /* one, or a list */
    const struct node *method;
    const struct node *interactions; /* one, or a list; NULL for none */
    struct constants constants;
    struct named_nodes definitions;
    struct groups particles;
    struct time_span time;
    struct stops stops;
    struct outputs output;
    struct comparison compare;
    struct sweep sweep;
    size_t combination; /* which run of the sweep the other members describe */
};

struct scenario_source {
    const char *path; /* NULL for YAML in memory */
    const char *yaml;
    const char *const *settings; /* NULL, or a NULL-terminated list of KEY=VALUE */
    struct host host;
};

/* Free the scenario even after a failure. */
bool scenario_read(struct scenario *scenario, struct scenario_source source, unsigned parts,
                   struct error *error);
/* Reads `root`, an edited copy of the tree of `other` with any sweep at its first values. `other`
 * must outlive the new scenario. */
bool scenario_derive(struct scenario *scenario, const struct scenario *other,
                     const struct node *root, unsigned parts, struct error *error);
/* The scenario for one run of the sweep of `other`, with which it shares all that is not swept. */
bool scenario_vary(struct scenario *scenario, const struct scenario *other, size_t combination,
                   struct error *error);
void scenario_free(struct scenario *scenario);

/* The engine numbers each run's particles from 0. In a sweep, the outputs add this offset. */
static inline uint64_t scenario_first_id(const struct scenario *scenario)
{
    return scenario->combination * scenario->particles.particles;
}

/* Whether a final file or the calling program needs each particle's last row. */
static inline bool scenario_keeps_final(const struct scenario *scenario)
{
    return scenario->host.reads_results || scenario->output.file[OUTPUT_FINAL].path;
}

/* 1/c^2 in a relativistic run, and else 0. */
static inline double scenario_inverse_c2(const struct scenario *scenario)
{
    return scenario->relativistic ? 1 / (scenario->light_speed * scenario->light_speed) : 0;
}

/* What follows a value of t in a message. */
static inline const char *scenario_time_suffix(const struct scenario *scenario)
{
    return !scenario->si ? "" : *scenario->traced->time_unit == 'm' ? " m" : " s";
}

static inline struct reader scenario_reader(const struct scenario *scenario, struct arena *arena,
                                            struct error *error)
{
    return (struct reader){arena,
                           error,
                           scenario->folder,
                           scenario->si,
                           scenario_inverse_c2(scenario),
                           scenario->host,
                           .traced = scenario->traced};
}

#endif
