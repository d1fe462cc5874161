/* The interaction `coulomb`, against its coefficients, a Fokker-Planck solution and the
 * Maxwellian. */
#include "support/advice.h"
#include "support/reference.h"
#include "support/statistics.h"

#define KEV (1e3 * CHARGE)
#define PLASMA                                                                                     \
    "units: si\nfield: {name: uniform, B: [0, 0, 5]}\nmethod: guiding-center\n"                    \
    "interactions: {name: coulomb, ions: {deuteron: 1}, ne: 1e20, Te: 10 keV, Ti: 10 keV}\n"
#define ALPHAS                                                                                     \
    PLASMA "particles: {species: alpha, count: 1, position: [0, 0, 0], velocity: {energy: "        \
           "3.5 MeV, pitch: 1}}\n"                                                                 \
           "define: {keV: kinetic_energy/1.602176634e-16, slowed: speed - first_speed, spread: "   \
           "slowed^2, aside: speed^2 - v_parallel^2}\n"                                            \
           "output: {final: f.csv, columns: [keV, pitch, slowed, spread, aside]}\n"
#define DEUTERONS                                                                                  \
    PLASMA                                                                                         \
    "particles: {species: deuteron, count: 1, position: [0, 0, 0], velocity: [0, 0, 0]}\n"         \
    "define: {heat: kinetic_energy/Ti, fourth: heat^2, slow: step(0.09 - heat), far: (x - "        \
    "first_x)^2 + (y - first_y)^2}\n"                                                              \
    "output: {final: f.csv, columns: [heat, fourth, slow, far, pitch]}\n"
#define ON_IONS "interactions.electrons=false", "interactions.logarithm=17"

/* Over a short time, one part at a time. The logarithms are 17.8252 and 24.0868. */
START_TEST(the_coefficients_are_those_of_an_alpha)
{
    const char *time = "time={end: 1e-5, step: 1e-5}", *once = "interactions.interval=1e-5";
    trace(ALPHAS, time, once, "interactions.pitch=false", "interactions.energy=false",
          "particles.count=1");
    struct sheet sheet = read_sheet("f.csv");
    assert_relative(-log1p(cell(&sheet, 0, "slowed") / 1.2991758e7) / 1e-5, 2.89276, 4e-6);
    assert_near(cell(&sheet, 0, "pitch"), 1, 1e-15);
    trace(ALPHAS, time, once, "interactions.pitch=false", "interactions.drag=false",
          sample_of(100000));
    sheet = read_sheet("f.csv");
    assert_mean(mean_of(&sheet, "spread"), 2 * 6.97510e11 * 1e-5, 7e4);
    ck_assert_double_le(mean_of(&sheet, "aside").value, 1);
    trace(ALPHAS, time, once, "interactions.energy=false", "interactions.drag=false",
          sample_of(100000));
    sheet = read_sheet("f.csv");
    assert_mean(mean_of(&sheet, "aside"), 4 * 6.27988e12 * 1e-5, 9e5);
    ck_assert_double_le(mean_of(&sheet, "spread").value, 1e-12);
}
END_TEST

/* The particles themselves are traced with no B, which a step of 1 ms could not resolve. */
START_TEST(alphas_slow_down_as_the_fokker_planck_equation_says)
{
    static const double expected[][4] = {{2007.0, 1.4, 0.9917, 1e-4},
                                         {1102.5, 1.3, 0.9726, 3e-4},
                                         {539.4, 1.2, 0.9230, 8e-4},
                                         {149.7, 1.1, 0.6176, 4e-3}};
    const char *time = _i == 4 ? "time={end: 0.4, tolerance: 1e-6, max_step: 1 ms}"
                               : text("time={end: %g, step: 1 ms}", 0.1 * (_i < 4 ? _i + 1 : 4));
    const struct outcome run =
        _i < 5 ? trace(ON ALPHAS, sample_of(14000), time, "interactions.logarithm=17")
               : trace(ALPHAS, time, "interactions.logarithm=17", "method=boris", sample_of(14000),
                       "field=uniform", "particles.velocity={energy: 3.5 MeV, direction: z}",
                       "define={keV: kinetic_energy/1.602176634e-16, pitch: vz/speed}",
                       "output.columns=[keV, pitch]");
    const struct sheet sheet = read_sheet("f.csv");
    const double *row = expected[_i < 4 ? _i : 3];
    ck_assert_str_eq(run.messages, "");
    assert_mean(mean_of(&sheet, "keV"), row[0], row[1]);
    assert_mean(mean_of(&sheet, "pitch"), row[2], row[3]);
}
END_TEST

