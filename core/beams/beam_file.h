/* Reads beams in the formats of ASTRA, SIMION and openPMD, which are not tables with a header. Each
 * becomes such a table, in memory and in SI. */
#ifndef BEAMS_BEAM_FILE_H
#define BEAMS_BEAM_FILE_H

#include "beams/beam_table.h"

/* Leaves file->table NULL for a file in none of these formats. */
bool beam_file_read(struct beam_file *file);

#endif
