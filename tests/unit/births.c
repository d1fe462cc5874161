/* Births on a surface of a named scalar, against the volume between neighbouring surfaces. */
#include "support/draws.h"

enum {
    COUNT = 10000
};

static const char *scenario(const char *field, int count, const char *position)
{
    return text(
        "units: si\nfield: %s\nmethod: boris\ntime: {end: 0, step: 1}\nparticles: {species: "
        "proton, count: %d, velocity: [1, 0, 0], position: {%s}}\n"
        "output: {final: a.csv, columns: [psi, r, phi]}",
        field, count, position);
}

static const char *formula(const char *psi)
{
    return text("{name: formula, B: [0, 0, 1], psi: \"%s\"}", psi);
}

static const char *tokamak(void)
{
    return text("{name: geqdsk, file: %s}", example_path("data/tokamak.geqdsk"));
}

static struct sheet draw_on(const char *field, double value, const char *more)
{
    trace(scenario(field, COUNT, text("surface: {psi: %g}%s", value, more)));
    const struct sheet sheet = read_sheet("a.csv");
    double worst = 0;
    for (size_t i = 0; i < COUNT; i++)
        worst = worse(worst, fabs(cell(&sheet, i, "psi") - value));
    ck_assert_double_le(worst, 1e-12);
    return sheet;
}

#define BOX ", volume: {box: {min: [-3, -1, -0.5], max: [3, 1, 0.5]}}"
#define ELLIPSOID "x^2/9 + y^2 + 4*z^2"

/* The shell is a stretched sphere's, so each coordinate is even. Even in area, it would not be. */
START_TEST(an_ellipsoid_is_filled_by_the_volume_of_its_shell)
{
    const struct sheet sheet = draw_on(formula(ELLIPSOID), 0.49, BOX);
    const double halves[] = {2.1, 0.7, 0.35};
    for (size_t k = 0; k < 3; k++) {
        const struct draws draws = draws_of(&sheet, text("%c", "xyz"[k]));
        for (size_t i = 0; i < COUNT; i++)
            draws.value[i] = (1 + draws.value[i] / halves[k]) / 2;
        assert_even(draws);
    }
}
END_TEST

/* Here psi = (a/0.9)^2 round R = 3, and the volume goes as R = 3 + a cos(theta). */
START_TEST(a_flux_surface_has_more_births_on_its_outer_side)
{
    const struct sheet sheet = draw_on(tokamak(), 0.64, "");
    const struct draws poloidal = draws_new(COUNT), toroidal = draws_new(COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        const double theta = atan2(cell(&sheet, i, "z"), cell(&sheet, i, "r") - 3);
        poloidal.value[i] = 0.5 + (theta + 0.72 / 3 * sin(theta)) / (2 * M_PI);
        toroidal.value[i] = 0.5 + cell(&sheet, i, "phi") / (2 * M_PI);
    }
    assert_even(poloidal);
    assert_even(toroidal);
    assert_average(draws_of(&sheet, "r"), 3 + 0.72 * 0.72 / 6, 0.5);
}
END_TEST

/* The births are even in time along a pendulum's swing, and gather by its X-points. That time is
 * the elliptic integral F(amplitude | psi). */
START_TEST(births_gather_beside_an_x_point)
{
    const struct sheet sheet = draw_on(formula("sin(x/2)^2 + y^2"), 0.999,
                                       ", volume: {box: {min: [-3.14, -5, 0], max: [3.14, 5, 1]}}");
    const struct draws draws = draws_of(&sheet, "x");
    for (size_t i = 0; i < COUNT; i++) {
        const double amplitude = atan2(sin(draws.value[i] / 2), fabs(cell(&sheet, i, "y")));
        double part = 0, whole = 0;
        for (int k = 0; k < 200; k++) {
            part += amplitude / sqrt(1 - 0.999 * pow(sin(amplitude * (k + 0.5) / 200), 2));
            whole += M_PI / sqrt(1 - 0.999 * pow(sin(M_PI / 2 * (k + 0.5) / 200), 2));
        }
        draws.value[i] = 0.5 + part / whole;
    }
    assert_even(draws);
}
END_TEST

