/* Warnings about a spectrum or a beam that is valid, but probably a mistake. */
#ifndef SOURCE_DOUBTS_H
#define SOURCE_DOUBTS_H

#include "scenario/scenario.h"

/* Checks every combination of the least and the greatest values of the group's scans. */
void doubts_tell(const struct scenario *scenario, const struct group *group,
                 const struct notifier *notifier);

#endif
