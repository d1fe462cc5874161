/* A run's model, engine and results. In a sweep, the model and the engine are made again at the
 * same address for each combination of values, while the results accumulate. */
#ifndef RUN_COURSE_H
#define RUN_COURSE_H

#include "results/results.h"

/* Its members point to each other, so it must not be moved or copied. */
struct course {
    const struct scenario *whole;
    struct scenario varied; /* in a sweep: the scenario of the present combination */
    struct model model;
    struct model_builder builder;
    struct engine engine;
    struct results results;
};

/* `course` must be zeroed. The builder and the plan are for the whole scenario, and lack only their
 * model. Call course_free even if this fails. This and the next two functions are collective, and
 * report to the builder's error. */
bool course_create(struct course *course, struct model_builder builder, struct engine_plan plan);
/* Runs the quick tests of the plugins. Call it before the run. */
bool course_check(const struct course *course);
/* Makes and checks the model and the engine for the next unfinished run of a sweep. */
bool course_go_on(struct course *course);
void course_free(struct course *course);

#endif
