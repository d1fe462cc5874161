/* Kinds of file that Larmor knows by their first bytes, and does not read as text. */
#ifndef BASE_FOREIGN_H
#define BASE_FOREIGN_H

#include "base/error.h"

/* Refuses a file whose first bytes, `head`, are of such a kind. The message names the kind, and
 * says how to convert it. */
bool foreign_accept(const char *path, const char *head, size_t length, struct error *error);

#endif
