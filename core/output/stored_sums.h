/* The chunks of a checkpoint that hold what has been summed over the particles: the histograms over
 * time, and the results of a sweep's finished runs. */
#ifndef OUTPUT_STORED_SUMS_H
#define OUTPUT_STORED_SUMS_H

#include "output/chunks.h"
#include "results/results.h"

/* It is collective, and only rank 0's writer has a file. */
bool stored_sums_write(struct chunk_writer *writer, const struct engine *engine,
                       struct results *results, struct error *error);
/* These two are false if the chunks do not fit the run. The first also fails if memory runs out,
 * and only then sets the error. Only rank 0, the `root`, takes the tables of results and the
 * sums. */
bool stored_sums_read_results(const struct chunk_reader *reader, const struct scenario *scenario,
                              struct results *results, bool root, struct error *error);
bool stored_sums_read_bins(const struct chunk_reader *reader, struct bins *bins);

#endif
