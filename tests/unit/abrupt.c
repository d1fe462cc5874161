/* A tolerance where the field or the motion changes abruptly: edges, kinks, starts from rest and
 * singularities. */
#include "support/reference.h"
#include "support/ways.h"

static const struct {
    const char *method;
    double tolerance;
} edgers[] = {
    {COMPOSED, 1e-10},
    {"{name: composition, base: sav}", 1e-10},
    {"extrapolation", 1e-10},
    {"{name: composition, base: boris, stages: 17}", 1e-10},
    {"rk4", 1e-9},
    {"boris", 1e-6},
    {"esav", 1e-6},
};

/* Each particle drifts to a slab, turns through 30 degrees in it, and drifts on. The first has hard
 * edges, which the formula knows of; the second edges that are as good as hard; the third kinks. */
START_TEST(an_edge_is_met_wherever_it_falls_in_a_step)
{
    static const char *const slabs[] = {"step(x)*step(0.5 - x)",
                                        "(tanh(1e9*x) - tanh(1e9*(x - 0.5)))/2",
                                        "'max(0, 1 - abs(2*x - 1))'"};
    for (size_t k = 0; k < COUNT_OF(slabs); k++) {
        const struct outcome run =
            trace(text("field: {name: formula, B: [0, 0, %s]}\nmethod: %s\n"
                       "particles: {count: 100, position: {uniform: {min: [-3, 0, 0], max: [-1, 0, "
                       "0]}}, velocity: [1, 0, 0]}\n"
                       "time: {end: 5, tolerance: %g, max_step: 0.4}",
                       slabs[k], edgers[_i].method, edgers[_i].tolerance));
        double worst = 0;
        for (size_t id = 0; id < 100; id++)
            worst =
                worse(worst, distance(run.particles[id].velocity, (double[]){sqrt(0.75), -0.5, 0}));
        ck_assert_msg(worst <= 100 * run.summary.tolerance, "%g in %s", worst, slabs[k]);
    }
}
END_TEST

/* Half of a period of the square wave speeds the particle up to 1/2, and the other half
 * stops it. */
START_TEST(edges_in_time_are_met_too)
{
    const char *yaml = "field: {name: formula, E: [sign(sin(2*pi*t)), 'max(0, 1 - abs(t - 7.3))', "
                       "0]}\nparticles: {position: [0, 0, 0], velocity: [0, 0, 1]}";
    ck_assert_double_le(
        orbit_error(trace_way(_i, yaml, "end: 20, tolerance: 1e-10, max_step: 1").particles,
                    (double[]){5, 12.7, 20, 0, 1, 1}),
        1e-8);
}
END_TEST

/* The last stage of rk4 changes v and not x. */
START_TEST(a_kink_in_time_is_met_by_a_particle_that_has_not_moved)
{
    const struct outcome run =
        trace("field: {name: formula, E: ['max(0, 1 - abs(t - 2.239))', 0, 0]}\nmethod: rk4\n"
              "particles: {position: [1, 0, 0], velocity: [0, 0, 0]}\ntime: {end: 100, tolerance: "
              "1e-10}");
    assert_near(run.particles->velocity[0], 1, 1e-9);
}
END_TEST

START_TEST(a_force_may_rise_gently_on_a_particle_at_rest_at_the_origin)
{
    const char *yaml = "field: {name: formula, E: [1 - cos(t), 0, 0]}\nparticles: {position: [0, "
                       "0, 0], velocity: [0, 0, 0]}";
    const double exact[] = {3.5 + cos(3), 0, 0, 3 - sin(3), 0, 0};
    ck_assert_double_le(
        orbit_error(trace_way(_i, yaml, "end: 3, tolerance: 1e-10").particles, exact), 1e-9);
    ck_assert_double_le(
        orbit_error(
            trace(text("%s\nmethod: boris\ntime: {end: 3, tolerance: 1e-6}", yaml)).particles,
            exact),
        1e-5);
}
END_TEST

