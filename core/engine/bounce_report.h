/* Warns, after a run, if its steps were too long for the bounces that it has counted. */
#ifndef ENGINE_BOUNCE_REPORT_H
#define ENGINE_BOUNCE_REPORT_H

#include "engine/engine.h"

/* It is collective. */
void bounce_report_tell(const struct engine *engine);

#endif
