/* Speeds, power laws, Maxwellians and kappa distributions. */
#include "support/draws.h"

#define STILL "field: {name: uniform, B: [3, 0, 4]}\nmethod: boris\ntime: {end: 0, step: 1}\n"
#define FAST "relativistic: true\n"
#define SI "units: si\n"
#define C 299792458.0
#define EV 1.602176634e-19
#define PROTON_MASS 1.67262192595e-27

enum {
    COUNT = 60000
};

static const larmor_vec3 b = {0.6, 0, 0.8};

/* `head` has the scenario's other keys, and `group` the group's. */
static struct outcome attempt_group(const char *head, int count, const char *group)
{
    return attempt(
        text(STILL "%sparticles: {count: %d, position: [0, 0, 0], %s}", head, count, group));
}

static struct sheet draw_sheet(const char *head, const char *group)
{
    succeeded(attempt_group(
        text("%soutput: {final: a.csv, columns: [momentum, kinetic_energy, speed, gamma]}\n", head),
        COUNT, group));
    return read_sheet("a.csv");
}

static larmor_vec3 momentum_of(const struct sheet *sheet, size_t row)
{
    return larmor_vec(cell(sheet, row, "px"), cell(sheet, row, "py"), cell(sheet, row, "pz"));
}

START_TEST(a_speed_is_the_size_of_the_velocity)
{
    const struct outcome run = trace(text(
        SI STILL
        "%sparticles:\n"
        "- {species: proton, position: &o [0, 0, 0], velocity: {speed: 0.6 c, direction: -y}}\n"
        "- {species: electron, position: *o, velocity: {speed: 5 km/s, pitch: 0.28}}\n"
        "output: {final: a.csv, columns: kinetic_energy}",
        _i ? FAST : ""));
    const struct sheet sheet = read_sheet("a.csv");
    assert_relative(run.particles[0].velocity[1], -0.6 * C, 1e-15);
    assert_relative(cell(&sheet, 0, "kinetic_energy"), (_i ? 0.25 : 0.18) * PROTON_MASS * C * C,
                    1e-14);
    assert_relative(larmor_norm(vec(run.particles[1].velocity)), 5000, 1e-14);
    assert_relative(larmor_dot(vec(run.particles[1].velocity), b), 1400, 1e-14);
}
END_TEST

static const struct {
    const char *head, *species, *size, *column;
    double index, least, most;
} laws[] = {
    {FAST, "", "energy", "kinetic_energy", -2.7, 1, 1e4},
    {FAST, "", "momentum", "pz", -1, 1e-3, 1e3},
    {FAST, "", "momentum", "pz", -1 + 1e-14, 1, 100},
    {FAST, "", "momentum", "pz", -300, 1e-3, 1e9},
    {FAST, "", "speed", "speed", 2, 0.1, 0.9},
    {"", "", "energy", "kinetic_energy", -0.5, 0, 4},
    {SI FAST, "species: alpha, ", "rigidity", "pz", -2, 1e9, 1e11},
};

START_TEST(a_power_law_is_in_the_size_that_it_stands_for)
{
    const double power = laws[_i].index + 1, least = laws[_i].least, most = laws[_i].most;
    const struct sheet sheet = draw_sheet(
        laws[_i].head,
        text("%svelocity: {%s: {power_law: {index: %.17g, min: %g, max: %g}}, direction: z}",
             laws[_i].species, laws[_i].size, laws[_i].index, least, most));
    const struct draws draws = draws_of(&sheet, laws[_i].column);
    for (size_t i = 0; i < COUNT; i++) {
        const double x = draws.value[i] * (*laws[_i].species ? C / (2 * EV) : 1);
        draws.value[i] = fabs(power) < 1e-9 ? log(x / least) / log(most / least)
                         : least > 0 ? (pow(x / least, power) - 1) / (pow(most / least, power) - 1)
                                     : pow(x / most, power);
    }
    assert_even(draws);
}
END_TEST

