/* Whether a field's gradient is that of its potential, and if not, what the slip may be. */
#include "check/field_sample.h"

#define AGREEMENT 1e-5

static const char axes[] = "xyz";

/* The largest mismatch at point i between the plugin's gradient and the finite differences,
 * relative to the gradient. It is 0 if the mismatch is within their uncertainty. */
static double mismatch(const struct field_sample *sample, size_t i)
{
    const larmor_vec3 E = sample->reading[i].E;
    const struct slope *slope = sample->site[i].of_U;
    const double size =
        fmax(larmor_norm(E), larmor_norm(larmor_vec(slope[0].best, slope[1].best, slope[2].best)));
    double worst = 0;
    for (size_t k = 0; k < 3; k++) {
        const double given = -component(E, k);
        const double gap = fabs(slope[k].best - given);
        bool agrees = !(gap > 10 * slope[k].uncertainty + AGREEMENT * size);
        for (size_t scale = 0; scale < SAMPLE_SCALES; scale++)
            agrees |= given != 0 && fabs(slope[k].at_scale[scale] - given) <= AGREEMENT * size;
        worst = agrees ? worst : fmax(worst, gap / size);
    }
    return worst;
}

/* The factor c for which component `given` of the plugin's gradient is c times the derivative of U
 * along `axis` at every point. NaN if there is none, and 1 if both are always zero. */
static double factor_between(const struct field_sample *sample, size_t given, size_t axis)
{
    double gg = 0;
    double gd = 0;
    double dd = 0;
    for (size_t i = 0; i < sample->count; i++) {
        const struct slope *slope = &sample->site[i].of_U[axis];
        const double g = -component(sample->reading[i].E, given);
        const double d = fabs(slope->best) > 10 * slope->uncertainty ? slope->best : 0;
        if (isfinite(g + slope->best)) {
            gg += g * g;
            gd += g * d;
            dd += d * d;
        }
    }
    if (dd == 0)
        return gg == 0 ? 1 : (double)NAN;
    return gg - gd / dd * gd <= 1e-6 * gg ? gd / dd : (double)NAN;
}

static bool near(double a, double b)
{
    return fabs(a - b) <= 1e-3 * fabs(b);
}

static void explain_component(const struct field_sample *sample, size_t k, struct error *cause)
{
    const double factor = factor_between(sample, k, k);
    for (size_t other = (k + 1) % 3; other != k; other = (other + 1) % 3) {
        if (factor != 0 && near(factor_between(sample, k, other), 1)) {
            error_append(cause, "its %c component is dU/d%c, so components are swapped", axes[k],
                         axes[other]);
            return;
        }
    }
    if (factor == 0)
        error_append(cause, "its %c component is zero, so it is missing or swapped", axes[k]);
    else if (near(factor, -1))
        error_append(cause, "the sign of its %c component is flipped", axes[k]);
    else if (isfinite(factor))
        error_append(cause, "its %c component lacks a factor of %.4g", axes[k], 1 / factor);
    else
        error_append(cause, "a term of its %c component is wrong or missing", axes[k]);
}

static void explain(const struct field_sample *sample, struct error *cause)
{
    double common = (double)NAN;
    bool uniform = true;
    for (size_t k = 0; k < 3; k++) {
        const double factor = factor_between(sample, k, k);
        bool present = false;
        for (size_t i = 0; i < sample->count; i++)
            present |= fabs(component(sample->reading[i].E, k)) > 0 || factor != 1;
        uniform &= !present || (isnan(common) ? isfinite(factor) : near(factor, common));
        common = present && isnan(common) ? factor : common;
    }
    if (uniform && near(common, -1)) {
        error_append(cause, "its sign is flipped: give grad U, not the force -grad U");
    } else if (uniform && common != 0 && !near(common, 1)) {
        error_append(cause, "it lacks a factor of %.4g", 1 / common);
    } else {
        for (size_t k = 0; k < 3; k++) {
            if (!near(factor_between(sample, k, k), 1)) {
                error_append(cause, "%s", *cause->message ? ", and " : "");
                explain_component(sample, k, cause);
            }
        }
    }
    if (!*cause->message)
        error_append(cause, "a small term is wrong or missing");
}

void sample_check_gradient(const struct field_sample *sample, struct checker *checker)
{
    size_t usable = 0;
    size_t wrong = 0;
    size_t worst = 0;
    for (size_t i = 0; i < sample->count; i++) {
        usable += isfinite(sample->site[i].of_U[0].best) ? 1 : 0;
        wrong += mismatch(sample, i) > 0;
        worst = mismatch(sample, i) > mismatch(sample, worst) ? i : worst;
    }
    if (wrong < 2) { /* one point may lie on a kink */
        checker_pass(checker, sample->instance, "grad U matches U at %zu points", usable - wrong);
        return;
    }
    struct error cause = {0};
    explain(sample, &cause);
    const struct reading *at = &sample->reading[worst];
    const struct slope *slope = sample->site[worst].of_U;
    checker_fail(
        checker, sample->instance,
        "the gradient does not match the potential, so orbits will be wrong. At (%.6g, "
        "%.6g, %.6g) it gives grad U = (%.6g, %.6g, %.6g), but differences of U give (%.6g, "
        "%.6g, %.6g), which is %.3g%% off. Likely cause: %s",
        XYZ(at->x), 0 - at->E.x, 0 - at->E.y, 0 - at->E.z, slope[0].best, slope[1].best,
        slope[2].best, 100 * mismatch(sample, worst), cause.message);
}
