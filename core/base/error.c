/* Formats messages. */
#include "base/error.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

/* Messages quote users' files, whose control characters must not drive a terminal. */
static void append_v(char *message, const char *format, va_list arguments) LARMOR_PRINTF(2, 0);
static void append_v(char *message, const char *format, va_list arguments)
{
    const size_t length = strlen(message);
    const locale_t plain = newlocale(LC_ALL_MASK, "C", NULL); /* for decimal points */
    const locale_t before = uselocale(plain);
    (void)vsnprintf(message + length, MESSAGE_SIZE - length, format, arguments);
    uselocale(before);
    if (plain)
        freelocale(plain);
    for (char *c = message + length; *c; c++)
        if (((unsigned char)*c < ' ' && *c != '\n') || *c == '\x7f')
            *c = *c == '\t' ? ' ' : '?';
}

void error_append(struct error *error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    append_v(error->message, format, arguments);
    va_end(arguments);
}

void error_vset(struct error *error, larmor_result result, struct place place, const char *format,
                va_list arguments)
{
    error->result = result;
    error->out_of_memory = false;
    error->message[0] = '\0';
    if (place.source) {
        error_append(error, "%.1000s:", place.source);
        if (place.line)
            error_append(error, "%u:", place.line);
        if (place.line && place.column)
            error_append(error, "%u:", place.column);
        error_append(error, " ");
    }
    append_v(error->message, format, arguments);
}

void error_set(struct error *error, larmor_result result, struct place place, const char *format,
               ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_vset(error, result, place, format, arguments);
    va_end(arguments);
}

static void append_request(struct error *error, double bytes)
{
    if (bytes >= 1e6)
        error_append(error, " (a request for %.3g GB failed)", bytes / 1e9);
}

void error_set_memory(struct error *error, double bytes)
{
    error_set(error, LARMOR_FAILED, NOWHERE, "out of memory");
    append_request(error, bytes);
    error_append(error, "; free some, or make the problem smaller");
    error->out_of_memory = true;
    error->lacking_bytes = bytes;
}

void error_explain_memory(struct error *error, struct place place, const char *what,
                          const char *remedy)
{
    if (!error->out_of_memory)
        return;
    error_set(error, LARMOR_FAILED, place, "there is not enough memory for %s", what);
    append_request(error, error->lacking_bytes);
    error_append(error, "; %s, or give the run more memory", remedy);
}
