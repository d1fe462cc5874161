/* What stands behind the handles of <larmor/larmor.h>. */
#ifndef API_HANDLES_H
#define API_HANDLES_H

#include "base/json.h"
#include "results/row_arrays.h"
#include "run/course.h"

struct larmor_context {
    struct loader loader;
    struct notifier notifier;
    struct error error;
    int threads;
    const struct cluster *cluster; /* only the command has one */
    bool only_files;               /* results are read only from files, as in the command */
    struct arena arena;
    const struct memory_table *tables;
    struct receiver receiver;
    atomic_bool interrupted;
};

struct larmor_scenario {
    larmor_context *context;
    struct scenario scenario;
    struct receiver receiver;
    bool whole; /* all of it has been read, not only its field */
};

struct larmor_run {
    larmor_context *context;
    struct course course;
    bool executed;
    larmor_summary summary;
    larmor_particle particle;
    struct receiver receiver;
    const char *columns[MOST_ROW_COLUMNS + 1];
};

static inline struct model_builder
context_builder(larmor_context *context, const struct scenario *scenario, struct model *model)
{
    return (struct model_builder){model,
                                  &context->loader,
                                  scenario,
                                  &scenario->notifier,
                                  &context->error,
                                  context->threads,
                                  &context->interrupted,
                                  NULL};
}

/* What a context offers the scenarios that are read in it. */
struct host context_host(larmor_context *context);

/* Creates the run that a scenario asks for. Zero the course before, and free it in any case. */
bool run_create_course(larmor_context *context, const struct scenario *scenario, bool sampled,
                       struct course *course);

/* The members of `larmor run --json`, up to the warnings. */
void run_put_summary(struct json *object, larmor_run *run);

#endif
