/* Notes and warnings about a run's stretched orbits. */
#ifndef ENGINE_STRETCH_REPORT_H
#define ENGINE_STRETCH_REPORT_H

#include "engine/engine.h"

/* At the start: warns of stops and results that depend on the angle round the z axis. */
void stretch_report_start(const struct engine *engine);
/* At the end: tells the largest stretch, and warns if many particles were lost from stretched
 * orbits or left them. It is collective. */
void stretch_report_end(const struct engine *engine);

#endif
