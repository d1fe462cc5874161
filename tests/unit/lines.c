/* The method `field-line`, and sections that are half-planes. */
#include "support/checks.h"

#define METHOD "units: si\nmethod: field-line\n"
/* From (1, 0, 0) its line is the helix (cos a, sin a, 3a/4), with a = 4s/5. */
#define HELIX METHOD "field: {name: formula, B: [-4*y, 4*x, 3]}\nparticles: {position: [1, 0, 0]}\n"

static const char *const clocks[] = {"time.tolerance=1e-11", "time.step=1 cm"};

/* Of r = L cos^2(latitude), from the equator. */
static double dipole_length(double L, double r)
{
    const double x = sqrt(3 * (1 - r / L));
    return L / (2 * sqrt(3)) * (x * sqrt(1 + x * x) + asinh(x));
}

START_TEST(a_stop_gives_the_connection_length_either_way)
{
    for (int way = -1; way <= 1; way += 2) {
        const struct outcome run =
            trace(METHOD "field: {name: dipole, radius: 1}\nparticles: {position: [0, 5, 0]}\n"
                         "stop: {inside: {sphere: {radius: 1}}}\nestimate: true",
                  text("time.end=%d km", way), clocks[_i]);
        ck_assert_str_eq(run.messages, "");
        assert_near(run.particles->t, way * dipole_length(5, 1), 1e-9);
        ck_assert_double_le(
            distance(run.particles->position, (double[]){0, sqrt(0.2), way * sqrt(0.8)}), 1e-9);
        ck_assert_double_le(distance(run.particles->velocity,
                                     (double[]){0, -way * 1.2 / sqrt(3.4), -1.4 / sqrt(3.4)}),
                            1e-9);
        ck_assert(isnan(run.summary.energy_error));
    }
}
END_TEST

START_TEST(a_line_has_order_eight_on_request)
{
    double errors[2];
    for (int k = 0; k < 2; k++)
        errors[k] = distance(trace(HELIX, "method={name: field-line, order: 8}",
                                   text("time={end: 10, step: %g}", 0.25 / (1 + k)))
                                 .particles->position,
                             (double[]){cos(8), sin(8), 6});
    assert_near(log2(errors[0] / errors[1]), 8, 0.5);
}
END_TEST

START_TEST(a_half_plane_is_crossed_once_a_turn_either_way)
{
    for (int way = -1; way <= 1; way += 2) {
        for (int turn = -1; turn <= 1; turn += 2) {
            trace(HELIX "output: {section: {file: s.csv, phi: 120 deg}}", clocks[_i],
                  text("time.end=%d m", 30 * way),
                  text("field.B=[%d*y, %d*x, 3]", -4 * turn, 4 * turn));
            const struct sheet sheet = read_sheet("s.csv");
            ck_assert_uint_eq(sheet.rows, 4);
            for (size_t row = 0; row < sheet.rows; row++) {
                const double angle = way * 2 * M_PI * ((double)row + (way == turn ? 1 : 2) / 3.0);
                assert_near(cell(&sheet, row, "t"), 1.25 * angle, 1e-8);
                assert_near(cell(&sheet, row, "z"), 0.75 * angle, 1e-8);
                assert_near(cell(&sheet, row, "x"), -0.5, 1e-8);
                assert_near(cell(&sheet, row, "vx"), -turn * 0.8 * sqrt(0.75), 1e-8);
            }
        }
    }
}
END_TEST

/* It gyrates about (2, 0), and about (-2, 0), from a start on the plane. */
START_TEST(a_particle_crosses_a_half_plane_both_ways)
{
    trace("field: {name: uniform, B: [0, 0, 1]}\nmethod: extrapolation\ntime: {end: 10}\n"
          "particles: [{position: [3, 0, 0], velocity: [0, -1, 0]}, {position: [-1, 0, 0], "
          "velocity: [0, -1, 0]}]\noutput: {section: {file: s.csv, phi: 0}}",
          _i ? "time.step=0.01" : clocks[0]);
    const struct sheet sheet = read_sheet("s.csv");
    ck_assert_uint_eq(sheet.rows, 3);
    for (size_t row = 0; row < 3; row++) {
        assert_near(cell(&sheet, row, "t"), M_PI * (double)(row + 1), 1e-9);
        assert_near(cell(&sheet, row, "x"), row % 2 ? 3 : 1, 1e-9);
    }
}
END_TEST

START_TEST(a_species_a_velocity_and_relativity_change_nothing)
{
    const char *yaml = HELIX "time: {end: 5, tolerance: 1e-9}";
    write_file("starts.csv", "x [cm],y [cm],z [cm]\n100,0,0\n");
    const struct outcome plain = trace(yaml);
    ck_assert(same_bits(plain.particles, trace(yaml, "particles={file: starts.csv}").particles));
    ck_assert(
        same_bits(plain.particles, trace(yaml, "units=normalized", "relativistic=true").particles));
    const struct outcome dressed = trace(yaml, "particles.species=electron",
                                         "particles.velocity={energy: 1 GeV, pitch_angle: 2}");
    ck_assert(same_bits(plain.particles, dressed.particles));
    ck_assert_str_eq(dressed.messages, "");
    assert_passes_checks(yaml);
}
END_TEST