START_TEST(deuterons_relax_from_rest_to_a_maxwellian)
{
    const struct outcome run =
        trace(DEUTERONS, ON_IONS, "time={end: 0.15, step: 0.5 ms}", sample_of(40000));
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_str_eq(run.messages, "");
    assert_mean(mean_of(&sheet, "heat"), 1.5, 0.007);
    assert_mean(mean_of(&sheet, "fourth"), 5 / 3.0 * 2.25, 0.04);
    assert_mean(mean_of(&sheet, "slow"), 0.01925, 0.0008);
    assert_mean(mean_of(&sheet, "pitch"), 0, 0.003);
}
END_TEST

/* At rest g is 130.482/s. These are the scheme's own errors, by an independent code. */
START_TEST(a_long_interval_errs_as_expected_and_is_told)
{
    static const double expected[][4] = {{1, 1.292, 1.767, 0.0267},
                                         {0.3, 1.433, 1.698, 0.0219},
                                         {0.1, 1.480, 1.675, 0.0201},
                                         {0.03, 1.493, 1.667, 0.0196}};
    const double *row = expected[_i];
    const double h = row[0] / 130.482;
    const struct outcome run =
        trace(DEUTERONS, ON_IONS, text("time={end: %.17g, step: %.17g}", h * ceil(0.15 / h), h),
              text("interactions.interval=%.17g", h), sample_of(40000));
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert(has_warning(run.messages, "coarse-kicks", "\"interval\" of") == (_i < 3));
    assert_mean(mean_of(&sheet, "heat"), row[1], 0.007);
    assert_mean(mean_of(&sheet, "fourth"), row[2] * row[1] * row[1], 0.04);
    assert_mean(mean_of(&sheet, "slow"), row[3], 0.0009);
}
END_TEST

/* D_X is 4.814e-4 m^2/s. A particle's own centre goes as far, at a B so weak that its steps can
 * follow it. */
START_TEST(centres_diffuse_across_B)
{
    const char *thermal = "particles.velocity={maxwellian: {temperature: 10 keV}}";
    trace(DEUTERONS, ON_IONS, thermal, "time={end: 0.02, step: 20 us}", sample_of(20000));
    struct sheet sheet = read_sheet("f.csv");
    assert_mean(mean_of(&sheet, "far"), 4 * 0.02 * 4.814e-4, 4 * 0.02 * 0.06e-4);
    trace(DEUTERONS, ON_IONS, thermal, "time={end: 0.02, step: 20 us}", "particles.count=9",
          "interactions.space=false");
    sheet = read_sheet("f.csv");
    ck_assert_double_eq(mean_of(&sheet, "far").value, 0);
    trace(DEUTERONS, ON_IONS, thermal, "time={end: 0.02, step: 7 us}", sample_of(10000),
          "method={name: boris, rotation: exact}", "field.B=[0, 0, 5e-4]",
          "constants={W: 23958.97}", "define={xc: x + vy/W, far: 2*(xc - first_xc)^2}",
          "output.columns=far");
    sheet = read_sheet("f.csv");
    assert_mean(mean_of(&sheet, "far"), 4 * 0.02 * 4.814e4, 70);
}
END_TEST

/* Pitch scattering goes as the sum of n Z^2: with 5% of carbon, Z_eff = 2.75/1.25. */
START_TEST(impurities_scatter_by_their_charge)
{
    trace(ALPHAS, "time={end: 1 ms, step: 1e-5}", ON_IONS, "interactions.ions={D: 0.95, C: 0.05}",
          "interactions.energy=false", "interactions.drag=false", sample_of(50000));
    const struct sheet sheet = read_sheet("f.csv");
    const double C = 1e20 * 4 * pow(CHARGE, 4) * 17 / (4 * M_PI * pow(8.8541878188e-12 * ALPHA, 2));
    assert_mean(mean_of(&sheet, "aside"), 2 * 2.2 * C / 1.2991758e7 * 1e-3, 2e8);
}
END_TEST

