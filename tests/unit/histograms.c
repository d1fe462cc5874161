/* Histograms, against exact distributions and a Fokker-Planck solution. */
#include "support/reference.h"

#define OSCILLATOR                                                                                 \
    "field: {name: formula, U: x^2/2}\nmethod: extrapolation\n"                                    \
    "particles: {position: [2, 0, 0], velocity: [0, 0, 0]}\n"                                      \
    "output: {histograms: {file: h.csv, over: time, axes: {x: {from: -2, to: 2, bins: 20}}}}\n"
#define TEN_PERIODS "62.83185307179586"
#define FREE "field: {name: uniform, B: [0, 0, 0]}\nignore: empty-field\nmethod: boris\n"

static double total_of(const struct sheet *sheet)
{
    double sum = 0;
    for (size_t row = 0; row < sheet->rows; row++)
        sum += cell(sheet, row, "value");
    return sum;
}

/* The integral of 1/(pi sqrt(a^2 - x^2)) over a bin of the oscillator. */
static double share_of_bin(double middle)
{
    return (asin(fmin((middle + 0.1) / 2, 1)) - asin(fmax((middle - 0.1) / 2, -1))) / M_PI;
}

/* The second step keeps pace with the orbit, so its ends see only three places. */
static const char *const clocks[][2] = {
    {"time={end: " TEN_PERIODS ", step: 0.01}", "method=boris"},
    {"time={end: " TEN_PERIODS ", step: 1.5707963267948966}", "method.order=12"},
    {"time={end: " TEN_PERIODS ", tolerance: 1e-9, max_step: 9}", "method.order=12"},
    {"time={end: " TEN_PERIODS ", tolerance: 1e-9}", "method={name: composition, base: esav}"},
    {"time={end: -" TEN_PERIODS ", step: 0.037}", "method=rk4"},
    {"time={end: -" TEN_PERIODS ", tolerance: 1e-9}", "method.order=8"}};

START_TEST(an_oscillator_spends_its_time_as_it_should)
{
    trace(OSCILLATOR, clocks[_i][0], clocks[_i][1]);
    const struct sheet sheet = read_sheet("h.csv");
    double worst = 0;
    ck_assert_str_eq(sheet.header, "x,value,error");
    for (size_t row = 0; row < 20; row++)
        worst = worse(worst, fabs(cell(&sheet, row, "value") / (20 * M_PI) /
                                      share_of_bin(cell(&sheet, row, "x")) -
                                  1));
    fprintf(stderr, "the oscillator's worst bin is off by %.1e\n", worst);
    ck_assert_double_le(worst, 0.005);
    ck_assert(isnan(cell(&sheet, 0, "error")));
}
END_TEST

/* With one sample in 32 steps, whose lengths differ. */
START_TEST(sparse_samples_have_no_bias)
{
    trace(OSCILLATOR, clocks[_i][0], clocks[_i][1], "particles.count=2000",
          "output.samples_per_step=0.03125");
    const struct sheet sheet = read_sheet("h.csv");
    double squares = 0;
    for (size_t row = 0; row < 20; row++)
        squares += pow(
            (cell(&sheet, row, "value") - 2000 * 20 * M_PI * share_of_bin(cell(&sheet, row, "x"))) /
                cell(&sheet, row, "error"),
            2);
    ck_assert_double_le(squares / 20, 2.7); /* its mean is 1.15 */
    ck_assert_double_ge(squares / 20, 0.3);
}
END_TEST

static const char *const flights[] = {"step: 0.37", "tolerance: 1e-8",
                                      "tolerance: 1e-8, max_step: 50"};

START_TEST(no_time_is_lost_at_a_late_start_or_a_stop)
{
    trace(text(FREE
               "time: {end: 30, %s}\nstop: {above: {x: 9}}\n"
               "particles: {count: 3000, weight: 3, position: [0, 0, 0], start_time: {uniform: "
               "{min: 0, max: 20}},"
               " velocity: {uniform: {min: [0.1, 0, 0], max: [9, 0, 0]}}}\n"
               "output:\n  checkpoint: {file: c, every: 7}\n  statistics: {file: s.csv, by: [], "
               "sum: [flight_time, x]}\n"
               "  histograms: [{file: h.csv, over: time, axes: {x: {from: 0, to: 9, bins: 7}}},"
               " {file: v.csv, over: time, sum: vx, axes: {start_vx: {from: 0.1, to: 9, bins: 3, "
               "log: true}}}]",
               flights[_i]));
    const struct sheet sums = read_sheet("s.csv"), times = read_sheet("h.csv"),
                       ways = read_sheet("v.csv");
    assert_relative(total_of(&times), cell(&sums, 0, "sum_flight_time"), 1e-12);
    assert_relative(total_of(&ways), cell(&sums, 0, "sum_x"), 1e-12);
}
END_TEST

