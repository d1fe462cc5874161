/* Makes a method work with the run's interactions. */
#ifndef LOADER_FORCED_H
#define LOADER_FORCED_H

#include "loader/arguments.h"

/* An extension of the batch, which only the core knows. A batch without it has no forces. */
#define FORCES_EXTENSION "larmor.core.forces"

struct force_flow {
    void *data;
    /* Takes u through the time h under the forces alone, at a fixed place and time, and adds their
     * work to `work`. A push of -h undoes a push of h. */
    void (*push)(void *data, const larmor_batch *batch, double t, double h, double *work);
};

/* For a new method in a model with interactions: finds how it adopts a changed state, and if it is
 * an innermost one, puts the forces round its steps. It refuses through the setup. */
void forced_settle(const struct creation *creation);

#endif