START_TEST(a_far_end_or_a_huge_max_step_does_no_harm)
{
    const char *yaml = "field: {name: uniform, B: [0, 0, 1]}\nparticles: {position: [0, 1, 0], "
                       "velocity: [1, 0, 1]}\nstop: {outside: {sphere: {radius: 2e4}}}";
    ck_assert_uint_eq(
        trace_way(_i, yaml, "end: 1e13, tolerance: 1e-6, max_step: 10").summary.stopped, 1);
    ck_assert_double_le(
        orbit_error(trace_way(_i, yaml, "end: 9, tolerance: 1e-9, max_step: 1e30").particles,
                    (double[]){sin(9), cos(9), 9, cos(9), -sin(9), 1}),
        1e-8);
}
END_TEST

START_TEST(a_field_that_is_undefined_beyond_a_stop_still_stops_a_particle)
{
    const char *yaml = "field: {name: slab, beyond: nan}\nparticles: {position: [0, 0, 0], "
                       "velocity: [2, 0, 0]}\nstop: {outside: {sphere: {radius: 1}}}";
    assert_near(trace_way(_i, yaml, "end: 2, tolerance: 1e-8").particles->t, 0.5, 1e-12);
}
END_TEST

START_TEST(a_force_may_start_suddenly_on_a_particle_at_rest)
{
    /* On the edge in x, it takes 3e-8 to move by one bit, and extrapolation's weights sum to 26. */
    const double bounds[] = {1e-9, 1e-6};
    const char *const fields[] = {"E: [step(t - 1), 0, 0]", "E: [step(x - 1), 0, 0]"};
    for (int k = 0; k < 2; k++) {
        const char *yaml = text(
            "field: {name: formula, %s}\nparticles: {position: [%d, 0, 0], velocity: [0, 0, 0]}",
            fields[k], k);
        const double t = 2 + k;
        ck_assert_double_le(orbit_error(trace_way(_i, yaml, "end: 3, tolerance: 1e-10").particles,
                                        (double[]){k + t * t / 2, 0, 0, t, 0, 0}),
                            bounds[k]);
    }
}
END_TEST

/* A proton at rest gets 1 kV/m for the rest of 2 us, or for 1 ns. */
START_TEST(a_field_may_come_on_round_an_ion_at_rest_anywhere)
{
    const double a = 1000 * CHARGE / PROTON;
    for (int k = 0; k < 40; k++) {
        const double on = 1e-6 * (0.1 + 0.041 * k);
        const double lasts = k % 2 ? 1e-9 : 2e-6 - on;
        const double z = k % 5 ? 0 : 0.01;
        const struct outcome run =
            trace_way(_i,
                      text("estimate: true\nunits: si\nfield: {name: modulated, base: {name: "
                           "uniform, E: [0, 0, 1000]}, "
                           "factor: step(t - %.17g) * step(%.17g - t)}\nparticles: {species: "
                           "proton, position: "
                           "[0, 0, %g], velocity: [0, 0, %g]}",
                           on, k % 2 ? on + lasts : 1, z, k % 3 ? 0 : 1e-9),
                      "end: 2 us, tolerance: 1e-9");
        assert_relative(run.particles->position[2] - z, a * lasts * (2e-6 - on - lasts / 2), 1e-8);
    }
}
END_TEST

/* Each of these pulses gives it a speed of 1e-9, and moves it by less than round-off. */
START_TEST(a_pulse_is_met_by_a_particle_far_from_the_origin)
{
    for (int k = 0; k < 10; k++) {
        const struct outcome run = trace_way(
            _i,
            text("field: {name: formula, E: [1e-3*step(t - %g)*step(%g + 1e-6 - t), 0, 0]}\n"
                 "particles: {position: [1000, 0, 0], velocity: [0, 0, 0]}",
                 0.1 + 0.07 * k, 0.1 + 0.07 * k),
            "end: 1, tolerance: 1e-9");
        assert_relative(run.particles->velocity[0], 1e-9, 1e-7);
    }
}
END_TEST

