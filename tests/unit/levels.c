/* Stops and sections at a value of a quantity, against closed forms. */
#include "support/reference.h"
#include "support/ways.h"

/* x = sin t, y = cos t - 1, z = t^2 / 20, and the kinetic energy is 1/2 + t^2 / 200. */
#define PULLED                                                                                     \
    "field: {name: uniform, B: [0, 0, 1], E: [0, 0, 0.1]}\n"                                       \
    "particles: {position: [0, 0, 0], velocity: [1, 0, 0]}\n"
/* The centre has z = sin t, and a speed of 1/2 across B. */
#define WELL                                                                                       \
    "field: {name: formula, U: z^2 / 2, B: [0, 0, 1000]}\nmethod: guiding-center\n"                \
    "particles: {position: [0, 0, 0], velocity: [0.5, 0, 1]}\n"

static const struct {
    const char *method, *control;
    double error; /* at a step h, a cubic is off by h^4 / 384 */
} clocks[] = {
    {COMPOSED, "step: 0.02", 2e-9},
    {"{name: composition, base: {name: mesav, scale: 99, symmetric: true}}", "step: 0.02", 2e-9},
    {COMPOSED, "tolerance: 1e-11", 2e-9},
    {"extrapolation", "tolerance: 1e-11, max_step: 9", 2e-9},
    {"{name: composition, base: boris, stages: 13}", "tolerance: 1e-11", 2e-9},
};

static const char *const center_clocks[] = {"step: 0.02", "tolerance: 1e-11"};

static const char *pulled(int clock, double end)
{
    return text(PULLED "method: %s\ntime: {end: %g, %s}\n", clocks[clock].method, end,
                clocks[clock].control);
}

static void assert_stops_at(struct outcome run, double t, double error)
{
    ck_assert_int_eq(run.particles->status, LARMOR_STATUS_STOPPED);
    assert_near(run.particles->t, t, error);
    ck_assert_str_eq(run.messages, "");
}

START_TEST(a_particle_stops_at_a_kinetic_energy)
{
    for (int sign = -1; sign < 2; sign += 2) {
        const struct outcome run =
            trace(pulled(_i, sign * 50), "stop={above: {kinetic_energy: 1}}");
        assert_stops_at(run, sign * 10, 10 * clocks[_i].error);
        assert_near(pow(larmor_norm(vec(run.particles->velocity)), 2) / 2, 1, 1e-13);
    }
    assert_stops_at(trace(pulled(_i, 50), "particles.velocity=[1, 0, -1]",
                          "stop={below: {kinetic_energy: 0.625}}"),
                    5, 10 * clocks[_i].error);
}
END_TEST

/* x vy - y vx = cos t - 1. */
START_TEST(a_particle_stops_at_a_formula_in_v)
{
    const char *yaml = text("%sdefine: {L: x*vy - y*vx}", pulled(_i, 50));
    assert_stops_at(trace(yaml, "stop={below: {L: -1.5}}"), 2 * M_PI / 3, clocks[_i].error);
    assert_stops_at(trace(yaml, "stop={below: {L: -1.999999}}"), acos(-0.999999),
                    1000 * clocks[_i].error);
    ck_assert_uint_eq(trace(yaml, "stop={below: {L: -2.000001}}").summary.done, 1);
}
END_TEST

START_TEST(a_centre_stops_at_a_kinetic_energy_and_at_a_formula_in_v)
{
    const char *yaml = text(WELL "time: {end: 9, %s}\ndefine: {w: z * vz, p: v_parallel - speed}",
                            center_clocks[_i]);
    assert_stops_at(trace(yaml, "stop={below: {kinetic_energy: 0.25}}"), M_PI / 3, 1e-9);
    assert_stops_at(trace(yaml, "stop={below: {w: -0.25}}"), 7 * M_PI / 12, 1e-9);
    assert_stops_at(trace(yaml, "stop={below: {p: -0.5}}"), M_PI / 2, 1e-9);
    assert_stops_at(trace(yaml, "stop={below: {pitch: 0}}",
                          "particles.species={charge: -1, mass: 1}", "field.U=-z^2/2"),
                    M_PI / 2, 1e-9);
    assert_stops_at(trace(yaml, "stop={above: {z: 0.999999}}"), asin(0.999999), 1e-6);
}
END_TEST

