/* The fields `modulated` and `placed`. */
#include "support/slopes.h"

#define BASE "{name: formula, U: x*y^2 + z, A: [y*z^2, cos(x*z), x^2*y]}"
#define MAP(more) "{name: grid, file: cell.csv, length_unit: m, field_unit: SI" more "}"

static const larmor_vec3 places[] = {{0.31, -0.22, 0.13}, {-0.43, 0.36, -2.27}, {0.05, 0.62, 7.4}};

static void assert_same(const char *field, const char *expected, double tolerance)
{
    const struct opened a = open_field(text("field: %s", field));
    const struct opened b = open_field(text("field: %s", expected));
    ck_assert_msg(a.sum && b.sum, "%s%s", a.error, b.error);
    for (size_t k = 0; k < COUNT_OF(places); k++) {
        const struct reading at = field_sum_at(a.sum, places[k], 0.7);
        const struct reading exact = field_sum_at(b.sum, places[k], 0.7);
        assert_near(at.U, exact.U, tolerance);
        ck_assert_double_le(apart(at.E, exact.E), tolerance);
        ck_assert_double_le(apart(at.B, exact.B), tolerance);
        if (a.sum->magnetic)
            ck_assert_double_le(error_of_slopes(a, places[k], 1e-4), 1e-9);
    }
}

/* Bx = z^2 (2 - z) + 1 from z = 0 to 2, which a spline holds exactly. */
static double in_cell(double z)
{
    return z < 0 || z > 2 ? 0 : z * z * (2 - z) + 1;
}

static void write_cell(void)
{
    FILE *file = fopen("cell.csv", "w");
    fputs("x,y,z,Bx,By,Bz\n", file);
    for (int n = 0; n < 4 * 4 * 5; n++) {
        const int k = n / 16;
        fprintf(file, "%d,%d,%g,%g,0,0\n", n % 4 * 2 - 3, n / 4 % 4 * 2 - 3, k / 2.0,
                in_cell(k / 2.0));
    }
    fclose(file);
}

START_TEST(a_factor_multiplies_every_part)
{
    assert_same("{name: modulated, base: " BASE ", factor: a*cos(2*t), constants: {a: 3}}",
                "{name: formula, U: 3*cos(2*t)*(x*y^2 + z), B: [3*cos(2*t)*(x^2 + x*sin(x*z)), "
                "3*cos(2*t)*(2*y*z - 2*x*y), 3*cos(2*t)*(-z*sin(x*z) - z^2)]}",
                1e-13);
    assert_same("{name: modulated, factor: t, magnetic_factor: t^2, base: [{name: uniform, E: [1, "
                "0, 0]}, {name: uniform, E: [0, 2, 0]}, {name: formula, B: [y, 0, 0]}]}",
                "{name: formula, U: -t*(x + 2*y), B: [t^2*y, 0, 0]}", 1e-15);
}
END_TEST

START_TEST(a_steady_factor_keeps_the_field_static)
{
    ck_assert_uint_eq(open_field("field: {name: modulated, base: radial, factor: 2}").traits, 0);
    ck_assert_uint_eq(open_field("field: {name: modulated, base: radial, factor: t}").traits,
                      LARMOR_TRAIT_TIME_DEPENDENT);
}
END_TEST

/* v = sin t in E = cos t. A square wave leaves v = 1 at t = 1 + 2 pi. */
START_TEST(each_particle_feels_the_factor_at_its_own_time)
{
    static const char *const scenario =
        "field: {name: modulated, base: {name: uniform, E: [1, 0, 0]}, factor: \"%s\"}\n"
        "method: extrapolation\nparticles: {count: 20, position: [0, 0, 0], velocity: {normal: "
        "{sigma: [0, 1, 0]}}}\ntime: {end: %.17g, tolerance: 1e-11, max_step: 3}";
    const struct outcome smooth = trace(text(scenario, "cos(t)", 10.0));
    const struct outcome square = trace(text(scenario, "sign(sin(t))", 1 + 2 * M_PI));
    for (size_t i = 0; i < 20; i++) {
        assert_near(smooth.particles[i].velocity[0], sin(10), 1e-9);
        assert_near(square.particles[i].velocity[0], 1, 1e-8);
    }
}
END_TEST

#define RAMP "{name: modulated, base: {name: uniform, B: [0, 0, 1]}, factor: t}"
/* A standing wave: E = sin x cos t along y, and B = -cos x sin t along z. */
#define WAVE "{name: modulated, base: {name: formula, E: [0, sin(x), 0], B: [0, 0, cos(x)]}, "