/* Long before t = 1, each is mere round-off. Each integrates to 1 by t = 2. */
START_TEST(a_field_may_come_on_smoothly_round_a_particle_at_rest)
{
    static const char *const ramps[] = {"(1 + tanh((t - 1)/0.01))/2", "(1 + erf((t - 1)/0.03))/2",
                                        "step(t - 1)*(1 - cos(2*pi*t))"};
    for (size_t k = 0; k < 2 * COUNT_OF(ramps); k++) {
        const struct outcome run =
            trace_way(_i,
                      text("estimate: true\nfield: {name: formula, E: [%s, 0, 0]}\nparticles: "
                           "{position: [0, 0, 0], velocity: [0, 0, 0]}",
                           ramps[k / 2]),
                      text("end: 2, tolerance: 1e-9, max_step: %g", k % 2 ? 1e-2 : 3e-4));
        assert_relative(run.particles->velocity[0], 1, 1e-8);
    }
}
END_TEST

START_TEST(a_particle_may_be_born_at_rest_as_the_field_goes_off)
{
    const struct outcome run =
        trace_way(_i,
                  "field: {name: formula, E: [step(1 - t), 0, 0]}\nparticles: {position: [0, 0, "
                  "0], velocity: [0, 0, 0], start_time: 1}",
                  "end: 2, tolerance: 1e-9");
    assert_near(run.particles->velocity[0], 0, 1e-12);
}
END_TEST

START_TEST(steps_grow_again_after_a_jump_at_the_tightest_tolerance)
{
    const struct outcome run = trace(text(
        "field: {name: formula, E: [1.5e4*step(x - 1)*step(1.0001 - x), 0, 0], B: [0.1, 0, 0]}\n"
        "particles: {position: [0, 0, 0], velocity: [1, 0.3, 0]}\nmethod: %s\ntime: {end: 3, "
        "tolerance: 1e-13}",
        ways[_i]));
    assert_relative(run.particles->velocity[0], 2, 1e-9);
    ck_assert_uint_le(run.summary.steps, 5000);
}
END_TEST

/* Each feature is far narrower than a step. The electron gains 1 keV in the gap, and a E t in the
 * pulse. The line is shifted by the slab's width. */
START_TEST(centres_and_lines_miss_no_slab_or_pulse)
{
    const double at = 0.3 + 0.0377 * _i;
    const char *electron =
        "units: si\nmethod: guiding-center\nparticles: {species: electron, position: [0, 0, 0], "
        "velocity: [1e6, 0, 2e7]}\ntime: {end: 1 us, tolerance: 1e-9}";
    const struct outcome gap = trace(text("%s\nfield: {name: formula, B: [0, 0, 0.1], E: [0, 0, "
                                          "-1e7*step(z - %g)*step(%g + 1e-4 - z)]}",
                                          electron, at, at));
    assert_relative(gap.particles->velocity[2], sqrt(4e14 + 2000 * CHARGE / ELECTRON), 1e-6);
    const struct outcome pulse = trace(text(
        "%s\nfield: {name: formula, B: [0, 0, 0.1], E: [0, 0, -1e7*step(1e-12 - abs(t - %g))]}",
        electron, 1e-6 * at));
    assert_relative(pulse.particles->velocity[2], 2e7 + 2e-5 * CHARGE / ELECTRON, 1e-6);
    const struct outcome line = trace(text(
        "method: field-line\nparticles: {position: [0, 0, 0]}\ntime: {end: 100, tolerance: 1e-9}\n"
        "field: {name: formula, B: [1e-9*step(z - %g)*step(%g + 1e-4 - z), 0, 1e-9]}",
        at, at));
    assert_relative(line.particles->position[0], 1e-4, 1e-6);
}
END_TEST

/* The gap lies behind edges that change nothing, all within one step of max_step. */
START_TEST(each_edge_costs_a_few_steps_and_hides_no_other)
{
    for (int edges = 30; edges <= 3000; edges *= 10) {
        const struct outcome run =
            trace_way(_i,
                      text("field: {name: formula, E: [1e-30*floor(%d*x) + 1.5e6*step(x - "
                           "0.9)*step(0.9 + 1e-6 - x), 0, 0]}\n"
                           "particles: {position: [0, 0, 0], velocity: [1, 0, 0]}",
                           edges + 1),
                      "end: 1, tolerance: 1e-8, max_step: 1");
        assert_near(run.particles->velocity[0], 2, 1e-6);
        ck_assert_uint_le(run.summary.accepted_steps + run.summary.rejected_steps, 300 + 8 * edges);
    }
}
END_TEST

