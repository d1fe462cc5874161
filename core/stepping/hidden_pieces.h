/* Pieces of the field that lie wholly between the stages of a step, as a short pulse may. */
#ifndef STEPPING_HIDDEN_PIECES_H
#define STEPPING_HIDDEN_PIECES_H

#include "stepping/pack.h"

/* For a lane that has just stepped on its own clock: returns the share of the step at which the
 * middle of the first such piece lies, or infinity if there is none. */
double hidden_piece_find(const struct pack *pack, size_t lane, double direction, double least_step);

#endif
