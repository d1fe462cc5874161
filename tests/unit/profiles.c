/* A plasma's profiles, in each format. All have ne = (2 - psi) 1e19, Te = (5 - 4 psi) keV and Ti =
 * Te/2, where the toroidal rho^2 is not psi. */
#include "support/reference.h"

#define TABLE "psi,ne [1e19 m^-3],Te [keV],Ti [eV]\n0,2,5,2500\n0.5,1.5,3,1500\n1,1,1,500\n"
#define BLOCK(heading, a, b, c) "# " heading "\n  1  " a "\n  2  " b "\n  3  " c "\n"
#define BLOCKS(flux)                                                                               \
    BLOCK("rho | -", "0", "0.5", "1")                                                              \
    flux BLOCK("te | keV", "5", "3", "1") BLOCK("ti | keV", "2.5 9", "1.5 9", "0.5 9")             \
        BLOCK("ne | 10^19/m^3", "2", "1.5", "1")

static const char *const files[] = {
    TABLE,
    "# a fit\nT_i [keV]\tT_e "
    "[K]\tn_e\tpsi_N\n0.5\t11604518.12\t1e19\t1\n2.5\t58022590.6\t2e19\t0\n",
    "rho_tor rho_pol ne[cm^-3] Te_keV Ti_keV\n0 0 2e13 5 2.5\n0.7 0.5 1.75e13 4 2\n1 1 1e13 1 "
    "0.5\n",
    "2 psinorm ne(10^20/m^3) dne/dpsiN\n 0.0 0.2 -0.1\n 1.0 0.1 -0.1\n3 psinorm te(KeV) "
    "dte/dpsiN\n 0.0 5 -4\n 0.1 4.6 -4\n 1.0 1 -4\n"
    "2 psinorm ni(10^20/m^3) dni/dpsiN\n 0.0 9 0\n 1.0 9 0\n2 psinorm ti(KeV) dti/dpsiN\n 0.0 2.5 "
    "-2\n 1.0 0.5 -2\n1 N Z A of ION SPECIES\n 6 6 12\n",
    "# made up\nN_ION=1\nN_EXP=3\n# \n#rho(-)  rmin(m) polflux(Wb/rad) q(-) [null]\n 0 0 -0.0 1 "
    "0\n 0.5 0.3 -0.2 2 0\n 1 0.6 -0.4 3 0\n# \n"
    "#[null] ne(10^19/m^3)   Te(keV)\n 0 2 5\n 0 1.5 3\n 0 1 1\n#\n#Ti_1 (keV) Ti_2 (keV)\n 2.5 "
    "9\n 1.5 9\n 0.5 9\n",
    "#  *original : null\n# nexp\n3\n" BLOCKS(BLOCK("polflux | Wb/radian", "0", "1.2", "2.4")),
};

static const char *scenario(const char *profiles, const char *field)
{
    if (profiles)
        write_file("p", profiles);
    return text(
        "units: si\nfield: {name: geqdsk, file: '%s'}\nmethod: guiding-center\ninteractions: "
        "{name: coulomb, ions: {deuteron: 1}, file: p}\n"
        "particles: {species: deuteron, at: center, position: [{from: 3.1, to: 3.7, count: 5}, 0, "
        "0], velocity: {energy: 1 keV, pitch: 0.9}}\n"
        "time: {end: 10 ns, tolerance: 1e-6}\noutput: {final: f.csv, columns: [psi, ne, Te, Ti]}",
        field ? field : example_path("data/tokamak.geqdsk"));
}

START_TEST(each_format_gives_the_same_plasma)
{
    const struct outcome run = trace(scenario(files[_i], NULL));
    const struct sheet sheet = read_sheet("f.csv");
    assert_contains(run.messages, "note: the profiles are against psi, from 0 to 1, which is");
    ck_assert_msg(!strstr(run.messages, "warning"), "%s", run.messages);
    ck_assert_double_gt(cell(&sheet, 4, "psi"), 0.3);
    for (size_t row = 0; row < sheet.rows; row++) {
        const double psi = cell(&sheet, row, "psi");
        assert_relative(cell(&sheet, row, "ne"), (2 - psi) * 1e19, 1e-12);
        assert_relative(cell(&sheet, row, "Te"), (5 - 4 * psi) * 1e3 * CHARGE, 1e-8);
        assert_relative(cell(&sheet, row, "Ti"), (5 - 4 * psi) * 500 * CHARGE, 1e-12);
    }
}
END_TEST

