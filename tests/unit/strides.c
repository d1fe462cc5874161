/* The methods for long steps, and their baselines. The regression values were solved in 30 digits,
 * by other code. */
#include "support/reference.h"

#define SIXTEEN "field.epsilon=0.0625", "time={end: 1, step: 0.0625}"
#define MIDPOINT "method={name: midpoint-esav, scale: 15}"
#define LAGGING "method={name: midpoint-esav, scale: 15, phase: lagging}"
#define CAYLEY "method={name: discrete-gradient, rotation: cayley}"
#define ACCURATE "method={name: composition, base: {name: boris, rotation: exact}, order: 8}"

static const struct {
    const char *problem, *method, *more;
    double x[3], v[3];
} regressions[] = {
    {RADIAL,
     LAGGING,
     NULL,
     {0.0098221677976, 0.9935817205805, 0.3},
     {-0.0124052600097, -0.1015782066574, 0.2}},
    {RADIAL,
     MIDPOINT,
     NULL,
     {0.0053223303350, 0.9882562506601, 0.3},
     {-0.0973408242960, -0.0298105993287, 0.2}},
    {RADIAL, LAGGING, "relativistic=true", {0.0097650737502, 0.9955811358395, 0.2951338838416}},
    {RADIAL, CAYLEY, NULL, {0.0098223309840, 0.9935822195715, 0.2999999993807}},
    {RADIAL, "method=variational", NULL, {0.0098885273928, 0.9935903527921, 0.3}},
    {QUARTIC,
     LAGGING,
     NULL,
     {-0.0058319857598, 1.0079796433577, 0.3785349498941},
     {0.2151670537704, -0.4977053671249, 0.2216475750952}},
    {QUARTIC, MIDPOINT, NULL, {-0.0079313716765, 0.9699205208651, 0.3785349498941}},
    {QUARTIC, LAGGING, "relativistic=true", {-0.0651412908412, 1.0066278431148, 0.3389217256431}},
    {QUARTIC, CAYLEY, NULL, {-0.0060643195111, 1.0091410703991, 0.3785525757315}},
    {QUARTIC, "method=variational", NULL, {-0.0035797092351, 1.0083310290010, 0.3786560942330}},
};

/* With relativity, the velocities of the two problems stand for gamma v. */
static const char *velocity_of(const char *problem, bool relativistic)
{
    const larmor_vec3 u =
        strstr(problem, "radial") ? larmor_vec(0.09, 0.05, 0.2) : larmor_vec(0.09, 0.55, 0.3);
    const larmor_vec3 v = larmor_scale(1 / larmor_gamma(u, relativistic), u);
    return text("particles.velocity=[%.17g, %.17g, %.17g]", v.x, v.y, v.z);
}

START_TEST(sixteen_steps_end_where_they_should)
{
    const larmor_particle *end =
        trace(regressions[_i].problem, regressions[_i].method, SIXTEEN,
              velocity_of(regressions[_i].problem, regressions[_i].more), regressions[_i].more)
            .particles;
    ck_assert_double_le(distance(end->position, regressions[_i].x), 1e-13);
    if (regressions[_i].v[2] != 0)
        ck_assert_double_le(distance(end->velocity, regressions[_i].v), 1e-13);
}
END_TEST

START_TEST(the_lag_and_the_auxiliary_variable_are_shown)
{
    const char *problem = _i ? QUARTIC : RADIAL;
    trace(problem, MIDPOINT, SIXTEEN, "output={final: f.csv, columns: method_lag}");
    struct sheet sheet = read_sheet("f.csv");
    assert_near(cell(&sheet, 0, "method_lag"), _i ? 1.1507271632044 : 1.1478330158471, 1e-13);
    trace(problem, LAGGING, SIXTEEN, "output={final: f.csv, columns: method_r}");
    sheet = read_sheet("f.csv");
    assert_near(15 * log(cell(&sheet, 0, "method_r")), _i ? 0.0288324294806 : 0.0100639887282,
                1e-13);
}
END_TEST

#define PUBLISHED                                                                                  \
    "field: {name: formula, B: [-x, 0, 1024 + z], U: 1/sqrt(x^2 + y^2)}\nparticles: {position: "   \
    "[0.33333333333333331, 0.25, 0.5], velocity: [0.4, 0.66666666666666663, 1]}\n"

