/* The gain of esav and mesav in relativistic runs and driven fields. */
#ifndef PLUGINS_EXTENDED_GAIN_H
#define PLUGINS_EXTENDED_GAIN_H

#include "extended.h"

/* The state's CONSTANT is 1/C, which may be 0. */
extension_kick extended_exponential_kick;

#endif
