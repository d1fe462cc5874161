/* Finds the threads and the memory that this process may use. */
#include "engine/resources.h"

#include "base/bounds.h"
#include "base/openmp.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static int ranks_here(const struct engine_plan *plan)
{
    return plan->cluster ? plan->cluster->local_size : 1;
}

int resources_threads(const struct engine_plan *plan)
{
    long threads = plan->threads > 0 ? plan->threads : omp_get_max_threads();
    const long share = plan->cluster ? sysconf(_SC_NPROCESSORS_ONLN) / ranks_here(plan) : threads;
    /* Ranks that are not bound to cores each see all the cores, and must share them. */
    if (plan->threads <= 0 && !getenv("OMP_NUM_THREADS") && share < threads)
        threads = share > 1 ? share : 1;
    return threads < LIMIT_THREADS ? (int)threads : LIMIT_THREADS;
}

/* The number in a file; infinite if the file is absent or says "max". */
static double number_in(const char *path)
{
    char line[32] = "";
    FILE *file = fopen(path, "re");
    const double value =
        file && fgets(line, sizeof line, file) ? (double)strtoull(line, NULL, 10) : 0;
    if (file)
        fclose(file);
    return value > 0 ? value : HUGE_VAL;
}

/* The lowest limit of a group and of the groups above it, which bind it too. A container may show
 * only the root, which is then its own group. `group` is overwritten. */
static double least_limit(const char *mount, char *group, const char *name)
{
    double least = HUGE_VAL;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        char path[PATH_MAX];
        *end = '\0';
        if (snprintf(path, sizeof path, "%s%s/%s", mount, group, name) < (int)sizeof path)
            least = fmin(least, number_in(path));
    }
    return least;
}

static bool lists_memory(char *controllers)
{
    while (controllers)
        if (strcmp(strsep(&controllers, ","), "memory") == 0)
            return true;
    return false;
}

double resources_cgroup_memory(const char *membership, const char *mount)
{
    char first_version[PATH_MAX];
    snprintf(first_version, sizeof first_version, "%s/memory", mount);
    double least = least_limit(mount, (char[]){""}, "memory.max");
    FILE *file = fopen(membership, "re");
    char line[PATH_MAX];
    while (file && fgets(line, sizeof line, file)) {
        line[strcspn(line, "\n")] = '\0';
        /* number:controllers:group, where version 2 names no controllers */
        char *group = line;
        (void)strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        if (group && !*controllers)
            least = fmin(least, least_limit(mount, group, "memory.max"));
        else if (group && lists_memory(controllers))
            least = fmin(least, least_limit(first_version, group, "memory.limit_in_bytes"));
    }
    if (file)
        fclose(file);
    return least;
}

/* The bytes that this process can have; 0 or less if that is unknown, or `bytes` is too small to
 * matter. */
static double room_for(const struct engine_plan *plan, double bytes)
{
    /* Any process has a megabyte, and to read the limits would slow a small run. */
    if (bytes < 1e6)
        return 0;
    double room = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    room = fmin(room, resources_cgroup_memory("/proc/self/cgroup", "/sys/fs/cgroup")) /
           ranks_here(plan);
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        room = fmin(room, (double)limit.rlim_cur);
    return room;
}

bool resources_have_room(const struct engine_plan *plan, double bytes)
{
    const double room = room_for(plan, bytes);
    return room <= 0 || bytes <= room;
}

bool resources_accept_bytes(const struct engine_plan *plan, double bytes, struct place place,
                            const char *what, const char *remedy, struct error *error)
{
    const double room = room_for(plan, bytes);
    return room <= 0 || bytes <= room ||
           error_input(error, place,
                       "%s need %.3g GB of memory, and this process can have %.3g GB; %s", what,
                       bytes / 1e9, room / 1e9, remedy);
}

bool resources_accept_memory(const struct engine_plan *plan, double particles, double bytes_each,
                             const char *remedy, struct error *error)
{
    const double room = room_for(plan, particles * bytes_each);
    const struct groups *groups = &plan->scenario->particles;
    const struct group *largest = groups->group;
    for (size_t g = 1; g < groups->count; g++)
        largest = groups->group[g].count > largest->count ? &groups->group[g] : largest;
    return room <= 0 || particles * bytes_each <= room ||
           error_input(error, largest->place,
                       "%.3g particles need %.3g GB of memory, and this process can have %.3g GB; "
                       "%s, or spread the run over more machines with MPI",
                       particles, particles * bytes_each / 1e9, room / 1e9, remedy);
}