START_TEST(a_pole_in_time_is_no_jump)
{
    const struct outcome run = attempt(text("field: {name: formula, E: [1/(t - 1.1)^2, 0, "
                                            "0]}\nmethod: %s\nparticles: {position: [0, 0, 0], "
                                            "velocity: [0, 0, 0]}\ntime: {end: 2, tolerance: 1e-8}",
                                            ways[_i]));
    assert_tells(run, "diverged", "at t = 1.1,");
}
END_TEST

START_TEST(a_particle_at_the_bottom_of_a_well_costs_little)
{
    const char *yaml = "field: {name: formula, U: (x - 0.1)^2 + (x - 0.7)^2}\nparticles: "
                       "{position: [0.4, 0, 0], velocity: [0, 0, 0]}";
    const struct outcome run = trace_way(_i, yaml, "end: 1000, tolerance: 1e-10");
    assert_near(run.particles->position[0], 0.4, 1e-12);
    ck_assert_uint_le(run.summary.steps, 20000);
}
END_TEST

/* A fall from rest at r = 1 takes pi/sqrt(8). */
START_TEST(a_collapsing_step_ends_its_particle_alone)
{
    for (int k = 0; k < 4; k++) {
        const int offset = 5 * (k % 2);
        const struct outcome run =
            attempt(text("field: {name: formula, U: -1/sqrt((x - %d)^2 + y^2)}\nmethod: %s\ntime: "
                         "{end: 2, tolerance: %g}\n"
                         "particles: [{position: [%d, 0, 0], velocity: [0, 0, 0]}, {position: [%d, "
                         "0, 0], velocity: [0, 1, 0]}]",
                         offset, ways[_i], k < 2 ? 1e-8 : 1e-12, offset + 1, offset + 1));
        ck_assert_int_eq(run.result, LARMOR_DIVERGED);
        assert_tells(run, "diverged", "particle 0 diverged at t = 1.11072");
        assert_tells(run, "diverged", "step has shrunk to nothing");
        assert_near(run.particles[0].position[0], offset, 1e-6);
        assert_near(run.particles[1].position[1], sin(2), 1e-8);
        ck_assert_uint_le(run.summary.steps, 20000);
    }
}
END_TEST

START_TEST(a_particle_that_could_never_get_on_ends_promptly)
{
    const struct outcome run =
        attempt(text("field: {name: dipole, equatorial_field: 1, radius: 1}\nmethod: %s\ntime: "
                     "{end: 1, tolerance: 1e-8}\n"
                     "particles: {position: [1e-7, 0, 0], velocity: [0, 1, 0]}",
                     ways[_i]));
    ck_assert_int_eq(run.result, LARMOR_DIVERGED);
    ck_assert_uint_le(run.summary.steps, 20000);
}
END_TEST

/* Each has the width 1e-6 of the run, and the area that is given in units of that width. */
static const struct {
    const char *shape;
    double area;
} pulses[] = {{"exp(-(t - c)^2/(2*w^2))", 2.5066282746310002},
              {"exp(-((t - c)/w)^4)", 1.8128049541109541},
              {"tanh((t - c)/w) - tanh((t - c)/w - 4)", 8},
              {"erf((t - c)/w) + erfc((t - c)/w - 3) - 1", 6},
              {"1/cosh((c - t)/w)^2", 2},
              {"2^(-4*((t - c)/w)^2)", 1.0644670194312262},
              {"exp(-((t - floor(8*t)/8 - 0.1)/w)^2)*step(t - 0.5)", 4 * 1.7724538509055159},
              {"exp(-((z - t + c)/w)^2)", 1.7724538509055159},
              {"exp(-abs(t - c)/w)", 2},
              {"step(t - c)*exp((c - t)/w)", 1},
              {"step(w - abs(t - c))", 2},
              {"step(w^2 - (t - c)^2)", 2},
              {"step((t - c)*(c + w - t))*sqrt(1 - ((t - c)/w)^2)", M_PI / 4},
              {"max(0, 1 - ((t - c)/w)^2)", 4 / 3.0},
              {"1 - min(((z - t + c)/w)^4, 1)", 1.6},
              {"step(cos(30*(t - c)) - cos(3000*w))*step(t - 0.55)/100", 4},
              {"(1 - sign(1 + sin(30*t) - (3000*w)^2/2))*step(t - 0.55)/200", 6}};

