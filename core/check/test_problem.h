/* A smooth problem with no symmetry, on which every term of a method's error shows. A scenario's
 * own field may hide a low order (by being too simple) or a high one (by being rough). */
#ifndef CHECK_TEST_PROBLEM_H
#define CHECK_TEST_PROBLEM_H

#include "engine/engine.h"

struct test_problem {
    double speed, strength; /* the particles' typical speed, and the size of B */
    double swing;           /* the share by which the field changes in time */
    double rows[6 * LARMOR_LANES];
    struct group group;
    struct scenario scenario;
    struct instance field;
    const struct instance *fields[1];
    struct model model;
    struct engine engine;
};

/* Builds the problem for the method of `like`. Its energy is that of the first particle of `like`,
 * since the method's parameters were chosen to suit that. It has an E, a B and a change in time
 * only if `like` has, since the method was created for those. Free problem->engine in any case. */
bool test_problem_create(struct test_problem *problem, const struct engine *like,
                         struct error *error);

/* The particles of a pack of that problem. */
struct motion {
    bool healthy;
    larmor_vec3 x[LARMOR_LANES], u[LARMOR_LANES];
};

struct motion test_problem_motion(struct pack *pack, double t);
/* After one step from t. */
struct motion test_problem_step(struct pack *pack, double t, double h);
/* A q/m for each particle, of both signs and zero. */
double test_problem_charge(const struct pack *pack, size_t particle);
/* The largest |dx| + |du|/speed; NaN unless both are healthy. */
double motion_distance(const struct motion *a, const struct motion *b, double speed);

#endif
