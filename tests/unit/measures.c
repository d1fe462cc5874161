/* Each measure of the error, against a known solution. */
#include "support/advice.h"

#define NEAR_THRICE(estimate, truth) assert_near(log((estimate) / (truth)), 0, log(3))

static double kinetic_of(const larmor_particle *particle)
{
    return larmor_dot(vec(particle->velocity), vec(particle->velocity)) / 2;
}

/* The speed across B grows by half the drive. The weak and long one changes the energy of both
 * traces by far less than the limit. */
START_TEST(a_detuned_resonance_is_found)
{
    const double end = _i ? 30000 : 10000;
    const double gain = _i ? 0.25 : 1;
    const char *yaml =
        text(ON "field: {name: formula, E: [%.17g*cos(t), 0, 0], B: [0, 0, 1]}\nmethod: boris\n"
                "particles: {position: [0, 0, 0], velocity: [0.1, 0, 1]}\ntime: {end: %g, "
                "steps_per_gyration: 20}",
             2 * gain / end, end);
    const double exact = (1 + pow(0.1 + gain, 2)) / 2;
    const struct outcome run = trace(yaml);
    assert_tells(run, "orbit-error", "the kinetic energy of particle 0");
    assert_relative(estimate_of(run, "kinetic_energy").error, exact - kinetic_of(run.particles),
                    0.05);
    const struct outcome mended = follow_advice(yaml, run);
    ck_assert_str_eq(mended.messages, "");
    assert_relative(kinetic_of(mended.particles), exact, 0.01);
}
END_TEST

/* By quadrature, it drifts through 0.00471 rad. */
START_TEST(a_slow_drift_counts_beside_a_long_way_along_B)
{
    const char *yaml = ON "field: {name: radial, epsilon: 0.000244140625}\nmethod: boris\n"
                          "particles: {position: [0, 1, 0.1], velocity: [0.09, 0.05, 0.2]}\ntime: "
                          "{end: 4096, step: 8}";
    const struct outcome run = trace(yaml);
    assert_tells(run, "orbit-error", "the drift of particle 0");
    assert_relative(estimate_of(run, "drift").scale, 0.00471, 0.2);
    const struct outcome mended = follow_advice(yaml, run);
    ck_assert_str_eq(mended.messages, "");
    assert_relative(mended.particles->position[0], 0.00471, 0.1);
}
END_TEST

/* A mirror returns each after 2/v + 2v/F. The eight that are chosen by id all go elsewhere. */
START_TEST(arrivals_are_set_against_their_spread)
{
    const char *yaml = ON
        "field: {name: formula, U: 'max(z - 1, 0)'}\nmethod: boris\ntime: {end: 8, step: 0.003}\n"
        "particles: {position: [0, 0, 0], velocity: [0, 0, {from: 0.9, to: 1.1, count: 400}]}\n"
        "stop: [{name: film, below: {z: 0}}, {name: slit, above: {astray: 0}}]\ndefine: {astray: "
        "abs(id - 200) - 20}";
    const struct outcome run = trace(yaml, "ignore=start-beyond-stop");
    double sum = 0, squares = 0, worst = 0;
    for (int id = 180; id <= 220; id++) {
        const double v = 0.9 + 0.2 * id / 399;
        sum += run.particles[id].t / 41;
        squares += pow(run.particles[id].t, 2) / 41;
        worst = worse(worst, fabs(run.particles[id].t - (2 / v + 2 * v)));
    }
    assert_tells(run, "orbit-error", "at stop film is off");
    assert_relative(estimate_of(run, "arrival_time").scale, sqrt(squares - sum * sum), 1e-6);
    NEAR_THRICE(estimate_of(run, "arrival_time").error, worst);
    ck_assert_double_nan(estimate_of(run, "arrival_place").error);
    ck_assert(!has_warning(follow_advice(yaml, run).messages, "orbit-error", ""));
}
END_TEST

