/* Tests of plugins, around the places where a scenario's particles start. */
#ifndef CHECK_CHECK_H
#define CHECK_CHECK_H

#include "engine/engine.h"

/* Hears each test's outcome: a fault says where, by how much, and the likely cause. */
struct checker {
    const struct engine *engine; /* at its start */
    struct notifier passed, failed;
    size_t faults;
    struct error *error;
    bool has_faulty_input; /* as a plugin has said of it */
};

/* False only if memory runs out. */
bool check_fields(struct checker *checker);
/* After check_fields. False only if memory runs out. */
bool check_method(struct checker *checker);
/* False only if memory runs out. */
bool check_interactions(struct checker *checker);
/* The last of them, since it may spoil the builder's model. False only if memory runs out. */
bool check_global_state(struct checker *checker, const struct model_builder *builder);
/* For the start of a run: warns if a field's gradient does not match its potential, if its two ways
 * to E and B differ, if B has a divergence, or under a tolerance if it would be given the wrong
 * time. */
bool check_fields_quickly(const struct engine *engine, const struct notifier *notifier,
                          struct error *error);
/* Whether the method solves the equation of motion, in each of its ways to take a step. A force
 * that the equation lacks may be meant, so it is only a warning to `of_forces`.
 * False only if memory runs out. */
bool check_equation(struct checker *checker, const struct notifier *of_forces);
/* For the start of a run: the same, as warnings, if the method is a user's. */
bool check_method_quickly(const struct engine *engine, const struct notifier *notifier,
                          struct error *error);
/* Warns if a field that `lacks_induction` breaks Faraday's law, or if an E that changes quickly
 * breaks Ampere's. False only if memory runs out. */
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