/* The diffusion in speed of an alpha, on electrons and deuterons of 1e20/m^3 at 10 keV. */
static double diffusion_of(double v, double mass, double T)
{
    const double masses[] = {ELECTRON, 3.3435837768e-27}, epsilon = 8.8541878188e-12;
    double D = 0;
    for (size_t b = 0; b < 2; b++) {
        const double x = v / sqrt(2 * T / masses[b]);
        D += 1e20 * 4 * pow(CHARGE, 4) * 17 / (4 * M_PI * pow(epsilon * mass, 2) * v) *
             (erf(x) - 2 * x * exp(-x * x) / sqrt(M_PI)) / (2 * x * x);
    }
    return D;
}

/* In the steady state, the flux D (dn/dE + n/T) v^3 m is the source's rate below the birth energy, and
 * 0 above it. Here n is the number for each unit of speed, over v^2, and it is 0 at the sink. */
static void solve_fokker_planck(double rate, double *bins, size_t count)
{
    const double keV = 1e3 * CHARGE, T = 10 * keV, mass = ALPHA, dE = 0.1 * keV;
    double n = 0;
    for (int k = 0; k < 39000; k++) {
        const double E = 100 * keV + (k + 0.5) * dE, v = sqrt(2 * E / mass), before = n;
        const double level =
            E < 3500 * keV ? rate * T / (mass * v * v * v * diffusion_of(v, mass, T)) : 0;
        n = level + (n - level) * exp(-dE / T);
        const double place = (E / keV - 200) / 200;
        if (place >= 0 && place < (double)count)
            bins[(size_t)place] += (before + n) / 2 * v * dE / mass;
    }
}

START_TEST(a_steady_source_slows_down_as_the_fokker_planck_equation_says)
{
    const char *yaml = "units: si\nfield: {name: uniform, B: [0, 0, 5]}\nmethod: guiding-center\n"
                       "interactions: {name: coulomb, ions: {deuteron: 1}, ne: 1e20, Te: 10 keV, "
                       "Ti: 10 keV, logarithm: 17}\n"
                       "particles: {species: alpha, total: 1e18 1/s, position: [0, 0, 0], "
                       "velocity: {energy: 3.5 MeV, pitch: 1}}\n"
                       "stop: {below: {kinetic_energy: 100 keV}}\ntime: {end: 0.7, step: 0.5 ms}\n"
                       "output: {histograms: {file: h.csv, over: time, axes: {kinetic_energy: "
                       "{from: 200 keV, to: 3.4 MeV, bins: 16}}}}";
    ck_assert_str_eq(
        trace(yaml, "particles.count=8000", "output.samples_per_step=1",
              _i ? "time={end: 0.7, tolerance: 1e-6, max_step: 1 ms}" : "time.step=0.5 ms")
            .messages,
        "");
    const struct sheet sheet = read_sheet("h.csv");
    double expected[16] = {0}, squares = 0, worst = 0;
    solve_fokker_planck(1e18, expected, 16);
    for (size_t row = 0; row < 16; row++) {
        squares +=
            pow((cell(&sheet, row, "value") - expected[row]) / cell(&sheet, row, "error"), 2);
        worst = worse(worst, fabs(cell(&sheet, row, "value") / expected[row] - 1));
    }
    fprintf(stderr, "slowing down: worst bin off by %.2g, mean square %.2f errors\n", worst,
            squares / 16);
    ck_assert_double_le(worst, 0.015);
    ck_assert_double_le(squares / 16, 3);
    assert_tells(trace(yaml, "time.end=0.1", "particles.count=8"), "not-steady", "100%");
}
END_TEST

/* Each starts evenly within 0 < x < 1, and flies for a time of 1 at a speed of 1. With 15 degrees of
 * freedom, the shares are those of Student's t. The limits are 3 standard errors for one bin. */
