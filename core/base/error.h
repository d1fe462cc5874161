/* Errors. A function that can fail returns false or NULL, and fills in an error. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <larmor/larmor.h>
#include <larmor/plugin.h>

#include <stdarg.h>
#include <stdatomic.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* A place in the input. Lines and columns count from 1, and a message leaves out one that is 0.
 * With a NULL source, a message has no place. */
struct place {
    const char *source;
    uint32_t line, column;
};

#define NOWHERE ((struct place){NULL, 0, 0})

enum {
    MESSAGE_SIZE = 2048
};

struct error {
    larmor_result result;
    char message[MESSAGE_SIZE];
    bool out_of_memory;   /* and error_explain_memory has not yet said for what */
    double lacking_bytes; /* of the request that then failed, or 0 if that is not known */
};

void error_vset(struct error *error, larmor_result result, struct place place, const char *format,
                va_list arguments) LARMOR_PRINTF(4, 0);
void error_set(struct error *error, larmor_result result, struct place place, const char *format,
               ...) LARMOR_PRINTF(4, 5);
void error_append(struct error *error, const char *format, ...) LARMOR_PRINTF(2, 3);

void error_set_memory(struct error *error, double bytes);
/* For a caller that has failed, and knows what the memory was for. If the error is a bare "out of
 * memory", it gets this place, `what` ("this table") and the remedy. Any other error is left
 * alone. */
void error_explain_memory(struct error *error, struct place place, const char *what,
                          const char *remedy);

static inline bool error_false(void)
{
    return false;
}

/* These macros set the error and evaluate to false, so that a caller can return them. Messages read
 * "cause; remedy". */
#define error_input(error, place, ...)                                                             \
    (error_set(error, LARMOR_BAD_INPUT, place, __VA_ARGS__), error_false())
#define error_failure(error, ...)                                                                  \
    (error_set(error, LARMOR_FAILED, NOWHERE, __VA_ARGS__), error_false())
#define error_memory(error) (error_set_memory(error, 0), error_false())

#define error_interrupted(error)                                                                   \
    (error_set(error, LARMOR_INTERRUPTED, NOWHERE, "interrupted"), error_false())

/* False, with the error "interrupted", if the flag is set. The flag may be NULL. */
static inline bool error_unless_interrupted(const atomic_bool *interrupted, struct error *error)
{
    return !interrupted || !*interrupted || error_interrupted(error);
}

#endif