/* From rest in a uniform E, gamma v = q E t / m. */
START_TEST(a_relativistic_electron_stops_at_an_energy_with_a_unit)
{
    const double gamma = 1 + 1e6 * CHARGE / (ELECTRON * LIGHT * LIGHT);
    const char *yaml = text("units: si\nrelativistic: true\nfield: {name: uniform, E: [0, 0, "
                            "1e6]}\nmethod: " COMPOSED "\ntime: {end: 20 ns, %s}\nparticles: "
                            "{species: electron, position: [0, 0, 0], velocity: [0, 0, 0]}",
                            _i ? "tolerance: 1e-11" : "step: 5 ps");
    const double scale = ELECTRON * LIGHT / (CHARGE * 1e6);
    const struct outcome run = trace(yaml, "stop={above: {kinetic_energy: 1 MeV}}");
    assert_stops_at(run, scale * sqrt(gamma * gamma - 1), 1e-17);
    assert_near(run.particles->position[2], -1, 1e-9);
    assert_stops_at(trace(yaml, "stop={above: {speed: 0.6 c}}"), 0.75 * scale, 1e-17);
    assert_stops_at(trace(yaml, "define={K: kinetic_energy / 2}", "stop={above: {K: 500 keV}}"),
                    scale * sqrt(gamma * gamma - 1), 1e-17);
}
END_TEST

START_TEST(the_earliest_of_shapes_and_values_ends_a_particle)
{
    const char *yaml = text("%sstop: [{name: a, above: {x: 0.50001}}, {name: b, inside: {plane: "
                            "{point: [0.5, 0, 0], normal: x}}}, {name: c, below: {vy: -0.50002}, "
                            "loss: false}]\noutput: {final: end.csv}",
                            pulled(_i, 9));
    assert_stops_at(trace(yaml), M_PI / 6, clocks[_i].error);
    assert_contains(read_file("end.csv"), ",b\n");
    assert_stops_at(trace(yaml, "stop.0.above.x=0.49999"), asin(0.49999), clocks[_i].error);
    assert_contains(read_file("end.csv"), ",a\n");
    assert_stops_at(trace(yaml, "stop.2.below.vy=-0.49999"), asin(0.49999), clocks[_i].error);
    assert_contains(read_file("end.csv"), ",c\n");
}
END_TEST

START_TEST(a_start_on_the_value_goes_by_its_motion)
{
    assert_stops_at(trace(pulled(_i, 9), "stop={below: {x: 0}}"), M_PI, clocks[_i].error);
    assert_near(trace(pulled(_i, 9), "stop={above: {x: 0}}").particles->t, 0, 1e-12);
    ck_assert_uint_eq(trace(pulled(_i, 9), "stop={below: {z: 0}}").summary.done, 1);
    const struct outcome beyond = trace(pulled(_i, 9), "stop={above: {speed: 0.5}}");
    ck_assert_double_eq(beyond.particles->t, 0);
    assert_warns(beyond, "start-beyond-stop");
}
END_TEST

START_TEST(a_stop_may_use_the_start_a_scan_and_the_history)
{
    const char *yaml = text("%sdefine: {gain: kinetic_energy - start_kinetic_energy, fall: max_x "
                            "- x}\nstop: {above: {gain: 0.125}}",
                            pulled(_i, 50));
    const struct outcome run = trace(yaml, "particles=[{position: [0, 0, 0], velocity: [1, 0, "
                                           "0]}, {position: [0, 0, 0], velocity: [3, 0, 1.2]}]");
    assert_stops_at(run, 5, 10 * clocks[_i].error);
    assert_near(run.particles[1].t, 1, 10 * clocks[_i].error);
    assert_stops_at(trace(yaml, "stop={above: {fall: 0.5}}"), 5 * M_PI / 6, 2 * clocks[_i].error);
    assert_stops_at(trace(yaml, "particles.position=[0, 1, 0]", "stop={below: {turns: -2}}"),
                    4.5 * M_PI, 2 * clocks[_i].error);
}
END_TEST

static void assert_section(const char *section, const char *yaml, size_t rows, double first,
                           double period, double error)
{
    ck_assert_str_eq(trace(yaml, text("output.section={file: cut.csv, %s}", section)).messages, "");
    const struct sheet sheet = read_sheet("cut.csv");
    ck_assert_uint_eq(sheet.rows, rows);
    for (size_t k = 0; k < rows; k++)
        assert_near(cell(&sheet, k, "t"), first + (double)k * period, error);
}

