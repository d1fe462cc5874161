/* The gain of esav and mesav in relativistic runs and driven fields. */
#ifndef PLUGINS_EXTENDED_GAIN_H
#define PLUGINS_EXTENDED_GAIN_H

#include "extended.h"

/* The state's CONSTANT is 1/C, which may be 0. */
extended_gain extended_exponential_gain;

#endif
