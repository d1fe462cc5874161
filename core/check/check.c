/* Reports what passes and what fails. */
#include "check/check.h"

static void tell(const struct notifier *notifier, struct place place,
                 const struct instance *instance, const char *format, va_list arguments)
    LARMOR_PRINTF(4, 0);
static void tell(const struct notifier *notifier, struct place place,
                 const struct instance *instance, const char *format, va_list arguments)
{
    struct error finding;
    error_vset(&finding, LARMOR_OK, NOWHERE, format, arguments);
    notify(notifier, LARMOR_WARNING, place, "%s %s: %s", loader_kind_name(instance->plugin->kind),
           instance->plugin->name, finding.message);
}

void checker_pass(struct checker *checker, const struct instance *instance, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    tell(&checker->passed, NOWHERE, instance, format, arguments);
    va_end(arguments);
}

void checker_fail(struct checker *checker, const struct instance *instance, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    tell(&checker->failed, instance->place, instance, format, arguments);
    va_end(arguments);
    checker->faults++;
}
