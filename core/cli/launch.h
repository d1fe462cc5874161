/* Running as several processes, under mpirun or the like. */
#ifndef CLI_LAUNCH_H
#define CLI_LAUNCH_H

#include "base/cluster.h"

/* What a launcher's variables say. */
struct launch {
    int rank, size;
    bool at_least;  /* there may be more than `size`; only MPI knows */
    bool by_mpirun; /* Open MPI's. The others' variables are also those of a Slurm shell. */
};

#define LAUNCH_ALONE ((struct launch){.size = 1})

static inline bool launch_is_shared(struct launch launch)
{
    return launch.size > 1 || launch.at_least;
}

/* LAUNCH_ALONE with no launcher, or with LARMOR_MPI=0. */
bool launch_detect(struct launch *launch, struct error *error);
/* Starts MPI, or refuses: N copies must never write one file. */
bool launch_join(struct launch launch, struct cluster *cluster, struct error *error);

#endif
