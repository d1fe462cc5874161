/* Whether a field's gradient of B and its vector potential are those of its B. */
#include "check/field_sample.h"
#include "loader/magnetic_gradient.h"

/* In a map, A and B have separate splines, so curl A may differ from B by this fraction of B. */
#define OF_SPLINES 1e-3
#define AGREEMENT 1e-5 /* of the largest derivative */

/* The field's own value and that from finite differences, where the two are furthest apart. */
struct mismatch {
    size_t points; /* the number of points at which they differ */
    size_t worst, component, axis;
    double share, given, expected;
};

static void compare(struct mismatch *mismatch, struct mismatch here, double uncertainty,
                    double size, bool *wrong)
{
    const double gap = fabs(here.given - here.expected);
    if (gap <= 10 * uncertainty + AGREEMENT * size || !isfinite(uncertainty + size))
        return;
    here.points = mismatch->points + !*wrong;
    here.share = isnan(gap) ? HUGE_VAL : gap / size;
    mismatch->points = here.points;
    *wrong = true;
    if (here.share > mismatch->share)
        *mismatch = here;
}

void sample_check_slopes(const struct field_sample *sample, struct checker *checker)
{
    larmor_vectors x;
    larmor_vectors B;
    larmor_vectors slopes[3];
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH] = {0};
    for (size_t i = 0; i < sample->count; i++)
        larmor_set(&x, i, sample->reading[i].x);
    slopes_evaluate(sample->sum, &(struct field_query){sample->count, sample->t, &x, marks, NULL},
                    &B, slopes);
    struct mismatch found = {0};
    for (size_t i = 0; i < sample->count; i++) {
        const struct reading *at = &sample->reading[i];
        if (larmor_norm(larmor_subtract(larmor_get(&B, i), at->B)) > 1e-9 * larmor_norm(at->B)) {
            checker_fail(checker, sample->instance,
                         AT " .magnetic_gradient and .magnetic give different B. "
                            "Likely cause: only one of the two was changed",
                         XYZ(at->x));
            return;
        }
        bool wrong = false;
        for (size_t n = 0; n < 9 && !at->outside; n++) {
            const struct slope *slope = &sample->site[i].of_B[n / 3][n % 3];
            compare(&found,
                    (struct mismatch){0, i, n / 3, n % 3, 0,
                                      component(larmor_get(&slopes[n % 3], i), n / 3), slope->best},
                    slope->uncertainty, slopes_largest(sample->site[i].of_B), &wrong);
        }
    }
    const larmor_vec3 at = sample->reading[found.worst].x;
    if (found.points < 2) /* one point may lie on a kink */
        checker_pass(checker, sample->instance, "grad B matches B");
    else
        checker_fail(checker, sample->instance,
                     "its gradient of B does not match B. At (%.6g, %.6g, %.6g) it gives dB%c/d%c "
                     "= %.6g, but differences give %.6g. Likely "
                     "cause: a wrong term, or rows and columns are swapped; slopes[k] is the "
                     "derivative of all of B along axis k",
                     XYZ(at), "xyz"[found.component], "xyz"[found.axis], found.given,
                     found.expected);
}

void sample_check_curl(const struct field_sample *sample, struct checker *checker)
{
    struct mismatch found = {0};
    for (size_t i = 0; i < sample->count; i++) {
        const struct reading *start = &sample->start[i];
        if (!isfinite(larmor_norm(start->A)) && isfinite(larmor_norm(start->B))) {
            checker_fail(checker, sample->instance,
                         "its vector potential is not finite " AT ", where a "
                         "particle starts. Likely cause: a division by zero",
                         XYZ(start->x));
            return;
        }
        const struct site *site = &sample->site[i];
        const struct reading *at = &sample->reading[i];
        bool wrong = false;
        for (size_t k = 0; k < 3 && !at->outside; k++) {
            const struct slope *plus = &site->of_A[(k + 2) % 3][(k + 1) % 3];
            const struct slope *minus = &site->of_A[(k + 1) % 3][(k + 2) % 3];
            compare(
                &found,
                (struct mismatch){0, i, k, 0, 0, plus->best - minus->best, component(at->B, k)},
                plus->uncertainty + minus->uncertainty +
                    (sample->instance->field.interpolated ? OF_SPLINES * larmor_norm(at->B) : 0),
                fmax(slopes_largest(site->of_A), larmor_norm(at->B)), &wrong);
        }
    }
    const larmor_vec3 at = sample->reading[found.worst].x;
    if (found.points < 2)
        checker_pass(checker, sample->instance, "curl A matches B");
    else
        checker_fail(checker, sample->instance,
                     "its vector potential does not match B. At (%.6g, %.6g, %.6g) differences of "
                     "A give B%c = %.6g, but it has %.6g. Likely "
                     "cause: a wrong sign or factor in A",
                     XYZ(at), "xyz"[found.component], found.given, found.expected);
}