/* Two planes, of which that at x = 1/3 has a third of the other's shell. */
START_TEST(the_pieces_of_a_surface_share_by_their_volumes)
{
    const struct sheet sheet = draw_on(formula("max(3*x, -x)"), 1, BOX);
    assert_average(draws_of(&sheet, "x"), 0.25 / 3 - 0.75, 0.5);
}
END_TEST

START_TEST(a_volume_chooses_a_part_of_the_surface)
{
    const struct sheet sheet = draw_on(formula(ELLIPSOID), 0.49,
                                       ", volume: {box: {min: [0, -1, -0.5], max: [3, 1, 0.5]}}");
    assert_average(draws_of(&sheet, "x"), 1.05, 0.5);
}
END_TEST

START_TEST(a_scan_of_surfaces_leaves_the_scalar_its_column)
{
    trace(scenario(formula("x"), 2, "surface: {psi: {from: -1, to: 1, count: 3}}" BOX),
          "output.columns=[scans, psi]", "time.end=2", "field.B=[1, 0, 0]");
    const struct sheet sheet = read_sheet("a.csv");
    for (size_t i = 0; i < 6; i++) {
        const double value = floor((double)i / 2) - 1;
        ck_assert_double_eq(cell(&sheet, i, "start_psi"), value);
        assert_near(cell(&sheet, i, "psi"), value + 2, 1e-12);
    }
}
END_TEST

START_TEST(field_lines_and_centres_start_on_the_surface)
{
    trace(scenario(tokamak(), 20, "surface: {psi: 0.3}"), "particles.at=center",
          _i ? "method=field-line" : "method=guiding-center",
          "particles.velocity={energy: 1 MeV, pitch: 0.2}");
    const struct sheet sheet = read_sheet("a.csv");
    for (size_t i = 0; i < 20; i++)
        assert_near(cell(&sheet, i, "psi"), 0.3, 1e-12);
}
END_TEST

START_TEST(a_birth_depends_on_its_id_alone)
{
    const struct outcome few =
        succeeded(attempt_with(1, scenario(tokamak(), 150, "surface: {psi: 0.3}"), NULL));
    const struct outcome many =
        succeeded(attempt_with(2, scenario(tokamak(), 400, "surface: {psi: 0.3}"), NULL));
    for (size_t i = 0; i < 150; i++)
        ck_assert(same_bits(&few.particles[i], &many.particles[i]));
}
END_TEST

static const char *const refused[][3] = {
    {ELLIPSOID, "surface: {psi: 0.3}", "a \"volume\" beside the surface"},
    {ELLIPSOID, "surface: {psi: 0}" BOX, "no smooth surface psi = 0 "},
    {ELLIPSOID, "surface: {psi: {values: [1, 7]}}" BOX, "no smooth surface psi = 7 "},
    {ELLIPSOID, "surface: {s: 0.3}" BOX, "scalar cannot be \"s\""},
    {ELLIPSOID, "surface: {psi: 0.3 Wb}" BOX, "a plain number, not in Wb"},
    {ELLIPSOID, "surface: {psi: 0.3, s: 1}" BOX, "as in {psi: 0.3}"},
    {ELLIPSOID, "surface: 0.3" BOX, "as in {psi: 0.3}"},
    {ELLIPSOID, "surface: {psi: 1}, density: {of: psi}", "do not make a position"},
    {"x + 2*step(x)", "surface: {psi: 0.5}" BOX, "no smooth surface"},
    {"sqrt(x - 5)", "surface: {psi: 1}" BOX, "has no psi there"},
    {"x - t", "surface: {psi: 1}" BOX, "cannot use t"},
};

START_TEST(bad_surfaces_are_refused)
{
    assert_refused(attempt(scenario(formula(refused[_i][0]), 3, refused[_i][1])), refused[_i][2]);
}
END_TEST

SUITE(births)
{
    ADD(an_ellipsoid_is_filled_by_the_volume_of_its_shell);
    ADD(a_flux_surface_has_more_births_on_its_outer_side);
    ADD(births_gather_beside_an_x_point);
    ADD(the_pieces_of_a_surface_share_by_their_volumes);
    ADD(a_volume_chooses_a_part_of_the_surface);
    ADD(a_scan_of_surfaces_leaves_the_scalar_its_column);
    tcase_add_loop_test(tests, field_lines_and_centres_start_on_the_surface, 0, 2);
    ADD(a_birth_depends_on_its_id_alone);
    ADD_EACH(bad_surfaces_are_refused, refused);
}
