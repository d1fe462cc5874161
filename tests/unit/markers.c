/* Guiding centres that are given as such: `at: center`, `pitch`, and files of markers or of
 * centres. */
#include "support/statistics.h"
#include "support/ways.h"

/* A tokamak with circular surfaces round R = 3. */
#define TORUS                                                                                      \
    "field: {name: formula, A: ['-y*((sqrt(x^2 + y^2) - 3)^2 + z^2)/(x^2 + y^2)*25', "             \
    "'x*((sqrt(x^2 + y^2) - 3)^2 + z^2)/(x^2 + y^2)*25', -150*log(x^2 + y^2)]}\n"
#define CENTER TORUS "method: guiding-center\ntime: {end: 1e-9, tolerance: 1e-12}\n"
#define ONE                                                                                        \
    "particles: {at: center, position: [3.5, 0, 0.1], velocity: {energy: 0.5, pitch: 0.6}}\n"
#define OUTPUT                                                                                     \
    "output: {final: f.csv, columns: [kinetic_energy, pitch, magnetic_moment, "                    \
    "canonical_angular_momentum, r, phi]}\n"

START_TEST(a_centre_starts_where_and_as_it_is_given)
{
    trace(CENTER ONE OUTPUT, _i ? "particles.species={charge: -1, mass: 2}" : "relativistic=true");
    const struct sheet sheet = read_sheet("f.csv");
    assert_near(cell(&sheet, 0, "x"), 3.5, 1e-9);
    assert_near(cell(&sheet, 0, "z"), 0.1, 1e-9);
    assert_near(cell(&sheet, 0, "pitch"), 0.6, 1e-9);
    assert_near(cell(&sheet, 0, "kinetic_energy"), 0.5, 1e-12);
}
END_TEST

/* At any gyrophase, the particle stays a gyroradius of 0.009 from its centre, over several
 * bounces. */
START_TEST(a_full_orbit_goes_round_the_centre)
{
    const char *yaml = CENTER ONE;
    const char *pitch = _i ? "particles.velocity.pitch=-0.9999" : "particles.velocity.pitch=0.3";
    const char *field = _i == 2 ? "field.U=z" : NO_SETTING;
    const struct outcome center = trace(yaml, "time={end: 100, tolerance: 1e-10}", pitch, field);
    const struct outcome orbits =
        trace(yaml, "time={end: 100, tolerance: 1e-9}", pitch, field, "method=" COMPOSED,
              "particles.velocity.gyrophase={from: 0.1, to: 5.1, count: 6}");
    for (size_t id = 0; id < 6; id++)
        ck_assert_double_le(distance(orbits.particles[id].position, center.particles->position),
                            0.03);
}
END_TEST

START_TEST(starts_that_differ_only_in_phi_share_one_fate)
{
    const char *yaml = CENTER ONE OUTPUT;
    const char *ring =
        "particles.position={r: 3.5, z: 0, phi: {from: 0 deg, to: 330 deg, count: 12}}";
    ck_assert_str_eq(trace(yaml, ring, "method=" COMPOSED, "time.end=5").messages, "");
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_double_le(mean_of(&sheet, "r").error + mean_of(&sheet, "z").error, 1e-7);
    assert_tells(trace(yaml, ring, "particles.at=particle"), "default-gyrophase", "at: center");
    ck_assert_str_eq(
        trace(yaml, ring, "particles.at=particle", "particles.velocity.gyrophase=random").messages,
        "");
}
END_TEST

START_TEST(a_pitch_may_be_random_or_scanned)
{
    trace(CENTER ONE OUTPUT, sample_of(40000),
          "particles.velocity.pitch={uniform: {min: -0.2, max: 1}}");
    struct sheet sheet = read_sheet("f.csv");
    assert_mean(mean_of(&sheet, "pitch"), 0.4, 0.002);
    assert_relative(mean_of(&sheet, "pitch").error, 1.2 / sqrt(12 * (double)sheet.rows), 0.03);
    trace(CENTER ONE OUTPUT, "particles.velocity.pitch={from: -1, to: 1, count: 5}",
          "output.columns=[scans, pitch]");
    sheet = read_sheet("f.csv");
    for (size_t row = 0; row < 5; row++)
        assert_near(cell(&sheet, row, "pitch"), cell(&sheet, row, "start_pitch"), 1e-9);
}
END_TEST

/* With the columns of a marker, and with none but those of every final file. */
START_TEST(a_hundred_restarts_keep_what_a_centre_conserves)
{
    static const char *const kept[] = {"magnetic_moment", "energy", "canonical_angular_momentum"};
    const char *yaml = CENTER ONE OUTPUT;
    const char *settings[] = {
        "field.U=0.3*(x^2 + y^2) + z",
        "time.end=0.5",
        _i & 1 ? "relativistic=true" : "particles.species={charge: -1, mass: 1}",
        _i & 2 ? "output.columns=[magnetic_moment, canonical_angular_momentum, phi]" : NO_SETTING,
        "ignore=doubtful-center",
        NULL,
        NULL};
    succeeded(attempt_with(1, yaml, settings));
    const struct sheet first = read_sheet("f.csv");
    settings[5] = _i & 1 ? "particles={at: center, file: g.csv}"
                         : "particles={at: center, file: g.csv, species: {charge: -1, mass: 1}}";
    for (int n = 0; n < 100; n++) {
        rename("f.csv", "g.csv");
        ck_assert_str_eq(succeeded(attempt_with(1, yaml, settings)).messages, "");
    }
    const struct sheet last = read_sheet("f.csv");
    for (size_t k = 0; k < 3; k++)
        assert_relative(cell(&last, 0, kept[k]), cell(&first, 0, kept[k]), 1e-9);
    ck_assert_double_gt(fabs(cell(&last, 0, "phi") - cell(&first, 0, "phi")), 0.01);
}
END_TEST

