/* A plugin's long work at creation, spread over the threads, with notes of its progress. */
#ifndef LOADER_PARALLEL_H
#define LOADER_PARALLEL_H

#include "loader/model.h"

/* As `in_parallel` in larmor/plugin.h. */
bool parallel_run(const struct model_builder *builder, const char *what, size_t count,
                  void (*work)(void *data, size_t index), void *data);

#endif