/* The same mirror. Neither a second mass nor late starts widen the peak that a user reads. */
START_TEST(a_peak_counts_by_its_own_width)
{
#define PEAK "position: [0, 0, 0], velocity: [0, 0, {from: 0.9, to: 1.1, count: 10}]"
    const struct outcome run = trace(
        text(ON "field: {name: formula, U: 'max(z - 1, 0)'}\nmethod: boris\ntime: {end: 20, step: "
                "0.003}\nstop: {below: {z: 0}}\nparticles: [{" PEAK "}, {" PEAK ", %s}]",
             _i ? "start_time: 9" : "species: {mass: 4, charge: 1}"));
    double sum = 0, squares = 0;
    for (int k = 0; k < 10; k++) {
        const double v = 0.9 + 0.2 * k / 9;
        sum += (2 / v + 2 * v) / 10;
        squares += pow(2 / v + 2 * v, 2) / 10;
    }
    assert_tells(run, "orbit-error", "the time of arrival");
    assert_relative(estimate_of(run, "arrival_time").scale, sqrt(squares - sum * sum), 0.3);
}
END_TEST

/* The beam is long in y, and a linear force focuses it in x, to cos(1.57) of its width. */
START_TEST(a_line_focus_counts_by_its_width)
{
    const char *yaml =
        ON "field: {name: formula, U: x^2/2}\nmethod: boris\ntime: {end: 2, step: 0.1}\n"
           "particles: {position: [{from: -0.1, to: 0.1, count: 5}, {from: -1, to: 1, count: 5}, "
           "0], velocity: [0, 0, 1]}\nstop: {above: {z: 1.57}}";
    const struct outcome run = trace(yaml);
    assert_tells(run, "orbit-error", "the place of arrival");
    assert_relative(follow_advice(yaml, run).particles->position[0], -0.1 * cos(1.57), 0.1);
}
END_TEST

/* It climbs a smooth hill, and lands with a thousandth of its energy. */
START_TEST(a_landing_energy_counts_by_its_own_size)
{
    const char *yaml =
        ON "field: {name: formula, U: 0.4995*sin(z)^2}\nmethod: boris\ntime: {end: 20, step: "
           "0.05}\nparticles: {position: [0, 0, 0], velocity: [0, 0, 1]}\nstop: {above: {z: "
           "1.5707963267948966}}";
    const struct outcome run = trace(yaml);
    assert_tells(run, "orbit-error", "");
    assert_relative(estimate_of(run, "arrival_energy").error,
                    fabs(kinetic_of(run.particles) - 0.0005), 0.2);
    assert_relative(kinetic_of(follow_advice(yaml, run).particles), 0.0005, 0.1);
}
END_TEST

/* Of 201 masses, the middle one is driven at its own frequency. */
START_TEST(the_resonant_ion_of_a_scan_is_traced_twice)
{
    const struct outcome run =
        trace(ON "field: {name: formula, E: [0.002*cos(t), 0, 0], B: [0, 0, 1]}\nmethod: boris\n"
                 "particles: {species: {charge: 1, mass: {from: 0.51, to: 1.51, count: 201}}, "
                 "position: [0, 0, 0], velocity: "
                 "[0, 0, 1]}\ntime: {end: 1000, step: 0.15}");
    assert_warns(run, "orbit-error");
    ck_assert_uint_eq(estimate_of(run, "kinetic_energy").particle, 98);
    assert_relative(estimate_of(run, "kinetic_energy").error, 1 - kinetic_of(&run.particles[98]),
                    0.3);
}
END_TEST

/* A linear force brings a parallel beam to a point, after a quarter of its period. */
START_TEST(a_perfect_focus_does_not_warn_for_ever)
{
    const char *yaml =
        ON "field: {name: formula, U: (x^2 + y^2)/2}\nmethod: boris\ntime: {end: 2, step: 0.03}\n"
           "particles: {position: [{from: -0.1, to: 0.1, count: 10}, 0, 0], velocity: [0, 0, "
           "1]}\nstop: {above: {z: 1.5707963267948966}}";
    const struct outcome run = trace(yaml);
    assert_tells(run, "orbit-error", "the place of arrival");
    ck_assert_str_eq(follow_advice(yaml, run).messages, "");
    ck_assert_str_eq(trace(yaml, "method=extrapolation").messages, "");
    ck_assert_str_eq(trace(yaml, "stop={above: {z: 1.4}}").messages, "");
}
END_TEST

#define CIRCLE                                                                                     \
    "field: {name: uniform, B: [0, 0, 1]}\nmethod: boris\nparticles: {position: [0, 1, 0], "       \
    "velocity: [1, 0, 0]}\n"