START_TEST(markers_are_centres)
{
    write_file("m.csv", _i ? "r,phi [deg],z,energy,pitch_angle [deg]\n3.5,90,0.1,0.5,120\n"
                           : "pitch,kinetic_energy,R,Phi,Z\n-0.5,0.5,3.5,1.5707963267949,0.1\n");
    ck_assert_str_eq(trace(CENTER OUTPUT "particles: {file: m.csv}").messages, "");
    struct sheet sheet = read_sheet("f.csv");
    assert_near(cell(&sheet, 0, "y"), 3.5, 1e-9);
    assert_near(cell(&sheet, 0, "pitch"), -0.5, 1e-9);
    assert_near(cell(&sheet, 0, "kinetic_energy"), 0.5, 1e-12);
    const struct outcome orbit =
        trace(CENTER OUTPUT "particles: {file: m.csv, seed: 3}", "method=" COMPOSED);
    assert_relative(distance(orbit.particles->position, (double[]){0, 3.5, 0.1}),
                    sqrt(0.75) / hypot(300 / 3.5, 25.5 / 3.5), 0.02);
    ck_assert(has_warning(trace(CENTER "particles: {file: m.csv}", "field.U=z").messages,
                          "file-mismatch", "taken to be kinetic") == _i);
}
END_TEST

START_TEST(markers_of_another_species_are_doubted)
{
    const char *yaml = "units: si\nfield: {name: uniform, B: [0, 0, 2]}\nmethod: guiding-center\n"
                       "particles: {species: alpha, file: m.csv}\ntime: {end: 1 ns, step: 1 ns}";
    write_file("m.csv", "r,phi,z,energy [keV],pitch,mass [amu],charge [e]\n2,0,0,3500,0.5,4,2\n");
    ck_assert_str_eq(trace(yaml, NULL).messages, "");
    assert_tells(trace(yaml, "particles.species=deuteron"), "file-species", "row 1");
}
END_TEST

static const struct {
    const char *file, *message;
} refusals[] = {
    {"r,phi,z,kinetic_energy,pitch\n3.5,0,0,1,0\n3.5,0,0,1,30\n",
     "in row 2, the pitch is not from -1 to 1"},
    {"r,phi,z,kinetic_energy,pitch\n3.5,0,0,1,0\n-3.5,0,0,1,0\n", "in row 2, r is negative"},
    {"r,phi,z,kinetic_energy,pitch\n3.5,0,0,-1,0\n", "negative"},
    {"r,phi,z,kinetic_energy,pitch [rad]\n3.5,0,0,1,0.5\n", "call an angle pitch_angle"},
    {"r,phi,z,E,xi\n3.5,0,0,1,0.5\n", "no column \"kinetic_energy\""},
    {"r,phi,z,kinetic_energy,pitch_angle\n3.5,0,0,1,30\n", "pitch_angle [deg]"},
    {"r,phi,z,energy,modified_energy,pitch\n3.5,0,0,1,1,0\n", "no column \"kinetic_energy\""},
    {"x,y,z,vx,vy,vz,energy,modified_energy\n3.5,0,0,0,2,0,1,1\n",
     "below that of its motion along B"},
};

START_TEST(a_bad_marker_is_refused)
{
    write_file("m.csv", refusals[_i].file);
    assert_refused(attempt(CENTER "particles: {file: m.csv, at: center}"), refusals[_i].message);
}
END_TEST

START_TEST(what_has_no_centre_or_pitch_is_refused_or_doubted)
{
    assert_refused(attempt(CENTER ONE, "particles.velocity.pitch=30"), "give \"pitch_angle\"");
    assert_refused(attempt(CENTER ONE, "method=boris", "field=uniform"), "no guiding centre");
    assert_refused(attempt(CENTER ONE, "method=boris", "particles.species={charge: 0, mass: 1}"),
                   "no guiding centre");
    write_file("m.csv", "r,phi,z,kinetic_energy,pitch\n3.5,90,0,1,0\n");
    assert_tells(trace(CENTER "particles: {file: m.csv}"), "missing-unit", "phi [deg]");
}
END_TEST

SUITE(markers)
{
    tcase_add_loop_test(tests, a_centre_starts_where_and_as_it_is_given, 0, 2);
    tcase_add_loop_test(tests, a_full_orbit_goes_round_the_centre, 0, 3);
    ADD(starts_that_differ_only_in_phi_share_one_fate);
    ADD(a_pitch_may_be_random_or_scanned);
    tcase_add_loop_test(tests, a_hundred_restarts_keep_what_a_centre_conserves, 0, 4);
    tcase_add_loop_test(tests, markers_are_centres, 0, 2);
    ADD(markers_of_another_species_are_doubted);
    ADD_EACH(a_bad_marker_is_refused, refusals);
    ADD(what_has_no_centre_or_pitch_is_refused_or_doubted);
}
