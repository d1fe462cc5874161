/* A list of output rows that arise within steps, such as crossings of the section or hits on stops.
 * It holds them from when a thread finds them until they are written. */
#ifndef EVENTS_CROSSINGS_H
#define EVENTS_CROSSINGS_H

#include "events/rows.h"

struct crossing {
    /* The number of the fixed step, by which rows are sorted first; 0 under a tolerance. */
    uint64_t step;
    struct row row;
};

/* A zeroed list is empty. */
struct crossings {
    struct crossing *crossing;
    size_t count, capacity;
    bool overflowed; /* memory ran out */
};

void crossings_add(struct crossings *list, const struct crossing *crossing);
void crossings_move(struct crossings *to, struct crossings *from);
/* Moves every rank's `own` to `all` on rank 0, in order of time and id. It is collective. */
bool crossings_gather(struct crossings *all, struct crossings *own, const struct cluster *cluster,
                      bool forward, struct error *error);
void crossings_free(struct crossings *list);

#endif
