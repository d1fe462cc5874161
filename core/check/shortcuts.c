/* Tests that a method's two other ways to take a step agree with .step: that for a lone particle,
 * and .attempt, which also estimates the error. The run's own estimate cannot find such a fault,
 * since both of its traces would share it. */
#include "check/shortcuts.h"

#define AGREEMENT 1e-9
#define LONGEST_STEP 0.4 /* of the time in which a particle crosses the field's scale */
#define MOST_UNDERRATED 100

enum {
    LONE = 1, /* the particle that is also traced alone */
    HALVINGS = 12
};

/* Takes a step with mixed q/m and paces, with particle LONE alone or among the others. Every lane
 * of the result holds that particle. */
static struct motion step_of_one(struct pack *pack, bool alone, double h)
{
    const size_t lane = alone ? 0 : LONE;
    pack_load(pack, alone ? LONE : 0, alone ? 1 : LARMOR_LANES);
    pack->batch.own_clocks = pack->method->paced;
    for (size_t i = 0; i < LARMOR_LANES; i++) {
        const size_t which = alone ? LONE : i;
        pack->field.charge_to_mass[i] = test_problem_charge(pack, which);
        pack->pace[i] = pack->method->paced ? 1 / (1 + (double)which) : 1;
    }
    struct motion motion = test_problem_step(pack, 0, h);
    pack->batch.own_clocks = false;
    for (size_t i = 0; i < LARMOR_LANES; i++) {
        pack->pace[i] = 1;
        motion.x[i] = motion.x[lane];
        motion.u[i] = motion.u[lane];
    }
    return motion;
}

static void check_alone(struct checker *checker, struct pack *pack, double speed)
{
    const struct motion alone = step_of_one(pack, true, LONGEST_STEP / 4 / speed);
    const struct motion among = step_of_one(pack, false, LONGEST_STEP / 4 / speed);
    const double distance = motion_distance(&alone, &among, speed);
    if (distance > AGREEMENT)
        checker_fail(checker, checker->engine->plan.method,
                     "a particle's step alone differs by %.2g from that among others, in a test "
                     "field, so orbits will be wrong. Likely cause: .subdivide is not the same as "
                     ".step, or one particle's q/m or pace is used for all",
                     distance);
}

/* Returns the largest estimate, in the measure of motion_distance. */
static double attempt_step(struct pack *pack, double h, double speed, struct motion *end)
{
    const larmor_method *method = pack->method;
    larmor_scalars error_x = {0};
    larmor_scalars error_v = {0};
    double largest = 0;
    pack_load(pack, 0, LARMOR_LANES);
    method->attempt(method->self, &pack->batch, 0, h, error_x, error_v);
    *end = test_problem_motion(pack, h);
    for (size_t i = 0; i < LARMOR_LANES; i++)
        largest = fmax(largest, error_x[i] + error_v[i] / speed);
    return fmax(method->error_margin, 1) * largest;
}

/* The estimate is judged at the shortest step whose error is well clear of round-off. */
static void check_attempt(struct checker *checker, struct pack *pack, double speed)
{
    const struct instance *instance = checker->engine->plan.method;
    double apart = 0;
    double underrated = 0;
    for (int k = 0; k < HALVINGS; k++) {
        const double h = ldexp(LONGEST_STEP, -k) / speed;
        struct motion attempted;
        const double estimate = attempt_step(pack, h, speed, &attempted);
        pack_load(pack, 0, LARMOR_LANES);
        const struct motion whole = test_problem_step(pack, 0, h);
        pack_load(pack, 0, LARMOR_LANES);
        (void)test_problem_step(pack, 0, h / 2);
        const struct motion halves = test_problem_step(pack, h / 2, h / 2);
        const double error = motion_distance(&whole, &halves, speed);
        apart = fmax(apart, motion_distance(&whole, &attempted, speed));
        underrated = error > AGREEMENT ? error / estimate : underrated;
        if (error < AGREEMENT)
            break;
    }
    if (apart > AGREEMENT)
        checker_fail(checker, instance,
                     "its .attempt ends %.2g from its .step, in a test field. Likely cause: only "
                     "one of the two was changed",
                     apart);
    else if (underrated > MOST_UNDERRATED)
        checker_fail(checker, instance,
                     "the true error of a step is %.2g times its estimate, in a test field, so a "
                     "tolerance will not be met. Likely cause: .attempt gives squares, or no error "
                     "at all, in place of the lengths |dx| and |dv|",
                     underrated);
    else
        checker_pass(checker, instance, "its estimate covers the error of a step");
}

void check_shortcuts(struct checker *checker, struct pack *pack, double speed)
{
    check_alone(checker, pack, speed);
    if (pack->method->attempt)
        check_attempt(checker, pack, speed);
}