START_TEST(a_section_has_each_rise_through_its_value)
{
    const double error = 4 * clocks[_i].error;
    assert_section("of: vx, value: 0.5", pulled(_i, 20), 3, 5 * M_PI / 3, 2 * M_PI, error);
    assert_section("of: vx, value: 0.5", pulled(_i, -20), 4, -M_PI / 3, -2 * M_PI, error);
    assert_section("of: x", pulled(_i, 20), 3, 2 * M_PI, 2 * M_PI, error);
    assert_section("of: x, value: 0.999999", pulled(_i, 20), 3, asin(0.999999), 2 * M_PI,
                   1000 * error);
    assert_section("of: t, value: 3", pulled(_i, 20), 1, 3, 0, 1e-14);
    assert_section("of: wave", text("%sdefine: {wave: sin(3*t)}", pulled(_i, 20)), 9, 2 * M_PI / 3,
                   2 * M_PI / 3, 1e-13);
}
END_TEST

START_TEST(a_section_has_the_bounces_of_a_centre)
{
    assert_section("of: v_parallel", text(WELL "time: {end: 20, %s}", center_clocks[_i]), 3,
                   1.5 * M_PI, 2 * M_PI, 1e-8);
}
END_TEST

/* phi = t, on a circle round the axis. */
START_TEST(a_section_at_several_angles_has_each_in_turn)
{
    const char *yaml = text("field: {name: uniform, B: [0, 0, -1]}\nparticles: {position: [1, 0, "
                            "0], velocity: [0, 1, 0]}\nmethod: %s\ntime: {end: 20, %s}",
                            clocks[_i].method, clocks[_i].control);
    assert_section("phi: [135 deg, 45 deg, -45 deg, 225 deg]", yaml, 13, M_PI / 4, M_PI / 2, 1e-8);
    assert_section("phi: [180 deg, 0 deg]", yaml, 6, M_PI, M_PI, 1e-8);
    assert_section("of: phi, value: 180 deg", yaml, 3, M_PI, 2 * M_PI, 1e-8);
    assert_section("of: phi, value: 0.5", yaml, 4, 0.5, 2 * M_PI, 1e-8);
}
END_TEST

START_TEST(a_jump_is_no_crossing_and_is_reported)
{
    const struct outcome run = trace(pulled(_i, 5), "define={pole: -1 / (t - 2.345)}",
                                     "define.flip=-pole", "output.section={file: c.csv, of: flip}");
    ck_assert_uint_eq(read_sheet("c.csv").rows, 0);
    assert_warns(run, "section-jump");
}
END_TEST

START_TEST(nan_disables_no_stop_or_section_in_silence)
{
    const char *yaml = text("%sdefine: {root: sqrt(x), never: log(-1 - z)}", pulled(_i, 9));
    assert_warns(trace(yaml, "stop={above: {root: 2}}"), "undefined-quantity");
    assert_warns(trace(yaml, "stop={above: {never: 2}}"), "undefined-quantity");
    assert_warns(trace(yaml, "output.section={file: c.csv, of: root, value: 2}"),
                 "undefined-quantity");
    assert_stops_at(trace(yaml, "stop={above: {root: 0.5}}"), asin(0.25), clocks[_i].error);
    assert_near(
        trace(yaml, "particles.position=[0.5, 0, 0]", "stop={below: {root: 0.001}}").particles->t,
        M_PI + asin(0.5 - 1e-6), 2 * clocks[_i].error);
}
END_TEST

/* The lines pass the axis at 0.001, each at another place of its step. */
START_TEST(a_sharp_dip_is_found_anywhere_in_a_step)
{
    const char *yaml = text(
        "field: {name: uniform, B: [1, 0, 0]}\nmethod: %s\ntime: {end: 10, %s}\n"
        "particles: {position: [{from: -6, to: -5, count: 201}, 0.001, 0], "
        "velocity: [1, 0, 0]}\ndefine: {spike: 1 / r^2}\noutput: {final: f.csv, "
        "columns: [min_r], section: {file: c.csv, of: r, value: 0.002}}",
        _i / 2 ? "guiding-center" : "boris", _i % 2 ? "tolerance: 1e-6, max_step: 1" : "step: 1");
    trace(yaml);
    const struct sheet sheet = read_sheet("f.csv");
    for (size_t k = 0; k < 201; k++)
        assert_near(cell(&sheet, k, "min_r"), 0.001, 1e-11);
    ck_assert_uint_eq(read_sheet("c.csv").rows, 201);
    ck_assert_uint_eq(trace(yaml, "output=", "stop={below: {r: 0.002}}").summary.stopped, 201);
    ck_assert_uint_eq(trace(yaml, "output=", "stop={above: {spike: 9e5}}").summary.stopped, 201);
}
END_TEST

/* The kinetic energy is 1/2 + (t / 1000)^2 / 2, which rises far less in a step than a cubic
 * dips. */
