/* An extension of the descriptor: identifiers for a plugin's warnings, by which users silence them.
 *
 *     static const larmor_warning warnings[] = {{"thin-wire", "a wire has no thickness"}, {0}};
 *     static const larmor_extension extensions[] = {{LARMOR_WARNINGS, warnings}, {0}};
 *     ...
 *     setup->warn(setup, "the radius is 0, so B is singular; give one [thin-wire]");
 *
 * A message of `warn` may end with one of these identifiers in brackets, or with one of the core's.
 * Any other message gets the plugin's name as its identifier. */
#ifndef LARMOR_WARNINGS_H
#define LARMOR_WARNINGS_H

#include <larmor/plugin.h>

#define LARMOR_WARNINGS "larmor.warnings"

/* The extension is a list of these, which ends with a row whose identifier is NULL. */
typedef struct larmor_warning {
    const char *identifier; /* letters, digits and '-'; 60 at most */
    const char *meaning;    /* one line, for `larmor describe` */
} larmor_warning;

/* A second extension of the descriptor: a list of texts that ends with NULL. Each is one of the
 * plugin's first 63 identifiers, and names a warning that proves the input wrong. If `create` has
 * given such a warning, `larmor check` fails. */
#define LARMOR_FAULTS "larmor.faults"

#endif
