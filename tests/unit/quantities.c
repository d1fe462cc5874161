/* Definitions, constants, and the quantities that have a history. */
#include "support/reference.h"
#include "support/ways.h"

/* x = 2 + sin t, y = cos t, z = 3 t / 4. */
#define HELIX                                                                                      \
    "field: {name: uniform, B: [0, 0, 1]}\nmethod: " COMPOSED "\ntime: {end: 20, step: 0.05}\n"    \
    "particles: {position: [2, 1, 0], velocity: [1, 0, 0.75]}\n"
#define PROTON_IN_SI                                                                               \
    "units: si\nfield: {name: uniform, B: [0, 0, 1]}\nmethod: boris\ntime: {end: 1 ns, step: 0.1 " \
    "ns}\nparticles: {species: proton, position: [0, 0, 0], velocity: [1e6, 0, 0]}\n"

static const char *const controls[] = {"time.step=0.05", "time={end: 20, tolerance: 1e-11}"};

static double final_value(const char *yaml, const char *column, const char *setting)
{
    trace(yaml, text("output={final: end.csv, columns: [%s]}", column), setting);
    const struct sheet sheet = read_sheet("end.csv");
    return cell(&sheet, 0, column);
}

START_TEST(speed_and_pitch_are_those_of_a_helix)
{
    assert_near(final_value(HELIX, "speed", NULL), 1.25, 1e-13);
    assert_near(final_value(HELIX, "v_parallel", "field.B.2=-1"), -0.75, 1e-13);
    assert_near(final_value(HELIX, "pitch", NULL), 0.6, 1e-13);
    assert_near(final_value(HELIX, "pitch", "method=guiding-center"), 0.6, 1e-13);
    assert_near(final_value(HELIX, "speed", "method=guiding-center"), 1.25, 1e-13);
    const char *fast = "relativistic: true\nfield: {name: uniform, B: [0, 0, 1]}\nmethod: "
                       "boris\ntime: {end: 1, step: 0.1}\nparticles: {position: [0, 0, 0], "
                       "velocity: [0.64, 0, 0.48], species: {charge: -1, mass: 1}}";
    for (int k = 0; k < 2; k++) {
        const char *method = k ? "method=guiding-center" : NULL;
        assert_near(final_value(fast, "speed", method), 0.8, 1e-13);
        assert_near(final_value(fast, "v_parallel", method), 0.48, 1e-13);
    }
}
END_TEST

START_TEST(extremes_are_found_between_steps)
{
    assert_near(final_value(HELIX, "max_x", controls[_i]), 3, 2e-8);
    assert_near(final_value(HELIX, "min_vy", controls[_i]), -1, 2e-8);
    assert_near(final_value(HELIX, "min_r", controls[_i]), 1, 2e-8);
    assert_near(final_value(HELIX, "max_z", controls[_i]), 15, 1e-10);
    assert_near(final_value(HELIX, "min_z", controls[_i]), 0, 0);
    assert_near(final_value(HELIX "define: {w: x * vx}", "max_w", controls[_i]),
                (3 + sqrt(3)) / 2 * sqrt(sqrt(3) / 2), 1e-7);
    assert_near(final_value(HELIX "stop: {above: {t: 1.03}}", "max_x", controls[_i]), 2 + sin(1.03),
                2e-8);
}
END_TEST

START_TEST(each_row_has_the_history_up_to_its_own_time)
{
    trace(HELIX "output: {trajectory: t.csv, interval: 0.25, columns: [max_x, min_y, turns], "
                "section: {file: c.csv, of: t, value: 1.56}}",
          "particles.position.0=0", controls[_i]);
    for (int file = 0; file < 2; file++) {
        const struct sheet sheet = read_sheet(file ? "c.csv" : "t.csv");
        ck_assert_uint_eq(sheet.rows, file ? 1 : 81);
        for (size_t k = 0; k < sheet.rows; k++) {
            const double t = cell(&sheet, k, "t");
            assert_near(cell(&sheet, k, "max_x"), sin(fmin(t, M_PI / 2)), 2e-8);
            assert_near(cell(&sheet, k, "min_y"), cos(fmin(t, M_PI)), 2e-8);
            assert_near(cell(&sheet, k, "turns"), 0.25 - t / (2 * M_PI), 2e-8);
        }
    }
}
END_TEST

