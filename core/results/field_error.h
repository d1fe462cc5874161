/* Compares a field's own estimate of the error of U with the particles' final kinetic energies. */
#ifndef RESULTS_FIELD_ERROR_H
#define RESULTS_FIELD_ERROR_H

#include "engine/engine.h"

/* Warns if that error could matter. It is collective. */
bool field_error_tell(const struct engine *engine, struct error *error);

#endif