/* Its vz is 3/5 all along. */
START_TEST(a_lines_velocity_has_no_unit)
{
    const char *yaml = HELIX "time: {end: 5, tolerance: 1e-9}";
    const struct outcome run =
        trace(yaml, "define={rise: z - vz*t}", "estimate=[vz]", "stop={above: {rise: 1 mm}}");
    ck_assert_str_eq(run.messages, "");
    ck_assert_double_eq(run.particles->t, 5);
    assert_refused(attempt(yaml, "stop={above: {vz: 1 km/s}}"), "a plain number");
}
END_TEST

/* Each kink costs a few short steps, however late it comes. */
START_TEST(a_line_goes_through_jumps)
{
    const struct outcome run =
        trace(METHOD "field: {name: formula, B: [-4*y, 4*x, 3*sign(y)]}\n"
                     "particles: {position: [0, 1, 0]}\ntime: {tolerance: 1e-10}",
              text("time.end=%.17g", 300 * 2.5 * M_PI));
    ck_assert_double_le(distance(run.particles->position, (double[]){0, 1, 0}), 1e-4);
    ck_assert_uint_le(run.summary.steps, 300 * 600);
}
END_TEST

START_TEST(a_line_that_is_held_on_a_jump_ends)
{
    const struct outcome run =
        attempt(METHOD "field: {name: formula, B: [0, 4, -3*sign(z)]}\n"
                       "particles: {position: [0, 0, -0.6]}\ntime: {end: 10}",
                text("time.tolerance=1e-%d", 6 + 2 * _i));
    assert_tells(run, "diverged", "holds it from both sides");
    assert_near(run.particles->t, 1, 1e-2);
}
END_TEST

START_TEST(a_line_within_a_half_plane_does_not_cross_it)
{
    trace(METHOD "field: {name: dipole, radius: 1}\nparticles: {position: [3, 4, 0]}\n"
                 "time: {end: 5}",
          clocks[_i], text("output.section={file: s.csv, phi: %.17g}", atan2(4, 3)));
    ck_assert_uint_eq(read_sheet("s.csv").rows, 0);
}
END_TEST

START_TEST(a_line_ends_at_a_null)
{
    const struct outcome run =
        attempt(METHOD "field: {name: formula, B: [x, -y, 0]}\ntime: {end: 3}\n"
                       "particles: [{position: [0, 1.005, 0]}, {position: [0, 0, 0]}]",
                clocks[_i]);
    ck_assert_uint_eq(run.summary.diverged, 2);
    assert_near(run.particles->t, 1.005, _i ? 0.01 : 1e-10);
    assert_tells(run, "diverged", "the line ends at a null");
}
END_TEST

static const struct {
    const char *setting, *message;
} refusals[] = {
    {"time.end=1 ms", "it must be in m"},
    {"time.steps_per_gyration=20", "a field line has no gyration"},
    {"output.columns=[B, pitch_angle]", "a field line has no \"pitch_angle\""},
    {"field.B.2=sin(t)", "traced at one instant"},
    {"field={name: formula, U: x}", "field lines need a magnetic field"},
    {"output.section={file: s.csv, phi: 36}", "a bare number is in radians"},
    {"output.section={file: s.csv, phi: 0, normal: x}", "both \"normal\" and \"phi\""},
    {"method=boris", "lacks \"species\""},
};

START_TEST(what_a_line_does_not_have_is_refused)
{
    assert_refused(attempt(HELIX "time: {end: 5, tolerance: 1e-9}", refusals[_i].setting),
                   refusals[_i].message);
}
END_TEST

SUITE(lines)
{
    ADD_EACH(a_stop_gives_the_connection_length_either_way, clocks);
    ADD_EACH(a_half_plane_is_crossed_once_a_turn_either_way, clocks);
    ADD_EACH(a_particle_crosses_a_half_plane_both_ways, clocks);
    ADD(a_species_a_velocity_and_relativity_change_nothing);
    ADD(a_lines_velocity_has_no_unit);
    ADD(a_line_goes_through_jumps);
    ADD(a_line_has_order_eight_on_request);
    tcase_add_loop_test(tests, a_line_that_is_held_on_a_jump_ends, 0, 3);
    ADD_EACH(a_line_within_a_half_plane_does_not_cross_it, clocks);
    ADD_EACH(a_line_ends_at_a_null, clocks);
    ADD_EACH(what_a_line_does_not_have_is_refused, refusals);
}