/* Each has kT/m = 4 along b and 0.25 across it. */
static const struct {
    const char *head, *group;
    larmor_vec3 axis, drift;
} gaussians[] = {
#define TWO "temperature_parallel: 4, temperature_perpendicular: 0.25"
    {"", "velocity: {maxwellian: {" TWO "}}", {0.6, 0, 0.8}, {0, 0, 0}},
    {"", "velocity: {maxwellian: {" TWO ", drift: -5}}", {0.6, 0, 0.8}, {-3, 0, -4}},
    {"",
     "velocity: {maxwellian: {" TWO ", drift: 5, axis: [-8, 0, 6]}}",
     {-0.8, 0, 0.6},
     {-4, 0, 3}},
    {"", "velocity: {maxwellian: {" TWO ", drift: [1, 2, 3]}}", {0.6, 0, 0.8}, {1, 2, 3}},
    {"", "at: center, velocity: {maxwellian: {" TWO ", drift: 5}}", {0.6, 0, 0.8}, {3, 0, 4}},
    {SI,
     "species: {charge: 1 e, mass: 1.380649e-23}, velocity: {maxwellian: {temperature_parallel: 4 "
     "K, temperature_perpendicular: 3.4516225e-24 J, drift: 0.005 km/s}}",
     {0.6, 0, 0.8},
     {3, 0, 4}},
};

START_TEST(two_temperatures_and_a_drift_are_three_gaussians)
{
    const struct outcome run =
        succeeded(attempt_group(gaussians[_i].head, COUNT, gaussians[_i].group));
    const larmor_vec3 y = {0, 1, 0};
    const larmor_vec3 axes[] = {gaussians[_i].axis, y, larmor_cross(y, gaussians[_i].axis)};
    const struct draws shares = draws_new(COUNT), squares = draws_new(COUNT);
    for (size_t k = 0; k < 3; k++) {
        for (size_t i = 0; i < COUNT; i++) {
            const larmor_vec3 w =
                larmor_subtract(vec(run.particles[i].velocity), gaussians[_i].drift);
            const double x = larmor_dot(w, axes[k]) / (k ? 0.5 : 2);
            shares.value[i] = normal_share(x);
            squares.value[i] = x * x;
        }
        assert_even(shares);
        assert_average(squares, 1, 1);
    }
}
END_TEST

/* B = (-y, x, 0) goes round the ring, so the hot direction does. */
START_TEST(the_axis_is_each_particles_own_B)
{
    const struct outcome run =
        trace(text("field: {name: formula, B: [-y, x, 0]}\nmethod: boris\ntime: {end: 0, step: 1}\n"
                   "particles: {count: %d, position: {ring: {radius: 1}}, velocity: {maxwellian: "
                   "{temperature_parallel: 4, temperature_perpendicular: 0, drift: 1}}}",
                   COUNT));
    const struct draws draws = draws_new(COUNT);
    double worst = 0;
    for (size_t i = 0; i < COUNT; i++) {
        const double *x = run.particles[i].position;
        const larmor_vec3 round = {-x[1], x[0], 0}, v = vec(run.particles[i].velocity);
        draws.value[i] = normal_share((larmor_dot(v, round) - 1) / 2);
        worst = worse(worst, larmor_norm(larmor_cross(v, round)));
    }
    ck_assert_double_le(worst, 1e-14);
    assert_even(draws);
}
END_TEST

START_TEST(guiding_centres_have_the_two_temperatures)
{
    trace(text(STILL "particles: {count: %d, at: center, position: [1, 0, 0], velocity: {kappa: "
                     "{kappa: 7, " TWO ", drift: 3}}}\ndefine: {hot: (v_parallel - 3)^2, cold: 5 * "
                     "magnetic_moment}\noutput: {final: a.csv, columns: [v_parallel, hot, cold]}",
               COUNT),
          "method=guiding-center");
    const struct sheet sheet = read_sheet("a.csv");
    assert_average(draws_of(&sheet, "v_parallel"), 3, 1);
    assert_average(draws_of(&sheet, "hot"), 4, 4);
    assert_average(draws_of(&sheet, "cold"), 0.25, 0.25);
}
END_TEST

/* Bessel's K_n(z), from its integral. */
static double bessel_k(int n, double z)
{
    double sum = exp(-z) / 2;
    for (int k = 1; k < 2000; k++)
        sum += exp(-z * cosh(k / 100.0)) * cosh(n * k / 100.0);
    return sum / 100;
}

static const double hot_pairs[][2] = {{0.3, 2}, {3, 0.2}, {1, 1}};