static const char *pulse_in(bool force, const char *shape)
{
    return force ? text("field: {name: formula, U: 0}\nignore: [empty-field]\n"
                        "define: {pulse: '%s'}\n"
                        "interactions: {name: force, acceleration: [pulse, 0, 0]}",
                        shape)
                 : text("field: {name: formula, E: ['%s', 0, 0]}", shape);
}

START_TEST(a_brief_pulse_is_met_or_warned_of)
{
    for (int force = 0; force < 2; force++) {
        const char *yaml = text(
            "%s\nconstants: {c: 0.6180339, w: 1e-6}\n"
            "particles: {count: 9, position: [0, 0, 0], velocity: [0, 1, 0], start_time: {uniform: "
            "{min: 0, max: 0.5}}}\nmethod: extrapolation\ntime: {end: 1, tolerance: 1e-12}",
            pulse_in(force, pulses[_i].shape));
        const struct outcome run = trace(yaml);
        for (size_t i = 0; i < 9; i++)
            assert_relative(run.particles[i].velocity[0], 1e-6 * pulses[_i].area, 1e-4);
        assert_warns(trace(yaml, "time={end: 1, step: 0.01}", "constants.w=1e-5", "method=boris",
                           "particles.velocity=[0, 1e-5, 0]", "estimate=true"),
                     "orbit-error");
    }
}
END_TEST

START_TEST(a_force_may_be_switched_on_a_particle_at_rest)
{
    for (int k = 0; k < 20; k++) {
        const double on = 0.1 + 0.041 * k;
        const double lasts = k % 2 ? 1e-5 : 1 - on;
        const struct outcome run = trace_way(
            _i,
            text(
                "%s\nparticles: {position: [%d, 0, 0], velocity: [0, 0, 0]}\nestimate: true",
                pulse_in(true, text("step(t - %.17g)*step(%.17g - t)", on, k % 2 ? on + lasts : 2)),
                k % 3),
            "end: 1, tolerance: 1e-9");
        assert_relative(run.particles->velocity[0], lasts, 1e-8);
    }
}
END_TEST

START_TEST(a_pulse_that_is_timed_from_a_birth_is_met_or_warned_of)
{
    const char *yaml = text(
        "%s\nparticles: {position: [0, 0, 0], velocity: [0, 1, 0]}\nmethod: extrapolation\n"
        "time: {start: 3, end: 4, tolerance: 1e-10}",
        pulse_in(true, "sign(charge)*step(flight_time - 0.37)*step(0.37001 + start_time - t)"));
    const struct outcome run = trace(yaml);
    ck_assert_str_eq(run.messages, "");
    assert_relative(run.particles->velocity[0], 1e-5, 1e-4);
    assert_tells(trace(yaml, "particles.start_time=3.1"), "thin-feature", "each particle's own");
}
END_TEST

/* The particle has the speed 1 along y, so the area is that of the profile. */
static const struct {
    const char *shape;
    double area;
} slabs[] = {{"step(w^2 - (y - c)^2)", 2},
             {"max(0, 1 - ((y - c)/w)^2)", 4 / 3.0},
             {"step(y - c)*step(c + w - y)", 1},
             {"step(y - c)*exp((c - y)/w)", 1},
             {"exp(-abs(y - c)/w)", 2},
             {"step(cos(10*(y - c)) - cos(1000*w))*step(y - 0.1)/100", 2}};

START_TEST(a_thin_slab_is_met_by_every_method)
{
    for (size_t k = 0; k < 2 * COUNT_OF(slabs); k++) {
        const struct outcome run =
            trace_way(_i,
                      text("%s\nconstants: {c: 0.6180339, w: 1e-6}\n"
                           "particles: {position: [0, 0, 0], velocity: [0, 1, 0]}",
                           pulse_in(k % 2, slabs[k / 2].shape)),
                      "end: 1, tolerance: 1e-10, max_step: 0.1");
        assert_near(run.particles->velocity[0], 1e-6 * slabs[k / 2].area, 1e-9);
    }
}
END_TEST

