/* The tests of a field, for `larmor check` and for the start of a run. */
#include "check/field_sample.h"
#include "loader/identifiers.h"

#include <string.h>

#define DIVERGENCE_ALLOWED 1e-4 /* of the size of B's derivatives */

enum {
    QUICK_POINTS = 8
};

static bool is_finite(const struct reading *reading)
{
    const larmor_vec3 sum = larmor_add(reading->E, reading->B);
    return reading->outside || isfinite(reading->U + sum.x + sum.y + sum.z);
}

static void check_finite(const struct field_sample *sample, struct checker *checker)
{
    size_t inside = 0;
    for (size_t n = 0; n < 2 * sample->count; n++) {
        const size_t i = n < sample->count ? n : n - sample->count;
        const struct reading *at = n < sample->count ? &sample->start[i] : &sample->reading[i];
        const double away = larmor_norm(larmor_subtract(at->x, sample->start[i].x));
        inside += !at->outside;
        /* A bad value further off may lie where the orbit never goes. */
        if (!is_finite(at) && away < sample->site[i].reach / 10) {
            checker_fail(
                checker, sample->instance,
                AT ", %s a particle starts, U = %g, E = (%g, %g, %g) and B = (%g, %g, %g). "
                   "Likely cause: a division by zero, or a root or logarithm of a negative number",
                XYZ(at->x), away > 0 ? "near where" : "where", at->U, XYZ(at->E), XYZ(at->B));
            return;
        }
    }
    if (inside)
        checker_pass(checker, sample->instance, "finite at the starts and near them");
    else
        checker_fail(checker, sample->instance,
                     "the particles start outside its domain, as " AT ". Likely cause: their "
                     "positions and the field have different units or origins",
                     XYZ(sample->start[0].x));
}

static void check_divergence(const struct field_sample *sample, struct checker *checker)
{
    size_t wrong = 0;
    size_t worst = 0;
    double worst_share = 0;
    double worst_divergence = 0;
    for (size_t i = 0; i < sample->count; i++) {
        double divergence = 0;
        double uncertainty = 0;
        const double size = slopes_largest(sample->site[i].of_B);
        for (size_t k = 0; k < 3; k++) {
            divergence += sample->site[i].of_B[k][k].best;
            uncertainty += sample->site[i].of_B[k][k].uncertainty;
        }
        if (!(fabs(divergence) > 10 * uncertainty + DIVERGENCE_ALLOWED * size))
            continue;
        wrong++;
        if (fabs(divergence) / size > worst_share) {
            worst = i;
            worst_share = fabs(divergence) / size;
            worst_divergence = divergence;
        }
    }
    if (sample->instance->field.interpolated && checker->has_faulty_input)
        return;
    if (wrong < 2)
        checker_pass(checker, sample->instance, "div B is zero");
    else if (sample->instance->field.interpolated)
        checker_pass(checker, sample->instance,
                     "div B is up to %.2g%% of B's largest derivative, from its data and their "
                     "interpolation",
                     100 * worst_share);
    else
        checker_fail(
            checker, sample->instance,
            "div B = %.4g " AT ", which is %.3g%% of B's largest derivative there. Likely "
            "cause: a component is missing, such as the radial one where Bz changes with z, "
            "or has the wrong sign or factor",
            worst_divergence, XYZ(sample->reading[worst].x), 100 * worst_share);
}

/* The largest difference between the components of two readings. Two NaNs count as equal. */
static double difference(const struct reading *a, const struct reading *b)
{
    const double first[] = {a->U, XYZ(a->E), XYZ(a->B)};
    const double second[] = {b->U, XYZ(b->E), XYZ(b->B)};
    double largest = 0;
    for (size_t k = 0; k < COUNT_OF(first); k++)
        if (first[k] != second[k] && !(isnan(first[k]) && isnan(second[k])))
            largest =
                fmax(largest, isnan(first[k] - second[k]) ? HUGE_VAL : fabs(first[k] - second[k]));
    return largest;
}

static void check_independence(const struct field_sample *sample, struct checker *checker)
{
    struct reading crowd[LARMOR_BATCH];
    for (size_t n = 0; n < LARMOR_BATCH; n++)
        crowd[n] = sample->reading[(7 * n + 3) % sample->count];
    field_sum_read(sample->sum, sample->t, crowd, LARMOR_BATCH);
    for (size_t n = 0; n < LARMOR_BATCH; n++) {
        const struct reading alone = field_sum_at(sample->sum, crowd[n].x, sample->t);
        const double gap = fmax(difference(&alone, &crowd[n]),
                                difference(&alone, &sample->reading[(7 * n + 3) % sample->count]));
        if (gap > 0) {
            checker_fail(checker, sample->instance,
                         "its value " AT " changes by %.3g with the point's position in the batch. "
                         "Likely cause: it keeps something from an earlier point or call, or takes "
                         "one path for a whole batch",
                         XYZ(alone.x), gap);
            return;
        }
    }
    checker_pass(checker, sample->instance, "independent of the position in a batch");
}