START_TEST(the_published_methods_end_where_they_should)
{
    const struct outcome filtered =
        trace(PUBLISHED "method: filtered-boris\ntime: {end: 1, step: 0.00390625}");
    ck_assert_double_le(distance(filtered.particles->position,
                                 (double[]){0.3368497291424, 0.2458429745929, 1.4989681101642}),
                        1e-12);
    const struct outcome modified =
        trace(PUBLISHED "method: modified-boris\ntime: {end: 1, step: 0.03125}");
    ck_assert_double_le(distance(modified.particles->position,
                                 (double[]){0.337580295002, 0.2477602957807, 1.4989702778825}),
                        1e-12);
}
END_TEST

/* The median and the worst error over 270 steps, some of which lie on the filters' poles. */
START_TEST(no_step_is_resonant)
{
    static const struct {
        const char *method;
        double median, worst;
    } cases[] = {{"method=filtered-boris", 2.4e-6, 8e-5},
                 {"method={name: midpoint-esav, scale: 15}", 4.9e-7, 2e-6},
                 {"method=boris", 2.7e-4, 3.8e-4}};
    const char *field = "field.B.2=4096 + z";
    const double *exact =
        trace(PUBLISHED, field, ACCURATE, "time={end: 1, step: 1e-4}").particles->position;
    double errors[270];
    for (int n = 0; n < 270; n++)
        errors[n] = distance(exact, trace(PUBLISHED, field, cases[_i].method,
                                          text("time={end: 1, step: %.17g}", 1.0 / (130 + n)))
                                        .particles->position);
    qsort(errors, 270, sizeof *errors, compare_doubles);
    assert_relative(errors[135], cases[_i].median, 0.1);
    assert_relative(errors[269], cases[_i].worst, 0.25);
}
END_TEST

static const double angles[] = {M_PI / 10, 2 * M_PI / 7, M_PI, 2 * M_PI, 3 * M_PI, 10, 100};
static const char *const restoring[] = {"method={name: midpoint-esav, scale: 100}",
                                        "method={name: boris, phase: restored}"};

/* x = 0.1 t + 0.9 sin t and y = 0.9 (cos t - 1), at the steps and between them. */
START_TEST(a_cycloid_is_exact_at_any_step)
{
    for (size_t k = 0; k < COUNT_OF(restoring); k++) {
        trace("field: {name: uniform, E: [0, 0.1, 0], B: [0, 0, 1]}\nparticles: {position: [0, 0, "
              "0], "
              "velocity: [1, 0, 0]}\noutput: {trajectory: t.csv, interval: 31.7}",
              restoring[k], text("time={end: 1000, step: %.17g}", angles[_i]));
        const struct sheet sheet = read_sheet("t.csv");
        double worst = 0;
        ck_assert_double_eq(cell(&sheet, sheet.rows - 1, "t"), 1000);
        for (size_t row = 0; row < sheet.rows; row++) {
            const double t = cell(&sheet, row, "t");
            worst = worse(worst, hypot(cell(&sheet, row, "x") - 0.1 * t - 0.9 * sin(t),
                                       cell(&sheet, row, "y") - 0.9 * (cos(t) - 1)));
        }
        ck_assert_double_le(worst, 1e-10);
    }
}
END_TEST

/* The mean of dy/dt under a smooth window, in which the gyration cancels. */
static double drift_of(const char *method, double h, int steps)
{
    trace(
        "field: {name: formula, B: [0, 0, 1 + x/1e6]}\nparticles: {position: [0, 0, 0], velocity: "
        "[1, 0, 0]}\noutput: {trajectory: t.csv}",
        method, text("time={end: %.17g, step: %.17g}", steps * h, h));
    const struct sheet sheet = read_sheet("t.csv");
    double sum = 0, weights = 0;
    for (int n = 0; n < steps; n++) {
        const double weight = pow(sin(M_PI * (n + 0.5) / steps), 8);
        sum += weight * (cell(&sheet, (size_t)n + 1, "y") - cell(&sheet, (size_t)n, "y")) / h;
        weights += weight;
    }
    return sum / weights;
}

START_TEST(the_grad_B_drift_is_right_at_any_step)
{
    static const double steps[] = {M_PI / 10, 2 * M_PI / 7, M_PI, 10, 100};
    const double exact = drift_of(ACCURATE, 0.5, 2000);
    assert_relative(exact, 5e-7, 1e-6);
    assert_relative(drift_of("method=midpoint-esav", steps[_i], _i ? 8000 : 40000), exact, 1e-6);
    assert_relative(drift_of(CAYLEY, steps[_i], 8000), exact, 1e-6);
    if (_i < 2)
        assert_near(drift_of("method=variational", steps[_i], 8000) / exact - 1,
                    _i ? -0.17 : -0.024, 0.005);
}
END_TEST