/* A drag of 1/w over the distance w/2 halves the speed of 1. The switch on vx is no edge in
 * place. */
START_TEST(a_thin_tube_of_drag_slows_a_particle_for_each_value_of_a_sweep)
{
    const struct outcome run = trace_way(
        _i,
        "field: {name: uniform, B: [1, 0, 0]}\nconstants: {R: 1}\nsweep: {constants.R: [1, 1.7]}\n"
        "interactions: {name: force, constants: {w: 1e-5}, acceleration: "
        "[-abs(vx)/w*step(r - R)*step(R + w/2 - r), 0, 0]}\n"
        "particles: {position: [0, 0, 0], velocity: [1, 0, 0]}\noutput: {final: f.csv}",
        "end: 3, tolerance: 1e-9, max_step: 0.4");
    ck_assert_int_eq(run.result, LARMOR_OK);
    const struct sheet sheet = read_sheet("f.csv");
    for (size_t row = 0; row < 2; row++)
        assert_near(cell(&sheet, row, "vx"), 0.5, 1e-6);
}
END_TEST

START_TEST(a_moving_well_is_no_pulse_to_the_particle_in_it)
{
    const char *yaml =
        "field: {name: formula, U: -1e-3*exp(-((z - t)/0.01)^2)}\nmethod: extrapolation\n"
        "particles: {position: [0, 0, 0.002], velocity: [0, 0, 1]}\n"
        "time: {end: 30, tolerance: 1e-8, max_step: 0.009}";
    ck_assert_uint_le(trace(yaml, "time.max_step=1").summary.evaluations,
                      trace(yaml).summary.evaluations / 2);
}
END_TEST

SUITE(abrupt)
{
    ADD_EACH(an_edge_is_met_wherever_it_falls_in_a_step, edgers);
    ADD_EACH(edges_in_time_are_met_too, ways);
    ADD(a_moving_well_is_no_pulse_to_the_particle_in_it);
    ADD_EACH(a_brief_pulse_is_met_or_warned_of, pulses);
    ADD_EACH(a_force_may_be_switched_on_a_particle_at_rest, ways);
    ADD(a_pulse_that_is_timed_from_a_birth_is_met_or_warned_of);
    ADD_EACH(a_thin_slab_is_met_by_every_method, ways);
    ADD_EACH(a_thin_tube_of_drag_slows_a_particle_for_each_value_of_a_sweep, ways);
    ADD(a_kink_in_time_is_met_by_a_particle_that_has_not_moved);
    ADD_EACH(a_force_may_rise_gently_on_a_particle_at_rest_at_the_origin, ways);
    ADD_EACH(a_far_end_or_a_huge_max_step_does_no_harm, ways);
    ADD_EACH(a_field_that_is_undefined_beyond_a_stop_still_stops_a_particle, ways);
    ADD_EACH(a_force_may_start_suddenly_on_a_particle_at_rest, ways);
    ADD_EACH(a_field_may_come_on_round_an_ion_at_rest_anywhere, ways);
    ADD_EACH(a_pulse_is_met_by_a_particle_far_from_the_origin, ways);
    ADD_EACH(a_field_may_come_on_smoothly_round_a_particle_at_rest, ways);
    ADD_EACH(a_particle_may_be_born_at_rest_as_the_field_goes_off, ways);
    ADD_EACH(steps_grow_again_after_a_jump_at_the_tightest_tolerance, ways);
    tcase_add_loop_test(tests, centres_and_lines_miss_no_slab_or_pulse, 0, 8);
    ADD_EACH(each_edge_costs_a_few_steps_and_hides_no_other, ways);
    ADD_EACH(a_pole_in_time_is_no_jump, ways);
    ADD_EACH(a_particle_at_the_bottom_of_a_well_costs_little, ways);
    ADD_EACH(a_collapsing_step_ends_its_particle_alone, ways);
    ADD_EACH(a_particle_that_could_never_get_on_ends_promptly, ways);
}