/* B and U vary, so the work must count the move as well as the kick. */
START_TEST(the_energy_of_a_centre_is_its_start_and_the_work)
{
    const struct outcome run =
        trace(ON DEUTERONS, "field={name: formula, B: [0, 0, 5 + x], U: 1e4*x}",
              "time={end: 1 ms, tolerance: 1e-10}", "particles.count=50",
              "particles.velocity=[1e6, 0, 1e3]",
              "output.columns=[interaction_work, first_energy, magnetic_moment]",
              "interactions.interval=3 us");
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_str_eq(run.messages, "");
    ck_assert_double_le(run.summary.energy_error, 1e-9);
    ck_assert_double_gt(fabs(cell(&sheet, 0, "interaction_work")), 0.01 * KEV);
    assert_near(cell(&sheet, 0, "energy") - cell(&sheet, 0, "interaction_work"),
                cell(&sheet, 0, "first_energy"), 1e-8 * KEV);
}
END_TEST

START_TEST(a_stop_ends_thermal_particles)
{
    const struct outcome run =
        trace(ALPHAS, "time={end: 1, tolerance: 1e-6}", "interactions.logarithm=17",
              "interactions.energy=false", "particles.count=200", "define.cool=kinetic_energy/Te",
              "stop={name: thermal, below: {cool: 100}, loss: false}");
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_uint_eq(run.summary.stopped, 200);
    assert_relative(mean_of(&sheet, "keV").value, 1000, 0.01);
    assert_relative(
        mean_of(&sheet, "t").value,
        0.369090 / 3 *
            log((pow(3500, 1.5) + pow(370.617, 1.5)) / (pow(1000, 1.5) + pow(370.617, 1.5))),
        0.02);
}
END_TEST

START_TEST(what_it_does_not_hold_for_is_told)
{
    const char *time = "time={end: 1 us, step: 1 ns}";
    assert_tells(
        trace(ALPHAS, time, "relativistic=true", "particles.species=electron", "particles.count=3"),
        "too-fast-to-collide", "3 of 3 particles");
    assert_warns(
        trace(DEUTERONS, time, "particles.count=3", "interactions.ne=1e29", "interactions.Te=1 eV"),
        "strong-coupling");
}
END_TEST

static const struct {
    const char *setting, *message;
} refusals[] = {
    {"interactions.Te=10", "add eV or keV"},
    {"interactions.ne=5", "as in 1e20"},
    {"interactions.ne=-1", "at least 0"},
    {"interactions={name: coulomb, ions: {D: 1}, ne: 1e20, Te: 1 keV}", "lacks \"Ti\""},
    {"interactions.ions={deuterons: 1}", "no known ion"},
    {"interactions.ions={W: 1}", "as in W+44"},
    {"interactions.ions={C+7: 1}", "from 1 to 6"},
    {"interactions.ions={D: 0}", "needs ions"},
    {"interactions.of=psi", "is for a \"file\""},
};

START_TEST(a_bad_plasma_is_refused)
{
    assert_refused(attempt(ALPHAS "time: {end: 1, step: 1}", refusals[_i].setting),
                   refusals[_i].message);
}
END_TEST

SUITE(coulomb)
{
    ADD(the_coefficients_are_those_of_an_alpha);
    tcase_add_loop_test(tests, alphas_slow_down_as_the_fokker_planck_equation_says, 0, 6);
    ADD(deuterons_relax_from_rest_to_a_maxwellian);
    tcase_add_loop_test(tests, a_long_interval_errs_as_expected_and_is_told, 0, 4);
    ADD(centres_diffuse_across_B);
    ADD(impurities_scatter_by_their_charge);
    ADD(the_energy_of_a_centre_is_its_start_and_the_work);
    ADD(a_stop_ends_thermal_particles);
    ADD(what_it_does_not_hold_for_is_told);
    ADD_EACH(a_bad_plasma_is_refused, refusals);
}
