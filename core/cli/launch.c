#include "cli/launch.h"

#include "directories.h"
#include "loader/loader.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int variable(const char *name, int otherwise)
{
    const char *text = getenv(name);
    const long value = text ? strtol(text, NULL, 10) : -1;
    return value >= 0 && value <= INT32_MAX ? (int)value : otherwise;
}

struct launch launch_detect(void)
{
    /* Of Open MPI, of MPICH and its kin, and of srun. A batch script has none of these. */
    static const char *const names[][2] = {{"OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"},
                                           {"PMI_SIZE", "PMI_RANK"},
                                           {"SLURM_STEP_NUM_TASKS", "SLURM_PROCID"}};
    for (size_t k = 0; k < COUNT_OF(names); k++)
        if (variable(names[k][0], 0))
            return (struct launch){variable(names[k][1], 0), variable(names[k][0], 1)};
    return (struct launch){0, 1};
}

static bool join(const char *path, struct launch launch, struct cluster *cluster,
                 struct error *error)
{
    if (access(path, F_OK) != 0)
        return error_input(
            error, NOWHERE,
            "this Larmor was built without MPI, so %d copies would write the same files; run "
            "one, with --threads, or install MPI (on Debian: libopenmpi-dev) and build it again",
            launch.size);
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
    if (cluster->size == launch.size)
        return true;
    cluster->finish();
    return error_input(
        error, NOWHERE,
        "%d copies were started, but MPI joins only %d; use the launcher of the MPI that "
        "Larmor was built with",
        launch.size, cluster->size);
}

bool launch_join(struct launch launch, struct cluster *cluster, struct error *error)
{
    struct arena arena = {0};
    const char *tree = loader_build_tree(&arena, error);
    const char *path =
        arena_format(&arena, error, tree ? "%s/core/mpi/.libs/mpi.so" : "%s/backends/mpi.so",
                     tree ? tree : LARMOR_PLUGIN_DIR);
    const bool ok = path && join(path, launch, cluster, error);
    arena_free(&arena);
    return ok;
}
