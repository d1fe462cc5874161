/* Tests what a method declares (order, symmetry, conservation, pacing), on a built-in problem and
 * on the scenario's. */
#include "check/check.h"
#include "check/test_problem.h"

#define ROUND_OFF 1e-10 /* what symmetry and conservation must reach */
#define ORDER_FLOOR 2e-13

enum {
    FINEST = 2048, /* steps over the test's time */
    SOME_STEPS = 16
};

struct snapshots {
    bool healthy;
    size_t count;
    larmor_vec3 x[LARMOR_LANES], v[LARMOR_LANES];
    double energy[LARMOR_LANES];
};

/* A problem to try the method on. */
struct test_case {
    const struct engine *engine;
    struct pack *pack;
    const char *name;
    struct snapshots start;
    double time; /* long enough for errors to show */
};

struct finding {
    double order; /* NaN if it cannot be measured */
    double asymmetry, drift, offset;
    bool dependent;
    double off_pace;
};

static void load(const struct test_case *test, size_t count)
{
    pack_load(test->pack, 0, (size_t)min_count(count, test->engine->particles.active_count));
}

static struct snapshots look(const struct test_case *test, double t)
{
    struct pack *pack = test->pack;
    pack_measure_physical(pack, t);
    pack_measure_modified(pack, t);
    struct snapshots states = {pack_is_healthy(pack), (size_t)min_count(pack->live, LARMOR_LANES),
                               .energy = {0}};
    for (size_t i = 0; i < states.count; i++) {
        states.x[i] = larmor_get(pack->batch.x, i);
        states.v[i] = larmor_get(pack->batch.v, i);
        states.energy[i] =
            pack->entries[RECORD_MODIFIED][i] -
            layout_work(&pack->particles->layout, (const double *)pack->entries + i, LARMOR_BATCH);
    }
    return states;
}

/* Steps the loaded pack for `time`, beginning `from` after the run's start. If `forgetful`, the
 * pack is saved and restored after each step, which drops whatever a method keeps outside its
 * state. */
static struct snapshots go(const struct test_case *test, double from, double time, int steps,
                           bool forgetful)
{
    const larmor_method *method = test->pack->method;
    const double t = test->engine->timeline.start + from;
    for (int n = 0; n < steps; n++) {
        method->step(method->self, &test->pack->batch, t + n * time / steps, time / steps);
        if (forgetful) {
            pack_save(test->pack);
            pack_restore(test->pack);
        }
    }
    return look(test, t + time);
}

static struct snapshots run(const struct test_case *test, double time, int steps)
{
    load(test, LARMOR_LANES);
    return go(test, 0, time, steps, false);
}

/* The worst relative difference; NaN unless both are healthy. */
static double gap(const struct test_case *test, const struct snapshots *a,
                  const struct snapshots *b, double speed_of)
{
    double worst = 0;
    for (size_t i = 0; i < min_count(a->count, b->count); i++) {
        const double speed = fmax(larmor_norm(test->start.v[i]), larmor_norm(a->v[i])) + speed_of;
        const double length = larmor_norm(a->x[i]) + speed * fabs(test->time);
        worst = fmax(worst, larmor_norm(larmor_subtract(a->x[i], b->x[i])) / length +
                                larmor_norm(larmor_subtract(a->v[i], b->v[i])) / speed);
    }
    return a->healthy && b->healthy ? worst : (double)NAN;
}

/* Doubles the time until one step is plainly too few for it, or halves it until one will do. */
static void choose_time(struct test_case *test)
{
    const struct timeline *timeline = &test->engine->timeline;
    const double longest = fmax(fabs(timeline->end - timeline->start), fabs(timeline->h));
    test->time =
        copysign(engine_step_of(test->engine, test->engine->particles.active[0]), timeline->h);
    for (int tries = 0, direction = 0; tries < 40; tries++) {
        const struct snapshots one = run(test, test->time, 1);
        const struct snapshots two = run(test, test->time, 2);
        const double apart = gap(test, &one, &two, 0);
        const bool too_long = !(apart < 0.05);
        if (apart < ROUND_OFF && tries >= 6) /* it is exact, and longer steps only add round-off */
            return;
        if (too_long)
            test->time /= 2;
        if (direction == (too_long ? 1 : -1) || (!too_long && 2 * fabs(test->time) > longest))
            return;
        direction = too_long ? -1 : 1;
        test->time *= too_long ? 1 : 2;
    }
}