START_TEST(beyond_the_end_there_is_no_plasma)
{
    const struct outcome run =
        trace(scenario("psi,ne,Te [keV]\n0.001,1e20,1\n0.1,1e20,1\n", NULL),
              "interactions.Ti=1 keV", "output.columns=[psi, ne, interaction_work]");
    const struct sheet sheet = read_sheet("f.csv");
    int beyond = 0;
    for (size_t row = 0; row < sheet.rows; row++) {
        const bool out = cell(&sheet, row, "psi") > 0.1;
        ck_assert(out == (cell(&sheet, row, "ne") == 0) &&
                  out == (cell(&sheet, row, "interaction_work") == 0));
        beyond += out;
    }
    ck_assert(beyond > 0 && beyond < 5);
    assert_tells(run, "beyond-profile", text("%d of 5 particles", beyond));
}
END_TEST

/* An alpha crosses a slab, in which it loses speed at 2.89276/s. */
START_TEST(a_profile_may_be_against_a_coordinate)
{
    write_file("p", "z [km],ne,Te [keV],Ti [keV]\n10,1e20,10,10\n20,1e20,10,10\n");
    const struct outcome run = trace(
        "units: si\nfield: uniform\nmethod: boris\ntime: {end: 3 ms, step: 10 ns}\n"
        "interactions: {name: coulomb, ions: {D: 1}, file: p, of: z, pitch: false, energy: false}\n"
        "particles: {species: alpha, position: [0, 0, 0], velocity: [0, 0, 1.2991758e7]}");
    assert_relative(1.2991758e7 - run.particles->velocity[2], 2.89276 * 1e4, 0.003);
}
END_TEST

#define SLAB                                                                                       \
    "units: si\nfield: uniform\nmethod: boris\ndefine: {lost: (first_speed - speed)/2.89276}\n"    \
    "interactions: {name: coulomb, ions: {D: 1}, file: p, of: z, pitch: false, energy: false}\n"   \
    "particles: {species: alpha, count: 64, position: [0, 0, 0], velocity: [0, 0, 1.2991758e7]}\n" \
    "output: {final: f.csv, columns: lost}\nignore: beyond-profile\n"

static double worst_in_slab(double thickness)
{
    const struct sheet sheet = read_sheet("f.csv");
    double worst = 0;
    ck_assert_uint_eq(sheet.rows, 64);
    for (size_t row = 0; row < sheet.rows; row++)
        worst = worse(worst, fabs(cell(&sheet, row, "lost") / thickness - 1));
    return worst;
}

/* It is 23 steps thick, after thousands in a vacuum. Each face can be out by a step. */
START_TEST(every_particle_feels_a_thin_slab_alike)
{
    write_file("p",
               text("z,ne,Te [keV],Ti [keV]\n%d,1e20,10,10\n%d,1e20,10,10\n", 500 + _i, 503 + _i));
    ck_assert(!strstr(trace(SLAB, "time={end: 50 us, step: 10 ns}").messages, "warning"));
    ck_assert_double_lt(worst_in_slab(3), 2 / 23.0);
}
END_TEST

START_TEST(a_slab_that_the_kicks_cannot_follow_gets_an_interval_that_would_do)
{
    const char *time =
        _i ? "time={end: 4 us, tolerance: 1e-6, max_step: 1 us}" : "time={end: 4 us, step: 5 ns}";
    write_file("p", "z,ne,Te [keV],Ti [keV]\n20,1e20,10,10\n23,1e20,10,10\n");
    const struct outcome run = trace(SLAB, time, _i ? NULL : "interactions.interval=200 ns");
    assert_tells(run, "coarse-kicks", "faster than its kicks follow");
    const double enough = strtod(strstr(run.messages, "\"interval\" of ") + 14, NULL);
    ck_assert(
        !strstr(trace(SLAB, time, text("interactions.interval=%g", enough)).messages, "warning"));
    ck_assert_double_lt(worst_in_slab(3), 0.05);
}
END_TEST

START_TEST(a_flux_in_webers_and_a_temperature_in_the_wrong_unit_are_doubted)
{
    assert_tells(
        trace(scenario("psi,ne,Te [keV],Ti [keV]\n0,1e19,1,1\n2.4,1e19,1,1\n", NULL), NULL),
        "unnormalized-flux", "up to 2.4");
    assert_tells(
        trace(scenario("psi,ne[1e19/m3],Te [keV],Ti [keV]\n0,1,900,1\n1,1,1,1\n", NULL), NULL),
        "too-fast-to-collide", "Te reaches 900 keV");
}
END_TEST

