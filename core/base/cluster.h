/* The processes of one run. Rank 0 writes every file and every message. A NULL cluster is a single
 * process. The functions here are collective: all ranks must call them, in the same order. */
#ifndef BASE_CLUSTER_H
#define BASE_CLUSTER_H

#include "base/error.h"

/* What the MPI module provides. */
struct cluster {
    int rank, size;
    int local_size; /* the ranks on this machine */
    void (*send)(int to, const void *bytes, size_t size);
    size_t (*receive)(int from, void *bytes, size_t capacity);
    void (*broadcast)(int from, void *bytes, size_t size);
    int (*least)(int value);
    void (*finish)(void);
};

/* The MPI module's only exported symbol. It starts MPI, and fills in the cluster. */
__attribute__((visibility("default"))) bool larmor_cluster_start(struct cluster *cluster);

static inline int cluster_rank(const struct cluster *cluster)
{
    return cluster ? cluster->rank : 0;
}

/* Divides `total` items among the ranks in contiguous shares, and gives the index of the first item
 * of `rank`. Rank 0's share is never empty. This function is not collective. */
uint64_t cluster_first(const struct cluster *cluster, int rank, uint64_t total);
bool cluster_any(const struct cluster *cluster, bool condition);
/* Whether `ok` is true on every rank. If not, all get the error of the first rank that failed. */
bool cluster_agree(const struct cluster *cluster, bool ok, struct error *error);
void cluster_broadcast(const struct cluster *cluster, void *value, size_t size);
uint64_t cluster_sum(const struct cluster *cluster, uint64_t count);
double cluster_largest(const struct cluster *cluster, double value);

enum {
    CLUSTER_MESSAGE = 32768 /* bytes at most, for the two functions below */
};

/* Merges the ranks' values in the order of the ranks, and gives every rank the result in
 * `value`. */
void cluster_merge(const struct cluster *cluster, void *value, size_t size,
                   void (*merge)(void *sum, const void *part));

/* Streams data from all ranks to rank 0, in the order of the ranks. Each rank calls `produce` until
 * that returns 0 bytes, and rank 0 passes each piece to `consume`. Only rank 0 learns of a failure,
 * so call cluster_agree afterwards. */
struct funnel {
    size_t (*produce)(void *source, void *piece);
    void *source;
    bool (*consume)(void *sink, const void *piece, size_t size, struct error *error);
    void *sink;
};
bool cluster_funnel(const struct cluster *cluster, struct funnel funnel, struct error *error);

#endif
