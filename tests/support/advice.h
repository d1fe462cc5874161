/* Does what the estimate's warning advises. */
#ifndef TESTS_ADVICE_H
#define TESTS_ADVICE_H

#include "support/support.h"

#define ON "estimate: true\n"

/* The setting of time.KEY to the number that follows these words, if the messages have them. */
static inline const char *advised(const char *messages, const char *words, const char *key)
{
    const char *at = strstr(messages, words);
    return at ? text("time.%s=%.17g", key, strtod(at + strlen(words), NULL)) : NO_SETTING;
}

/* Runs the scenario again, with the step, the tolerance and the method that `run` was told. */
static inline struct outcome follow_advice(const char *yaml, struct outcome run)
{
    const char *method = strstr(run.messages, "; method ");
    ck_assert_msg(strstr(run.messages, "ould do"), "no advice in: %s", run.messages);
    return trace(yaml, advised(run.messages, "; a step of ", "step"),
                 advised(run.messages, " a tolerance of ", "tolerance"),
                 advised(run.messages, "a max_step of ", "max_step"),
                 method
                     ? text("method=%.*s", (int)(strstr(method, " at a ") - method - 9), method + 9)
                     : NULL);
}

#endif
