/* A map, ready to be evaluated: one snapshot, which may oscillate, or a series of them. */
#ifndef GRID_MAP_H
#define GRID_MAP_H

#include "snapshot.h"
#include "store.h"

struct map {
    struct frame frame;
    struct snapshot *snapshot; /* by rising time */
    size_t snapshots;
    size_t degree;       /* of the polynomial in time */
    struct store *store; /* NULL for one snapshot */
    double delay[QUANTITIES];
    double omega, phase;
    bool B_changes;       /* from one snapshot of a series to another */
    bool is_amplitude;    /* static, but of a field that oscillates */
    double box_period[3]; /* 0 along an axis on which it does not repeat */
    larmor_uncertainty uncertainty;
};

/* Reads, completes, fits and tests one snapshot. If the map has a frame already, it must be the
 * same. */
bool map_load(const larmor_setup *setup, const struct opened *opened, size_t index, bool changing,
              struct map *map, struct snapshot *snapshot);

#endif
