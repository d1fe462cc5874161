/* The columns of a particle file that are read only on request: file_NAME, and the weights. */
#ifndef SCENARIO_PARTICLE_COLUMNS_H
#define SCENARIO_PARTICLE_COLUMNS_H

#include "scenario/particle_file.h"

/* Reads one more column, in SI if it has a known unit. *values is NULL if the file lacks it. */
bool particle_file_carry(const struct reader *reader, const struct particle_file *file,
                         const char *name, const double **values, const char **unit);
/* Reads the column of weights, and refuses a value that is out of range. `unit` gets "" for
 * none. */
bool particle_file_weights(const struct reader *reader, const struct particle_file *file,
                           const double **weights, const char **unit);

#endif
