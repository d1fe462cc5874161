/* A scenario's field at given points. */
#ifndef STUDY_PROBE_H
#define STUDY_PROBE_H

#include "loader/model.h"

/* The scenario's `time.start`, even where the rest of its time has not been read. */
bool probe_start_time(const struct scenario *scenario, struct arena *arena, double *t,
                      struct error *error);

/* Creates the builder's model, which is to be freed in any case, and fills in LARMOR_PROBE_COLUMNS
 * values for each of the points. */
bool probe_points(const struct model_builder *builder, double t, const double *points, size_t count,
                  double *values);

#endif
