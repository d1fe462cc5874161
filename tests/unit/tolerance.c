/* The accuracy and the cost of runs with a tolerance. */
#include "api/handles.h"
#include "stepping/rough_power.h"
#include "support/methods.h"
#include "support/reference.h"
#include "support/ways.h"

#define COULOMB "field: {name: formula, U: -1/sqrt(x^2 + y^2 + z^2)}\n"
#define TWISTED                                                                                    \
    "field: {name: formula, U: -1/sqrt(x^2 + y^2 + z^2), B: [0, 0, 0.002]}\n"                      \
    "particles: {position: [1.5, 0, 0], velocity: [-0.55, 0.094, 0]}\n"
#define EXACT_TURNS "{name: composition, base: exact-boris}"

/* Computed in 30 digits. */
START_TEST(the_estimate_of_21_stages_has_its_reference_value)
{
    struct pack *pack =
        first_pack(prepare_run(QUARTIC "method: " EXACT_TURNS "\ntime: {end: 1, tolerance: 1e-8}"));
    larmor_scalars error_x = {0};
    larmor_scalars error_v = {0};
    (pack->method->attempt)(pack->method->self, &pack->batch, 0, 1, error_x, error_v);
    const larmor_vec3 v = larmor_get(pack->batch.v, 0);
    assert_near(error_v[0] / sqrt((0.4006 + larmor_dot(v, v)) / 2), 0.00641814910313077, 1e-15);
    ck_assert_double_le(apart(larmor_get(pack->batch.x, 0),
                              larmor_vec(0.0997256206123713, 0.787532715311531, 0.378581001194762)),
                        1e-14);
    ck_assert_double_le(
        apart(v, larmor_vec(-0.121517964555815, -0.706622644058181, 0.221624418530822)), 1e-14);
}
END_TEST

/* From the derivatives of the Coulomb field. */
START_TEST(the_rate_and_its_growth_have_their_analytic_values)
{
    struct pack *pack =
        first_pack(prepare_run(TWISTED "method: " COMPOSED "\ntime: {end: 1, tolerance: 1e-7}"));
    const larmor_accuracy accuracy = {1e-7, 100};
    larmor_scalars next;
    pack->method->propose(pack->method->self, &pack->batch, 0, 0.25, &accuracy, next);
    assert_near(0.25 / next[0] - 1, 0.137499999836592, 1e-7);
    pack->method->propose(pack->method->self, &pack->batch, 0, 0, &accuracy, next);
    assert_relative(0.5 / next[0], 1.70384827849628, 1e-7);
}
END_TEST

START_TEST(the_step_counts_are_those_of_an_independent_prototype)
{
    const struct outcome eccentric =
        trace(TWISTED "method: " EXACT_TURNS
                      "\ntime: {end: 62.83185307179586, tolerance: 1e-8, max_step: 100}");
    assert_near((double)eccentric.summary.steps, 1007, 2);
    ck_assert_uint_eq(eccentric.summary.rejected_steps, 0);
    /* 21 stages, the end and 8 points of the stencil; at the start, the end and 4. */
    ck_assert_uint_eq(eccentric.summary.evaluations, 30 * eccentric.summary.steps + 5);
    const char *const bases[] = {"boris", "exact-boris", SYMMETRIC};
    const double errors[] = {2e-10, 5e-11, 1e-11};
    for (size_t k = 0; k < COUNT_OF(bases); k++) {
        const struct outcome run = trace(text(RADIAL "method: {name: composition, base: %s}\ntime: "
                                                     "{end: 1000, tolerance: 1e-8, max_step: 100}",
                                              bases[k]));
        assert_near((double)run.summary.steps, 3066, 2);
        ck_assert_double_le(orbit_error(run.particles, EXACT_RADIAL_1000),
                            errors[k] * (k < 2 ? 2.5 : 5));
    }
}
END_TEST