START_TEST(the_errors_cover_the_truth_as_often_as_they_should)
{
    static const double shares[2][4] = {{0.125, 0.375, 0.375, 0.125}, {0.25, 0.25, 0.25, 0.25}};
    const char *group =
        "count: 203, velocity: [1, 0, 0], position: {uniform: {min: [0, 0, 0], max: [1, 0, 0]}}";
    double once[2] = {0}, twice[2] = {0};
    for (int seed = 0; seed < 200; seed++) {
        trace(text(
            FREE
            "time: {end: 1, step: 0.01}\nparticles: [{%s, seed: %d, total: 1}, {%s, seed: %d, "
            "total: 4}]\n"
            "output: {histograms: [{file: 0.csv, over: time, axes: {x: {from: 0, to: 2, bins: 4}}},"
            " {file: 1.csv, over: ends, axes: {x: {from: 1, to: 2, bins: 4}}}]}",
            group, seed, group, 1000 + seed));
        for (int k = 0; k < 8; k++) {
            const struct sheet sheet = read_sheet(text("%d.csv", k / 4));
            const double off = fabs(cell(&sheet, k % 4, "value") - 5 * shares[k / 4][k % 4]) /
                               cell(&sheet, k % 4, "error");
            once[k / 4] += (off < 1) / 800.0;
            twice[k / 4] += (off < 2) / 800.0;
        }
    }
    for (size_t k = 0; k < 2; k++) {
        fprintf(stderr, "over %s: %.3f within one error, %.3f within two\n", k ? "ends" : "time",
                once[k], twice[k]);
        assert_near(once[k], 0.667, 0.1);
        assert_near(twice[k], 0.936, 0.052);
    }
}
END_TEST

#define LATTICE                                                                                    \
    FREE "time: {end: 1, step: 1}\nstop: {name: film, above: {z: 0.7}}\n"                          \
         "particles: {position: [{from: 0, to: 4, count: 5}, {values: [-1, 20]}, 0], velocity: "   \
         "[0, 0, {values: [1, 0]}]}\n"

static const char *ends_by(const char *keys)
{
    const struct outcome run =
        trace(text(LATTICE "output: {histograms: {file: h.csv, over: ends, %s}}", keys));
    const struct sheet sheet = read_sheet("h.csv");
    const char *values = run.messages;
    for (size_t row = 0; row < sheet.rows; row++)
        values = text("%s%g ", values, cell(&sheet, row, "value"));
    return values;
}

START_TEST(each_end_is_in_its_bin)
{
    ck_assert_str_eq(
        ends_by("only: film, axes: {x: {from: 0, to: 4, bins: 2}, y: {from: -2, to: 0, bins: 2}}"),
        "0 2 0 3 ");
    ck_assert_str_eq(ends_by("axes: {y: {from: 1, to: 1000, bins: 3, log: true}}"), "0 10 0 ");
    assert_contains(read_file("h.csv"), "\n31.622776601683");
    ck_assert_str_eq(ends_by("axes: {z: {from: 0, to: 0.7, bins: 2}}"), "10 10 ");
    ck_assert_str_eq(ends_by("only: done, axes: {phi: {from: 10 deg, to: 370 deg, bins: 2}}"),
                     "5 5 ");
    ck_assert_str_eq(ends_by("only: stopped, sum: y, axes: {x: {from: 0, to: 1.5, bins: 1}}"),
                     "38 ");
    ck_assert(
        has_warning(ends_by("axes: {x: {from: 0, to: 1, bins: 1}, y: {from: 30, to: 40, bins: 1}}"),
                    "empty-histogram", "\"y\""));
    ck_assert(has_warning(ends_by("sum: pitch, axes: {x: {from: 0, to: 1, bins: 1}}"),
                          "undefined-quantity", "\"pitch\""));
}
END_TEST