/* The pressures over the density, <p v>, in the rest frame. */
START_TEST(a_relativistic_maxwellian_has_its_pressures)
{
    const double along = hot_pairs[_i][0], across = hot_pairs[_i][1];
    const struct sheet sheet = draw_sheet(
        FAST,
        text("velocity: {maxwellian: {temperature_parallel: %g, temperature_perpendicular: %g}}",
             along, across));
    const struct draws parallel = draws_new(COUNT), perpendicular = draws_new(COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        const larmor_vec3 u = momentum_of(&sheet, i);
        parallel.value[i] = pow(larmor_dot(u, b), 2) / cell(&sheet, i, "gamma");
        perpendicular.value[i] = u.y * u.y / cell(&sheet, i, "gamma");
    }
    const double pressure =
        along / (1 + (across - along) * bessel_k(1, 1 / along) / bessel_k(2, 1 / along));
    assert_average(parallel, pressure, pressure);
    assert_average(perpendicular, across, across);
}
END_TEST

/* From the particle current and the stress tensor of a fluid with the enthalpy h. A boost of each
 * particle alone gives too little of all three. */
START_TEST(a_drifting_maxwell_juettner_is_a_moving_fluid)
{
    const double theta = 0.5, gamma = 1.25, h = bessel_k(3, 1 / theta) / bessel_k(2, 1 / theta);
    const struct sheet sheet =
        draw_sheet(FAST, "velocity: {maxwellian: {temperature: 0.5, drift: [0, -0.6, 0]}}");
    assert_average(draws_of(&sheet, "vy"), -0.6, 0.1);
    assert_average(draws_of(&sheet, "py"), -0.6 * gamma * h, 0.5);
    assert_average(draws_of(&sheet, "gamma"), gamma * h - theta / gamma, 0.5);
}
END_TEST

/* The mean velocity is the drift, whatever the distribution and the axis. */
START_TEST(a_drift_aslant_of_the_axis_is_the_mean_velocity)
{
    const struct sheet sheet =
        draw_sheet(FAST, "velocity: {kappa: {kappa: 4, " TWO ", drift: [0.7, 0.3, 0]}}");
    assert_average(draws_of(&sheet, "vx"), 0.7, 0.2);
    assert_average(draws_of(&sheet, "vy"), 0.3, 0.2);
    assert_average(draws_of(&sheet, "vz"), 0, 0.2);
}
END_TEST

static const struct {
    bool relativistic;
    double kappa, temperature, cutoff;
} kappas[] = {{false, 1.6, 2, 0},   {false, 4, 2, 0},     {false, 3, 2, 5}, {true, 3.5, 0.7, 0},
              {true, 2.1, 0.3, 50}, {true, 2.6, 0.02, 0}, {true, 1e6, 3, 0}};

/* Against the midpoint rule for the definition, in the logarithm of the energy. */
START_TEST(a_kappa_has_its_distribution_of_energy)
{
    enum {
        CELLS = 20000
    };
    const double kappa = kappas[_i].kappa, kT = kappas[_i].temperature, cutoff = kappas[_i].cutoff;
    const double slow = kappas[_i].relativistic ? 1 : 0;
    const double first = -20, width = ((cutoff > 0 ? log(cutoff) : 40) - first) / CELLS;
    double *below = keep(calloc(CELLS + 2, sizeof *below));
    for (int k = 0; k < CELLS; k++) {
        const double E = exp(first + (k + 0.5) * width);
        below[k + 1] = below[k] + E * (1 + slow * E) * sqrt(E * (2 + slow * E)) *
                                      pow(1 + E / ((kappa - 1.5) * kT), -kappa - 1);
    }
    const struct sheet sheet =
        draw_sheet(kappas[_i].relativistic ? FAST : "",
                   text("velocity: {kappa: {kappa: %g, temperature: %g, cutoff: %s}}", kappa, kT,
                        cutoff > 0 ? text("%g", cutoff) : ""));
    const struct draws shares = draws_of(&sheet, "kinetic_energy"), cosines = draws_new(COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        const double at = fmin(fmax((log(shares.value[i]) - first) / width, 0), CELLS);
        const size_t k = (size_t)at;
        const larmor_vec3 u = momentum_of(&sheet, i);
        shares.value[i] = (below[k] + (at - (double)k) * (below[k + 1] - below[k])) / below[CELLS];
        cosines.value[i] = (1 + u.z / larmor_norm(u)) / 2;
    }
    assert_even(shares);
    assert_even(cosines);
}
END_TEST

