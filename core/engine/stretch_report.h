/* What a run has to say of its stretched orbits. */
#ifndef ENGINE_STRETCH_REPORT_H
#define ENGINE_STRETCH_REPORT_H

#include "engine/engine.h"

/* At its start: warns of stops and results that depend on the angle round the z axis. */
void stretch_report_start(const struct engine *engine);
/* At its end: tells the stretch, and warns if many were lost in such orbits. It is collective. */
void stretch_report_end(const struct engine *engine);

#endif
