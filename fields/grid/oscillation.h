/* The frequency, the phase and the sign convention of an RF map. */
#ifndef GRID_OSCILLATION_H
#define GRID_OSCILLATION_H

#include "snapshot.h"

/* Combines the frequency, phase and convention of the file with those of the parameters. */
bool oscillation_settle(struct content *content);
/* Call after the fit. If the phase of B against E is still unknown, Faraday's law decides it.
 * Otherwise the law is tested. */
bool oscillation_order_phases(const struct content *content, const struct frame *frame,
                              const struct snapshot *snapshot);

#endif
