/* Turns a final file in openPMD into the text that it would have as CSV. */
#ifndef BEAMS_FINAL_TEXT_H
#define BEAMS_FINAL_TEXT_H

#include "base/arena.h"

/* *text is NULL for any other HDF5 file. */
bool final_text_read(const char *path, struct arena *arena, char **text, struct error *error);

#endif