/* Kepler's ellipse of eccentricity 0.99 and period 2 pi, from the eccentric anomaly 2. */
static struct outcome trace_ellipse(const char *method, double periods, const char *control,
                                    double *state)
{
    const double e = 0.99;
    const double b = sqrt(1 - e * e);
    const double r = 1 - e * cos(2);
    memcpy(state, (double[]){cos(2) - e, b * sin(2), 0, -sin(2) / r, b * cos(2) / r, 0},
           6 * sizeof *state);
    return trace(text(COULOMB "method: %s\ntime: {end: %.17g, %s}\nparticles: {position: [%.17g, "
                              "%.17g, 0], velocity: [%.17g, %.17g, 0]}",
                      method, 2 * M_PI * periods, control, state[0], state[1], state[3], state[4]));
}

START_TEST(an_eccentric_orbit_is_cheap)
{
    double state[6];
    for (size_t way = 0; way < 2; way++) {
        const struct outcome run = trace_ellipse(
            ways[way], 10, way ? "tolerance: 1e-10" : "tolerance: 1e-8, max_step: 10", state);
        ck_assert_double_le(orbit_error(run.particles, state), 1e-8);
        ck_assert_uint_le(run.summary.evaluations, 40000);
        ck_assert_int_eq(run.notice_count, 0);
    }
}
END_TEST

START_TEST(composition_does_not_drift_on_a_bound_orbit)
{
    double state[6];
    const double periods = getenv("LARMOR_SANITIZED") ? 1000 : 10000;
    const struct outcome brief = trace_ellipse(COMPOSED, 100, "tolerance: 1e-5", state);
    const struct outcome longer = trace_ellipse(COMPOSED, periods, "tolerance: 1e-5", state);
    ck_assert_double_le(longer.summary.energy_error, 3 * brief.summary.energy_error);
}
END_TEST

/* From rest at the origin in crossed fields: x = R (a - sin a), y = R (1 - cos a), with a = omega
 * t. */
static double cycloid_error(const char *method, bool si, double turn, double tolerance,
                            uint64_t *steps)
{
    const double omega = si ? 1e-3 * CHARGE / PROTON : 1;
    const double drift = si ? 1e3 : 1;
    const double R = drift / omega;
    const struct outcome run =
        trace(text("%s, position: [0, 0, 0], velocity: [0, 0, 0]}\nmethod: %s\ntime: {end: %.17g, "
                   "tolerance: %g, max_step: %.17g}",
                   si ? "units: si\nfield: {name: uniform, E: [0, 1, 0], B: [0, 0, 1 "
                        "mT]}\nparticles: {species: proton"
                      : "field: {name: uniform, E: [0, 1, 0], B: [0, 0, 1]}\nparticles: {count: 1",
                   method, turn / omega, tolerance, 100 / omega));
    *steps = run.summary.steps;
    return orbit_error(run.particles, (double[]){R * (turn - sin(turn)), R * (1 - cos(turn)), 0,
                                                 drift * (1 - cos(turn)), drift * sin(turn), 0});
}

START_TEST(the_error_follows_the_tolerance_in_any_units_and_direction)
{
    for (int power = 4; power <= 12; power += 2) {
        const double tolerance = pow(10, -power);
        uint64_t steps[4];
        for (int k = 0; k < 4; k++) {
            const double error =
                cycloid_error(ways[_i], k % 2, k < 2 ? 27 : -27, tolerance, &steps[k]);
            ck_assert_msg(error < 10 * tolerance && error > 1e-4 * tolerance, "error %g at %g",
                          error, tolerance);
            assert_near((double)steps[k], (double)steps[0], 2 + 0.05 * (double)steps[0]);
        }
    }
}
END_TEST

START_TEST(every_method_meets_a_tolerance)
{
    const double tolerance = pow(10, -2 - methods[_i].order);
    const struct outcome run =
        trace(text(QUARTIC "method: %s\ntime: {end: 1, tolerance: %g, max_step: 1}",
                   methods[_i].yaml, tolerance));
    ck_assert_double_le(orbit_error(run.particles, EXACT_QUARTIC_1), 10 * tolerance);
    if (methods[_i].keeps != KEEPS_NOTHING)
        ck_assert_double_le(run.summary.modified_energy_error, 1e-12);
}
END_TEST

