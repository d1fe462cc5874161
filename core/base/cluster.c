/* Collective operations, on the few messages that the MPI module provides. */
#include "base/cluster.h"

#include <math.h>

uint64_t cluster_first(const struct cluster *cluster, int rank, uint64_t total)
{
    const uint64_t size = cluster ? (uint64_t)cluster->size : 1;
    const uint64_t before = (uint64_t)rank;
    return total / size * before + (before < total % size ? before : total % size);
}

bool cluster_any(const struct cluster *cluster, bool condition)
{
    return cluster ? !cluster->least(!condition) : condition;
}

bool cluster_agree(const struct cluster *cluster, bool ok, struct error *error)
{
    if (!cluster)
        return ok;
    const int failed = cluster->least(ok ? cluster->size : cluster->rank);
    if (failed == cluster->size)
        return ok;
    cluster->broadcast(failed, error, sizeof *error);
    if (failed)
        error_append(error, " (on rank %d)", failed);
    return false;
}

void cluster_broadcast(const struct cluster *cluster, void *value, size_t size)
{
    if (cluster)
        cluster->broadcast(0, value, size);
}

void cluster_merge(const struct cluster *cluster, void *value, size_t size,
                   void (*merge)(void *sum, const void *part))
{
    if (!cluster)
        return;
    if (cluster->rank)
        cluster->send(0, value, size);
    for (int rank = 1; !cluster->rank && rank < cluster->size; rank++) {
        _Alignas(max_align_t) char part[CLUSTER_MESSAGE];
        cluster->receive(rank, part, size);
        merge(value, part);
    }
    cluster->broadcast(0, value, size);
}

static void add_counts(void *sum, const void *part)
{
    *(uint64_t *)sum += *(const uint64_t *)part;
}

uint64_t cluster_sum(const struct cluster *cluster, uint64_t count)
{
    cluster_merge(cluster, &count, sizeof count, add_counts);
    return count;
}

static void keep_largest(void *largest, const void *part)
{
    *(double *)largest = fmax(*(double *)largest, *(const double *)part);
}

double cluster_largest(const struct cluster *cluster, double value)
{
    cluster_merge(cluster, &value, sizeof value, keep_largest);
    return value;
}

bool cluster_funnel(const struct cluster *cluster, struct funnel funnel, struct error *error)
{
    _Alignas(max_align_t) char piece[CLUSTER_MESSAGE];
    bool ok = true;
    size_t size = 0;
    do {
        size = funnel.produce(funnel.source, piece);
        if (cluster_rank(cluster))
            cluster->send(0, piece, size);
        else if (size)
            ok = funnel.consume(funnel.sink, piece, size, error);
    } while (size && ok);
    /* After a failure the others' pieces are still taken, or they would wait for ever. */
    for (int rank = 1; cluster && !cluster->rank && rank < cluster->size; rank++)
        while ((size = cluster->receive(rank, piece, sizeof piece)))
            ok = ok && funnel.consume(funnel.sink, piece, size, error);
    return ok;
}