static const char *const inductions[][2] = {
    {"{name: placed, base: " RAMP "}", "induces is left out"},
    {"[" RAMP ", {name: formula, E: [0, 0, 1]}]", "induces is left out"},
    {"[" RAMP ", {name: formula, E: [y/2, -x/2, 0]}]", NULL},
    {"{name: modulated, base: {name: uniform, E: [0, 0, 1]}, factor: t}", NULL},
    {WAVE "factor: cos(t), magnetic_factor: -sin(t)}", NULL},
    {WAVE "factor: cos(t), magnetic_factor: sin(t)}", "far from -dB/dt"},
    {WAVE "factor: cos(t/6), magnetic_factor: -sin(t/6)}", "far from -dB/dt"},
    {WAVE "factor: cos(1.05*t), magnetic_factor: -sin(1.05*t)}", "far from -dB/dt"},
    {"{name: modulated, base: {name: uniform, B: [0, 0, 1]}, factor: 1 + step(t - 3)}",
     "induces is left out"},
    {"{name: modulated, base: {name: uniform, B: [0, 0, 1]}, factor: sin(t)^2 + cos(t)^2}", NULL},
    {"{name: modulated, base: {name: uniform, B: [0, 0, 1]}, factor: 1 + t/1e9}",
     "induces is left out"},
    {WAVE "factor: cos(t)}", "far from -dB/dt"},
};

START_TEST(faradays_law_is_tested)
{
    const struct outcome run = trace(
        text("field: %s\nmethod: boris\nparticles: {position: [1, 0, 0], velocity: [0, 0.1, 0]}\n"
             "time: {end: 7, step: 0.01}",
             inductions[_i][0]));
    if (inductions[_i][1])
        assert_tells(run, "missing-induction", inductions[_i][1]);
    else
        ck_assert_str_eq(run.messages, "");
}
END_TEST

/* Each gives a kick of 1 within a millionth of the run. */
START_TEST(a_pulse_or_a_slab_between_two_stages_is_found)
{
    static const char *const fields[] = {
        "{name: modulated, base: {name: uniform, E: [1e4, 0, 0]}, factor: step(t - a)*step(a + "
        "1e-4 - t)",
        "{name: formula, E: [1e4*(step(z - a) - step(z - a - 1e-4)), 0, 0]",
        "{name: formula, E: [1e4*step(5e-5 - abs(z - a)), 0, 0]",
        "{name: formula, E: ['1e4*max(0, 1 - 1e4*abs(t - a))', 0, 0]"};
    const struct outcome run =
        trace(text("field: %s, constants: {a: %g}}\nmethod: %s\ntime: {end: 100, tolerance: 1e-9}\n"
                   "particles: {position: [0, 0, 0], velocity: [0, 0, 1]}",
                   fields[_i % 4], 11.37 + 3.561 * _i,
                   _i / 4 % 2 ? "extrapolation" : "{name: composition, base: boris}"));
    assert_near(run.particles->velocity[0], 1, 1e-6);
}
END_TEST

/* A third of a turn about (1, 1, 1) takes x to y, y to z and z to x. */
START_TEST(a_turn_comes_before_the_move)
{
    assert_same("{name: placed, base: " BASE
                ", axis: [1, 1, 1], angle: 120 deg, offset: [1, 2, 3]}",
                "{name: formula, U: (y - 2)*(z - 3)^2 + x - 1, A: [(y - 2)^2*(z - 3), (z - 3)*(x - "
                "1)^2, cos((y - 2)*(x - 1))]}",
                1e-12);
    assert_same("{name: placed, angle: 90 deg, base: {name: formula, B: [x, 0, 0]}}",
                "{name: formula, B: [0, y, 0]}", 0);
}
END_TEST

START_TEST(a_turned_vector_potential_keeps_its_momentum)
{
    trace("field: {name: placed, base: penning, axis: [1, 0, 0], angle: 180 deg}\n"
          "method: extrapolation\nparticles: {position: [1, 0, 0.1], velocity: [0, 0.3, 0]}\n"
          "time: {end: 20, tolerance: 1e-11}\n"
          "output: {final: a.csv, columns: canonical_angular_momentum}");
    const struct sheet sheet = read_sheet("a.csv");
    assert_near(cell(&sheet, 0, "canonical_angular_momentum"), 0.3 - 0.5, 1e-9);
}
END_TEST

START_TEST(a_map_of_one_period_is_repeated_wherever_it_begins)
{
    write_cell();
    const struct opened endless = open_field(
        "field: {name: placed, period: [0, 0, 2], offset: [0, 0, 0.1], base: " MAP("") "}");
    const struct opened three =
        open_field("field: {name: placed, period: [0, 0, -2], count: 3, base: " MAP("") "}");
    for (int n = -100; n <= 100; n++) {
        const double z = 0.1 * n + 0.1;
        assert_near(read_field(endless, 0, 0, z, 0).B.x, in_cell(fmod(0.1 * n + 20, 2)), 1e-12);
        ck_assert(read_field(three, 0, 0, z + 0.05, 0).outside == (z < -4.01 || z > 1.99));
    }
    assert_near(read_field(three, 0, 0, -3.5, 0).B.x, in_cell(0.5), 1e-12);
    ck_assert(read_field(endless, 3.1, 0, 50, 0).outside);
}
END_TEST

