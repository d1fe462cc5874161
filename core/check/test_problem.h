/* A smooth problem with no symmetry, on which every term of a method's error shows. A scenario's
 * own field may hide a low order (by being too simple) or a high one (by being rough). */
#ifndef CHECK_TEST_PROBLEM_H
#define CHECK_TEST_PROBLEM_H

#include "engine/engine.h"

struct test_problem {
    double speed, strength; /* of B */
    double rows[6 * LARMOR_LANES];
    struct group group;
    struct scenario scenario;
    struct instance field;
    const struct instance *fields[1];
    struct model model;
    struct engine engine;
};

/* For the method of `like`, at the energy of its first particle, which the method's parameters
 * were chosen to suit. Free problem->engine in any case. */
bool test_problem_create(struct test_problem *problem, const struct engine *like,
                         struct error *error);

#endif
