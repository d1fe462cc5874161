/* Recognises a launcher by its variables, and loads MPI. */
#include "cli/launch.h"

#include "base/installation.h"
#include "base/names.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int variable(const char *name, int otherwise)
{
    const char *text = getenv(name);
    const long value = text ? strtol(text, NULL, 10) : -1;
    return value >= 0 && value < INT32_MAX ? (int)value : otherwise;
}

/* For a launcher that tells each process its rank, but not how many there are in all. */
static struct launch of_unknown_size(int rank)
{
    const int here = variable("MPI_LOCALNRANKS", variable("PALS_LOCAL_SIZE", 1));
    return (struct launch){rank, here > rank ? here : rank + 1, .at_least = true};
}

/* A batch script has none of these variables. A launcher that is started within a Slurm job passes
 * on the job's variables too, so its own are looked for first. */
static struct launch read_variables(void)
{
    if (variable("OMPI_COMM_WORLD_SIZE", 0))
        return (struct launch){variable("OMPI_COMM_WORLD_RANK", 0),
                               variable("OMPI_COMM_WORLD_SIZE", 1), .by_mpirun = true};
    if (variable("PMI_SIZE", 0))
        return (struct launch){.rank = variable("PMI_RANK", 0), .size = variable("PMI_SIZE", 1)};
    const char *port = getenv("PMI_PORT");
    if (port && *port) /* MPICH then tells the size over that port */
        return of_unknown_size(variable("PMI_ID", 0));
    const char *job = getenv("PMIX_NAMESPACE");
    const bool other_pmix = job && strncmp(job, "slurm.", strlen("slurm.")) != 0;
    if (variable("SLURM_STEP_NUM_TASKS", 0) && !other_pmix)
        return (struct launch){.rank = variable("SLURM_PROCID", 0),
                               .size = variable("SLURM_STEP_NUM_TASKS", 1)};
    /* Of any PMIx server, of Cray's PALS and its older aprun, and of any PMI server. */
    static const char *const ranks[] = {"PMIX_RANK", "PALS_RANKID", "ALPS_APP_PE", "PMI_RANK"};
    for (size_t k = 0; k < COUNT_OF(ranks); k++)
        if (variable(ranks[k], -1) >= 0)
            return of_unknown_size(variable(ranks[k], 0));
    return LAUNCH_ALONE;
}

bool launch_detect(struct launch *launch, struct error *error)
{
    static const char *const answers[] = {"1", "0", "yes", "no", "true", "false", "on", "off"};
    const char *text = getenv("LARMOR_MPI");
    const bool given = text && *text;
    const size_t answer = given ? name_find(text, answers, COUNT_OF(answers)) : 0;
    const bool alone = answer % 2;
    *launch = alone ? LAUNCH_ALONE : read_variables();
    if (given && !alone && !launch_is_shared(*launch) && !launch->by_mpirun)
        *launch = (struct launch){.size = 1, .at_least = true, .forced = true};
    return answer < COUNT_OF(answers) ||
           error_input(error, NOWHERE,
                       "LARMOR_MPI is \"%.40s\"; set it to 0 to run alone, or to 1 to join the "
                       "other processes of a launcher",
                       text);
}

static bool join(const char *path, struct launch launch, struct cluster *cluster,
                 struct error *error)
{
    if (access(path, F_OK) != 0)
        return error_input(error, NOWHERE,
                           "this Larmor was built without MPI, so the launcher's copies would "
                           "write the same files; run one, with --threads, or install MPI (on "
                           "Debian: libopenmpi-dev) and build it again");
    void *module = dlopen(path, RTLD_NOW | RTLD_GLOBAL); /* MPI's own modules need its symbols */
    void *symbol = module ? dlsym(module, "larmor_cluster_start") : NULL;
    if (!symbol)
        return error_failure(error, "cannot load MPI: %s; load the MPI that Larmor was built with",
                             dlerror());
    bool (*start)(struct cluster *) = NULL;
    memcpy(&start, &symbol, sizeof start);
    if (!start(cluster))
        return error_failure(
            error, "MPI did not start; use the launcher of the MPI that Larmor was built with");
    if (launch.forced && cluster->size == 1)
        fputs("note: LARMOR_MPI asks to join other processes, but MPI finds none, so this one does "
              "the whole run. If several were started, use the launcher of the MPI that Larmor was "
              "built with\n",
              stderr);
    if (cluster->size == launch.size || (launch.at_least && cluster->size > launch.size))
        return true;
    cluster->finish();
    return error_input(
        error, NOWHERE,
        "%s%d copies were started, but MPI joins only %d; use the launcher of the MPI that "
        "Larmor was built with",
        launch.at_least ? "at least " : "", launch.size, cluster->size);
}

bool launch_join(struct launch launch, struct cluster *cluster, struct error *error)
{
    struct arena arena = {0};
    const char *path = installation_backend("mpi", &arena, error);
    const bool ok = path && join(path, launch, cluster, error);
    if (!ok)
        error_append(error, ". For a run that is to work alone, add --no-mpi");
    arena_free(&arena);
    return ok;
}
