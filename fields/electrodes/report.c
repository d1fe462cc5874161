/* The error and the charges follow from the solutions for 1 V, weighted by the run's voltages. */
#include "report.h"

#include <larmor/span.h>

#define COULOMB_CONSTANT 8.9875517862e9 /* 1/4 pi eps0, of CODATA 2022 */

double report_range(const struct geometry *geometry, const double *voltage)
{
    double low = geometry->neutral ? *voltage : 0;
    double high = low;
    for (size_t k = 0; k < geometry->parts; k++) {
        low = fmin(low, voltage[k]);
        high = fmax(high, voltage[k]);
    }
    return high - low;
}

struct worst {
    double error, range;
    size_t test;
};

static void try_voltages(const struct geometry *geometry, const struct solution *solution,
                         const double *voltage, struct worst *worst)
{
    const double range = report_range(geometry, voltage);
    for (size_t test = 0; isfinite(range) && test < solution->tests; test++) {
        const double *miss = solution->miss + test * solution->conductors;
        double sum = 0;
        for (size_t k = 0, next = 0; k < geometry->parts; k++)
            if (geometry->conductor[k] == next)
                sum += voltage[k] * miss[next++];
        /* The margin picks the first of the tests that a symmetry makes equal. */
        if (fabs(sum) > 1.001 * worst->error)
            *worst = (struct worst){fabs(sum), worst->range, test};
    }
    worst->range = isfinite(range) ? fmax(worst->range, range) : worst->range;
}

static double start_of(const larmor_setup *setup, double *span)
{
    double first = 0;
    double last = 0;
    const bool known = larmor_span_of(setup)->times(setup, &first, &last);
    *span = known ? last - first : 0;
    return known ? first : 0;
}

bool report_error(const struct geometry *geometry, const struct voltages *voltages,
                  const struct solution *solution, double further, double *error, double *voltage)
{
    static const char *const symmetries[] = {[SYMMETRY_ROUND] = "are round about z",
                                             [SYMMETRY_PLANAR] = "are the same along z",
                                             [SYMMETRY_NONE] = "are in three dimensions"};
    const larmor_setup *setup = geometry->setup;
    const double unit_error = solution_worst(solution, 0, solution->tests) + further;
    double span = 0;
    const double start = start_of(setup, &span);
    struct worst worst = {0, 0, 0};
    double worst_time = start;
    double *times = setup->borrow(setup, 2 * voltages->drives * sizeof *times);
    if (!times || !voltages_find_extremes(setup, voltages, start, span, times))
        return false;
    for (size_t n = 0; n < 2 * voltages->drives; n++) {
        const double t = times[n];
        const double before = worst.error;
        if (!voltages_at(setup, voltages, t, voltage))
            return false;
        try_voltages(geometry, solution, voltage, &worst);
        worst_time = worst.error > before ? t : worst_time;
    }
    if (!(unit_error < SOLUTION_HOPELESS))
        return setup->refuse(setup, "parts",
                             "the charges of these parts cannot be found; look for surfaces that "
                             "nearly coincide, and unite the bodies of a mesh that overlap");
    const larmor_vec3 x =
        geometry_unscale(geometry, larmor_vec_of(solution->place + 3 * worst.test));
    *error = worst.range > 0 ? worst.error + further * worst.range : 0;
    setup->note(setup,
                "the electrodes %s, with %zu unknowns; U is off by %s %.1e of the voltages' range, "
                "at (%.4g, %.4g, %.4g)",
                symmetries[geometry->symmetry], solution->charges,
                geometry->symmetry == SYMMETRY_NONE ? "about" : "at most",
                worst.range > 0 ? *error / worst.range : unit_error, x.x, x.y, x.z);
    if (unit_error > geometry->accuracy && *error > geometry->accuracy * worst.range)
        setup->warn(setup,
                    "U is off by %.1e of the voltages' range at (%.4g, %.4g, %.4g), and not by %g; "
                    "%s, or give a larger \"accuracy\" [coarse-electrodes]",
                    *error / worst.range, x.x, x.y, x.z, geometry->accuracy,
                    2 * solution->charges > geometry->most_unknowns
                        ? "raise \"max_unknowns\""
                        : "blunt a tip or widen a gap there, or make the rest smaller");
    if (geometry->symmetry == SYMMETRY_PLANAR && geometry->conductors == 1 && *voltage != 0)
        setup->warn(setup,
                    "one conductor with no ends gives no field, since there is no ground far "
                    "away from it; add a grounded case, as in \"outside: {cylinder: ...}\" "
                    "[empty-field]");
    return voltages_at(setup, voltages, worst_time, voltage);
}

/* Parts with the same name and voltage are reported as one electrode. */
static bool are_one(const struct geometry *geometry, size_t a, size_t b)
{
    return geometry->voltage[a] == geometry->voltage[b] &&
           strcmp(geometry->part[a]->name, geometry->part[b]->name) == 0;
}

bool report_charges(const struct geometry *geometry, const struct voltages *voltages,
                    const struct solution *solution)
{
    const larmor_setup *setup = geometry->setup;
    const bool planar = geometry->symmetry == SYMMETRY_PLANAR;
    const double unit = (planar ? 0.5 : geometry->size) / (setup->si ? COULOMB_CONSTANT : 1);
    const size_t each = solution->charges / solution->elements;
    double *voltage = setup->borrow(setup, geometry->parts * sizeof *voltage);
    double *charge = setup->borrow(setup, (solution->charges + 1) * sizeof *charge);
    double span = 0;
    if (!voltage || !charge || !voltages_at(setup, voltages, start_of(setup, &span), voltage))
        return false;
    solution_combine(geometry, solution, voltage, charge);
    for (size_t k = 0; k < geometry->parts; k++) {
        double sum = 0;
        size_t first = 0;
        while (!are_one(geometry, first, k))
            first++;
        for (size_t j = 0; first == k && j < solution->charges; j++)
            if (are_one(geometry, (size_t)solution->element[j / each * solution->element_size], k))
                sum += charge[j];
        if (first == k)
            setup->note(setup, "the electrode \"%s\", at %.6g%s, has the charge %.9g%s",
                        geometry->part[k]->name, voltage[k], setup->si ? " V" : "", unit * sum,
                        !setup->si ? ""
                        : planar   ? " C/m"
                                   : " C");
    }
    return true;
}
