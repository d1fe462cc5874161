/* Interactions that are forces: `force` and `radiation`, with every kind of method. */
#include "support/advice.h"
#include "support/checks.h"
#include "support/methods.h"
#include "support/reference.h"
#include "support/ways.h"

#include <complex.h>

#define DRAG                                                                                       \
    "interactions: {name: force, acceleration: [-k*vx, -k*vy, -k*vz - g], constants: {k: 0.3, g: " \
    "0.2}}\n"
#define DRAGGED                                                                                    \
    "field: {name: formula, U: (x^2 + y^2)/2, B: [0, 0, 1]}\n" DRAG                                \
    "particles: {position: [1, 0, 0], velocity: [0, 0.5, 1]}\n"

/* With w = x + i y, w'' = -w - (k + i) w'. */
static const double *dragged(double t)
{
    const double complex damping = 0.3 + I;
    const double complex root = csqrt(damping * damping - 4);
    const double complex p = (root - damping) / 2, q = (-root - damping) / 2;
    const double complex a = (0.5 * I - q) / (p - q);
    const double complex w = a * cexp(p * t) + (1 - a) * cexp(q * t);
    const double complex v = a * p * cexp(p * t) + (1 - a) * q * cexp(q * t);
    const double exact[] = {creal(w), cimag(w), (5 / 3.0 * (1 - exp(-0.3 * t)) - 0.2 * t) / 0.3,
                            creal(v), cimag(v), 5 / 3.0 * exp(-0.3 * t) - 2 / 3.0};
    return memcpy(keep(malloc(sizeof exact)), exact, sizeof exact);
}

static double order_of(const char *method, double step)
{
    double error[2];
    for (int k = 0; k < 2; k++)
        error[k] = orbit_error(
            trace(text(DRAGGED "method: %s\ntime: {end: 4, step: %.17g}", method, step / (1 + k)))
                .particles,
            dragged(4));
    return log2(error[0] / error[1]);
}

START_TEST(a_force_lowers_no_order)
{
    const int order = methods[_i].order;
    const double measured = order_of(methods[_i].yaml, order >= 8   ? 0.25
                                                       : order >= 5 ? 0.125
                                                                    : 0x1p-7);
    ck_assert_msg(measured > order - 0.2, "%s has order %g", methods[_i].yaml, measured);
}
END_TEST

START_TEST(a_composition_of_order_8_measures_8)
{
    assert_near(order_of(COMPOSE("boris", 8), 0.5), 8, 0.2);
    assert_near(order_of("{name: extrapolation, order: 8}", 0.25), 8, 0.3);
    assert_near(order_of("{name: composition, base: exact-boris, order: 6}", 0.25), 6, 0.2);
}
END_TEST

START_TEST(a_force_obeys_the_tolerance)
{
    static const char *const others[] = {"rk4", "{name: composition, base: sav}", "exact-boris"};
    const char *method = _i < 3 ? ways[_i] : others[_i - 3];
    const double tolerance = _i < 5 ? 1e-10 : 1e-5;
    const struct outcome run = trace(text(
        ON DRAGGED "method: %s\ntime: {end: 4, tolerance: %g, max_step: 2}", method, tolerance));
    ck_assert(!strstr(run.messages, "warning"));
    ck_assert_double_le(orbit_error(run.particles, dragged(4)), 20 * tolerance);
}
END_TEST

START_TEST(the_modified_energy_less_the_work_is_kept)
{
    static const char *const keepers[] = {SAV, "esav", MESAV, COMPOSE(SYMMETRIC, 6),
                                          "discrete-gradient"};
    const char *yaml = text(DRAGGED "method: %s\ntime: {end: 4, step: 0.01}\noutput: {final: "
                                    "f.csv, columns: [interaction_work]}",
                            keepers[_i]);
    const struct outcome run = trace(yaml);
    const struct sheet sheet = read_sheet("f.csv");
    const double *end = dragged(4);
    assert_near(cell(&sheet, 0, "modified_energy") - cell(&sheet, 0, "interaction_work"), 1.125,
                1e-13);
    assert_near(cell(&sheet, 0, "interaction_work"),
                (end[0] * end[0] + end[1] * end[1] + larmor_dot(vec(end + 3), vec(end + 3))) / 2 -
                    1.125,
                1e-4);
    ck_assert_double_le(run.summary.modified_energy_error, 1e-13);
    assert_passes_checks(yaml);
}
END_TEST