/* The circle passes the axis by a millionth of its radius, on either side. */
START_TEST(turns_count_a_close_pass_by_the_axis)
{
    for (int side = -1; side < 2; side += 2) {
        const double center = 1 + side * 1e-6;
        const char *yaml = text("field: {name: uniform, B: [0, 0, 1]}\nmethod: " COMPOSED
                                "\ntime: {end: 20, step: 0.05}\nparticles: {position: [%.17g, 0, "
                                "0], velocity: [0, -1, 0]}",
                                center + 1);
        assert_near(final_value(yaml, "turns", controls[_i]),
                    final_value(yaml, "phi", controls[_i]) / (2 * M_PI) - (side < 0 ? 3 : 0),
                    1e-14);
    }
}
END_TEST

/* By their definitions, s starts at sqrt(U + C) and log r at U / C. */
START_TEST(a_method_shows_its_own_state)
{
    trace(QUARTIC "method: {name: mesav, scale: 2}\ntime: {end: 3, step: 0.25}\n"
                  "output: {trajectory: t.csv, every: 1, columns: [method_r, kinetic_energy]}");
    const struct sheet sheet = read_sheet("t.csv");
    ck_assert_uint_eq(sheet.rows, 13);
    for (size_t k = 0; k < sheet.rows; k++)
        assert_near(cell(&sheet, k, "kinetic_energy") + 2 * log(cell(&sheet, k, "method_r")),
                    cell(&sheet, 0, "energy"), 1e-13);
    const char *yaml =
        "field: {name: uniform, E: [1, 0, 0]}\nparticles: {position: [0, 0, 0], "
        "velocity: [0, 0, 0]}\nmethod: {name: composition, base: {name: mesav, symmetric: true, "
        "scale: 1}}\ntime: {end: 3, step: 0.01}\nstop: {below: {method_r: 0.5}}";
    assert_near(trace(yaml).particles->t, sqrt(2 * log(2)), 1e-9);
    assert_refused(attempt(yaml, "method=boris"), "shows none of its state");
}
END_TEST

/* The centre rests at (-10, -0.5), across the cut of phi from its particle. */
START_TEST(the_first_value_is_the_centres_and_the_start_is_the_particles)
{
    const char *yaml = "field: {name: uniform, B: [0, 0, 1]}\nmethod: guiding-center\nparticles: "
                       "{position: [-10, 0.5, 0], velocity: [1, 0, 1]}\ntime: {end: 2, step: 0.1}\n"
                       "define: {made: turns - start_turns, way: z - first_z}";
    assert_near(final_value(yaml, "made", NULL), 0, 1e-15);
    assert_near(final_value(yaml, "way", NULL), 2, 1e-14);
    assert_near(final_value(yaml, "first_y", NULL), -0.5, 1e-15);
    assert_near(final_value(yaml, "first_y", "method=boris"), 0.5, 0);
    assert_near(final_value(yaml, "start_y", NULL), 0.5, 0);
    ck_assert_str_eq(trace(yaml).messages, "");
    assert_tells(trace(yaml, "define.drift=y - start_y"), "start-of-particle", "first_y");
}
END_TEST

START_TEST(an_energy_without_its_unit_is_doubted)
{
    assert_warns(trace(PROTON_IN_SI, "stop={above: {kinetic_energy: 100}}"), "missing-unit");
    ck_assert_str_eq(trace(PROTON_IN_SI, "stop={above: {kinetic_energy: 1e-14}}").messages, "");
}
END_TEST

START_TEST(definitions_use_constants_and_one_another_in_any_order)
{
    const char *yaml = HELIX "constants: {k: 3, x0: 2}\n"
                             "define: {twice: 2 * L, L: k * ((x - x0)*vy - y*vx), far: max_twice}";
    assert_near(final_value(yaml, "twice", NULL), -6, 1e-9);
    assert_near(final_value(yaml, "twice", "constants.k=1"), -2, 1e-9);
    assert_near(final_value(yaml, "start_L", NULL), -3, 1e-15);
    assert_near(final_value(yaml, "Bz", "field={name: formula, B: [0, 0, k + x0]}"), 5, 0);
    assert_near(final_value(yaml, "Bz", "field={name: formula, B: [0, 0, k], constants: {k: 7}}"),
                7, 0);
    assert_relative(final_value(PROTON_IN_SI "constants: {Te: 2 keV}\ndefine: {cool: "
                                             "kinetic_energy / Te}",
                                "cool", NULL),
                    PROTON * 5e11 / (2e3 * CHARGE), 1e-12);
}
END_TEST

