/* Warnings about the kicks of a finished run. */
#ifndef ENGINE_KICK_REPORT_H
#define ENGINE_KICK_REPORT_H

#include "engine/engine.h"

/* Warns of intervals and steps that are too long for the rates, and gives each interaction's
 * remarks. It is collective. */
void kick_report_tell(const struct engine *engine);

#endif
