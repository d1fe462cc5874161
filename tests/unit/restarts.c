/* One run's final file as the start of the next, and starts that are likely mistakes. */
#include "support/reference.h"

#define PROTON_ENERGY 938.27208943e6 /* eV, CODATA 2022 */
#define FAST                                                                                       \
    "units: si\nrelativistic: true\nfield: {name: uniform, B: [0, 0, 1]}\nmethod: boris\n"         \
    "particles: {species: proton, position: [0, 0, 0], velocity: {energy: 5e16 eV, direction: x}}" \
    "\ntime: {end: 0.1, step: 0.001}\noutput: {final: a.csv, columns: [gamma, momentum]}"
#define AGAIN FAST, "particles={species: proton, file: a.csv}", "output.final=b.csv"

static double final_gamma(void)
{
    const struct sheet sheet = read_sheet("b.csv");
    return cell(&sheet, 0, "gamma");
}

START_TEST(the_momentum_keeps_gamma_through_a_restart)
{
    trace(FAST);
    const struct sheet first = read_sheet("a.csv");
    assert_relative(hypot(cell(&first, 0, "px"), cell(&first, 0, "py")),
                    (5e16 + PROTON_ENERGY) * CHARGE / LIGHT, 1e-9);
    ck_assert_str_eq(trace(AGAIN).messages, "");
    assert_relative(final_gamma(), 1 + 5e16 / PROTON_ENERGY, 1e-9);
}
END_TEST

/* As YAML has them. */
static const char *const odd_names[] = {
    "'2\" pipe'", "'\"a\"'", "'a \"\" b'", "'a, b; c'",       "'=A1'",
    "' wide '",   "\"'x'\"", "\"it's\"",   "'slit #2'",       "'#2'",
    "'-z end'",   "'a|b'",   "'1,5'",      "'Blende \u00e4'", "'5\u00a0mm'"};

static const char *two_stops(const char *name)
{
    return text("field: uniform\nmethod: boris\ntime: {end: 3, step: 0.1}\nparticles: {position: "
                "[0, 0, 0], velocity: [0, 0, {values: [1, -1]}]}\n"
                "stop: [{name: %s, above: {z: 2}}, {name: other, below: {z: -2}}]\noutput: {final: "
                "f.csv, columns: [stop]}",
                name);
}

#define GO_ON                                                                                      \
    "field: uniform\nmethod: boris\ntime: {end: 1, step: 0.1}\nparticles: {file: f.csv, only: %s}"

START_TEST(a_stop_is_found_again_by_any_name)
{
    trace(two_stops(odd_names[_i]));
    const struct outcome run = trace(text(GO_ON, odd_names[_i]));
    ck_assert_uint_eq(run.summary.particles, 1);
    assert_near(run.particles->position[2], 3, 1e-12);
}
END_TEST

START_TEST(a_name_that_is_both_a_stop_and_a_status_is_refused)
{
    trace(two_stops("Stopped"));
    assert_refused(attempt(text(GO_ON, "stopped")), "both a stop in this file and the status");
}
END_TEST

START_TEST(only_those_that_are_named_go_on)
{
    static const char *const first =
        "field: uniform\nmethod: boris\ntime: {end: 3, step: 0.5}\n"
        "particles: {position: [0, 0, 0], velocity: [{values: [-1, 2, 0.1, 4]}, 0, 0]}\n"
        "stop: [{name: wall, inside: {plane: {point: [-1, 0, 0], normal: -x}}},\n"
        "       {name: slit, inside: {plane: {point: [1, 0, 0], normal: x}}}]\n"
        "output: {final: a.csv, columns: stop}";
    static const char *const next = "field: uniform\nmethod: boris\ntime: {end: 5, step: 0.5}\n"
                                    "particles: {file: a.csv, start_time: file}\n"
                                    "output: {final: b.csv, columns: file_id}";
    trace(first);
    assert_tells(trace(next), "mixed-endings", "row 2 of \"a.csv\" ended in another way");
    const struct outcome run = trace(next, "particles.only=slit");
    const struct sheet sheet = read_sheet("b.csv");
    ck_assert_str_eq(run.messages, "");
    ck_assert_uint_eq(sheet.rows, 2);
    assert_near(cell(&sheet, 0, "x"), 10, 1e-12);
    assert_near(cell(&sheet, 1, "x"), 20, 1e-12);
    ck_assert_double_eq(cell(&sheet, 1, "file_id"), 3);
    ck_assert_uint_eq(trace(next, "particles.only=[wall, done, outside]").summary.particles, 2);
    assert_refused(attempt(next, "particles.only=[slot, done]"), "no row of the file ended as");
    assert_refused(attempt(next, "particles.only=outside"), "no row of the file ended as");
    assert_refused(attempt(next, "particles.only=[]"), "it must be a name");
    assert_refused(attempt(first, "particles.only=done"), "this group has none");
}
END_TEST

START_TEST(a_bare_pitch_angle_gets_a_warning)
{
    assert_warns(trace(FAST, "particles.velocity={energy: 1 eV, pitch_angle: 3}"), "missing-unit");
    ck_assert_str_eq(
        trace(FAST, "particles.velocity={energy: 5e16 eV, pitch_angle: 3 rad}").messages, "");
}
END_TEST