/* The exact rotation leaves v no error, and at a multiple of the period none in any half step. */
START_TEST(a_max_step_of_whole_turns_fools_no_estimate)
{
    const char *const exact[] = {"sav", "{name: extrapolation, base: sav}",
                                 "{name: composition, base: sav}"};
    const struct outcome run =
        trace(text("field: {name: uniform, B: [0, 0, 1]}\nmethod: %s\nparticles: {position: [0, 1, "
                   "0], velocity: [1, 0, 0]}\n"
                   "time: {end: %.17g, tolerance: 1e-5, max_step: %.17g}",
                   exact[_i], 41 * M_PI, 4 * M_PI));
    ck_assert_double_le(orbit_error(run.particles, (double[]){0, -1, 0, -1, 0, 0}), 1e-4);
}
END_TEST

/* The values are from SciPy's DOP853. */
START_TEST(a_cosmic_ray_does_not_jump_the_dipole)
{
    const char *yaml =
        "units: si\nrelativistic: true\nfield: {name: dipole, equatorial_field: 3e-5 T}\n"
        "particles: {species: proton, position: [63712 km, 0, 0], velocity: {energy: 20 GeV, "
        "direction: [-1, 0, 0]}}";
    const double *v = trace_way(_i, yaml, "end: 0.5 s, tolerance: 1e-8").particles->velocity;
    assert_near(atan2(v[1], v[0]) * 180 / M_PI, 77.9, 0.05);
}
END_TEST

START_TEST(an_ion_stays_in_its_radio_frequency_trap)
{
    const char *yaml =
        "units: si\nfield: {name: formula, U: 1e8 * cos(2e7*pi*t) * (x^2 - y^2), B: [0, 0, 0.5]}\n"
        "particles: {species: {charge: 1 e, mass: 40 u}, position: [10 um, 10 um, 0], velocity: "
        "[0, 0, 0]}\n"
        "stop: {outside: {cylinder: {radius: 16.4 um}}}";
    ck_assert_uint_eq(trace_way(_i, yaml, "end: 20 us, tolerance: 1e-8").summary.done, 1);
    ck_assert_uint_eq(
        trace_way(_i, yaml, "end: 20 us, tolerance: 1e-8, max_step: 0.4 us").summary.done, 1);
}
END_TEST

START_TEST(a_force_free_particle_keeps_its_gamma)
{
    const char *yaml =
        "relativistic: true\nfield: {name: uniform, B: [0, 0, 1], E: [0, 0.99994999874993751, 0]}\n"
        "particles: {position: [0, 0, 0], velocity: [0.99994999874993751, 0, 0]}";
    const larmor_particle *end = trace_way(_i, yaml, "end: 62832, tolerance: 1e-8").particles;
    assert_relative(1 / sqrt(1 - larmor_dot(vec(end->velocity), vec(end->velocity))), 100, 1e-8);
    assert_near(end->position[1], 0, 1e-8 * 62832);
}
END_TEST

/* u = t and x = sqrt(1 + t^2) - 1. */
START_TEST(hyperbolic_motion_from_rest)
{
    const char *yaml = "relativistic: true\nfield: {name: uniform, E: [1, 0, 0]}\nparticles: "
                       "{position: [0, 0, 0], velocity: [0, 0, 0]}";
    const double gamma = sqrt(1 + 1e4);
    ck_assert_double_le(
        orbit_error(trace_way(_i, yaml, "end: 100, tolerance: 1e-9, max_step: 100").particles,
                    (double[]){gamma - 1, 0, 0, 100 / gamma, 0, 0}),
        1e-9);
}
END_TEST

/* The secular amplitude of a Mathieu oscillator is constant, so every turning point is
 * within it. */
START_TEST(a_radio_frequency_field_pumps_no_energy)
{
    trace("field: {name: formula, U: -0.3*cos(2*t)*x^2}\nmethod: " COMPOSED
          "\nparticles: {position: [1, 0, 0], velocity: [0, 0, 0]}\n"
          "time: {end: 15707.963267948966, tolerance: 1e-4}\noutput: {trajectory: orbit.csv, "
          "interval: 3.141592653589793}");
    const struct sheet sheet = read_sheet("orbit.csv");
    double amplitude = 0;
    for (size_t row = 4000; row < sheet.rows; row++)
        amplitude = worse(amplitude, fabs(cell(&sheet, row, "x")));
    assert_near(amplitude, 1, 2e-3);
}
END_TEST

