/* The one entry to the readers of the headers of text tables. */
#ifndef GRID_FORMATS_H
#define GRID_FORMATS_H

#include "header.h"

/* Tells the formats apart by their content, and applies the parameter "columns". */
bool header_read(struct cursor file, struct header *header);

#endif