/* It falls from rest: z = (g/k) ((1 - exp(-k t))/k - t). */
START_TEST(a_hit_and_a_level_have_the_force)
{
    const char *yaml = "field: uniform\n" DRAG
                       "particles: {position: [0, 0, 0], velocity: [0, 0, 0]}\nmethod: " COMPOSE(
                           "boris", 8) "\ntime: {end: 9, step: 0.2}";
    const double speed = 2 / 3.0 * (1 - exp(-0.3 * 3.1));
    const struct outcome hit =
        trace(yaml, text("stop={inside: {plane: {point: [0, 0, %.17g], normal: -z}}}",
                         (speed - 0.2 * 3.1) / 0.3));
    assert_near(hit.particles->t, 3.1, 1e-10);
    assert_near(hit.particles->velocity[2], -speed, 1e-10);
    assert_near(trace(yaml, text("stop={below: {interaction_work: %.17g}}", -1.0),
                      "particles.velocity=[0, 0, 2]", "interactions.constants.g=0")
                    .particles->t,
                log(2) / 0.6, 1e-9);
}
END_TEST

/* Each mass has its own drag, through a scan, a definition and the start. */
START_TEST(a_force_may_use_any_quantity)
{
    const struct outcome run = trace("field: {name: uniform, B: [0, 0, 2]}\nmethod: " COMPOSE(
        "boris", 8) "\ntime: {end: 1, step: 0.1}\ndefine: {rate: Bz*start_vz/mass}\n"
                    "particles: {species: {charge: 1, mass: {values: [1, 4]}}, position: [0, 0, "
                    "0], velocity: [0, 0, {values: [0.5, 1]}]}\n"
                    "interactions: [{name: force, acceleration: [0, 0, -rate*vz/2]}, {name: force, "
                    "acceleration: [0, 0, -rate*speed/2]}]");
    for (int id = 0; id < 4; id++) {
        const double v = id % 2 ? 1 : 0.5;
        assert_relative(run.particles[id].velocity[2], v * exp(-2 * v / (id < 2 ? 1 : 4)), 1e-9);
    }
}
END_TEST

/* Gravity and the field balance at z = 1, where the motion dies away into round-off. */
START_TEST(a_particle_may_come_to_rest_under_a_tolerance)
{
    const struct outcome run =
        trace_way(_i,
                  "field: {name: formula, U: z^2/2}\ninteractions: {name: force, acceleration: [0, "
                  "0, 1 - vz]}\nparticles: {position: [0, 0, 0], velocity: [0, 0, 0]}",
                  "end: 200, tolerance: 1e-8");
    assert_near(run.particles->position[2], 1, 1e-7);
    ck_assert_uint_le(run.summary.steps, 5000);
}
END_TEST

START_TEST(a_force_may_set_in_gently)
{
    const struct outcome run = trace(
        "field: uniform\nmethod: rk4\nparticles: {position: [0, 0, 0], velocity: [0, 0, 0]}\n",
        _i ? "time={end: 10, tolerance: 1e-10}" : "time={end: 10, step: 0.01}",
        text("interactions={name: force, acceleration: [%s, 0, 0]}",
             _i ? "step(t - 1.25)" : "sin(t)^2"));
    ck_assert_msg(!strstr(run.messages, "warning"), "%s", run.messages);
    assert_near(*run.particles->position, _i ? 8.75 * 8.75 / 2 : 25 - pow(sin(10), 2) / 4, 1e-6);
}
END_TEST