/* Each step turns by 2 atan(h/2). In a mirror, the energy across B swings with the phase too. */
START_TEST(a_lost_gyrophase_alone_is_no_warning)
{
    const struct outcome run = trace(ON CIRCLE "time: {end: 60, step: 0.3}");
    ck_assert_str_eq(run.messages, "");
    assert_relative(estimate_of(run, "gyrophase").error, 60 - 400 * atan(0.15), 0.02);
    ck_assert_double_gt(run.summary.orbit_error, 0.2);
    assert_warns(trace(ON CIRCLE "time: {end: 3.2, step: 0.4}"), "orbit-error");
    const struct outcome trapped =
        trace(ON "field: {name: dipole, equatorial_field: 100, radius: 1}\nmethod: boris\n"
                 "particles: {position: [1, 0, 0], velocity: [0, 0.7, 0.7]}\ntime: {end: 10, "
                 "steps_per_gyration: 33}");
    ck_assert_str_eq(trapped.messages, "");
    ck_assert_double_gt(estimate_of(trapped, "gyrophase").error, 1);
}
END_TEST

/* The gap doubles the speed, and is a thousandth of a step wide. */
START_TEST(a_gap_that_both_traces_miss_is_found)
{
    const struct outcome run = trace(
        ON "field: {name: formula, E: [1.5e4*step(x - 1.0123)*step(1.0124 - x), 0, 0]}\nmethod: "
           "boris\n"
           "particles: {position: [0, 0, 0], velocity: [1, 0, 0]}\ntime: {end: 3, step: 0.1}");
    assert_warns(run, "orbit-error");
    assert_near(estimate_of(run, "kinetic_energy").error, 1.5, 1e-6);
}
END_TEST

/* The true kicks are 0.5 in the energy, and 1 in the velocity. A potential that is switched on, or
 * has a kink, owes none. */
START_TEST(a_jump_of_a_driven_potential_is_told)
{
    const char *yaml =
        ON "method: boris\nparticles: {position: [0, 0, 0], velocity: [1, 0, 0]}\ntime: {end: 3, "
           "step: 0.001}";
    assert_tells(trace(yaml, "field={name: formula, U: 0.5*cos(t)*step(x - 1)}"), "potential-jump",
                 "near t = 1,");
    assert_tells(trace(yaml, "field={name: formula, A: [step(t - 2), 0, 0]}"), "potential-jump",
                 "near t = 2,");
    ck_assert_str_eq(trace(yaml, "field={name: formula, U: -x*step(t - 1)}").messages, "");
    ck_assert_str_eq(trace(yaml, "field={name: formula, U: 0.1*cos(t)*abs(x - 1)}").messages, "");
}
END_TEST

/* The particle starts along the stop's plane, and B bends it into the stop at once. */
START_TEST(a_flight_that_is_round_off_has_no_error)
{
    ck_assert_str_eq(trace(ON CIRCLE "time: {end: 1, step: 0.01}\nstop: {below: {y: 0}}",
                           "particles.position=[0, 0, 0]")
                         .messages,
                     "");
    ck_assert_str_eq(trace(ON CIRCLE "time: {end: 1, step: 0.01}\nstop: {inside: {plane: {point: "
                                     "[0, 0, 0], normal: [0, -1, 0]}}}",
                           "particles.position=[0, 0, 0]")
                         .messages,
                     "");
}
END_TEST

/* x = sin t. At the end, the phase lags by 0.445. */
START_TEST(any_quantity_can_be_asked_for)
{
    const char *yaml =
        CIRCLE "time: {end: 60, step: 0.3}\ndefine: {angle: 'atan2(x, y)', L: x*vy - y*vx}";
    const double lag = 60 - 400 * atan(0.15);
    const struct outcome run = trace(yaml, "estimate=[L, max_r, {turns: 0.1}, vx]");
    assert_tells(run, "orbit-error", "vx of particle 0 is off");
    assert_relative(estimate_of(run, "turns").error, lag / (2 * M_PI), 0.02);
    assert_near(estimate_of(run, "L").scale, 1, 1e-12);
    assert_near(estimate_of(run, "L").error, 0, 1e-12);
    assert_near(estimate_of(run, "max_r").error, 0, 1e-9);
    ck_assert_str_eq(trace(yaml, "estimate={phi: 30 deg}").messages, "");
    assert_tells(trace(yaml, "estimate={phi: 20 deg}"), "orbit-error", "above its limit of 0.349");
}
END_TEST

