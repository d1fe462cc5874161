/* Whether the steps of a finished run have followed the bounces that it counts. */
#ifndef ENGINE_BOUNCE_REPORT_H
#define ENGINE_BOUNCE_REPORT_H

#include "engine/engine.h"

/* It is collective. */
void bounce_report_tell(const struct engine *engine);

#endif
