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

/* The one symbol of that module. It starts MPI. */
__attribute__((visibility("default"))) bool larmor_cluster_start(struct cluster *cluster);

static inline int cluster_rank(const struct cluster *cluster)
{
    return cluster ? cluster->rank : 0;
}

/* The first of a rank's contiguous share of `total`. Rank 0's is never empty. */
uint64_t cluster_first(const struct cluster *cluster, int rank, uint64_t total);
bool cluster_any(const struct cluster *cluster, bool condition);
/* Whether every rank is `ok`. If not, all get the error of the first that is not. */
bool cluster_agree(const struct cluster *cluster, bool ok, struct error *error);
void cluster_broadcast(const struct cluster *cluster, void *value, size_t size);
uint64_t cluster_sum(const struct cluster *cluster, uint64_t count);
double cluster_largest(const struct cluster *cluster, double value);

enum {
    CLUSTER_MESSAGE = 32768 /* bytes at most, for the two functions below */
};

/* Leaves in every rank's `value` the merger of them all, in the order of the ranks. */
void cluster_merge(const struct cluster *cluster, void *value, size_t size,
                   void (*merge)(void *sum, const void *part));

/* Takes what each rank's `produce` gives, a piece at a time until it gives 0 bytes, to `consume` on
 * rank 0, in the order of the ranks. It fails on rank 0 alone, so agree afterwards. */
struct funnel {
    size_t (*produce)(void *source, void *piece);
    void *source;
    bool (*consume)(void *sink, const void *piece, size_t size, struct error *error);
    void *sink;
};
bool cluster_funnel(const struct cluster *cluster, struct funnel funnel, struct error *error);

#endif