/* It looks at times all through the run, since a pulse may be short. */
static void check_static(const struct field_sample *sample, struct checker *checker)
{
    enum {
        TIMES = 64
    };
    const struct timeline *timeline = &checker->engine->timeline;
    struct reading later[SAMPLE_POINTS];
    const double span = timeline->end - timeline->start + timeline->h;
    memcpy(later, sample->reading, sizeof later);
    for (int n = 0; n < TIMES; n++) {
        const double t = sample->t + (n + 0.61803) / (double)TIMES * span;
        field_sum_read(sample->sum, t, later, sample->count);
        for (size_t i = 0; i < sample->count; i++) {
            if (difference(&later[i], &sample->reading[i]) > 0) {
                checker_fail(
                    checker, sample->instance,
                    "its value " AT " changes by %.3g from t = %g to %g, but it claims to be "
                    "static. Likely cause: .traits lacks LARMOR_TRAIT_TIME_DEPENDENT",
                    XYZ(later[i].x), difference(&later[i], &sample->reading[i]), sample->t, t);
                return;
            }
        }
    }
}

/* Under a tolerance each point has its own time. That must give the same values as one time for
 * all, up to round-off. */
static void check_times(const struct field_sample *sample, struct checker *checker)
{
    const struct timeline *timeline = &checker->engine->timeline;
    larmor_vectors x;
    larmor_vectors E;
    larmor_vectors B;
    larmor_scalars U;
    larmor_scalars alone;
    larmor_scalars times;
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH] = {0};
    const struct field_query at = {sample->count, sample->t, &x, marks, times};
    for (size_t i = 0; i < sample->count; i++) {
        larmor_set(&x, i, sample->reading[i].x);
        times[i] = timeline->start +
                   fmod(0.61803 * (double)(i + 1), 1) * (timeline->end - timeline->start);
    }
    field_sum_evaluate(sample->sum, PART_ELECTRIC, &at, U, &E);
    field_sum_evaluate(sample->sum, PART_POTENTIAL, &at, alone, NULL);
    field_sum_evaluate(sample->sum, PART_MAGNETIC, &at, NULL, &B);
    for (size_t i = 0; i < sample->count; i++) {
        const struct reading own = field_sum_at(sample->sum, sample->reading[i].x, times[i]);
        const double wrong[] = {fabs(U[i] - own.U) + fabs(alone[i] - own.U),
                                larmor_norm(larmor_subtract(larmor_get(&E, i), own.E)),
                                larmor_norm(larmor_subtract(larmor_get(&B, i), own.B))};
        if (own.outside != (marks[i] != 0) || wrong[0] > 1e-6 * fabs(own.U) ||
            wrong[1] > 1e-6 * larmor_norm(own.E) || wrong[2] > 1e-6 * larmor_norm(own.B)) {
            checker_fail(
                checker, sample->instance,
                "its value " AT
                " and t = %g is another when each point has its own time. Likely cause: an "
                "operation takes points->t though points->times is given; or unset .reads_times",
                XYZ(own.x), times[i]);
            return;
        }
    }
}

static void check_potential_alone(const struct field_sample *sample, struct checker *checker)
{
    larmor_vectors x;
    larmor_scalars U;
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH] = {0};
    double size = 0;
    for (size_t i = 0; i < sample->count; i++) {
        larmor_set(&x, i, sample->reading[i].x);
        size = fmax(size, fabs(sample->reading[i].U));
    }
    field_sum_evaluate(sample->sum, PART_POTENTIAL,
                       &(struct field_query){sample->count, sample->t, &x, marks, NULL}, U, NULL);
    for (size_t i = 0; i < sample->count; i++) {
        if (fabs(U[i] - sample->reading[i].U) > 1e-9 * size) {
            checker_fail(checker, sample->instance,
                         AT " .potential gives U = %.9g and .electric gives %.9g. Likely cause: "
                            "only one of the two was changed",
                         XYZ(sample->reading[i].x), U[i], sample->reading[i].U);
            return;
        }
    }
}

