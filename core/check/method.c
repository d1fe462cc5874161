/* A method against what it declares, on the scenario's problem and on a built-in one. */
#include "check/check.h"
#include "check/test_problem.h"

#define ROUND_OFF 1e-10 /* what symmetry and conservation must reach */
#define ORDER_FLOOR 2e-13

enum {
    FINEST = 2048, /* steps over the test's time */
    SOME_STEPS = 16
};

struct states {
    bool healthy;
    size_t count;
    larmor_vec3 x[LARMOR_LANES], v[LARMOR_LANES];
    double energy[LARMOR_LANES];
};

/* A problem to try the method on. */
struct course {
    const struct engine *engine;
    struct pack *pack;
    const char *name;
    struct states start;
    double time; /* long enough for errors to show */
};

struct finding {
    double order; /* NaN if it cannot be measured */
    double asymmetry, drift, offset;
    bool dependent;
    double off_pace;
};

static void load(const struct course *course, size_t count)
{
    pack_load(course->pack, 0, (size_t)earlier(count, course->engine->particles.active_count));
}

static struct states look(const struct course *course, double t)
{
    struct pack *pack = course->pack;
    pack_measure_physical(pack, t);
    pack_measure_modified(pack, t);
    struct states states = {pack_is_healthy(pack), (size_t)earlier(pack->live, LARMOR_LANES),
                            .energy = {0}};
    for (size_t i = 0; i < states.count; i++) {
        states.x[i] = larmor_get(pack->batch.x, i);
        states.v[i] = larmor_get(pack->batch.v, i);
        states.energy[i] = pack->rows[RECORD_MODIFIED][i];
    }
    return states;
}

/* Goes on from the loaded pack, which is at `from` after the start. */
static struct states go(const struct course *course, double from, double time, int steps,
                        bool forgetful)
{
    const larmor_method *method = course->pack->method;
    const double t = course->engine->timeline.start + from;
    for (int n = 0; n < steps; n++) {
        method->step(method->self, &course->pack->batch, t + n * time / steps, time / steps);
        if (forgetful) {
            pack_save(course->pack);
            pack_restore(course->pack);
        }
    }
    return look(course, t + time);
}

static struct states run(const struct course *course, double time, int steps)
{
    load(course, LARMOR_LANES);
    return go(course, 0, time, steps, false);
}

/* The worst relative difference; NaN unless both are healthy. */
static double gap(const struct course *course, const struct states *a, const struct states *b,
                  double speed_of)
{
    double worst = 0;
    for (size_t i = 0; i < earlier(a->count, b->count); i++) {
        const double speed = fmax(larmor_norm(course->start.v[i]), larmor_norm(a->v[i])) + speed_of;
        const double length = larmor_norm(a->x[i]) + speed * fabs(course->time);
        worst = fmax(worst, larmor_norm(larmor_subtract(a->x[i], b->x[i])) / length +
                                larmor_norm(larmor_subtract(a->v[i], b->v[i])) / speed);
    }
    return a->healthy && b->healthy ? worst : (double)NAN;
}

/* Doubles the time until one step is plainly too few for it, or halves it until one will do. */
static void choose_time(struct course *course)
{
    const struct timeline *timeline = &course->engine->timeline;
    const double longest = fmax(fabs(timeline->end - timeline->start), fabs(timeline->h));
    course->time =
        copysign(engine_step_of(course->engine, course->engine->particles.active[0]), timeline->h);
    for (int tries = 0, direction = 0; tries < 40; tries++) {
        const struct states one = run(course, course->time, 1);
        const struct states two = run(course, course->time, 2);
        const bool too_long = !(gap(course, &one, &two, 0) < 0.05);
        if (too_long)
            course->time /= 2;
        if (direction == (too_long ? 1 : -1) || (!too_long && 2 * fabs(course->time) > longest))
            return;
        direction = too_long ? -1 : 1;
        course->time *= too_long ? 1 : 2;
    }
}

/* From the last two halvings of the step that are clear of round-off, if they agree. */
static double measure_order(const struct course *course)
{
    double orders[2] = {(double)NAN, (double)NAN};
    double before = (double)NAN;
    struct states coarse = run(course, course->time, 1);
    for (int steps = 2; steps <= FINEST; steps *= 2) {
        const struct states fine = run(course, course->time, steps);
        const double change = gap(course, &coarse, &fine, 0);
        if (change < ORDER_FLOOR * sqrt((double)course->pack->method->stages))
            break;
        orders[0] = orders[1];
        orders[1] = log2(before / change);
        before = change;
        coarse = fine;
    }
    return fabs(orders[1] - orders[0]) < 0.5 ? fmax(orders[0], orders[1]) : (double)NAN;
}

/* One step h on a clock that runs at another pace, and from another origin. */
static struct states run_paced(const struct course *course, double h)
{
    struct pack *pack = course->pack;
    const double pace = 3;
    load(course, LARMOR_LANES);
    pack->batch.own_clocks = true;
    for (size_t lane = 0; lane < LARMOR_LANES; lane++) {
        pack->origin[lane] = course->engine->timeline.start;
        pack->pace[lane] = pace;
    }
    pack->method->step(pack->method->self, &pack->batch, 0, h / pace);
    return look(course, h / pace);
}

/* It leaves the pack unfit for more. */
static struct finding examine(struct course *course)
{
    const struct engine *engine = course->engine;
    load(course, LARMOR_LANES);
    course->start = look(course, engine->timeline.start);
    choose_time(course);
    struct finding finding = {.order = measure_order(course)};