START_TEST(copies_that_overlap_are_added)
{
    static const double periods[] = {0.7, 1, 2, 3.3};
    write_cell();
    for (size_t p = 0; p < COUNT_OF(periods); p++) {
        const struct opened field = open_field(text(
            "field: {name: placed, period: [0, 0, %g], count: 4, base: " MAP(", outside: zero") "}",
            periods[p]));
        for (int n = -20; n < 150; n++) {
            double sum = 0;
            for (int k = 0; k < 4; k++)
                sum += in_cell(0.0937 * n + 0.01 - k * periods[p]);
            assert_near(read_field(field, 0, 0, 0.0937 * n + 0.01, 0).B.x, sum, 1e-12);
        }
    }
}
END_TEST

START_TEST(a_field_without_bounds_is_added_or_cut)
{
    assert_same(
        "{name: placed, period: [0, 0, 1], count: 2, base: {name: formula, B: [z^2, 0, x]}}",
        "{name: formula, B: [z^2 + (z - 1)^2, 0, 2*x]}", 1e-13);
    assert_same("{name: placed, period: [0, 0, 1], cell_start: 0, base: {name: formula, U: z^2}}",
                "{name: formula, U: (z - floor(z))^2 + floor(z)}", 1e-13);
    assert_same("{name: placed, period: [0, 0, 1], base: {name: formula, U: z^2}}",
                "{name: formula, U: (z - floor(z + 0.5))^2}", 1e-13);
    assert_warns(
        open_field("field: {name: placed, period: [0, 0, 1], base: {name: formula, U: z^2}}"),
        "jump-between-copies");
    ck_assert_str_eq(open_field("field: {name: placed, period: [0, 0, 1], base: {name: formula, B: "
                                "[exp(-40*z^2), 0, 0]}}")
                         .messages,
                     "");
}
END_TEST

/* The change of vy is the integral of Bx over z, which is 10/3 for each of the five. */
START_TEST(no_thin_copy_is_stepped_over)
{
    write_cell();
    const struct outcome run =
        trace("field: {name: placed, period: [0, 0, 1000], count: 5, offset: [0, 0, 700], base: "
              "{name: modulated, factor: 1e-5, base: " MAP(
                  ", outside: zero") "}}\n"
                                     "method: extrapolation\nparticles: {position: [0, 0, 0], "
                                     "velocity: [0, 0, 1]}\n"
                                     "time: {end: 1e4, tolerance: 1e-10, max_step: 1e4}");
    assert_relative(run.particles->velocity[1], 5e-5 * 10 / 3, 1e-4);
}
END_TEST

static const char *const refused[][2] = {
    {"{name: modulated, base: radial, factor: x*t}", "use only t"},
    {"{name: modulated, base: radial}", "lacks \"factor\""},
    {"{name: modulated, base: boris, factor: t}", "is a method, not a field"},
    {"{name: modulated, base: dipole, factor: t, magnetic_factor: t}", "both E and B"},
    {"{name: placed, period: [0, 0, 2], count: 3, base: [radial, " MAP("") "]}", "fills all space"},
    {"{name: placed, period: [0, 0, 2], count: 3, base: [radial, " MAP(", outside: zero") "]}",
     "fills all space"},
    {"{name: placed, base: []}", "0 fields"},
    {"{name: placed, base: radial, angle: 90}", "add deg"},
    {"{name: placed, base: radial, axis: [1, 0, 0]}", "no \"angle\""},
    {"{name: placed, base: radial, axis: [0, 0, 0], angle: 1}", "no direction"},
    {"{name: placed, base: radial, count: 2}", "add \"period\""},
    {"{name: placed, base: radial, period: [0, 0, 0]}", "no length"},
    {"{name: placed, base: radial, period: [0, 0, 1], count: 5000}", "past the limit"},
    {"{name: placed, period: [0, 0, 3], base: " MAP("") "}", "leave gaps"},
    {"{name: placed, period: [0, 0, 1], base: " MAP("") "}", "overlap"},
    {"{name: placed, period: [0, 0, 1], count: 101, base: [uniform, {name: modulated, factor: t, "
     "base: {name: placed, "
     "period: [0, 1, 0], count: 1000, base: radial}}]}",
     "101000 copies overlap, past the limit of 100000"},
};

START_TEST(bad_input_is_refused)
{
    write_cell();
    assert_field_refused(text("field: %s", refused[_i][0]), refused[_i][1]);
}
END_TEST

SUITE(wrappers)
{
    ADD(a_factor_multiplies_every_part);
    ADD(a_steady_factor_keeps_the_field_static);
    ADD(each_particle_feels_the_factor_at_its_own_time);
    ADD_EACH(faradays_law_is_tested, inductions);
    tcase_add_loop_test(tests, a_pulse_or_a_slab_between_two_stages_is_found, 0, 24);
    ADD(a_turn_comes_before_the_move);
    ADD(a_turned_vector_potential_keeps_its_momentum);
    ADD(a_map_of_one_period_is_repeated_wherever_it_begins);
    ADD(copies_that_overlap_are_added);
    ADD(a_field_without_bounds_is_added_or_cut);
    ADD(no_thin_copy_is_stepped_over);
    ADD_EACH(bad_input_is_refused, refused);
}