/* The observed order, from the last two halvings of the step whose changes are clear of round-off.
 * NaN if the two disagree. */
static double measure_order(const struct test_case *test)
{
    double orders[2] = {(double)NAN, (double)NAN};
    double before = (double)NAN;
    struct snapshots coarse = run(test, test->time, 1);
    for (int steps = 2; steps <= FINEST; steps *= 2) {
        const struct snapshots fine = run(test, test->time, steps);
        const double change = gap(test, &coarse, &fine, 0);
        if (change < ORDER_FLOOR * sqrt((double)test->pack->method->stages))
            break;
        orders[0] = orders[1];
        orders[1] = log2(before / change);
        before = change;
        coarse = fine;
    }
    return fabs(orders[1] - orders[0]) < 0.5 ? fmax(orders[0], orders[1]) : (double)NAN;
}

/* Takes one step h with each lane on its own clock, at a pace other than 1. */
static struct snapshots run_paced(const struct test_case *test, double h)
{
    struct pack *pack = test->pack;
    const double pace = 3;
    load(test, LARMOR_LANES);
    pack->batch.own_clocks = true;
    for (size_t lane = 0; lane < LARMOR_LANES; lane++) {
        pack->origin[lane] = test->engine->timeline.start;
        pack->pace[lane] = pace;
    }
    pack->method->step(pack->method->self, &pack->batch, 0, h / pace);
    return look(test, h / pace);
}

/* Makes every measurement. The pack cannot be used afterwards, since its clocks are changed. */
static struct finding examine(struct test_case *test)
{
    const struct engine *engine = test->engine;
    load(test, LARMOR_LANES);
    test->start = look(test, engine->timeline.start);
    choose_time(test);
    struct finding finding = {.order = measure_order(test)};

    const double h = test->time / 2;
    const struct snapshots there = run(test, h, 1);
    const struct snapshots back = go(test, h, -h, 1, false);
    finding.asymmetry = gap(test, &back, &test->start, larmor_norm(there.v[0]));

    const struct snapshots end = run(test, test->time, SOME_STEPS);
    for (size_t i = 0; end.healthy && i < end.count; i++) {
        const double H0 = test->pack->entries[RECORD_H0][i];
        const double size = test->pack->entries[RECORD_LARGEST][i] + larmor_dot(end.v[i], end.v[i]);
        finding.drift = fmax(finding.drift, fabs(end.energy[i] - test->start.energy[i]) / size);
        finding.offset = fmax(finding.offset, fabs(test->start.energy[i] - H0) / size);
    }
    load(test, 1);
    const struct snapshots alone = go(test, 0, test->time, SOME_STEPS, true);
    finding.dependent = gap(test, &alone, &end, 0) > 0;
    if (test->pack->method->paced) {
        const struct snapshots paced = run_paced(test, h);
        finding.off_pace =
            there.healthy && !paced.healthy ? HUGE_VAL : gap(test, &paced, &there, 0);
    }
    return finding;
}

#define WHERE "on %s, from (%.6g, %.6g, %.6g) with steps up to %.3g"
#define WHERE_OF(test)                                                                             \
    (test)->name, (test)->start.x[0].x, (test)->start.x[0].y, (test)->start.x[0].z,                \
        fabs((test)->time)