START_TEST(a_stiff_or_undefined_force_is_told)
{
    const char *yaml = DRAGGED "method: boris\ntime: {end: 1, step: 0.1}";
    assert_tells(attempt(yaml, "interactions.constants.k=100"), "diverged",
                 "force of an interaction");
    assert_tells(attempt(yaml, "interactions.acceleration=[0, 0, sqrt(-x)]"), "diverged", "0/0");
    assert_tells(trace(yaml, "interactions.constants.k=10", "estimate=true"), "orbit-error", "");
}
END_TEST

START_TEST(a_force_that_is_unknown_beyond_the_domain_ends_nobody_early)
{
    const struct outcome run =
        trace("field: {name: slab, beyond: outside}\ninteractions: {name: force, acceleration: "
              "[1e-300*Bz, 0, "
              "0]}\nmethod: boris\n"
              "particles: {position: [0, 0, 0], velocity: [2, 0, 0]}\ntime: {end: 2, step: 0.07}");
    ck_assert_uint_eq(run.summary.outside, 1);
    assert_near(run.particles->position[0], 1, 1e-9);
}
END_TEST

#define RADIATING                                                                                  \
    "relativistic: true\ninteractions: {name: radiation, tau: 0.01}\nmethod: " COMPOSED            \
    "\noutput: {final: f.csv, columns: [momentum, gamma, kinetic_energy, pitch_angle]}\n"

static larmor_vec3 final_u(void)
{
    const struct sheet sheet = read_sheet("f.csv");
    return larmor_vec(cell(&sheet, 0, "px"), cell(&sheet, 0, "py"), cell(&sheet, 0, "pz"));
}

static const char *starting(const char *position, larmor_vec3 u)
{
    return text(
        "particles={position: [%s], velocity: {momentum: %.17g, direction: [%.17g, %.17g, %.17g]}}",
        position, larmor_norm(u), u.x, u.y, u.z);
}

/* The first is a closed form, and the second the same, boosted. */
START_TEST(radiation_damps_a_gyration)
{
    trace(RADIATING "field: {name: uniform, B: [0, 0, 1]}\ntime: {end: 50, tolerance: 1e-11}",
          starting("0, 0, 0", larmor_vec(3, 0, 4)));
    assert_near(hypot(final_u().x, final_u().y), 1.467111595, 2e-9);
    assert_near(final_u().z, 2.245855358, 2e-9);
    trace(
        RADIATING
        "field: {name: uniform, B: [0, 0, 1], E: [0, 0.6, 0]}\ntime: {end: 100, tolerance: 1e-11}",
        starting("0, 0, 0", larmor_vec(0, 2, 0)));
    ck_assert_double_le(apart(final_u(), larmor_vec(2.1639192, -0.4960553, 0)), 1e-7);
}
END_TEST

/* All of it comes from the change of E along the way. */
START_TEST(radiation_damps_an_oscillation_in_a_well)
{
    const struct outcome run =
        trace(RADIATING "field: {name: formula, U: (x^2 + y^2 + z^2)/2}\nparticles: {position: "
                        "[0.001, 0, 0], velocity: [0, 0, 0]}\ntime: {end: 100, tolerance: 1e-10}");
    assert_near(run.particles->energy / 5e-7, 0.36628, 1e-5);
}
END_TEST

/* An independent code integrated both, the first with the full force. */
START_TEST(a_centre_radiates_as_its_particle_does)
{
    const struct outcome run =
        trace(ON RADIATING "field: {name: formula, B: [-200*x*z, -200*y*z, 200*(1 + z^2)]}\ntime: "
                           "{end: 5, tolerance: 1e-9}",
              "interactions.tau=2.5e-6", _i ? "method=guiding-center" : NO_SETTING,
              starting(_i ? "0, 0, 0" : "0, 0.01, 0", larmor_vec(2, 0, 1.5)),
              _i ? "particles.at=center" : NULL);
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_str_eq(run.messages, "");
    assert_near(cell(&sheet, 0, "gamma"), _i ? 1.2090015 : 1.2089961, 1e-7);
    assert_near(cell(&sheet, 0, "z"), _i ? 0.1578949 : 0.1579184, 1e-7);
}
END_TEST