START_TEST(a_low_order_is_told_of_a_cheaper_method)
{
    assert_contains(trace(PAPER, "time.tolerance=1e-6").messages,
                    "note: a method of order 2 needs many steps for a tolerance of 1e-06; method "
                    "{name: composition");
    assert_tells(trace(PAPER, "time.tolerance=1e-12"), "tolerance-out-of-reach",
                 "from a tolerance below about 1e-10");
    ck_assert_str_eq(trace(PAPER, "time.tolerance=1e-3").messages, "");
}
END_TEST

static const struct {
    const char *yaml, *message;
} refusals[] = {
    {"time: {end: 1, step: 0.1, tolerance: 1e-8}",
     "both \"step\" and \"tolerance\" are given; keep one"},
    {"time: {end: 1, steps_per_gyration: 9, tolerance: 1e-8}", "and \"tolerance\" are given"},
    {"time: {end: 1, tolerance: 1e-16}", "below the round-off of a step; give 1e-14 or more"},
    {"time: {end: 1, tolerance: 1e8}", "such as 1e-8"},
    {"time: {end: 1, tolerance: 0}", "positive"},
    {"time: {end: 1, step: 0.1, max_step: 1}", "give \"tolerance\" and no step"},
    {"time: {end: 1, tolerance: 1e-8, max_step: 1e-20}", "take a longer max_step"},
    {"time: {end: 1, tolerance: 1e-8}\noutput: {every: 2}", "give \"interval\""},
    {"time: {end: 1, step: 0.1}\noutput: {every: 2, interval: 1}",
     "both \"every\" and \"interval\""},
    {"time: {end: 1, step: 0.1}\noutput: {interval: -1}", "positive"},
    {"time: {end: 1, step: 0.1}\noutput: {trajectory: a.csv, interval: 1e-20}",
     "take a longer interval"},
};

START_TEST(says_how_to_mend_what_it_refuses)
{
    assert_refused(attempt(text(RADIAL "method: boris\n%s", refusals[_i].yaml)),
                   refusals[_i].message);
}
END_TEST

START_TEST(a_setting_replaces_the_other_way_in_the_file)
{
    const char *yaml = RADIAL "method: boris\ntime: {end: 1, tolerance: 1e-3, max_step: 0.1}";
    ck_assert_uint_eq(trace(yaml, "time.step=0.25").summary.steps, 4);
    ck_assert_double_eq(
        trace(PAPER "output: {every: 2}", "time.tolerance=1e-3", "output.interval=1")
            .summary.max_step,
        1e-3);
}
END_TEST

START_TEST(the_rough_power_is_near_that_of_libm)
{
    for (int order = 1; order <= 17; order++)
        for (int k = -3000; k <= 3000; k++) {
            const double x = pow(10, 0.09999 * k);
            assert_relative(rough_power(x, -1.0 / order), pow(x, -1.0 / order), 1e-7);
        }
    assert_relative(rough_power(HUGE_VAL, -0.1), 1e-30, 1e-7);
    ck_assert_double_nan(rough_power((double)NAN, -0.5));
}
END_TEST

SUITE(tolerance)
{
    ADD(the_rough_power_is_near_that_of_libm);
    ADD(the_estimate_of_21_stages_has_its_reference_value);
    ADD(the_rate_and_its_growth_have_their_analytic_values);
    ADD(the_step_counts_are_those_of_an_independent_prototype);
    ADD(an_eccentric_orbit_is_cheap);
    ADD(composition_does_not_drift_on_a_bound_orbit);
    ADD_EACH(the_error_follows_the_tolerance_in_any_units_and_direction, ways);
    ADD_EACH(every_method_meets_a_tolerance, methods);
    ADD_EACH(a_max_step_of_whole_turns_fools_no_estimate, ways);
    ADD_EACH(a_cosmic_ray_does_not_jump_the_dipole, ways);
    ADD_EACH(an_ion_stays_in_its_radio_frequency_trap, ways);
    ADD_EACH(a_force_free_particle_keeps_its_gamma, ways);
    ADD_EACH(hyperbolic_motion_from_rest, ways);
    ADD(a_radio_frequency_field_pumps_no_energy);
    ADD(a_low_order_is_told_of_a_cheaper_method);
    ADD_EACH(says_how_to_mend_what_it_refuses, refusals);
    ADD(a_setting_replaces_the_other_way_in_the_file);
}