START_TEST(a_slow_rise_at_a_coarse_step_has_one_crossing)
{
    const char *yaml = PULLED "method: boris\ntime: {end: 200, step: 0.4}\noutput: {final: f.csv, "
                              "columns: [min_speed], section: {file: c.csv, of: kinetic_energy, "
                              "value: 0.50501}}";
    trace(yaml, "field.E.2=0.001");
    const struct sheet rows[] = {read_sheet("c.csv"), read_sheet("f.csv")};
    ck_assert_uint_eq(rows->rows, 1);
    assert_near(cell(rows, 0, "t"), 1000 * sqrt(0.01002), 1e-8);
    assert_near(pow(cell(rows, 0, "vx"), 2) + pow(cell(rows, 0, "vy"), 2), 1, 1e-13);
    assert_near(cell(&rows[1], 0, "min_speed"), 1, 1e-14);
    assert_near(trace(yaml, "field.E.2=0.001", "stop={above: {speed: 1.005}}").particles->t,
                1000 * sqrt(1.005 * 1.005 - 1), 1e-8);
}
END_TEST

START_TEST(watching_moves_no_orbit)
{
    const struct outcome plain = trace(pulled(_i, 9));
    const struct outcome watched =
        trace(pulled(_i, 9), "stop={above: {speed: 9}}",
              "output={final: f.csv, columns: [max_x, turns], section: {file: c.csv, of: vx}}");
    ck_assert(same_bits(plain.particles, watched.particles));
}
END_TEST

START_TEST(last_rows_ends_each_trajectory_with_its_hit)
{
    const char *yaml =
        text("field: uniform\nmethod: " COMPOSED "\ntime: {end: 5000, %s}\nparticles: [{position: "
             "[0, 0, 0], velocity: [0, 0, 0.003]}, {position: [0, 0, 0], velocity: [0, 0, 1]}, "
             "{position: [0, 0, 0], velocity: [0, 0, 0.0032]}]\nstop: {above: {z: 4}}\noutput: "
             "{trajectory: t.csv, interval: 1000, columns: [speed]}",
             _i ? "tolerance: 1e-8" : "step: 0.5");
    static const double rows[][2] = {{0, 0},    {1, 0},    {2, 0},    {1, 4},
                                     {0, 1000}, {2, 1000}, {2, 1250}, {0, 4000.0 / 3}};
    trace(yaml, "output.last_rows=true");
    const struct sheet sheet = read_sheet("t.csv");
    ck_assert_uint_eq(sheet.rows, COUNT_OF(rows));
    for (size_t k = 0, n = 0; k < COUNT_OF(rows); k++, n = 0) {
        while (n < sheet.rows && !(cell(&sheet, n, "id") == rows[k][0] &&
                                   fabs(cell(&sheet, n, "t") - rows[k][1]) < 1e-9))
            n++;
        ck_assert_uint_lt(n, sheet.rows);
        assert_near(cell(&sheet, n, "z"), cell(&sheet, n, "speed") * rows[k][1], 1e-11);
        ck_assert(!k || cell(&sheet, k, "t") >= cell(&sheet, k - 1, "t"));
    }
    trace(yaml);
    ck_assert_uint_lt(read_sheet("t.csv").rows, COUNT_OF(rows) - 1);
}
END_TEST

SUITE(levels)
{
    ADD_EACH(a_particle_stops_at_a_kinetic_energy, clocks);
    ADD_EACH(a_particle_stops_at_a_formula_in_v, clocks);
    ADD_EACH(a_centre_stops_at_a_kinetic_energy_and_at_a_formula_in_v, center_clocks);
    tcase_add_loop_test(tests, a_relativistic_electron_stops_at_an_energy_with_a_unit, 0, 2);
    ADD_EACH(the_earliest_of_shapes_and_values_ends_a_particle, clocks);
    ADD_EACH(a_start_on_the_value_goes_by_its_motion, clocks);
    ADD_EACH(a_stop_may_use_the_start_a_scan_and_the_history, clocks);
    ADD_EACH(a_section_has_each_rise_through_its_value, clocks);
    ADD_EACH(a_section_has_the_bounces_of_a_centre, center_clocks);
    ADD_EACH(a_section_at_several_angles_has_each_in_turn, clocks);
    ADD_EACH(a_jump_is_no_crossing_and_is_reported, clocks);
    ADD_EACH(nan_disables_no_stop_or_section_in_silence, clocks);
    tcase_add_loop_test(tests, a_sharp_dip_is_found_anywhere_in_a_step, 0, 4);
    ADD(a_slow_rise_at_a_coarse_step_has_one_crossing);
    ADD_EACH(watching_moves_no_orbit, clocks);
    tcase_add_loop_test(tests, last_rows_ends_each_trajectory_with_its_hit, 0, 2);
}