/* Each component is Student's t with 2 kappa - 1 degrees of freedom. */
START_TEST(a_kappa_has_the_mean_energy_of_its_temperature)
{
    const struct sheet sheet = draw_sheet("", "velocity: {kappa: {kappa: 8, temperature: 2}}");
    const struct draws fourth = draws_of(&sheet, "vx");
    for (size_t i = 0; i < COUNT; i++)
        fourth.value[i] = pow(fourth.value[i], 4);
    assert_average(draws_of(&sheet, "kinetic_energy"), 3, 1);
    assert_average(fourth, 3 * 4 * (8 - 1.5) / (8 - 2.5), 20);
}
END_TEST

#define PROTON(velocity) "species: proton, velocity: " velocity
#define LAW(numbers) "velocity: {energy: {power_law: {" numbers "}}, direction: z}"
static const char *const refused[][3] = {
    {SI, PROTON("{speed: 1 c, direction: z}"), "reaches c"},
    {FAST, "velocity: {speed: {uniform: {min: 0, max: 1}}, direction: z}", "reaches c"},
    {FAST, "velocity: {speed: {normal: {mean: 0.9, sigma: 0.5}}, direction: z}", "c = 1 or more"},
    {"", "velocity: {speed: -1, direction: z}", "zero or more"},
    {"", "velocity: {speed: 1, energy: 1, direction: z}", "do not make a velocity"},
    {"", "velocity: {speed: 1}", "do not make a velocity"},
    {"", LAW("index: -1, min: 0, max: 1"), "infinitely many"},
    {"", LAW("index: {from: 0, to: -2, count: 3}, min: 0, max: 1"), "infinitely many"},
    {"", LAW("index: -2, min: 2, max: 1"), "at least \"min\""},
    {"", LAW("index: -2, min: 2"), "lacks \"max\""},
    {SI FAST, "species: proton, " LAW("index: -2, min: 1 GeV, max: 100"), "give each its own"},
    {"", "velocity: {maxwellian: {temperature_parallel: 1}}", "lacks \"temperature_perp"},
    {"", "velocity: {maxwellian: {temperature: 1, temperature_parallel: 1}}", "keep one"},
    {"", "velocity: {maxwellian: {temperature: 1, axis: z}}", "has no effect"},
    {"", "velocity: {maxwellian: {temperature: 1, kappa: 3}}", "unknown key \"kappa\""},
    {"", "velocity: {maxwellian: {temperature: 1, drift: [1, 0]}}", "three numbers"},
    {"", "velocity: {maxwellian: {" TWO ", axis: [0, 0, {from: -1, to: 1, count: 3}]}}",
     "an axis of [0, 0, 0]"},
    {SI, PROTON("{maxwellian: {temperature: -3 K}}"), "zero or more"},
    {FAST, "velocity: {maxwellian: {temperature: 1, drift: [0.8, 0.8, 0]}}", "c or more"},
    {FAST, "velocity: {maxwellian: {temperature: 1, drift: -1}}", "c or more"},
    {"", "at: center, velocity: {maxwellian: {temperature: 1, drift: [1, 0, 0]}}", "one number"},
    {"", "at: center, velocity: {maxwellian: {" TWO ", axis: x}}", "is the local B"},
    {"", "velocity: {kappa: {temperature: 1}}", "lacks \"kappa\""},
    {"", "velocity: {kappa: {kappa: 1.5, temperature: 1}}", "more than 1.5"},
    {"", "velocity: {kappa: {kappa: 1e7, temperature: 1}}", "give a \"maxwellian\""},
    {FAST, "velocity: {kappa: {kappa: 2, temperature: 1}}", "at least 2.1"},
    {SI, PROTON("{kappa: {kappa: 3, temperature: 1e5 K, cutoff: 8 eV}}"), "at least the temp"},
    {SI, PROTON("{kappa: {kappa: 3, temperature: 1 eV, cutoff: 1000}}"), "in joules"},
    {SI, PROTON("{kappa: {kappa: 2, temperature: 100 MeV}}"), "with a \"cutoff\""},
};

