/* One rank's sums for a run's histograms, either those over time or those over the ends. The
 * particles are divided into subsamples, and each bin has a sum for each subsample. The scatter of
 * those sums gives the bin's error. */
#ifndef SUMS_BINS_H
#define SUMS_BINS_H

#include "base/cluster.h"
#include "quantity/evaluation.h"
#include "sums/exact_sum.h"

enum {
    SUBSAMPLES = 16,
    /* After a histogram's own bins come extra ones: one for what falls outside each axis, and one
     * for the weight of the rows whose `sum` is not finite. */
    BIN_UNDEFINED = LIMIT_AXES,
    EXTRA_BINS,
    BIN_WORDS = 2 + EXACT_LEVELS /* a sum is sent or stored as its index, its top and its levels */
};

struct bins {
    const struct catalog *catalog;
    bool over_time;
    size_t first[LIMIT_HISTOGRAMS]; /* the index of each histogram's first sum */
    size_t count;
    struct exact_sum *sum;
    /* NULL, or the sums in which terms wait for bins_settle. `touched` lists those that are not
     * empty. */
    struct exact_sum *waiting;
    size_t *touched;
    atomic_size_t touched_count;
};

/* Lays out the bins, and returns their size in bytes. With `deferred`, terms count only after
 * bins_settle. */
double bins_plan(struct bins *bins, const struct catalog *catalog, bool over_time, bool deferred);
bool bins_allocate(struct bins *bins, bool deferred, struct arena *arena, struct error *error);

/* Adds up to LARMOR_BATCH rows, each with its weight, times its duration for histograms over time.
 * Several threads may call this at once, each with its own evaluation. */
void bins_add(struct bins *bins, struct evaluation *evaluation, const struct row *rows,
              const double *durations, size_t count);
void bins_settle(struct bins *bins);

/* For bins_produce, which gives the sums that are not empty as little-endian words, as the source
 * of a cluster's funnel. */
struct bins_cursor {
    const struct bins *bins;
    size_t next;
};
uint64_t bins_count_filled(const struct bins *bins);
size_t bins_produce(void *cursor, void *piece);
/* Adds one such sum, given in this machine's byte order. Returns false if it does not fit these
 * bins. */
bool bins_take(struct bins *bins, const uint64_t *words);
/* Adds every other rank's sums to those of rank 0. It is collective. */
void bins_gather(struct bins *bins, const struct cluster *cluster);

/* Gives a bin's value and standard error. The error is NaN in a run of one particle. */
void bins_read(const struct bins *bins, size_t histogram, size_t bin, double *value, double *error);

#endif
