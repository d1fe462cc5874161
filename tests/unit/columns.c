/* The column `stop` with the shapes that it names, and the columns that a file hands on. */
#include "support/reference.h"

#define FREE "field: uniform\nmethod: boris\ntime: {end: 10, step: 0.3}\n"
#define FINAL "\noutput: {final: a.csv, columns: stop}"

/* The last cell of each row, with a bar after it. */
static const char *stops_in(const char *path)
{
    const char *found = "";
    for (const char *line = strchr(read_file(path), '\n') + 1; *line;
         line = strchr(line, '\n') + 1) {
        const char *cell = line;
        for (int k = 0; k < 11; k++)
            cell = strchr(cell, ',') + 1;
        found = text("%s%.*s|", found, (int)strcspn(cell, "\n"), cell);
    }
    return found;
}

/* The detector is flush with the wall, and the last particle slides along the floor. */
START_TEST(each_particle_names_the_stop_that_it_reached)
{
    write_file("p.csv", "x,y,z,vx,vy,vz\n0,0,1,1,0,0\n0,3,1,1,0,0\n0,0,1,0,0,-1\n0,0,1,0,0,0\n"
                        "0,0,1,0,1,0\n0,0,1,-1,0,0\n0,3,0,1,0,0\n");
    const struct outcome run = trace(
        FREE
        "particles: {file: p.csv}\nstop:\n"
        "- {inside: {plane: {normal: [0, 0, -2]}}}\n"
        "- {name: 'a, \"b\"', inside: {box: {min: [2, -1, 0.5], max: [2, 1, 2]}}, loss: false}\n"
        "- {name: wall, inside: {plane: {point: [2, 0, 0], normal: x}}}\n"
        "- {name: wall, outside: {sphere: {radius: 5}}}" FINAL,
        _i ? "time={end: 10, tolerance: 1e-8}" : "time.step=0.3");
    ck_assert_str_eq(stops_in("a.csv"), "\"a, \"\"b\"\"\"|wall|0||wall|wall|wall|");
    ck_assert_uint_eq(run.summary.stopped, 6);
    assert_near(run.summary.lost_fraction, 5.0 / 7, 1e-15);
    ck_assert_uint_eq(trace(FREE "particles: {file: a.csv}").summary.particles, 7);
}
END_TEST

/* Straight down, the altitude falls at the particle's speed. The last only grazes the Earth. */
START_TEST(an_altitude_is_above_the_ellipsoid)
{
    const struct outcome run = trace(
        "units: si\nfield: uniform\nmethod: boris\ntime: {end: 10 s, step: 3.7 s}\nparticles:\n"
        "- {species: {charge: 1 e, mass: 2e-20}, position: {latitude: {from: -90 deg, to: 90 deg, "
        "count: 7}, longitude: 1 rad, altitude: 300 km}, velocity: {energy: 1e-10, zenith: "
        "{values: "
        "[0, "
        "180 deg]}}}\n"
        "- {species: proton, position: [-200 km, 0, 6456.7523 km], velocity: [1e5, 0, 0]}\n"
        "stop: [{inside: {altitude: 100 km}}, {outside: {altitude: 800 km}}]");
    for (size_t id = 0; id < 14; id++)
        assert_near(run.particles[id].t, id % 2 ? 5 : 2, 1e-12);
    ck_assert_int_eq(run.particles[14].status, LARMOR_STATUS_STOPPED);
    assert_near(run.particles[14].position[0], -sqrt(2 * (6399593.626 + 1e5) * 0.014245), 0.1);
}
END_TEST

START_TEST(a_file_hands_on_its_columns)
{
    write_file("p.csv", "id,x,y,z,vx,vy,vz,weight,E0 [keV]\n9007199254740991,0,0,0,1,0,0,0.5,1\n"
                        "3,0,0,0,1,0,0,nan,2\n");
    trace("units: si\n" FREE
          "particles: [{species: proton, position: [0, 0, 0], velocity: [0, 0, 0]}, "
          "{species: proton, file: p.csv}]\n"
          "output: {final: a.csv, columns: [file_id, file_weight, file_E0]}");
    const struct sheet sheet = read_sheet("a.csv");
    assert_contains(read_file("a.csv"), ",done,9007199254740991,0.5,");
    ck_assert_double_nan(cell(&sheet, 0, "file_id"));
    ck_assert_double_nan(cell(&sheet, 2, "file_weight"));
    assert_relative(cell(&sheet, 2, "file_E0"), 2e3 * CHARGE, 1e-15);
}
END_TEST

