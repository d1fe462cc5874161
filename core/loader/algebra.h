/* The compiler of expressions, as plugins see it. */
#ifndef LOADER_ALGEBRA_H
#define LOADER_ALGEBRA_H

#include "base/notices.h"
#include "document/node.h"
#include "expression/dimension.h"
#include "expression/program.h"

/* Its functions need a setup that is the first member of a struct creation. */
extern const larmor_expressions algebra_extension;

/* Loads the module that runs programs. It stays loaded. */
evaluator *algebra_load_evaluator(struct error *error);
/* Warns if a plugin's expression cannot be meant in its parameter's unit. */
void algebra_tell_unlike(const struct notifier *notifier, const struct node *text,
                         struct measured value, const char *wanted);

#endif
