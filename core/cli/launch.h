/* Running as several processes, under mpirun or the like. */
#ifndef CLI_LAUNCH_H
#define CLI_LAUNCH_H

#include "base/cluster.h"

/* What a launcher's variables say. */
struct launch {
    int rank, size;
    bool at_least; /* there may be more than `size`; only MPI knows */
    bool forced;   /* no variable shows other processes, but LARMOR_MPI=1 asks to join them */
    /* The launcher is Open MPI's. The variables of other launchers are also set in an interactive
     * Slurm shell, so they do not prove that several copies were started. */
    bool by_mpirun;
};

#define LAUNCH_ALONE ((struct launch){.size = 1})

static inline bool launch_is_shared(struct launch launch)
{
    return launch.size > 1 || launch.at_least;
}

/* Gives LAUNCH_ALONE with no launcher, or with LARMOR_MPI=0. LARMOR_MPI=1 is for a launcher that is
 * not known by its variables: MPI is then started, and asked for the size. */
bool launch_detect(struct launch *launch, struct error *error);
/* Starts MPI, or refuses: N copies must never write one file. */
bool launch_join(struct launch launch, struct cluster *cluster, struct error *error);

#endif
