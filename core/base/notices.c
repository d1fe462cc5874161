/* Gives warnings and notes to the listener, except the warnings that a scenario ignores. */
#include "base/notices.h"

#include "base/bounds.h"
#include "base/names.h"

#include <stdio.h>

#define AS_IDENTIFIER(code, identifier, meaning) identifier,
const char *const warning_identifiers[CORE_WARNINGS] = {WARNINGS(AS_IDENTIFIER)};

static const struct notifier *find_listener(const struct notifier *notifier)
{
    while (notifier && !notifier->listener)
        notifier = notifier->next;
    return notifier;
}

bool notifier_is_heard(const struct notifier *notifier)
{
    return find_listener(notifier);
}

bool notifier_ignores(const struct notifier *notifier, const char *identifier)
{
    return notifier && name_find(identifier, notifier->ignored, notifier->ignored_count) <
                           notifier->ignored_count;
}

void notify_note(const struct notifier *notifier, struct place place, const char *format, ...)
{
    const struct notifier *last = find_listener(notifier);
    if (!last)
        return;
    struct error notice;
    va_list arguments;
    va_start(arguments, format);
    error_vset(&notice, LARMOR_OK, place, format, arguments);
    va_end(arguments);
    last->listener(last->data, LARMOR_NOTE, notice.message);
}

void notify_as(const struct notifier *notifier, const char *identifier, const char *message)
{
    const struct notifier *last = find_listener(notifier);
    char whole[MESSAGE_SIZE + LIMIT_NAME + sizeof " []"];
    if (!last || notifier_ignores(notifier, identifier))
        return;
    snprintf(whole, sizeof whole, "%.*s [%.*s]", MESSAGE_SIZE, message, LIMIT_NAME, identifier);
    last->listener(last->data, LARMOR_WARNING, whole);
}

void notify_warning(const struct notifier *notifier, enum warning warning, struct place place,
                    const char *format, ...)
{
    if (!notifier_is_heard(notifier))
        return;
    struct error notice;
    va_list arguments;
    va_start(arguments, format);
    error_vset(&notice, LARMOR_OK, place, format, arguments);
    va_end(arguments);
    notify_as(notifier, warning_identifiers[warning], notice.message);
}