/* Along a circle of radius R, d(gamma)/dt = -tau u^4/R^2. */
START_TEST(a_centre_radiates_from_the_curvature_of_its_line)
{
    trace(ON RADIATING "field: {name: formula, B: [-1e4*y/(x^2 + y^2), 1e4*x/(x^2 + y^2), 0]}\n"
                       "time: {end: 1, tolerance: 1e-9}",
          "method=guiding-center", "interactions.tau=1e-6",
          starting("2, 0, 0", larmor_vec(0, 3, 0)), "particles.at=center");
    const struct sheet sheet = read_sheet("f.csv");
    assert_relative(sqrt(10) - cell(&sheet, 0, "gamma"), 1e-6 * 81 / 4, 1e-4);
}
END_TEST

START_TEST(an_electron_radiates_in_si)
{
    trace(RADIATING
          "units: si\nfield: {name: uniform, B: [0, 0, 5]}\ntime: {end: 0.1, tolerance: 1e-10}\n"
          "particles: {species: electron, position: [0, 0, 0], velocity: {energy: 10 MeV, "
          "pitch_angle: 30 deg}}",
          "method=guiding-center", "interactions=radiation");
    const struct sheet sheet = read_sheet("f.csv");
    assert_near(cell(&sheet, 0, "kinetic_energy") / (1e6 * CHARGE), 2.595753, 1e-6);
    assert_near(cell(&sheet, 0, "pitch_angle") * 180 / M_PI, 28.72399, 1e-5);
}
END_TEST

static const struct {
    const char *setting, *message;
} refusals[] = {
    {"interactions=radiation", "add \"units: si\""},
    {"interactions=boris", "is a method, not an interaction"},
    {"method=guiding-center", "no form for guiding centres"},
    {"method=field-line", "no particle to act on"},
    {"interactions.acceleration=[0, 0, -kk*vz]", "did you mean \"k\""},
    {"interactions.acceleration=[0, 0, interaction_work]", "unknown within a step"},
    {"interactions.constants={k: 1, g: 1, vx: 2}", "both a constant and a quantity"},
};

START_TEST(a_force_that_cannot_hold_is_refused)
{
    assert_refused(
        attempt(DRAGGED "method: boris\ntime: {end: 1, step: 0.1}", refusals[_i].setting),
        refusals[_i].message);
}
END_TEST

SUITE(drags)
{
    ADD_EACH(a_force_lowers_no_order, methods);
    ADD(a_composition_of_order_8_measures_8);
    tcase_add_loop_test(tests, a_force_obeys_the_tolerance, 0, 6);
    tcase_add_loop_test(tests, the_modified_energy_less_the_work_is_kept, 0, 5);
    ADD(a_hit_and_a_level_have_the_force);
    ADD(a_force_may_use_any_quantity);
    ADD_EACH(a_particle_may_come_to_rest_under_a_tolerance, ways);
    ADD(a_stiff_or_undefined_force_is_told);
    ADD(a_force_that_is_unknown_beyond_the_domain_ends_nobody_early);
    ADD(radiation_damps_a_gyration);
    ADD(radiation_damps_an_oscillation_in_a_well);
    tcase_add_loop_test(tests, a_centre_radiates_as_its_particle_does, 0, 2);
    ADD(a_centre_radiates_from_the_curvature_of_its_line);
    tcase_add_loop_test(tests, a_force_may_set_in_gently, 0, 2);
    ADD(an_electron_radiates_in_si);
    ADD_EACH(a_force_that_cannot_hold_is_refused, refusals);
}
