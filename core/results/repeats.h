/* Condenses a sweep's messages. A warning is given in full for the first run that has it, with that
 * run's values. At the end, the other runs that had it are listed. */
#ifndef RESULTS_REPEATS_H
#define RESULTS_REPEATS_H

#include "results/pile.h"
#include "scenario/scenario.h"

struct repeats {
    const struct scenario *scenario; /* the one with the sweep */
    size_t combination;              /* the current run */
    struct pile told;                /* each warning that was given, with its run */
    /* Repeats: an index into `told`, and the run that repeated it. */
    struct pile again;
    struct pile notes; /* as `told`, for notes; not stored in checkpoints */
};

struct repeats repeats_make(const struct scenario *scenario);
/* The notifier for the sweep's runs. */
struct notifier repeats_notifier(struct repeats *repeats);
/* After a checkpoint has replaced the piles: gives its warnings again, except for those in
 * `told_here`, which this process has given already. */
void repeats_resume(struct repeats *repeats, const struct pile *told_here);
/* Lists the runs that repeated each warning. */
void repeats_conclude(const struct repeats *repeats);

#endif