START_TEST(a_scan_or_a_constant_keeps_a_name_that_a_quantity_took_later)
{
    assert_near(final_value(HELIX "constants: {pitch: 4}\ndefine: {p: 2 * pitch}", "p", NULL), 8,
                0);
    assert_near(
        final_value(HELIX, "turns", "particles.position.2={from: 5, to: 6, count: 2, name: turns}"),
        5, 0);
}
END_TEST

static const struct {
    const char *yaml, *place, *cause;
} mistakes[] = {
    {"define: {L: x*vy - y*vxx}", ":6:22:", "did you mean \"vx\""},
    {"define: {a: 2 * kinetic_enrgy}", ":6:17:", "did you mean \"kinetic_energy\""},
    {"constants: {omega: 2}\ndefine: {a: omgea * t}", ":7:13:", "did you mean \"omega\""},
    {"define: {a: b + 1, b: c + 1, c: 2 * a}", ":6:", "circular: a uses b uses c uses a"},
    {"define: {a: max_a}", ":6:", "circular"},
    {"define: {a: x + vx}", ":6:", "dimension"},
    {"define: {Gamma: 2}", ":6:", "give this definition another"},
    {"define: {a: 2 * stop}", ":6:", "no number"},
    {"stop: {above: {kinetic_enrgy: 1 keV}}", ":6:16:", "did you mean \"kinetic_energy\""},
    {"stop: {above: {kinetic_energy: 1 mm}}", ":6:32:", "it must be in J"},
    {"define: {L: x*vy}\nstop: {above: {L: 1 keV}}", ":7:19:", "it must be in m^2 s^-1"},
    {"stop: {above: {pitch: 1 m}}", ":6:23:", "a plain number"},
    {"stop: {above: {pitch_angle: 90}}", ":6:29:", "deg"},
    {"stop: {above: {phi: 270 deg}}", ":6:21:", "\"turns\""},
    {"define: {k: phi * 57.2958}\nstop: {above: {k: 45 deg}}", ":7:19:", "plain number"},
    {"define: {k: x / y}\nstop: {above: {k: 10 eV}}", ":7:19:", "has no dimension"},
    {"stop: {above: {x*y: 1}}", ":6:16:", "under \"define\""},
    {"stop: {above: {x: 1, y: 2}}", ":6:15:", "a stop of its own"},
    {"stop: {above: {x: 1}, below: {x: 0}}", ":6:", "two sides"},
    {"stop: {above: {x: .nan}}", ":6:19:", "a finite number"},
    {"output: {section: {file: c.csv, of: vz, value: 1 T}}", ":6:48:", "it must be in m/s"},
    {"output: {section: {file: c.csv, value: 1}}", ":6:", "of: vz"},
    {"output: {section: {file: c.csv, phi: [0 deg, 360 deg]}}", ":6:46:", "same half-plane"},
    {"output: {section: {file: c.csv, phi: [0, 2, 4]}}", ":6:42:", "deg"},
    {"output: {final: f.csv, columns: [max_sped]}", ":6:34:", "did you mean \"max_speed\""},
    {"output: {trajectory: t.h5, last_rows: true}", ":6:39:", "as CSV"},
};

START_TEST(a_mistake_is_refused_at_its_place)
{
    const struct outcome run = attempt(text(PROTON_IN_SI "%s", mistakes[_i].yaml));
    assert_refused(run, mistakes[_i].place);
    assert_refused(run, mistakes[_i].cause);
}
END_TEST

SUITE(quantities)
{
    ADD(speed_and_pitch_are_those_of_a_helix);
    ADD_EACH(extremes_are_found_between_steps, controls);
    ADD_EACH(each_row_has_the_history_up_to_its_own_time, controls);
    ADD_EACH(turns_count_a_close_pass_by_the_axis, controls);
    ADD(a_method_shows_its_own_state);
    ADD(the_first_value_is_the_centres_and_the_start_is_the_particles);
    ADD(an_energy_without_its_unit_is_doubted);
    ADD(definitions_use_constants_and_one_another_in_any_order);
    ADD(a_scan_or_a_constant_keeps_a_name_that_a_quantity_took_later);
    ADD_EACH(a_mistake_is_refused_at_its_place, mistakes);
}
