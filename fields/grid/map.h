/* A map, ready to be evaluated: one snapshot, which may oscillate, or a series of them. */
#ifndef GRID_MAP_H
#define GRID_MAP_H

#include "snapshot.h"
#include "store.h"

struct map {
    struct frame frame;
    struct snapshot *snapshot; /* by rising time */
    size_t snapshots;
    size_t degree;       /* of the polynomial in time; 0 for one snapshot */
    struct store *store; /* NULL for one snapshot */
    double delay[QUANTITIES];
    /* Among the snapshots loaded so far: some has used this quantity; some file has lacked it. */
    bool used[QUANTITIES], lacked[QUANTITIES];
    double omega, phase;
    bool B_changes;       /* from one snapshot of a series to another */
    bool is_amplitude;    /* the map is of an RF mode, but is used as a static field */
    double box_period[3]; /* 0 along an axis that is not periodic */
    larmor_uncertainty uncertainty;
};

/* Reads, completes, fits and tests one snapshot. `changing` is true for a series, all of whose
 * snapshots must have the same frame. */
bool map_load(const larmor_setup *setup, const struct opened *opened, size_t index, bool changing,
              struct map *map, struct snapshot *snapshot);

#endif
