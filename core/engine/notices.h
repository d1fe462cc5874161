/* What the engine tells the user as it goes. */
#ifndef ENGINE_NOTICES_H
#define ENGINE_NOTICES_H

#include "engine/engine.h"

/* Sets the limits that the tallies watch. */
void notices_arm(struct engine *engine);
/* Warns of each alarm in the engine's tally, once. */
void notices_alarms(struct engine *engine);
void notices_start(const struct engine *engine);

enum {
    DIVERGENCES_TOLD = 20
};

struct divergence {
    struct row row;
    bool fault; /* the method gave up; else the state is not finite */
};

void notices_divergence(struct engine *engine, const struct divergence *divergence);

#endif
