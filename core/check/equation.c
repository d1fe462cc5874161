/* Whether a method solves the equation of motion, for any charge. Its order and its symmetry do not
 * tell: a method with a wrong sign converges just as well, to another orbit. */
#include "check/shortcuts.h"

#define SHORT_STEP 1e-5 /* of the time in which a particle crosses the field's scale */
#define LONG_STEP 0.05

static void load_mixed_charges(struct pack *pack)
{
    pack_load(pack, 0, LARMOR_LANES);
    for (size_t i = 0; i < LARMOR_LANES; i++)
        pack->field.charge_to_mass[i] = test_problem_charge(pack, i);
}

static void fields_with_charge(const larmor_batch *batch, double t, const larmor_vectors *x,
                               larmor_vectors *E, larmor_vectors *B)
{
    larmor_scalars U;
    if (E)
        batch->electric(batch, t, x, U, E);
    if (B)
        batch->magnetic(batch, t, x, B);
}

/* A step must come out the same whether the method multiplies the fields by q/m itself, or gets
 * fields that include q/m and a q/m of 1. */
static double error_of_charges(struct pack *pack, double speed)
{
    static const larmor_scalars ones = {1, 1, 1, 1, 1, 1, 1, 1};
    load_mixed_charges(pack);
    const struct motion own = test_problem_step(pack, 0, LONG_STEP / speed);
    load_mixed_charges(pack);
    const larmor_batch usual = pack->batch;
    pack->batch.bare_fields = fields_with_charge;
    pack->batch.charge_to_mass = ones;
    const struct motion given = test_problem_step(pack, 0, LONG_STEP / speed);
    pack->batch = usual;
    return motion_distance(&own, &given, speed);
}

/* The error of x' and u' over a very short step, relative to their sizes in the test problem. */
static double error_of_rates(struct pack *pack, double speed)
{
    const double h = SHORT_STEP / speed;
    pack_load(pack, 0, LARMOR_LANES);
    const struct motion start = test_problem_motion(pack, 0);
    const struct motion end = test_problem_step(pack, 0, h);
    double worst = 0;
    for (size_t i = 0; end.healthy && i < LARMOR_LANES; i++) {
        const struct reading at = field_sum_at(pack->field.sum, start.x[i], 0);
        const larmor_vec3 v =
            larmor_scale(1 / larmor_gamma(start.u[i], pack->inverse_c2), start.u[i]);
        const larmor_vec3 force = larmor_add(at.E, larmor_cross(v, at.B));
        const larmor_vec3 of_x = larmor_add_scaled(larmor_subtract(end.x[i], start.x[i]), -h, v);
        const larmor_vec3 of_u =
            larmor_add_scaled(larmor_subtract(end.u[i], start.u[i]), -h, force);
        worst = fmax(worst, (larmor_norm(of_x) + larmor_norm(of_u) / speed) / SHORT_STEP);
    }
    return worst;
}

static void judge(struct checker *checker, struct pack *pack, double speed,
                  const struct notifier *of_forces)
{
    const struct instance *method = checker->engine->plan.method;
    const double of_charges = error_of_charges(pack, speed);
    if (of_charges > 1e-9)
        checker_fail(checker, method,
                     "it applies q/m wrongly, so orbits will be wrong: a step in a test field is "
                     "off by %.2g. Likely cause: what .bare_fields gives lacks q/m, so multiply "
                     "both E and B by charge_to_mass[i], once, and nothing else",
                     of_charges);
    else
        checker_pass(checker, method, "takes each particle's own q/m");
    if (!(of_charges > 1e-9))
        check_shortcuts(checker, pack, speed);
    if (!pack->traced->is_particle || method->method.adds_force)
        return;
    const double of_rates = error_of_rates(pack, speed);
    if (of_rates > 0.01)
        notify_warning(
            of_forces, WARNING_WRONG_EQUATION, method->place,
            "method %s does not solve x' = v, v' = v x B + E: in a test field its rates are off "
            "by %.2g of their size. Look for a wrong sign or factor, such as gamma; or if it "
            "is meant to add a force, set its .adds_force",
            method->plugin->name, of_rates);
    else
        checker_pass(checker, method, "solves x' = v, v' = v x B + E");
}

bool check_equation(struct checker *checker, const struct notifier *of_forces)
{
    struct test_problem problem;
    struct error refusal;
    struct arena arena = {0};
    bool ok = true;
    if (test_problem_create(&problem, checker->engine, &refusal) &&
        problem.engine.monitor.remaining == LARMOR_LANES) {
        struct engine *engine = &problem.engine;
        struct pack *pack =
            pack_new(&engine->plan, &engine->particles, false, &arena, checker->error);
        if (pack)
            judge(checker, pack, problem.speed, of_forces);
        ok = pack;
    }
    arena_free(&arena);
    engine_free(&problem.engine);
    return ok;
}

bool check_method_quickly(const struct engine *engine, const struct notifier *notifier,
                          struct error *error)
{
    bool foreign = false;
    for (const struct instance *one = engine->plan.model->instances; one; one = one->next)
        foreign |= one->plugin->kind == LARMOR_KIND_METHOD && !one->shipped;
    return !foreign || !notifier || !engine->particles.count ||
           check_equation(&(struct checker){engine, .failed = *notifier, .error = error}, notifier);
}
