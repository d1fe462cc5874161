/* A box that repeats along the axes that the parameter "periodic" names. */
#ifndef GRID_PERIODIC_H
#define GRID_PERIODIC_H

#include "../content.h"

/* Makes each periodic axis of every part end with a copy of its first node, one period later. Where
 * period[k] is 0 on entry, it is found from the data and stored. */
bool periodic_close(struct content *content, double *period);

#endif