static const char *const combs[][2] = {
    {"velocity: {energy: {from: 1 keV, to: 10 keV, count: 10}, direction: isotropic}, position: "
     "[0, 0, 0]",
     "kinetic_energy: {from: 1 keV, to: 11 keV, bins: 10}"},
    {"velocity: [0, 0, 0], position: [{from: 0, to: 9 mm, count: 10}, 0, 0]",
     "x: {from: 0, to: 10 mm, bins: 10}"},
    {"velocity: [0, 0, 0], position: [{from: 1 mm, to: 1e6 m, count: 10, log: true}, 0, 0]",
     "x: {from: 1 mm, to: 1e7 m, bins: 10, log: true}"},
    {"velocity: [0, 0, 0], position: {r: 1, z: 0, phi: {from: 0, to: 324 deg, count: 10, name: "
     "angle}}",
     "start_phi: {from: 0, to: 360 deg, bins: 10}"}};

START_TEST(a_value_on_an_edge_is_in_the_bin_above)
{
    trace(text(
        FREE
        "units: si\ntime: {end: 1 ns, step: 1 ns}\nparticles: {species: proton, count: 10, %s}\n"
        "output: {histograms: {file: h.csv, over: ends, axes: {%s}}}",
        combs[_i][0], combs[_i][1]));
    const struct sheet sheet = read_sheet("h.csv");
    for (size_t row = 0; row < 10; row++)
        ck_assert_double_eq(cell(&sheet, row, "value"), 10);
}
END_TEST

/* The slow group is a two-hundredth of the source. Its weight times its time is 10 us, of 29.9 us
 * for both groups. */
START_TEST(a_few_long_lives_are_no_steady_state)
{
    const char *yaml =
        FREE "units: si\ntime: {end: 10 us, step: 1 us}\nstop: {above: {x: 1}}\nparticles:\n"
             "  - {species: proton, total: 199 1/s, position: [0, 0, 0], velocity: [1e7, 0, 0]}\n"
             "  - {species: proton, total: 1 1/s, position: [0, 0, 0], velocity: [1e3, 0, 0]}\n"
             "output: {histograms: {file: h.csv, over: time, axes: {kinetic_energy: {from: 0, to: "
             "2000, bins: 1}}}}";
    const struct outcome run = trace(yaml);
    assert_tells(run, "not-steady", "33.4%");
    assert_warns(run, "missing-unit");
    ck_assert(!has_warning(trace(yaml, "time.end=2 ms").messages, "not-steady", ""));
}
END_TEST

#define X "x: {from: 0, to: 1, bins: 4}"
static const char *const mistakes[][2] = {
    {"over: ends, axes: {x: {from: 0, to: 1, bins: 5000}, y: {from: 0, to: 1, bins: 5000}}",
     "2.5e+07 bins"},
    {"over: ends, axes: {a: 1, b: 1, c: 1, d: 1, e: 1, f: 1, g: 1}", "7 axes"},
    {"over: ends, axes: {xx: {from: 0, to: 1, bins: 4}}", "cannot be \"xx\""},
    {"over: ends, axes: {x: {from: 1, to: 1, bins: 4}}", "above \"from\""},
    {"over: ends, axes: {x: {from: 0, to: 1, bins: 4, log: true}}", "positive"},
    {"over: ends, axes: {x: {from: 1, to: 1.0000000000001, bins: 400}}", "cannot hold"},
    {"over: ends, axes: {phi: {from: 0, to: 360, bins: 4}}", "deg or rad"},
    {"over: ends, axes: {stop: {from: 0, to: 1, bins: 4}}", "a number"},
    {"over: time, only: film, axes: {" X "}", "how a particle will end"},
    {"axes: {" X "}", "lacks \"over\""}};

START_TEST(a_bad_histogram_is_refused)
{
    assert_refused(
        attempt(text(LATTICE "output: {histograms: {file: h.csv, %s}}", mistakes[_i][0])),
        mistakes[_i][1]);
}
END_TEST

SUITE(histograms)
{
    ADD_EACH(an_oscillator_spends_its_time_as_it_should, clocks);
    tcase_add_loop_test(tests, sparse_samples_have_no_bias, 1, 5);
    ADD_EACH(no_time_is_lost_at_a_late_start_or_a_stop, flights);
    tcase_add_loop_test(tests, a_steady_source_slows_down_as_the_fokker_planck_equation_says, 0, 2);
    ADD(the_errors_cover_the_truth_as_often_as_they_should);
    ADD_EACH(a_value_on_an_edge_is_in_the_bin_above, combs);
    ADD(a_few_long_lives_are_no_steady_state);
    ADD(each_end_is_in_its_bin);
    ADD_EACH(a_bad_histogram_is_refused, mistakes);
}
