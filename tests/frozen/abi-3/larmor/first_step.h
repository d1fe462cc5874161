/* An extension of the batch: the run's step, for a method whose `start` needs it, as that of a
 * multistep method or of a leapfrog does. */
#ifndef LARMOR_FIRST_STEP_H
#define LARMOR_FIRST_STEP_H

#include <larmor/plugin.h>

#define LARMOR_FIRST_STEP "larmor.first-step"

typedef struct larmor_first_step {
    double (*length)(const larmor_batch *batch);
} larmor_first_step;

/* The run's fixed step, in true time. It is negative if the run goes backward, and 0 under a
 * tolerance. Where the step follows from the particles' gyration, `start` is called twice, and the
 * first time this is 0. A method still gets steps of other lengths: the run's last step, parts of a
 * step for rows and events, and the stages of a wrapper. */
static inline __attribute__((unused)) double larmor_run_step(const larmor_batch *batch)
{
    const larmor_first_step *found =
        (const larmor_first_step *)larmor_extension_find(batch->extensions, LARMOR_FIRST_STEP);
    return found ? found->length(batch) : 0;
}

#endif
