/* Tests of plugins, around the places where a scenario's particles start. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include "engine/engine.h"

/* Receives each test's outcome. A fault's message says where, by how much, and the likely cause. */
struct checker {
    const struct engine *engine; /* not yet stepped */
    struct notifier passed, failed;
    size_t faults;
    struct error *error;
    bool has_faulty_input; /* a plugin has warned that its data are at fault */
};

/* Every check_ function returns false only if memory runs out. Faults go to the notifiers. */

/* The tests of `larmor check`, in their order. The method's test relies on the fields' verdict, and
 * the last test may spoil the builder's model. */
bool check_fields(struct checker *checker);
bool check_method(struct checker *checker);
bool check_interactions(struct checker *checker);
bool check_global_state(struct checker *checker, const struct model_builder *builder);

/* A short test for the start of a run. It warns if a field's gradient does not match its potential,
 * if .electromagnetic disagrees with .electric or .magnetic, if B has a divergence, or under a
 * tolerance if the field mishandles each lane's own time. */
bool check_fields_quickly(const struct engine *engine, const struct notifier *notifier,
                          struct error *error);
/* Tests that the method solves the equation of motion, in each of its ways to take a step. An extra
 * force may be intended, so it is no fault, only a warning to `of_forces`. */
bool check_equation(struct checker *checker, const struct notifier *of_forces);
/* check_equation for the start of a run. It gives warnings, and tests only a user's own method. */
bool check_method_quickly(const struct engine *engine, const struct notifier *notifier,
                          struct error *error);
/* Warns if a field that `lacks_induction` breaks Faraday's law, or if an E that changes quickly
 * breaks Ampere's. */
bool check_induction(const struct engine *engine, const struct notifier *notifier,
                     struct error *error);

void checker_pass(struct checker *checker, const struct instance *instance, const char *format, ...)
    LARMOR_PRINTF(3, 4);
void checker_fail(struct checker *checker, const struct instance *instance, const char *format, ...)
    LARMOR_PRINTF(3, 4);

/* Warns if kicks at the ends of fixed steps would meet a drive at only one or two phases. */
bool check_kick_phases(const struct engine *engine, const struct notifier *notifier,
                       struct error *error);

static inline bool have_same_bits(larmor_vec3 a, larmor_vec3 b)
{
    return larmor_bits(a.x) == larmor_bits(b.x) && larmor_bits(a.y) == larmor_bits(b.y) &&
           larmor_bits(a.z) == larmor_bits(b.z);
}

#endif
