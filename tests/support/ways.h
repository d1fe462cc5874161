/* A method for each way in which a step's error is estimated under a tolerance. */
#ifndef TESTS_WAYS_H
#define TESTS_WAYS_H

#include "support/support.h"

#define COMPOSED "{name: composition, base: boris}"

static const char *const ways[] __attribute__((unused)) = {
    COMPOSED, "extrapolation",
    "{name: composition, base: boris, stages: 13}", /* by step doubling */
};

/* A run that must give no notice. */
static inline struct outcome trace_way(int way, const char *yaml, const char *time)
{
    const struct outcome run = trace(text("%s\nmethod: %s\ntime: {%s}", yaml, ways[way], time));
    ck_assert_str_eq(run.messages, "");
    return run;
}

#endif