/* In the lens U = x^2/2 from z = 0 to 1, a ray of speed 1 gets the slope -sin 1. Before the lens,
 * where the slope is next to 0, f is enormous. */
START_TEST(a_quantity_is_judged_at_the_stop)
{
    const char *yaml = ON
        "field: {name: formula, E: ['-x * (1e-9 + step(z) * step(1 - z))', 0, 0]}\nmethod: boris\n"
        "particles: {position: [1e-3, 0, -1], velocity: [0, 0, 1]}\ntime: {end: 9, step: 0.13}\n"
        "stop: {name: screen, above: {z: 2}}\ndefine: {f: -start_x * vz / vx, left: 2 - z}";
    const struct outcome run = trace(yaml, "estimate=[left, f]");
    const double off = fabs(-1e-3 / run.particles->velocity[0] - 1 / sin(1));
    ck_assert_double_gt(off, 0.02);
    assert_tells(run, "orbit-error", "f of particle 0 at stop screen is off");
    assert_relative(estimate_of(run, "f").scale, 1 / sin(1), 0.02);
    NEAR_THRICE(estimate_of(run, "f").error, off);
    ck_assert_str_eq(trace(yaml, "estimate=[left, f]", "time.step=0.0013").messages, "");
}
END_TEST

/* A weak lens whose potential on the axis is V exp(-z^2). To second order in V, a ray of energy T
 * has 1/f = (3/16) sqrt(pi/2) (V/T)^2. */
#define WEAK_LENS(stray)                                                                           \
    ON "field: {name: formula, U: 0.005*exp(-z^2)*(1 - (x^2 + y^2)*(z^2 - 0.5))" stray "}\n"       \
       "method: boris\n"                                                                           \
       "particles: {position: [1e-4, 0, -5], velocity: [0, 0, 1]}\ntime: {end: 20, step: 1.1}\n"   \
       "stop: {above: {z: 5}}"

START_TEST(a_weak_lens_is_judged_by_its_rays_last_direction)
{
    const double slope = -1e-4 * 3 / 16 * sqrt(M_PI / 2) * 1e-4;
    const char *yaml = _i ? WEAK_LENS(", B: [0, 0, 1e-6]") : WEAK_LENS("");
    const struct outcome run = trace(yaml);
    ck_assert_double_gt(fabs(run.particles->velocity[0] / slope - 1), 0.5);
    assert_tells(run, "orbit-error", "the last direction of particle 0");
    NEAR_THRICE(estimate_of(run, "direction").error, fabs(run.particles->velocity[0] - slope));
    const struct outcome mended = follow_advice(yaml, run);
    ck_assert_str_eq(mended.messages, "");
    assert_relative(mended.particles->velocity[0], slope, 0.05);
}
END_TEST

/* The slab gives vy = 0.02 w. One step of 0.5 has its middle in it, and so gives 0.01. */
START_TEST(a_thin_slab_that_deflects_far_too_much_is_told)
{
    const double w = 0.4 / (1 << _i);
    const struct outcome run =
        trace(text(ON "field: {name: formula, E: [0, 0.02*step(%g - abs(z - 45.25)), 0]}\n"
                      "method: boris\nparticles: {position: [0, 0, 0], velocity: [0, 0, 1]}\n"
                      "time: {end: 100, step: 0.5}",
                   w / 2));
    assert_tells(run, "orbit-error", "its deflection");
    NEAR_THRICE(estimate_of(run, "deflection").error, 0.02 * (0.5 - w) * 54.75);
}
END_TEST

/* Boris's method is exact for a pulse of E whose edges are at the ends of steps. */
START_TEST(steps_that_end_on_the_edges_get_no_warning)
{
    const struct outcome run = trace(
        ON "field: {name: formula, E: [step(t - 1)*step(1.1 - t), 0, 0]}\nmethod: boris\n"
           "particles: {position: [0, 0, 0], velocity: [0, 0, 0]}\ntime: {end: 5, step: 0.025}");
    assert_near(run.particles->velocity[0], 0.1, 1e-14);
    ck_assert_str_eq(run.messages, "");
}
END_TEST