START_TEST(any_column_can_be_had_for_the_start)
{
    const char *scenario =
        "units: si\nrelativistic: true\nfield: {name: dipole, equatorial_field: 3e-5}\ntime: {end: "
        "0.1 s, tolerance: 1e-6}\nmethod: %s\n"
        "particles: {species: proton, count: 200, position: {volume: {sphere: {radius: 1e6, "
        "center: [2e7, 0, 0]}}}, "
        "velocity: {energy: {normal: {mean: 1 MeV, sigma: 1 keV}}, direction: isotropic}}\n"
        "output: {final: %s, columns: [%s]}";
    trace(text(scenario, "boris", "a.csv", "pitch_angle, kinetic_energy, Bz"), "time.end=0");
    trace(text(scenario, _i ? "guiding-center" : "extrapolation", "b.csv",
               "pitch_angle, start_pitch_angle, start_energy, start_Bz, start_y, start_vx"));
    const struct sheet early = read_sheet("a.csv"), late = read_sheet("b.csv");
    static const char *const names[][2] = {{"pitch_angle", "start_pitch_angle"},
                                           {"kinetic_energy", "start_energy"},
                                           {"Bz", "start_Bz"},
                                           {"y", "start_y"},
                                           {"vx", "start_vx"}};
    for (size_t n = 0; n < 200 * COUNT_OF(names); n++)
        ck_assert_double_eq(cell(&late, n / 5, names[n % 5][1]),
                            cell(&early, n / 5, names[n % 5][0]));
    ck_assert_double_gt(fabs(cell(&late, 0, "pitch_angle") - cell(&late, 0, "start_pitch_angle")),
                        0);
}
END_TEST

START_TEST(a_file_of_other_species_is_doubted)
{
    trace(FREE "particles: {species: {charge: 1, mass: {values: [2, 3]}}, position: [0, 0, 0], "
               "velocity: [1, 0, 0]}\n"
               "output: {final: a.csv, columns: mass}");
    assert_tells(trace(FREE "particles: {species: {charge: 1, mass: 2}, file: a.csv}"),
                 "file-species", "row 2 of \"a.csv\" has a mass");
}
END_TEST

static const char *const refused[][2] = {
    {"stop: {inside: {altitude: 1}}", "\"altitude\" has no meaning in normalized units"},
    {"stop: {inside: {plane: {point: [0, 0, 0]}}}", "lacks \"normal\""},
    {"stop: {name: wall}", "no side"},
    {"stop: {name: done, inside: {sphere: {radius: 1}}}", "a particle's status"},
    {"stop: {name: \"a\\nb\", inside: {sphere: {radius: 1}}}", "one short line"},
    {"output: {columns: rigidity}", "normalized units"},
    {"output: {columns: altitude}", "normalized units"},
    {"output: {columns: psi}", "cannot be \"psi\""},
    {"output: {columns: stops}", "did you mean \"stop\""},
    {"output: {columns: vx}", "always written"},
    {"output: {columns: file_mass}", "no file of particles has a column \"mass\""},
    {"output: {columns: file_id}", "past 2^53"},
    {"output: {columns: file_tag}", "p.csv:2:30: \"a\" is not a number"},
};

START_TEST(bad_stops_and_columns_are_refused)
{
    write_file("p.csv", "id,x,y,z,vx,vy,vz,tag\n9007199254740993,9,0,0,1,0,0,a\n");
    assert_refused(attempt(text(FREE "particles: {file: p.csv}\n%s", refused[_i][0])),
                   refused[_i][1]);
}
END_TEST

SUITE(columns)
{
    tcase_add_loop_test(tests, each_particle_names_the_stop_that_it_reached, 0, 2);
    ADD(an_altitude_is_above_the_ellipsoid);
    ADD(a_file_hands_on_its_columns);
    tcase_add_loop_test(tests, any_column_can_be_had_for_the_start, 0, 2);
    ADD(a_file_of_other_species_is_doubted);
    ADD_EACH(bad_stops_and_columns_are_refused, refused);
}
