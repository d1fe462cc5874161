/* Scans of a group's numbers. */
#include "support/reference.h"

#define STILL "field: uniform\nmethod: boris\ntime: {end: 0, step: 1}\n"
#define SI "units: si\n" STILL
#define AT_REST "position: [0, 0, 0], velocity: [0, 0, 0]"

START_TEST(the_first_written_varies_slowest_and_the_count_fastest)
{
    const struct outcome run =
        trace(STILL "particles: {velocity: [{from: 1, to: 100, count: 3, log: true}, 0, 0], count: "
                    "2, position: [0, {from: 5, to: -1, count: 4}, {values: [7, 3]}]}");
    ck_assert_uint_eq(run.summary.particles, 48);
    for (int id = 0; id < 48; id++) {
        const int decade = id / 16;
        assert_relative(run.particles[id].velocity[0], pow(10, decade), 1e-15);
        ck_assert_double_eq(run.particles[id].position[1], 5 - 2 * (id / 4 % 4));
        ck_assert_double_eq(run.particles[id].position[2], id / 2 % 2 ? 3 : 7);
    }
}
END_TEST

/* Each has a scan in place of the %s, and then the scan's second value. */
static const struct {
    const char *group, *scan, *value;
} forms[] = {
#define ION "species: {charge: 2 e, mass: 4 u}, "
#define HERE "position: [1, 2, 3], "
    {"species: {charge: 1 e, mass: %s}, " HERE "velocity: {energy: 1 keV, direction: x}",
     "{values: [1 u, 7 u]}", "7 u"},
    {"species: {charge: %s, mass: 1 u}, " HERE "velocity: {rigidity: 1 MV, pitch_angle: 1}",
     "{from: 1 e, to: -3 e, count: 2}", "-3 e"},
    {ION HERE "velocity: {energy: 1 keV, direction: [%s, 2, 0]}", "{values: [1, 5]}", "5"},
    {ION HERE "velocity: {maxwellian: {temperature: %s}}", "{values: [1 K, 1e5 K]}", "1e5 K"},
    {ION HERE "velocity: {maxwellian: {temperature: %s}}", "{values: [1 eV, 2 keV]}", "2 keV"},
    {ION HERE "velocity: {maxwellian: {temperature: %s}}", "{values: [0, 2 keV]}", "2 keV"},
    {ION HERE "velocity: {maxwellian: {temperature: %s}}", "{from: 0, to: 1 eV, count: 2}", "1 eV"},
    {ION HERE "velocity: {maxwellian: {temperature: %s}}", "{from: 0, to: 9 K, count: 2}", "9 K"},
    {ION HERE "velocity: {maxwellian: {temperature_parallel: %s, temperature_perpendicular: 1 eV}}",
     "{values: [1 K, 1e5 K]}", "1e5 K"},
    {ION HERE "velocity: {maxwellian: {temperature: 1 eV, drift: %s}}", "{values: [0, 9]}", "9"},
    {ION HERE "velocity: {kappa: {kappa: %s, temperature: 1e4 K}}", "{values: [2, 5]}", "5"},
    {ION HERE "velocity: {speed: {power_law: {index: %s, min: 1, max: 9}}, direction: z}",
     "{values: [-3, -1]}", "-1"},
    {ION HERE "velocity: {energy: 1 MeV, direction: z}, beam: {emittance: 1 um, beta: %s}",
     "{values: [1, 3]}", "3"},
    {ION HERE "velocity: {energy: %s, direction: z}, beam: {normalized_emittance: 1 um, beta: 1}",
     "{values: [1 MeV, 3 MeV]}", "3 MeV"},
    {ION HERE "velocity: {normal: {sigma: %s}}", "{values: [1 m/s, 1 km/s]}", "1 km/s"},
    {ION HERE "velocity: {energy: 1 eV, zenith: 0.9, azimuth: %s, cone: 0.1}",
     "{values: [1.5, 2.5]}", "2.5"},
    {ION "position: {disc: {radius: 1, axis: [1, %s, 0]}}, velocity: [1, 0, 0]", "{values: [1, 9]}",
     "9"},
    {ION "position: {volume: {sphere: {radius: %s}}}, velocity: [1, 0, 0]", "{values: [1, 9]}",
     "9"},
    {ION HERE "velocity: [1, 0, 0], start_time: %s", "{values: [0, 0.35 us]}", "0.35 us"},
};

START_TEST(a_scanned_particle_is_the_one_of_that_plain_number)
{
    struct outcome run[2];
    for (int k = 0; k < 2; k++)
        run[k] =
            trace(text("units: si\nfield: {name: uniform, B: [0, 0.1, 0], E: [5, 0, 0]}\n"
                       "method: boris\ntime: {end: 1 us, step: 10 ns}\nparticles: {count: %d, %s}",
                       k + 1, text(forms[_i].group, k ? forms[_i].value : forms[_i].scan)));
    ck_assert(same_bits(&run[0].particles[1], &run[1].particles[1]));
    ck_assert(!same_bits(&run[0].particles[0], &run[1].particles[0]));
}
END_TEST