/* x = cos t, which is 0.02 where the particle ends. It leaves the map, or meets a stop. */
START_TEST(a_spot_near_a_focus_is_judged_against_its_own_size)
{
    write_file("U.csv",
               "x,y,z,Ex,Ey,Ez\n-2,-1,-1,2,0,0\n2,-1,-1,-2,0,0\n-2,1,-1,2,0,0\n2,1,-1,-2,0,0\n"
               "-2,-1,1.5508,2,0,0\n2,-1,1.5508,-2,0,0\n-2,1,1.5508,2,0,0\n2,1,1.5508,-2,0,0\n");
    const struct outcome run = trace(
        "units: si\nfield: {name: grid, file: U.csv, length_unit: m, field_unit: SI}\nmethod: "
        "boris\n"
        "particles: {species: {charge: 1, mass: 1}, position: [1, 0, 0], velocity: [0, 0, 1]}\n"
        "time: {end: 2, step: 0.15}\nestimate: [x, z]",
        _i ? "stop={above: {z: 1.55079}}" : "stop=");
    assert_tells(run, "orbit-error", "x of particle 0 at stop");
    assert_relative(estimate_of(run, "x").scale, cos(1.5508), 0.05);
    NEAR_THRICE(estimate_of(run, "x").error, fabs(run.particles->position[0] - cos(1.5508)));
}
END_TEST

/* Each ray lands at x0 cos 1 + vx sin 1, which for the middle one is next to 0. */
START_TEST(a_ray_that_lands_near_zero_is_judged_against_its_beam)
{
    const struct outcome run = trace(
        "field: {name: formula, U: x^2/2}\nmethod: boris\ntime: {end: 2, step: 0.02}\n"
        "particles: {position: [{from: -0.443, to: 3.557, count: 9}, 0, 0], velocity: [-1, 0, 1]}\n"
        "stop: {above: {z: 1}}\nestimate: [x]");
    const double landing = 1.557 * cos(1) - sin(1);
    ck_assert_double_gt(fabs(run.particles[4].position[0] / landing - 1), 0.03);
    ck_assert_str_eq(run.messages, "");
}
END_TEST

static const struct {
    const char *setting, *message;
} refusals[] = {
    {"estimate=[pich]", "pitch"},
    {"estimate=pitch", "a list of quantities"},
    {"estimate=[x, {X: 1}]", "listed twice"},
    {"estimate={x: 0}", "which is positive"},
    {"estimate=[stop]", "a quantity that is a number"},
    {"estimate=[[x]]", "this item of \"estimate\" is no name"},
};

START_TEST(a_bad_request_is_refused)
{
    assert_refused(attempt(CIRCLE "time: {end: 1, step: 0.1}", refusals[_i].setting),
                   refusals[_i].message);
}
END_TEST

SUITE(measures)
{
    tcase_add_loop_test(tests, a_detuned_resonance_is_found, 0, 2);
    ADD(a_slow_drift_counts_beside_a_long_way_along_B);
    ADD(arrivals_are_set_against_their_spread);
    tcase_add_loop_test(tests, a_peak_counts_by_its_own_width, 0, 2);
    ADD(a_line_focus_counts_by_its_width);
    ADD(a_landing_energy_counts_by_its_own_size);
    ADD(the_resonant_ion_of_a_scan_is_traced_twice);
    ADD(a_perfect_focus_does_not_warn_for_ever);
    ADD(a_lost_gyrophase_alone_is_no_warning);
    ADD(a_gap_that_both_traces_miss_is_found);
    ADD(a_jump_of_a_driven_potential_is_told);
    ADD(a_flight_that_is_round_off_has_no_error);
    tcase_add_loop_test(tests, a_thin_slab_that_deflects_far_too_much_is_told, 0, 7);
    ADD(steps_that_end_on_the_edges_get_no_warning);
    ADD(any_quantity_can_be_asked_for);
    ADD(a_quantity_is_judged_at_the_stop);
    ADD(a_ray_that_lands_near_zero_is_judged_against_its_beam);
    tcase_add_loop_test(tests, a_weak_lens_is_judged_by_its_rays_last_direction, 0, 2);
    tcase_add_loop_test(tests, a_spot_near_a_focus_is_judged_against_its_own_size, 0, 2);
    ADD_EACH(a_bad_request_is_refused, refusals);
}