/* In gyroradii, at 7, 20 and 100 steps a turn. */
START_TEST(a_long_orbit_keeps_its_phase)
{
    static const int steps[] = {7, 20, 100};
    static const struct {
        const char *problem;
        double epsilon, turns, across, errors[3];
    } cases[] = {{RADIAL, 1 / 256.0, 1e4, 0.103, {0.001, 0.001, 5e-4}},
                 {QUARTIC, 1 / 64.0, 100, 0.557, {0.021, 0.008, 0.002}}};
    const double turn = 2 * M_PI * cases[_i].epsilon;
    const char *field = text("field.epsilon=%.17g", cases[_i].epsilon);
#define STEPS(n) text("time={end: %.17g, step: %.17g}", cases[_i].turns *turn, turn / (n))
    const double *exact = trace(cases[_i].problem, field, ACCURATE, STEPS(10)).particles->position;
    for (int k = 0; k < 3; k++) {
        const struct outcome run = trace(cases[_i].problem, field, MIDPOINT, STEPS(steps[k]));
        ck_assert_double_le(distance(run.particles->position, exact) /
                                (cases[_i].across * cases[_i].epsilon),
                            1.5 * cases[_i].errors[k]);
        ck_assert_double_le(run.summary.modified_energy_error, 1e-11);
    }
}
END_TEST

/* The exact drift is from a quadrature. */
START_TEST(a_slow_drift_is_right_at_ten_turns_a_step)
{
    const struct outcome run =
        trace(RADIAL "estimate: true\nmethod: midpoint-esav\ntime: {end: 4096, step: 0.015625}",
              "field.epsilon=0.000244140625");
    ck_assert_str_eq(run.messages, "");
    assert_relative(atan2(run.particles->position[0], run.particles->position[1]), 0.00471, 0.01);
}
END_TEST

#define LEAVING                                                                                    \
    "field: {name: formula, A: [-y*(1 - tanh(z))*10, x*(1 - tanh(z))*10, 0]}\nparticles: "         \
    "{position: [0.01, 0, -6], velocity: [0.3, 0, 1]}\ntime: {end: 16, step: 0.01}\n"

START_TEST(the_lag_is_given_back_where_B_ends)
{
    const double *exact = trace(LEAVING, ACCURATE).particles->position;
    const struct outcome run =
        trace(LEAVING, MIDPOINT, "output={final: f.csv, columns: method_lag}");
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_double_eq(cell(&sheet, 0, "method_lag"), 0);
    ck_assert_double_le(distance(run.particles->position, exact),
                        0.1 * distance(trace(LEAVING, "method=boris").particles->position, exact));
    ck_assert_double_le(run.summary.modified_energy_error, 1e-13);
}
END_TEST

START_TEST(it_is_restored_again_where_B_begins)
{
    const char *entering[] = {"particles={position: [0.01, 0, 6], velocity: [0, 0.02, -1]}",
                              "time.end=300"};
    const double *exact = trace(LEAVING, ACCURATE, entering[0], entering[1]).particles->position;
    ck_assert_double_le(
        distance(trace(LEAVING, MIDPOINT, entering[0], entering[1]).particles->position, exact),
        0.1 * distance(trace(LEAVING, "method=boris", entering[0], entering[1]).particles->position,
                       exact));
}
END_TEST

START_TEST(a_very_weak_B_leaves_a_fall_as_it_is)
{
    const struct outcome run =
        trace("method: {name: boris, phase: restored}\ntime: {end: 100, step: 0.1}\n"
              "particles: {position: [0, 0, 0], velocity: [0, 0, 0]}",
              text("field={name: uniform, E: [1, 0, 0], B: [0, 0, 1e-%d]}", _i));
    const double B = pow(10, -_i);
    assert_relative(run.particles->position[0], 2 * pow(sin(50 * B) / B, 2), 1e-11);
}
END_TEST

#define HELIX                                                                                      \
    "field: {name: uniform, B: [0, 0, 1]}\nmethod: midpoint-esav\nparticles: {position: [0, 1, "   \
    "0], "                                                                                         \
    "velocity: [1, 0, 0.01]}\nestimate: true\n"

