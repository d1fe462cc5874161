/* Running as several processes, under mpirun or the like. */
#ifndef CLI_LAUNCH_H
#define CLI_LAUNCH_H

#include "base/cluster.h"

/* What a launcher's variables say. A plain run has size 1. */
struct launch {
    int rank, size;
};

struct launch launch_detect(void);
/* Starts MPI, or refuses: N copies must never write one file. */
bool launch_join(struct launch launch, struct cluster *cluster, struct error *error);

#endif