START_TEST(each_has_a_column)
{
    trace(SI "particles:\n"
             "- {species: {charge: 1 e, mass: {values: [2 u, 3 u]}}, position: [{values: [4]}, 0, "
             "0], velocity: {energy: {from: 1 J, to: 1 J, count: 1, name: K}, direction: x}}\n"
             "- {species: proton, position: [0, 0, 0], velocity: {energy: {values: [1e-20]}, "
             "direction: x, cone: {values: [0.5]}}}\n"
             "output: {final: a.csv, columns: [scans, group]}",
          "relativistic=true");
    const struct sheet sheet = read_sheet("a.csv");
    assert_contains(sheet.header, "status,mass,start_x,K,start_energy,cone,group");
    assert_relative(cell(&sheet, 1, "mass"), 3 * DALTON, 1e-15);
    assert_relative(cell(&sheet, 2, "mass"), PROTON, 1e-15);
    ck_assert_double_eq(cell(&sheet, 1, "start_x"), 4);
    ck_assert_double_eq(cell(&sheet, 2, "start_x"), 0);
    ck_assert_double_nan(cell(&sheet, 2, "K"));
    assert_relative(cell(&sheet, 0, "start_energy"), 1, 1e-9);
    assert_relative(cell(&sheet, 2, "start_energy"), 1e-20, 1e-15);
    ck_assert_double_eq(cell(&sheet, 2, "group"), 1);
}
END_TEST

START_TEST(a_file_is_repeated_for_each_value)
{
    write_file("p.csv", "x,y,z,vx,vy,vz\n1,0,0,0,0,0\n2,0,0,0,0,0\n3,0,0,0,0,0\n");
    const struct outcome run =
        trace(STILL "particles: {file: p.csv, species: {charge: {values: [1, 4]}, mass: 2}}",
              "field.E=[0, 1, 0]", "time.end=1");
    ck_assert_uint_eq(run.summary.particles, 6);
    ck_assert_double_eq(run.particles[4].position[0], 2);
    assert_near(run.particles[2].velocity[1], 0.5, 1e-15);
    assert_near(run.particles[3].velocity[1], 2, 1e-15);
}
END_TEST

#define SCANNING(scan) STILL "particles: {position: [" scan ", 0, 0], velocity: [0, 0, 0]}"
#define MILLION "{from: 0, to: 1, count: 1e6}"

static const char *const refused[][2] = {
    {STILL "particles: {position: [" MILLION ", " MILLION ", 0], velocity: [0, 0, 0]}",
     "1e+12 combinations, past the limit"},
    {STILL "particles: {count: 1e11, position: [" MILLION ", 0, 0], velocity: [0, 0, 0]}",
     "1e+17 particles, past the limit"},
    {SCANNING("{values: [1], name: z}") "\noutput: {final: a.csv, columns: scans}", "built-in"},
    {SCANNING("{from: 0, to: 1}"), "lacks \"count\""},
    {SCANNING("{from: 0, to: 1, count: 1}"), "both its ends"},
    {SCANNING("{from: 1, to: 1, count: 3}"), "ends where it begins"},
    {SCANNING("{from: 0, to: 1, step: 0.1}"), "unknown key \"step\""},
    {SCANNING("{from: -1, to: 1, count: 3, log: true}"), "pass zero"},
    {SI "particles: {species: {charge: 1 e, mass: {from: 37 u, to: 47, count: 3}}, " AT_REST "}",
     "has no unit, while another"},
    {SCANNING("{values: [1, x]}"), "a number"},
    {SCANNING("{values: [1, 2], count: 2}"), "beside \"values\""},
    {STILL "particles: {position: {from: [0, 0, 0], to: [1, 0, 0], count: 2}, velocity: [0, 0, 0]}",
     "not for a vector"},
    {STILL "particles: {count: " MILLION ", " AT_REST "}", "\"count\" is a map"},
    {SI "particles: {species: {charge: 1 e, mass: {values: [1 u, -1 u, 2 u]}}, " AT_REST "}",
     "\"mass\" is \"-1 u\""},
    {SI "particles: {species: {charge: 1 e, mass: {from: 1 u, to: 2 m, count: 2}}, " AT_REST "}",
     "has another"},
    {SI
     "particles: {species: {charge: {from: -1 e, to: 1 e, count: 3}, mass: 1 u}, position: [0, 0, "
     "0], velocity: {rigidity: 1 MV, direction: x}}",
     "particle 1 cannot start at (0, 0, 0): a scan makes it neutral"},
    {STILL "particles: {position: [0, 0, 0], velocity: {energy: 1, direction: [{from: -1, to: 1, "
           "count: 3}, 0, 0]}}",
     "a direction or an axis of [0, 0, 0]"},
    {STILL "particles: {position: {normal: {sigma: {values: [1]}}}, velocity: {normal: {sigma: "
           "{values: [2]}}}}\noutput: {columns: sigma}",
     "give this one a \"name\""},
};

START_TEST(bad_ones_are_refused)
{
    assert_refused(attempt(refused[_i][0]), refused[_i][1]);
}
END_TEST

SUITE(scans)
{
    ADD(the_first_written_varies_slowest_and_the_count_fastest);
    ADD_EACH(a_scanned_particle_is_the_one_of_that_plain_number, forms);
    ADD(each_has_a_column);
    ADD(a_file_is_repeated_for_each_value);
    ADD_EACH(bad_ones_are_refused, refused);
}