/* x = sin t, y = cos t and z = t/100. */
START_TEST(events_see_the_turned_orbit)
{
    const char *time =
        _i ? "time={end: 300, steps_per_gyration: 2.5}" : "time={end: 300, steps_per_gyration: 7}";
    const struct outcome run =
        trace(HELIX "stop: {inside: {box: {min: [0.5, -9, 2], max: [9, 9, 9]}}}\noutput: {section: "
                    "{file: s.csv, normal: x}, final: f.csv, columns: max_vy}",
              time);
    const struct sheet cuts = read_sheet("s.csv"), end = read_sheet("f.csv");
    ck_assert_str_eq(run.messages, "");
    assert_near(cell(&end, 0, "t"), 64 * M_PI + M_PI / 6, 1e-8);
    assert_near(cell(&end, 0, "max_vy"), 1, 1e-8);
    ck_assert_uint_eq(cuts.rows, 32);
    assert_near(cell(&cuts, 31, "t"), 64 * M_PI, 1e-8);
    assert_tells(trace(HELIX "stop: {above: {z: 2}}\ntime: {end: 300, step: 10}"),
                 "coarse-gyration", "stops, sections");
}
END_TEST

/* Under gravity g along x and a drag k, v = c + (v0 - c) exp(-(k + i) t), with c = g/(k + i). */
START_TEST(a_force_acts_on_the_turned_orbit)
{
    const double g = 1e-3, k = 1e-3, t = 500, scale = g / (1 + k * k);
    const struct outcome run =
        trace(HELIX "time: {end: 500, steps_per_gyration: 7}\noutput: {final: f.csv, columns: "
                    "interaction_work}\n"
                    "interactions: {name: force, acceleration: [1e-3 - vx/1000, -vy/1000, 0]}");
    const struct sheet sheet = read_sheet("f.csv");
    const double a = 1 - scale * k, b = scale;
    assert_near(run.particles->velocity[0], scale * k + exp(-k * t) * (a * cos(t) + b * sin(t)),
                2e-4);
    assert_near(run.particles->velocity[1], -scale + exp(-k * t) * (b * cos(t) - a * sin(t)), 2e-4);
    assert_near(run.particles->modified_energy - cell(&sheet, 0, "interaction_work"), 0.50005,
                1e-12);
}
END_TEST

/* The frequency is B/gamma. */
START_TEST(a_relativistic_gyration_has_its_phase)
{
    const struct outcome run = trace(HELIX "relativistic: true\ntime: {end: 1000, step: 3}",
                                     "particles.velocity=[0.8, 0, 0]");
    assert_near(run.particles->position[0], 0.8 / 0.6 * sin(600), 1e-11);
    const struct outcome quartic = trace(QUARTIC "relativistic: true\ntime: {end: 10, step: 0.01}",
                                         MIDPOINT, "field.epsilon=0.02");
    ck_assert_double_le(quartic.summary.modified_energy_error, 1e-13);
    ck_assert_double_le(distance(quartic.particles->position,
                                 trace(QUARTIC "relativistic: true\ntime: {end: 10, step: 0.01}",
                                       ACCURATE, "field.epsilon=0.02")
                                     .particles->position),
                        0.05 * 0.557 * 0.02);
}
END_TEST

START_TEST(a_resonance_that_the_lag_hides_is_told)
{
    const char *yaml = HELIX "time: {end: 600, steps_per_gyration: 7}";
    assert_warns(trace(yaml, "field={name: formula, B: [0, 0, 1], E: [cos(t)/1000, 0, 0]}"),
                 "detuned-resonance");
    assert_warns(trace(yaml, "field={name: formula, B: [cos(z)/1000, -sin(z)/1000, 1]}",
                       "particles.velocity=[0.3, 0, 1]"),
                 "orbit-error");
    ck_assert_str_eq(
        trace(yaml, "field={name: formula, B: [0, 0, 1], E: [-y/1e4, x/1e4, 0]}").messages, "");
}
END_TEST

/* At step 6 neither trace feels the ripple, which in truth turns 1.4% of the energy across B. */
START_TEST(a_resonance_that_both_traces_pass_over_is_told)
{
    assert_warns(trace(HELIX "time: {end: 1800, step: 6}", "particles.velocity=[0, 0, 1]",
                       "field={name: formula, B: [3e-4*cos(z), -3e-4*sin(z), 1]}"),
                 "orbit-error");
}
END_TEST

/* So many particles have their energies looked at in every 7th step, which is at each cusp. */
START_TEST(a_cycloid_that_is_seen_at_its_cusps_has_no_energy_error)
{
    const struct outcome run =
        trace(HELIX "time: {end: 879.645943, steps_per_gyration: 7}", "field.E=[0.1, 0, 0]",
              "particles={position: [0, 0, 0], velocity: [0, 0, 0], count: 1900}");
    ck_assert_str_eq(run.messages, "");
}
END_TEST