static const struct {
    const char *file, *message;
} refusals[] = {
    {"psi,ne,Te [keV],Ti [keV]\n0,1e19,1,1\n1,-1e19,1,1\n", "p:3:1: ne is negative"},
    {"psi,ne,Te [keV],Ti [keV]\n0,1e19,,1\n1,1e19,1,1\n", "p:2:1: Te is missing"},
    {"psi,ne,Te,Ti\n0,1e19,1,1\n1,1e19,1,1\n", "Te must state its unit"},
    {"psi,ne,Te [keV],Ti [m]\n0,1e19,1,1\n1,1e19,1,1\n", "Ti has no unit of its kind"},
    {"psi,ne,Te [keV],Ti [keV]\n0,4.1,1,1\n1,1,1,1\n", "ne is at most 4.1"},
    {"psi,ne,Te [keV]\n0,1e19,1\n1,1e19,1\n", "have no Ti"},
    {"rho,ne,Te [keV],Ti [keV]\n0,1e19,1,1\n1,1e19,1,1\n", "never taken for another"},
    {"psi [Wb],ne,Te [keV],Ti [keV]\n0,1e19,1,1\n1,1e19,1,1\n", "normalized"},
    {"psi,ne,Te [keV],Ti [keV]\n-0.3,1e19,1,1\n0.1,1e19,1,1\n", "normalize it"},
    {TABLE "0.7,1,1,1\n", "p:5:1: psi is missing or out of order"},
    {"0,1e19,1,1\n1,1e19,1,1\n", "no line names"},
    {BLOCKS(""), "never taken for another"},
    {BLOCKS(BLOCK("polflux | Wb/radian", "0", "0", "0")), "polflux is empty"},
    {BLOCKS(BLOCK("polflux | Wb/radian", "0", "1", "2")) "  4  1\n", "ne has 4 rows"},
    {"3 psinorm ne(10^20/m^3) dne/dpsiN\n 0.0 0.2 -0.1\n 1.0 0.1 -0.1\n", "cut short"},
};

START_TEST(a_bad_profile_is_refused)
{
    assert_refused(attempt(scenario(refusals[_i].file, NULL)), refusals[_i].message);
}
END_TEST

/* Its source gives the values on the axis. */
START_TEST(the_sparc_profiles_go_with_its_equilibrium)
{
    const char *samples = getenv("LARMOR_SAMPLES");
    trace(scenario(NULL, text("%s/geqdsk/sparc_chease_DN.geqdsk", samples)),
          text("interactions.file=%s/profiles/sparc_transp.txt", samples),
          "particles.position=[{from: 1.85, to: 1.95, count: 101}, 0, 0]");
    const struct sheet sheet = read_sheet("f.csv");
    size_t axis = 0;
    for (size_t row = 0; row < sheet.rows; row++)
        axis = cell(&sheet, row, "psi") < cell(&sheet, axis, "psi") ? row : axis;
    assert_relative(cell(&sheet, axis, "Te"), 22.77e3 * CHARGE, 1e-3);
    assert_relative(cell(&sheet, axis, "Ti"), 19.98e3 * CHARGE, 1e-3);
    assert_relative(cell(&sheet, axis, "ne"), 4.166e20, 1e-3);
}
END_TEST

SUITE(profiles)
{
    ADD_EACH(each_format_gives_the_same_plasma, files);
    ADD(beyond_the_end_there_is_no_plasma);
    ADD(a_profile_may_be_against_a_coordinate);
    tcase_add_loop_test(tests, every_particle_feels_a_thin_slab_alike, 0, 3);
    tcase_add_loop_test(tests, a_slab_that_the_kicks_cannot_follow_gets_an_interval_that_would_do,
                        0, 2);
    ADD(a_flux_in_webers_and_a_temperature_in_the_wrong_unit_are_doubted);
    ADD_EACH(a_bad_profile_is_refused, refusals);
    if (getenv("LARMOR_SAMPLES"))
        ADD(the_sparc_profiles_go_with_its_equilibrium);
    else
        suite_skip("the test on real profiles: LARMOR_SAMPLES names no folder");
}
