/* Where the snapshots of a series are kept. A long series goes to a temporary file, of which only
 * the snapshots that were used last are in memory. */
#ifndef GRID_STORE_H
#define GRID_STORE_H

#include "snapshot.h"

struct store;

struct store *store_create(const larmor_setup *setup, size_t snapshots);
/* Copies the snapshot's arrays into the store, and points the snapshot to the copies. The last
 * snapshot must be kept first. The setup's memory must live as long as the field. */
bool store_keep(struct store *store, const larmor_setup *setup, size_t index,
                struct snapshot *snapshot);
/* Call before each use of a snapshot, from any thread. It may release the oldest one in memory. */
void store_touch(struct store *store, size_t index);
/* The store may be NULL. */
void store_destroy(struct store *store);

#endif