START_TEST(modified_boris_tells_of_a_fast_drift)
{
    assert_tells(
        trace(HELIX "time: {end: 10, step: 1}", "method=modified-boris", "field.E=[0.5, 0, 0]"),
        "doubtful-center", "takes for gyration");
}
END_TEST

START_TEST(what_has_no_meaning_is_refused)
{
    assert_refused(attempt(PAPER, "method={name: boris, phase: restored, rotation: exact}"),
                   "no phase to restore");
    assert_refused(attempt(PAPER, MIDPOINT, "field={name: formula, U: x*t}"), "remove \"scale\"");
    assert_refused(attempt(PAPER, CAYLEY, "relativistic=true"), "a relativistic run");
    assert_contains(
        trace(PAPER, "method={name: composition, base: {name: boris, phase: restored}}").messages,
        "not restored");
    assert_tells(attempt(QUARTIC "method: midpoint-esav\ntime: {end: 1000, step: 0.05}"),
                 "diverged", "give a \"scale\"");
}
END_TEST

START_TEST(compositions_reach_order_8)
{
    ck_assert_double_le(
        order_mismatch(QUARTIC,
                       _i ? "{name: composition, base: variational, order: 8}"
                          : "{name: composition, base: {name: midpoint-esav, scale: 15}, order: 8}",
                       EXACT_QUARTIC_1, 0.25, 8),
        0.3);
}
END_TEST

/* In the field `radial` it is x v_y - y v_x + rho^3/3. */
START_TEST(variational_keeps_the_canonical_momentum)
{
    const larmor_particle *end =
        trace(RADIAL "method: variational\ntime: {end: 3e4, step: 0.3}").particles;
    assert_near(larmor_cross(vec(end->position), vec(end->velocity)).z +
                    pow(hypot(end->position[0], end->position[1]), 3) / 3,
                1 / 3.0 - 0.09, 6e-11);
}
END_TEST

START_TEST(a_start_may_know_the_step)
{
    static const struct {
        const char *time;
        double step;
    } cases[] = {{"time={end: 1, step: 0.25}", 0.25},
                 {"time={end: -1, step: 0.25}", -0.25},
                 {"time={end: 1, steps_per_gyration: 20}", M_PI / 10},
                 {"time={end: 1, tolerance: 1e-3}", 0}};
    trace(RADIAL
          "method: {name: composition, base: told}\noutput: {final: f.csv, columns: method_step}",
          cases[_i].time);
    const struct sheet sheet = read_sheet("f.csv");
    assert_near(cell(&sheet, 0, "method_step"), cases[_i].step, 1e-15);
}
END_TEST

SUITE(strides)
{
    ADD_EACH(sixteen_steps_end_where_they_should, regressions);
    tcase_add_loop_test(tests, the_lag_and_the_auxiliary_variable_are_shown, 0, 2);
    ADD(the_published_methods_end_where_they_should);
    tcase_add_loop_test(tests, no_step_is_resonant, 0, 3);
    ADD_EACH(a_cycloid_is_exact_at_any_step, angles);
    tcase_add_loop_test(tests, the_grad_B_drift_is_right_at_any_step, 0, 5);
    tcase_add_loop_test(tests, a_long_orbit_keeps_its_phase, 0, 2);
    ADD(a_slow_drift_is_right_at_ten_turns_a_step);
    ADD(the_lag_is_given_back_where_B_ends);
    tcase_add_loop_test(tests, events_see_the_turned_orbit, 0, 2);
    ADD(a_force_acts_on_the_turned_orbit);
    ADD(a_relativistic_gyration_has_its_phase);
    ADD(a_resonance_that_the_lag_hides_is_told);
    ADD(it_is_restored_again_where_B_begins);
    tcase_add_loop_test(tests, a_very_weak_B_leaves_a_fall_as_it_is, 2, 14);
    ADD(a_resonance_that_both_traces_pass_over_is_told);
    ADD(a_cycloid_that_is_seen_at_its_cusps_has_no_energy_error);
    ADD(modified_boris_tells_of_a_fast_drift);
    ADD(what_has_no_meaning_is_refused);
    tcase_add_loop_test(tests, compositions_reach_order_8, 0, 2);
    ADD(variational_keeps_the_canonical_momentum);
    tcase_add_loop_test(tests, a_start_may_know_the_step, 0, 4);
}
