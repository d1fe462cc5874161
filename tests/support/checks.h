/* `larmor check` on a scenario, in which it must find no fault. */
#ifndef TESTS_CHECKS_H
#define TESTS_CHECKS_H

#include "api/handles.h"
#include "check/check.h"
#include "support/support.h"

static inline void fail_test(void *data, LARMOR_UNUSED larmor_level level, const char *message)
{
    ck_abort_msg("%s\n%s", (const char *)data, message);
}

static inline void assert_passes_checks(const char *yaml)
{
    const struct prepared it = prepare_run(yaml);
    struct checker checker = {&it.run->course.engine, .failed = {fail_test, text("%s", yaml)},
                              .error = &it.context->error};
    ck_assert(check_fields(&checker));
    check_method(&checker);
}

#endif
