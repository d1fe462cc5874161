/* Advice on a scenario's choice of method and settings. */
#ifndef RUN_ADVICE_H
#define RUN_ADVICE_H

#include "loader/model.h"

/* Names a cheaper method where the order is too low for the tolerance, and warns where round-off
 * puts the tolerance out of reach. */
void advise_on_tolerance(const struct model_builder *builder);

/* Gives the plugins' hints on speed. It is for a run that has proved long. */
void advise_on_speed(const struct model *model, const struct notifier *notifier);

#endif