START_TEST(a_velocity_too_near_c_gets_a_warning)
{
    trace(FAST, "output.columns=[]", "particles.velocity.energy=1e15 eV");
    assert_warns(trace(AGAIN), "speed-near-c");
    assert_warns(trace(FAST, "particles.velocity=[299792457.9999, 0, 0]"), "speed-near-c");
    trace(FAST, "output.columns=[gamma]", "particles.velocity.energy=1e13 eV");
    ck_assert_str_eq(trace(AGAIN, "time.end=0").messages, "");
    write_file("a.csv", "x,y,z,vx,vy,vz,gamma\n0,0,0,2.9979e8,0,0,1000\n");
    assert_tells(trace(AGAIN), "file-mismatch", "gamma is not that of the velocity");
    trace(FAST);
    assert_tells(trace(AGAIN, "particles.species=alpha"), "file-mismatch",
                 "gamma is not that of the momentum");
}
END_TEST

START_TEST(a_file_may_give_the_momentum_alone)
{
    write_file("a.csv", "x y z px[GeV/c] py[GeV/c] pz[MeV/c]\n0 0 0 3 0 4000\n");
    trace(AGAIN);
    assert_relative(final_gamma(), hypot(1, 5e9 / PROTON_ENERGY), 1e-9);
    write_file("a.csv", "x y z px[keV/c] py[keV/c] pz[keV/c]\n0 0 0 3 0 0\n");
    assert_relative(trace(AGAIN, "relativistic=false", "time.end=0").particles[0].velocity[0],
                    3e3 / PROTON_ENERGY * LIGHT, 1e-9);
    write_file("a.csv", "x y z px py pz\n0 0 0 3 0 4\n");
    assert_refused(attempt(AGAIN), "a bare one is in kg m/s");
}
END_TEST

START_TEST(edited_velocities_win_over_the_momentum)
{
    write_file("a.csv", "x y z vx vy vz px py pz\n0 0 0 -1000 0 0 1.67262192595e-24 0 0\n");
    const struct outcome run = trace(AGAIN, "time.end=0");
    assert_relative(run.particles[0].velocity[0], -1000, 1e-14);
    assert_tells(run, "file-mismatch", "the momentum is not that of the velocity");
}
END_TEST

#define TIMED "field: uniform\nmethod: boris\nparticles: {file: a.csv}\ntime: {end: 3, step: 0.1}"
#define SHAKEN "field={name: formula, E: [sin(t), 0, 0]}"

START_TEST(times_that_are_not_used_get_a_warning)
{
    write_file("a.csv", "t,x,y,z,vx,vy,vz\n1,0,0,0,0,0,1\n2,0,0,0,0,0,1\n");
    assert_tells(trace(TIMED), "file-times", "differ, from 1 to 2, but every row starts at t = 0");
    write_file("a.csv", "t,x,y,z,vx,vy,vz\n2,0,0,0,0,0,1\n2,0,0,0,0,0,1\n");
    ck_assert_str_eq(trace(TIMED).messages, "");
    assert_tells(trace(TIMED, SHAKEN), "file-times", "are for t = 2, but they start at t = 0");
    ck_assert_str_eq(trace(TIMED, SHAKEN, "time.start=2").messages, "");
}
END_TEST

#define BELT                                                                                       \
    "units: si\nfield: dipole\nmethod: boris\ntime: {end: 0, step: 1}\n"                           \
    "particles: {species: proton, position: [25000, 0, 0], velocity: [1, 0, 0]}"

START_TEST(a_start_far_inside_the_earth_gets_a_warning)
{
    write_file("earth.shc", "1 1 2 2 1 2020 2030\n2020 2030\n1 0 -3e4 -3e4\n1 1 0 0\n1 -1 0 0\n");
    const char *const fields[] = {"field=dipole",
                                  "field={name: igrf, file: earth.shc, date: 2025}"};
    for (size_t k = 0; k < COUNT_OF(fields); k++) {
        assert_tells(trace(BELT, fields[k]), "unlikely-start", "(25000, 0, 0): that is far inside");
        ck_assert_str_eq(trace(BELT, fields[k], "particles.position=[0, 0, 6357 km]").messages, "");
    }
    ck_assert_str_eq(trace(BELT, "field={name: dipole, radius: 60 km}").messages, "");
    assert_warns(trace(BELT, "field={name: dipole, radius: 6.3712}",
                       "time={end: 1, steps_per_gyration: 50}"),
                 "step-beyond-run");
}
END_TEST

START_TEST(a_field_that_gives_nothing_gets_a_warning)
{
    assert_warns(trace(BELT, "field={name: formula, B: [0, 0, 0]}"), "empty-field");
}
END_TEST

SUITE(restarts)
{
    ADD(the_momentum_keeps_gamma_through_a_restart);
    ADD_EACH(a_stop_is_found_again_by_any_name, odd_names);
    ADD(a_name_that_is_both_a_stop_and_a_status_is_refused);
    ADD(only_those_that_are_named_go_on);
    ADD(a_bare_pitch_angle_gets_a_warning);
    ADD(a_velocity_too_near_c_gets_a_warning);
    ADD(a_file_may_give_the_momentum_alone);
    ADD(edited_velocities_win_over_the_momentum);
    ADD(times_that_are_not_used_get_a_warning);
    ADD(a_start_far_inside_the_earth_gets_a_warning);
    ADD(a_field_that_gives_nothing_gets_a_warning);
}