static void judge(struct checker *checker, const struct test_case *test, struct finding finding)
{
    const struct instance *instance = test->engine->plan.method;
    const larmor_method *method = &instance->method;
    const bool conservative = model_is_conservative(test->engine->plan.model);
    if (method->symmetric && finding.asymmetry > ROUND_OFF)
        checker_fail(
            checker, instance,
            "it claims symmetry, but a step forward and back misses the start by %.2g, " WHERE
            ". Likely cause: its parts do not read the same backward, or take a field at the "
            "start of the step; or unset .symmetric",
            finding.asymmetry, WHERE_OF(test));
    else if (method->symmetric && !isnan(finding.asymmetry))
        checker_pass(checker, instance, "symmetric to %.0e on %s", finding.asymmetry, test->name);
    if (method->conserves && conservative && finding.drift > ROUND_OFF)
        checker_fail(checker, instance,
                     "the energy that it claims to conserve changes by %.2g in %d steps, " WHERE
                     ". Likely cause: the state's update does not match the work done; or correct "
                     ".conserves",
                     finding.drift, SOME_STEPS, WHERE_OF(test));
    else if (method->conserves && conservative)
        checker_pass(checker, instance, "conserves its energy to %.0e on %s", finding.drift,
                     test->name);
    if (finding.offset > ROUND_OFF)
        checker_fail(checker, instance,
                     "its modified energy starts %.2g away from the physical one, " WHERE
                     ". Likely cause: .start and .energy disagree",
                     finding.offset, WHERE_OF(test));
    if (finding.off_pace > ROUND_OFF)
        checker_fail(checker, instance,
                     "it claims to be paced, but a step at another pace is off by %.2g, " WHERE
                     ". Likely cause: a kernel takes h without batch->pace[i]; or unset .paced",
                     finding.off_pace, WHERE_OF(test));
    else if (method->paced)
        checker_pass(checker, instance, "the same step at another pace on %s", test->name);
    if (finding.dependent)
        checker_fail(checker, instance,
                     "a particle's result changes with its neighbours, or when the scratch memory "
                     "is cleared, " WHERE ". Likely cause: it takes one path for a whole batch, or "
                     "keeps state outside .state",
                     WHERE_OF(test));
    else
        checker_pass(checker, instance, "the same bits alone and among others on %s", test->name);
}

/* Returns whether the order could be measured. */
static bool judge_order(struct checker *checker, const struct test_case *test, double order,
                        bool binding)
{
    const struct instance *instance = test->engine->plan.method;
    const int declared = instance->method.order;
    if (isnan(order))
        checker_pass(checker, instance, "no order can be measured on %s", test->name);
    else if (order > declared - 0.5)
        checker_pass(checker, instance, "order %d; measured %.2f on %s", declared, order,
                     test->name);
    else if (!binding)
        checker_pass(checker, instance,
                     "order %d, but only %.2f on %s, which may not be smooth enough", declared,
                     order, test->name);
    else
        checker_fail(checker, instance,
                     "it declares order %d, but has order %.2f, " WHERE
                     ". Likely cause: a wrong coefficient or stage, or .order is overstated",
                     declared, order, WHERE_OF(test));
    return !isnan(order);
}

/* Returns false if memory runs out. `settled` says whether the order has been measured. */
static bool try_on(struct checker *checker, const struct engine *engine, const char *name,
                   bool binding, bool *settled)
{
    struct arena arena = {0};
    struct particles particles = engine->particles; /* which the pack only reads */
    struct test_case test = {engine,
                             pack_new(&engine->plan, &particles, false, &arena, checker->error),
                             name, .time = 0};
    if (test.pack) {
        const struct finding finding = examine(&test);
        *settled = judge_order(checker, &test, finding.order, binding);
        judge(checker, &test, finding);
    }
    arena_free(&arena);
    return test.pack;
}

bool check_method(struct checker *checker)
{
    const struct engine *engine = checker->engine;
    struct test_problem problem;
    struct error refusal;
    bool settled = false;
    /* A method whose parameters do not suit the built-in problem may refuse it. */
    bool ok = !test_problem_create(&problem, engine, &refusal) ||
              !problem.engine.monitor.remaining ||
              try_on(checker, &problem.engine, "a smooth test field", true, &settled);
    engine_free(&problem.engine);
    ok = ok && check_equation(checker, engine->plan.notifier);
    /* A faulty field would be blamed on the method, and a faulty method has been reported. */
    if (!ok || checker->faults || !engine->monitor.remaining)
        return ok;
    /* These trials start all particles at one time, which is wrong for staggered starts in a field
     * that changes. */
    if (engine->plan.scenario->particles.staggered &&
        engine->plan.model->traits & LARMOR_TRAIT_TIME_DEPENDENT)
        return ok;
    return try_on(checker, engine, "the scenario's field",
                  !settled && !model_is_interpolated(engine->plan.model), &settled);
}
