/* The engine's particles as rows for output. */
#ifndef ENGINE_ROWS_H
#define ENGINE_ROWS_H

#include "engine/engine.h"

typedef bool row_sink(void *data, const struct row *rows, size_t count, struct error *error);

/* The samples that the latest segment took. */
size_t rows_sample_count(const struct engine *engine);
uint64_t rows_sample_step(const struct engine *engine, size_t sample);
/* These give rows in the order of their ids, a few at a time, to rank 0's sink. They are
 * collective, and fail on rank 0 alone. */
bool rows_send_sample(const struct engine *engine, size_t sample, row_sink *sink, void *data,
                      struct error *error);
bool rows_send_final(const struct engine *engine, row_sink *sink, void *data, struct error *error);

/* Entry k of the particle's record is at entries[k * stride]. */
struct row rows_make(const struct engine *engine, uint64_t id, const double *entries, size_t stride,
                     double t);
struct row rows_particle(const struct engine *engine, size_t index);
/* Keeps a pack's particles as the segment's sample of this number. */
void rows_buffer(const struct engine *engine, const struct pack *pack, size_t sample, double t);

#endif