    const double h = course->time / 2;
    const struct states there = run(course, h, 1);
    const struct states back = go(course, h, -h, 1, false);
    finding.asymmetry = gap(course, &back, &course->start, larmor_norm(there.v[0]));

    const struct states end = run(course, course->time, SOME_STEPS);
    for (size_t i = 0; end.healthy && i < end.count; i++) {
        const double H0 = course->pack->rows[RECORD_H0][i];
        const double size = course->pack->rows[RECORD_LARGEST][i] + larmor_dot(end.v[i], end.v[i]);
        finding.drift = fmax(finding.drift, fabs(end.energy[i] - course->start.energy[i]) / size);
        finding.offset = fmax(finding.offset, fabs(course->start.energy[i] - H0) / size);
    }
    load(course, 1);
    const struct states alone = go(course, 0, course->time, SOME_STEPS, true);
    finding.dependent = gap(course, &alone, &end, 0) > 0;
    if (course->pack->method->paced) {
        const struct states paced = run_paced(course, h);
        finding.off_pace =
            there.healthy && !paced.healthy ? HUGE_VAL : gap(course, &paced, &there, 0);
    }
    return finding;
}

#define WHERE "on %s, from (%.6g, %.6g, %.6g) with steps up to %.3g"
#define WHERE_OF(course)                                                                           \
    (course)->name, (course)->start.x[0].x, (course)->start.x[0].y, (course)->start.x[0].z,        \
        fabs((course)->time)

static void judge(struct checker *checker, const struct course *course, struct finding finding)
{
    const struct instance *instance = course->engine->plan.method;
    const larmor_method *method = &instance->method;
    const bool conservative = model_is_conservative(course->engine->plan.model);
    if (method->symmetric && finding.asymmetry > ROUND_OFF)
        checker_fail(
            checker, instance,
            "it claims symmetry, but a step forward and back misses the start by %.2g, " WHERE
            ". Likely cause: its parts do not read the same backward, or take a field at the "
            "start of the step; or unset .symmetric",
            finding.asymmetry, WHERE_OF(course));
    else if (method->symmetric && !isnan(finding.asymmetry))
        checker_pass(checker, instance, "symmetric to %.0e on %s", finding.asymmetry, course->name);
    if (method->conserves && conservative && finding.drift > ROUND_OFF)
        checker_fail(checker, instance,
                     "the energy that it claims to conserve changes by %.2g in %d steps, " WHERE
                     ". Likely cause: the state's update does not match the work done; or correct "
                     ".conserves",
                     finding.drift, SOME_STEPS, WHERE_OF(course));
    else if (method->conserves && conservative)
        checker_pass(checker, instance, "conserves its energy to %.0e on %s", finding.drift,
                     course->name);
    if (finding.offset > ROUND_OFF)
        checker_fail(checker, instance,
                     "its modified energy starts %.2g away from the physical one, " WHERE
                     ". Likely cause: .start and .energy disagree",
                     finding.offset, WHERE_OF(course));
    if (finding.off_pace > ROUND_OFF)
        checker_fail(checker, instance,
                     "it claims to be paced, but a step at another pace is off by %.2g, " WHERE
                     ". Likely cause: a kernel takes h without batch->pace[i]; or unset .paced",
                     finding.off_pace, WHERE_OF(course));
    else if (method->paced)
        checker_pass(checker, instance, "the same step at another pace on %s", course->name);
    if (finding.dependent)
        checker_fail(checker, instance,
                     "a particle's result changes with its neighbours, or when the scratch memory "
                     "is cleared, " WHERE ". Likely cause: it takes one path for a whole batch, or "
                     "keeps state outside .state",
                     WHERE_OF(course));
    else
        checker_pass(checker, instance, "the same bits alone and among others on %s", course->name);
}

/* Returns whether the order could be measured. */
static bool judge_order(struct checker *checker, const struct course *course, double order,
                        bool binding)
{
    const struct instance *instance = course->engine->plan.method;
    const int declared = instance->method.order;
    if (isnan(order))
        checker_pass(checker, instance, "no order can be measured on %s", course->name);
    else if (order > declared - 0.5)
        checker_pass(checker, instance, "order %d; measured %.2f on %s", declared, order,
                     course->name);
    else if (!binding)
        checker_pass(checker, instance,
                     "order %d, but only %.2f on %s, which may not be smooth enough", declared,
                     order, course->name);
    else
        checker_fail(checker, instance,
                     "it declares order %d, but has order %.2f, " WHERE
                     ". Likely cause: a wrong coefficient or stage, or .order is overstated",
                     declared, order, WHERE_OF(course));
    return !isnan(order);
}

/* Returns false if memory runs out. `settled` says whether the order has been measured. */
static bool try_on(struct checker *checker, const struct engine *engine, const char *name,
                   bool binding, bool *settled)
{
    struct arena arena = {0};
    struct particles particles = engine->particles; /* which the pack only reads */
    struct course course = {engine,
                            pack_new(&engine->plan, &particles, false, &arena, checker->error),
                            name, .time = 0};
    if (course.pack) {
        const struct finding finding = examine(&course);
        *settled = judge_order(checker, &course, finding.order, binding);
        judge(checker, &course, finding);
    }
    arena_free(&arena);
    return course.pack;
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
    /* These trials start the particles together, which would put some in another field. */
    if (engine->plan.scenario->particles.staggered &&
        engine->plan.model->traits & LARMOR_TRAIT_TIME_DEPENDENT)
        return ok;
    return try_on(checker, engine, "the scenario's field",
                  !settled && !model_is_interpolated(engine->plan.model), &settled);
}
