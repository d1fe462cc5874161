/* The `stop` key. */
#ifndef SCENARIO_STOPS_H
#define SCENARIO_STOPS_H

#include "scenario/definitions.h"
#include "scenario/parts.h"
#include "surface/shapes.h"

struct stop {
    /* A stop is a shape (here), a level of a quantity, or a boundary of the field. */
    struct barrier barrier;
    struct level level;
    const struct shaped_part *part; /* the field's part that has this shape, or NULL */
    bool boundary;
    bool above; /* it stops a particle whose quantity is above the level; else below */
    bool named; /* else its name is its index */
    bool loss;
    size_t name; /* an index into the `names` of `struct stops` */
};

struct stops {
    const struct stop *stop;
    /* The first `own` are from the key `stop`, the rest from the fields. */
    size_t count, own;
    const char *const *names; /* without repeats */
    size_t name_count;
    /* The summary reports losses: no stop has a name, or some stop has the key `loss`. */
    bool tells_losses;
    bool has_parts;
    bool placed; /* a wrapper field moves or turns some part */
};

/* NULL for a stop that is no shape. */
static inline const struct barrier *stops_barrier(const struct stops *stops, size_t k)
{
    return stops->stop[k].barrier.shape.kind ? &stops->stop[k].barrier : NULL;
}

/* NULL for a stop that is no mesh. */
static inline const struct mesh *stops_mesh(const struct stops *stops, size_t k)
{
    return mesh_of(stops_barrier(stops, k));
}

/* A particle's *outcome* is how it ended: the index of its stop's name, or `name_count` plus one of
 * these. */
enum unstopped {
    UNSTOPPED_DONE,
    UNSTOPPED_OUTSIDE,
    UNSTOPPED_DIVERGED,
    UNSTOPPED
};

static inline size_t stops_outcomes(const struct stops *stops)
{
    return stops->name_count + UNSTOPPED;
}

static inline size_t stops_outcome(const struct stops *stops, larmor_status status, size_t stop)
{
    return status == LARMOR_STATUS_STOPPED
               ? stops->stop[stop].name
               : stops->name_count + (status == LARMOR_STATUS_OUTSIDE    ? UNSTOPPED_OUTSIDE
                                      : status == LARMOR_STATUS_DIVERGED ? UNSTOPPED_DIVERGED
                                                                         : UNSTOPPED_DONE);
}

const char *stops_outcome_name(const struct stops *stops, size_t outcome);
/* Reads an `only` of stops and statuses into a flag for each outcome. A NULL node leaves
 * *chosen. */
bool stops_read_only(const struct reader *reader, const struct node *node,
                     const struct stops *stops, const bool **chosen);

enum {
    MOST_FURTHER_KEYS = 16
};

/* Reads one stop. `further` is NULL for an entry of `stop`. For a part of a field, it lists the
 * field's own keys and ends with NULL. *name is left unchanged if the entry has no name. */
bool stop_read(const struct reader *reader, const struct node *node, const char *const *further,
               struct stop *stop, const char **name, bool *tells_loss);
/* NULL if a stop may have this name. Otherwise, what the name must be. */
const char *stop_name_fault(const char *name);
/* The index of a name, which is added if it is new. */
size_t stops_add_name(struct stops *stops, const char **names, const char *name);

/* Whether a point is within a part of the field. */
bool stops_in_part(const struct stops *stops, larmor_vec3 x);

/* The mark that a field sets on points beyond its boundary of this name. */
larmor_marks stops_mark_of(const struct stops *stops, const char *boundary);
/* The index of the stop that a mark names, or `count` if it names none. */
size_t stops_marked(const struct stops *stops, larmor_marks mark);

#endif
