/* Particles as rows for output. */
#ifndef EVENTS_ROWS_H
#define EVENTS_ROWS_H

#include "stepping/pack.h"

#define ROW_HEADER "id,t,x,y,z,vx,vy,vz,energy,modified_energy"

/* Makes a row from a record's leading entries and its kept quantities. `stride` is 1 for a record,
 * and LARMOR_BATCH for a lane of a pack. */
struct row rows_make(const struct catalog *catalog, uint64_t id, const double *entries,
                     const double *kept, size_t stride, double t);
struct row rows_of_lane(const struct pack *pack, size_t lane, double t);
/* A particle that is still active gets the status `done` if the run has `finished`. */
struct row rows_of_particle(const struct particles *particles, size_t index, bool finished);
/* The stop at which the row's particle has ended, or NULL. */
static inline const struct stop *rows_stop(const struct scenario *scenario, const struct row *row)
{
    return row->status == LARMOR_STATUS_STOPPED ? &scenario->stops.stop[row->stop] : NULL;
}

static inline bool rows_is_lost(const struct scenario *scenario, const struct row *row)
{
    const struct stop *stop = rows_stop(scenario, row);
    return stop ? stop->loss : row->status == LARMOR_STATUS_OUTSIDE;
}

/* Fills in row i. Returns false if there is no such row, and it is then skipped. */
typedef bool row_source(const void *data, size_t i, struct row *row);
typedef bool row_sink(void *data, const struct row *rows, size_t count, struct error *error);

struct row_transfer {
    row_source *source;
    const void *source_data;
    size_t next, end;
    row_sink *sink;
    void *sink_data;
};

/* Passes every rank's rows, from `next` to `end`, to rank 0's sink, a few at a time. It is
 * collective, but returns false only on rank 0. */
bool rows_send(const struct cluster *cluster, struct row_transfer transfer, struct error *error);

#endif