static void check_one_pass(const struct field_sample *sample, struct checker *checker)
{
    const larmor_field *field = &sample->instance->field;
    larmor_vectors x;
    larmor_vectors both[2];
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH] = {0};
    const larmor_points points = {sample->count, sample->sum->isa,     sample->t, &x,
                                  marks,         sample->sum->scratch, NULL};
    double size[2] = {0, 0};
    for (size_t i = 0; i < sample->count; i++) {
        larmor_set(&x, i, sample->reading[i].x);
        size[0] = fmax(size[0], larmor_norm(sample->reading[i].E));
        size[1] = fmax(size[1], larmor_norm(sample->reading[i].B));
    }
    field->electromagnetic(field->self, &points, &both[0], &both[1]);
    for (size_t n = 0; n < (field->magnetic ? 2 : 1) * sample->count; n++) {
        const size_t k = n / sample->count;
        const struct reading *at = &sample->reading[n % sample->count];
        const larmor_vec3 apart = k ? at->B : at->E;
        const larmor_vec3 joint = larmor_get(&both[k], n % sample->count);
        if (isfinite(larmor_norm(apart)) &&
            !(larmor_norm(larmor_subtract(joint, apart)) <= 1e-9 * size[k])) {
            checker_fail(
                checker, sample->instance,
                AT " .electromagnetic gives %c = (%.9g, %.9g, %.9g) and .%s gives (%.9g, %.9g, "
                   "%.9g), so orbits will depend on the method. Likely cause: only one of the two "
                   "was changed",
                XYZ(at->x), "EB"[k], XYZ(joint), k ? "magnetic" : "electric", XYZ(apart));
            return;
        }
    }
}

static void check_sample(const struct field_sample *sample, struct checker *checker)
{
    const larmor_field *field = &sample->instance->field;
    const size_t faults = checker->faults;
    check_independence(sample, checker);
    if (checker->faults > faults) /* nothing else can be measured then */
        return;
    check_finite(sample, checker);
    if (!(field->traits & LARMOR_TRAIT_TIME_DEPENDENT))
        check_static(sample, checker);
    if (field->reads_times)
        check_times(sample, checker);
    if (field->potential)
        check_potential_alone(sample, checker);
    if (field->electric && field->electromagnetic)
        check_one_pass(sample, checker);
    if (field->electric && !(field->traits & LARMOR_TRAIT_NON_POTENTIAL))
        sample_check_gradient(sample, checker);
    if (field->magnetic)
        check_divergence(sample, checker);
    if (field->magnetic_gradient)
        sample_check_slopes(sample, checker);
    if (field->vector_potential)
        sample_check_curl(sample, checker);
}

bool check_fields(struct checker *checker)
{
    const struct engine *engine = checker->engine;
    bool ok = true;
    for (const struct instance *at = engine->plan.model->instances; at; at = at->next) {
        const larmor_warning *fault = identifiers_fault(at);
        if (fault)
            checker_fail(checker, at, "%s; see its warning %s", fault->meaning, fault->identifier);
        checker->has_faulty_input |= fault != NULL;
    }
    for (size_t k = 0; ok && k < engine->plan.model->field_count; k++) {
        struct arena arena = {0};
        const struct field_sample *sample =
            field_sample_take(engine, k, SAMPLE_POINTS, true, &arena, checker->error);
        if (sample)
            check_sample(sample, checker);
        ok = sample;
        arena_free(&arena);
    }
    return ok;
}

bool check_fields_quickly(const struct engine *engine, const struct notifier *notifier,
                          struct error *error)
{
    struct checker checker = {.engine = engine, .error = error};
    if (!notifier || !engine->particles.count)
        return true;
    checker.failed = *notifier;
    bool ok = true;
    for (size_t k = 0; ok && k < engine->plan.model->field_count; k++) {
        const larmor_field *field = &engine->plan.model->fields[k]->field;
        const bool has_gradient = field->electric && !(field->traits & LARMOR_TRAIT_NON_POTENTIAL);
        const bool adaptive = plan_is_adaptive(&engine->plan);
        const bool one_pass = field->electric && field->electromagnetic;
        const bool exact_B = field->magnetic && !field->interpolated;
        if (!has_gradient && !adaptive && !one_pass && !exact_B)
            continue;
        struct arena arena = {0};
        const struct field_sample *sample =
            field_sample_take(engine, k, QUICK_POINTS, false, &arena, error);
        if (sample && has_gradient)
            sample_check_gradient(sample, &checker);
        if (sample && one_pass)
            check_one_pass(sample, &checker);
        if (sample && exact_B)
            check_divergence(sample, &checker);
        if (sample && adaptive && field->reads_times)
            check_times(sample, &checker);
        else if (sample && adaptive && !(field->traits & LARMOR_TRAIT_TIME_DEPENDENT))
            check_static(sample, &checker);
        ok = sample;
        arena_free(&arena);
    }
    return ok;
}
