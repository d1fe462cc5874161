/* A scenario's field at given points. */
#ifndef STUDY_PROBE_H
#define STUDY_PROBE_H

#include "loader/model.h"

/* The scenario's `time.start`, even where the rest of its time has not been read. */
bool probe_start_time(const struct scenario *scenario, struct arena *arena, double *t,
                      struct error *error);

/* What a probe gives by default. It ends with NULL. */
extern const char *const probe_columns[LARMOR_PROBE_COLUMNS + 1];

/* Creates the builder's model, and evaluates each named quantity at each point. Free the model in
 * any case. */
bool probe_points(const struct model_builder *builder, const char *const *names, double t,
                  const double *points, size_t count, double *values);

#endif