START_TEST(bad_spectra_are_refused)
{
    assert_refused(attempt_group(refused[_i][0], 1000, refused[_i][1]), refused[_i][2]);
}
END_TEST

START_TEST(two_temperatures_need_B_or_an_axis)
{
    const char *yaml = STILL "particles: {position: [0, 0, 0], velocity: {maxwellian: {" TWO "}}}";
    assert_refused(attempt(yaml, "field.B=[0, 0, 0]"), "give an \"axis\"");
    trace(yaml, "field.B=[0, 0, 0]", "particles.velocity.maxwellian.axis=x");
}
END_TEST

/* The warning, the scenario's head, a group that gets it, and a similar group that does not. */
static const char *const doubted[][4] = {
    {"rising-spectrum", "", LAW("index: 2.7, min: 1, max: 2"), LAW("index: 0, min: 1, max: 2")},
    {"rising-spectrum", "", LAW("index: {values: [-1, 2, -3]}, min: 1, max: 2"),
     LAW("index: {values: [-1, -2]}, min: 1, max: 2")},
    {"heavy-tail", FAST, "velocity: {kappa: {kappa: {from: 5, to: 3, count: 3}, temperature: 1}}",
     "velocity: {kappa: {kappa: 3, temperature: 1, cutoff: 100}}"},
    {"missing-unit", SI,
     PROTON("{kappa: {kappa: 9, temperature_parallel: 5, temperature_perpendicular: 1 eV}}"),
     PROTON("{kappa: {kappa: 9, temperature_parallel: 0, temperature_perpendicular: 1 eV}}")},
    {"missing-unit", SI,
     PROTON("{rigidity: {power_law: {index: -2, min: 1, max: 9}}, direction: z}"),
     PROTON("{rigidity: {power_law: {index: -2, min: 1 V, max: 9 V}}, direction: z}")},
    {"missing-unit", SI, PROTON("{rigidity: {uniform: {min: 1, max: 9}}, direction: z}"),
     PROTON("{rigidity: {uniform: {min: 0, max: 9 V}}, direction: z}")},
    {"missing-unit", SI, PROTON("{rigidity: {normal: {mean: 9, sigma: 1}}, direction: z}"),
     PROTON("{rigidity: {normal: {mean: 9e4, sigma: 1}}, direction: z}")},
    {"missing-unit", SI FAST, PROTON("{energy: {normal: {mean: 9 keV, sigma: 0.1}}, direction: z}"),
     PROTON("{energy: {normal: {mean: 9 keV, sigma: 0}}, direction: z}")},
    {"speed-near-c", FAST, "velocity: {speed: 0.9999999999999, direction: z}",
     "velocity: {speed: 0.999999, direction: z}"},
};

START_TEST(unlikely_spectra_are_doubted)
{
    assert_warns(succeeded(attempt_group(doubted[_i][1], 1, doubted[_i][2])), doubted[_i][0]);
    ck_assert(!has_warning(succeeded(attempt_group(doubted[_i][1], 1, doubted[_i][3])).messages,
                           doubted[_i][0], ""));
}
END_TEST

SUITE(spectra)
{
    tcase_add_loop_test(tests, a_speed_is_the_size_of_the_velocity, 0, 2);
    ADD_EACH(a_power_law_is_in_the_size_that_it_stands_for, laws);
    ADD_EACH(two_temperatures_and_a_drift_are_three_gaussians, gaussians);
    ADD(the_axis_is_each_particles_own_B);
    ADD(guiding_centres_have_the_two_temperatures);
    ADD_EACH(a_relativistic_maxwellian_has_its_pressures, hot_pairs);
    ADD(a_drifting_maxwell_juettner_is_a_moving_fluid);
    ADD(a_drift_aslant_of_the_axis_is_the_mean_velocity);
    ADD_EACH(a_kappa_has_its_distribution_of_energy, kappas);
    ADD(a_kappa_has_the_mean_energy_of_its_temperature);
    ADD_EACH(bad_spectra_are_refused, refused);
    ADD(two_temperatures_need_B_or_an_axis);
    ADD_EACH(unlikely_spectra_are_doubted, doubted);
}
