/* Opens the table of a particle file, and supplies what G4beamline and GPT omit from the header. */
#ifndef SCENARIO_PARTICLE_TABLE_H
#define SCENARIO_PARTICLE_TABLE_H

#include "base/table.h"
#include "document/reader.h"

/* `translated` is the file's table in memory, or NULL. Close `source` even after a failure. */
bool particle_table_open(const struct reader *reader, const struct memory_table *translated,
                         const char *path, struct place from, struct table_file *source);
/* The unit that the header gives a column; "" if it gives none, or lacks the column. */
const char *particle_table_unit(const struct table_file *source, const char *name);
/* GPT has the time of all rows on a line above their header. NaN if there is none. */
double particle_table_time(const struct table_file *source);

#endif
