/* Tests of a method's other ways to take a step. */
#ifndef CHECK_SHORTCUTS_H
#define CHECK_SHORTCUTS_H

#include "check/check.h"
#include "check/test_problem.h"

/* With a pack of the test problem, whose particles have about this speed. */
void check_shortcuts(struct checker *checker, struct pack *pack, double speed);

#endif
