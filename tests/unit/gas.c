/* The interaction `gas`, and with it what all kicks share. */
#include "support/advice.h"
#include "support/methods.h"
#include "support/reference.h"
#include "support/statistics.h"
#include "support/ways.h"

#define THERMAL (1.5 * 1.380649e-23 * 300)
#define NITROGEN "name: gas, mass: 28 u, temperature: 300 K, pressure: 100 Pa"
#define LANGEVIN "interactions: {" NITROGEN ", model: langevin, polarizability: 1.74 angstrom^3}\n"
#define SPHERES "interactions: {" NITROGEN ", model: hard-sphere, cross_section: 1 nm^2}\n"
#define IONS                                                                                       \
    "units: si\nmethod: boris\nparticles: {species: {charge: 1 e, mass: 100 u}, count: 2000, "     \
    "position: [0, 0, 0], velocity: [0, 0, 0]}\n"
#define MEV                                                                                        \
    "define: {meV: kinetic_energy/1.602176634e-22}\noutput: {final: f.csv, columns: [meV, "        \
    "collisions, interaction_work]}\n"
#define DRIFTING                                                                                   \
    IONS MEV "field: {name: uniform, E: [0, 0, 2000]}\ntime: {end: 3 us, step: 30 ns}\n"

/* The mobility q/(mu n k) and Wannier's energy are exact. A step is a tenth of the time in which
 * the drift settles. */
START_TEST(langevin_ions_drift_and_heat_as_wannier_found)
{
    const struct outcome run = trace(ON DRIFTING LANGEVIN, sample_of(300000),
                                     _i ? "time={end: 3 us, step: 1.5 ns}" : NO_SETTING);
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_str_eq(run.messages, "");
    assert_mean(mean_of(&sheet, "vz"), 553.17, 0.6);
    assert_mean(mean_of(&sheet, "meV"), 241.75, 0.4);
    assert_mean(mean_of(&sheet, "collisions"), 100 / (1.380649e-23 * 300) * 6.60522e-16 * 3e-6,
                0.02);
}
END_TEST

/* A partner that was merely Maxwellian would give 36.03 meV. */
START_TEST(spheres_take_the_flow_and_the_temperature)
{
    trace(DRIFTING SPHERES, sample_of(420000), "field.E=[0, 0, 0]",
          "interactions.flow=[0, 0, 300 m/s]",
          "define.meV=mass*(vx^2 + vy^2 + (vz - 300)^2)/3.204353268e-22");
    const struct sheet sheet = read_sheet("f.csv");
    assert_mean(mean_of(&sheet, "vz"), 300, 0.3);
    assert_mean(mean_of(&sheet, "meV"), 38.778, 0.05);
}
END_TEST

/* These are of an independent Monte Carlo code, whose own errors count too. */
START_TEST(spheres_drift_in_a_field)
{
    static const double expected[][4] = {{50.4, 0.2, 40.51, 0.04}, {420.0, 0.5, 152.6, 0.3}};
    trace(DRIFTING SPHERES, _i ? sample_of(250000) : sample_of(720000),
          _i ? "time.step=15 ns" : "field.E=[0, 0, 200]");
    const struct sheet sheet = read_sheet("f.csv");
    for (int k = 0; k < 2; k++) {
        const struct mean mean = mean_of(&sheet, k ? "meV" : "vz");
        const double own = expected[_i][2 * k + 1];
        assert_mean((struct mean){mean.value, hypot(mean.error, own)}, expected[_i][2 * k],
                    M_SQRT2 * own);
    }
}
END_TEST

/* From another such code. Each flight begins slow, and ends many times as fast. */
START_TEST(spheres_drift_through_a_heavier_gas_in_a_strong_field)
{
    const struct outcome run =
        trace(DRIFTING SPHERES, sample_of(200000), "particles.species.mass=40 u",
              "interactions.mass=400 u", "interactions.cross_section=5e-19", "field.E=[0, 0, 1e5]",
              "time={end: 370.635 ns, step: 0.5 ns}");
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_str_eq(run.messages, "");
    assert_mean(mean_of(&sheet, "meV"), 12450, 25);
    assert_relative(mean_of(&sheet, "collisions").value, 30.53, 0.005);
}
END_TEST

START_TEST(every_method_takes_kicks)
{
    static const char *const some[] = {"sav",         "esav",          "rk4",   "discrete-gradient",
                                       "exact-boris", "extrapolation", COMPOSED};
    const bool adaptive = _i == 5 || _i == 6;
    const struct outcome run =
        trace(DRIFTING LANGEVIN, text("method=%s", some[_i]), sample_of(4000),
              adaptive ? "time={end: 3 us, tolerance: 1e-6, max_step: 1 us}" : NO_SETTING);
    const struct sheet sheet = read_sheet("f.csv");
    assert_mean(mean_of(&sheet, "vz"), 553.17, 6);
    double worst = 0;
    for (size_t row = 0; row < sheet.rows; row++)
        worst = worse(worst, fabs(cell(&sheet, row, "modified_energy") -
                                  cell(&sheet, row, "interaction_work")));
    ck_assert_double_le(worst, 1e-9 * THERMAL);
    ck_assert_double_le(run.summary.modified_energy_error, 1e-9);
}
END_TEST

#define TRAPPED                                                                                    \
    IONS MEV SPHERES "field: {name: formula, U: 1e7*cos(2e6*pi*t)*(x^2 - y^2)/2 + "                \
                     "1e5*z^2}\nstop: {outside: {sphere: {radius: 0.4 mm}}}\n"

START_TEST(an_ions_bits_are_its_own)
{
    static const char *const times[] = {"time={end: 40 us, step: 20 ns}",
                                        "time={end: 40 us, tolerance: 1e-6}"};
    const char *settings[] = {times[_i % 2],
                              _i % 2 ? "method=" COMPOSED
                              : _i   ? "method=esav"
                                     : "method=boris",
                              "interactions.pressure=1 Pa",
                              "particles.velocity={normal: {sigma: 300}}",
                              "particles.start_time={uniform: {min: 0, max: 1 us}}",
                              "particles.count=300",
                              NULL,
                              NULL};
    const struct outcome many = succeeded(attempt_with(2, TRAPPED, settings));
    settings[5] = "particles.count=11";
    settings[6] = "output={trajectory: t.csv, interval: 0.37 us}";
    const struct outcome few = succeeded(attempt_with(1, TRAPPED, settings));
    ck_assert(many.summary.stopped > 0 && many.summary.done > 0);
    for (size_t id = 0; id < 11; id++)
        ck_assert(same_bits(&many.particles[id], &few.particles[id]) &&
                  many.particles[id].energy == few.particles[id].energy);
}
END_TEST

START_TEST(groups_seeds_and_chained_runs_share_no_numbers)
{
    const char *yaml =
        "units: si\nmethod: boris\nfield: uniform\ntime: {end: 3 us, step: 30 ns}\n" LANGEVIN
        "output: {final: f.csv}\n"
        "particles: [&one {species: {charge: 1 e, mass: 100 u}, position: [0, 0, 0], velocity: [0, "
        "0, 0]}, *one]";
    const struct outcome first = trace(yaml);
    ck_assert_double_gt(distance(first.particles[0].velocity, first.particles[1].velocity), 1);
    ck_assert_double_gt(
        distance(first.particles->velocity, trace(yaml, "particles.0.seed=1").particles->velocity),
        1);
    rename("f.csv", "g.csv");
    const char *chained = "particles={species: {charge: 1 e, mass: 100 u}, file: g.csv, seed: 0}";
    const struct outcome second = trace(yaml, chained);
    rename("f.csv", "g.csv");
    ck_assert_double_gt(
        distance(second.particles->velocity, trace(yaml, chained).particles->velocity), 10);
}
END_TEST

/* The mean velocity obeys v' = a cos(w t) - nu v. Kicks at one phase of the drive would not give
 * that. */
START_TEST(kicks_keep_step_with_no_drive)
{
    trace(DRIFTING LANGEVIN, "field={name: formula, E: [0, 0, 2e5*sin(2e7*pi*t)]}",
          "time={end: 3 us, step: 1 ns}", _i ? "interactions.interval=100 ns" : NO_SETTING,
          "ignore=coarse-kicks");
    const struct sheet sheet = read_sheet("f.csv");
    const double nu = CHARGE / (100 * DALTON * 0.276586), w = 2e7 * M_PI;
    const double amplitude = 2e5 * CHARGE / (100 * DALTON) * w / (w * w + nu * nu);
    assert_near(mean_of(&sheet, "vz").value, -amplitude, (_i ? 0.03 : 0.005) * amplitude);
}
END_TEST

/* A fast beam passes a cell of one mean free path, with vacuum on both sides. */
START_TEST(a_cell_in_a_vacuum_lets_its_share_through)
{
    const struct outcome run =
        trace(DRIFTING SPHERES, "field=uniform", sample_of(20000), "particles.velocity=[0, 0, 1e5]",
              "interactions.pressure=0.41419*step(z - 0.1)*step(0.11 - z)",
              "define.meV=step(0.5 - collisions)", "interactions.temperature=300",
              _i ? "time={end: 2 us, tolerance: 1e-6}" : "time={end: 2 us, step: 2.3 ns}");
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert(!strstr(run.messages, "warning"));
    assert_mean(mean_of(&sheet, "meV"), exp(-1), 0.004);
}
END_TEST

START_TEST(kicks_that_are_too_far_apart_get_a_time_that_would_do)
{
    const char *yaml = DRIFTING LANGEVIN;
    const struct outcome rare = trace(yaml, "interactions.interval=300 ns");
    assert_tells(rare, "coarse-kicks", "an \"interval\" of 4e-08 s would do");
    ck_assert_str_eq(trace(yaml, "interactions.interval=4e-08").messages, "");
    assert_tells(trace(yaml, "time.step=300 ns"), "coarse-kicks", "a step of 3e-08 s would do");
}
END_TEST

/* The time between collisions is 1/(n k), with k = 6.60522e-16 m^3/s at a reduced mass of 21.875
 * u. */
START_TEST(collisions_are_a_poisson_process_for_a_heavy_ion_too)
{
    const double between = 1.380649e-23 * 300 / (100 * 6.60522e-16) * sqrt(27.92182 / 21.875);
    const char *time = _i ? "time={end: 3 us, tolerance: 1e-6}" : "time={end: 3 us, step: 1 ns}";
    trace(DRIFTING LANGEVIN, sample_of(50000), "particles.species.mass=10000 u", time,
          "stop={above: {collisions: 0.5}}", text("define.meV=step(t - %g)", 2 * between));
    const struct sheet sheet = read_sheet("f.csv");
    assert_mean(mean_of(&sheet, "t"), between, 0.005 * between);
    assert_mean(mean_of(&sheet, "meV"), exp(-2), 0.002);
}
END_TEST

START_TEST(a_step_is_judged_for_the_lightest_ion_in_all_the_gases)
{
    assert_tells(
        trace(DRIFTING LANGEVIN, "time.step=100 ns",
              "particles=[{species: {charge: 1 e, mass: 300 u}, count: 1000, position: [0, 0, 0], "
              "velocity: [0, 0, 0]},"
              "{species: {charge: 1 e, mass: 7 u}, position: [0, 0, 0], velocity: [0, 0, 0]}]"),
        "coarse-kicks", "the step is too long");
    assert_tells(
        trace(DRIFTING
              "interactions: [&part {name: gas, mass: 28 u, temperature: 300 K, pressure: 25 Pa, "
              "model: langevin, polarizability: 1.74e-30}, *part, *part, *part]",
              "time.step=300 ns"),
        "coarse-kicks", "a step of 3e-08 s would do");
}
END_TEST

START_TEST(a_cell_or_a_drive_that_the_steps_cannot_follow_is_told)
{
    const char *cell = "interactions.pressure=0.4*step(z - 0.101)*step(0.111 - z)";
    const char *beam = "particles.velocity=[0, 0, 1e5]";
    assert_tells(trace(DRIFTING SPHERES, "field=uniform", beam, cell, "time.step=40 ns"),
                 "coarse-kicks", "faster than its kicks follow");
    assert_tells(trace(DRIFTING SPHERES, "field=uniform", beam, "time.step=200 ns",
                       "interactions.pressure=0.4*step(z - 0.101)*step(0.101 + 1e-9 - z)"),
                 "coarse-kicks", "thinner than a step");
    assert_tells(trace(TRAPPED, "particles.count=9", "interactions.pressure=1 Pa",
                       "method=extrapolation", "time={end: 9 us, step: 500 ns}"),
                 "coarse-kicks", "one or two phases");
    assert_tells(trace(TRAPPED, "particles.count=9", "interactions.pressure=1 Pa",
                       "field.U=1e7*(1 - exp(-t/3e-6))*cos(2e6*pi*t)*(x^2 - y^2)/2 + 1e5*z^2",
                       "method=extrapolation", "time={end: 40 us, step: 500 ns}"),
                 "coarse-kicks", "one or two phases");
    assert_tells(
        trace(TRAPPED, "particles.count=9", "interactions.pressure=1 Pa",
              "field.U=1e7*step(t - 490e-6)*cos(2e6*pi*t)*(x^2 - y^2)/2 + (1e5 + 1e8*t)*z^2",
              "method=extrapolation", "time={end: 500 us, step: 500 ns}"),
        "coarse-kicks", "one or two phases");
}
END_TEST

/* The steps end at whole centimetres, so none ends in a cell or a puff that is half as long. A gas
 * as dense as 0.41419 Pa has a free path of 1 cm. */
static const struct {
    const char *pressure, *field;
    double collisions;
} thin_media[] = {
    {"step(z - 0.102)*step(0.107 - z)", "uniform", 0.5},
    {"step(t - 1.02e-6)*step(1.07e-6 - t)", "uniform", 0.5},
    {"exp(-((z - 0.105)/0.002)^2)", "{name: uniform, B: [0, 0, 1]}", 0.2 * 1.7724538509055159},
};

START_TEST(a_cell_between_the_ends_of_steps_is_met)
{
    trace(DRIFTING SPHERES, text("field=%s", thin_media[_i].field), sample_of(200000),
          "particles.velocity=[0, 0, 1e5]", "particles.species.mass=1e7 u",
          text("interactions.pressure=0.41419*(0.001 + %s)", thin_media[_i].pressure),
          "interactions.temperature=300", "time={end: 2 us, step: 100 ns}");
    const struct sheet sheet = read_sheet("f.csv");
    assert_mean(mean_of(&sheet, "collisions"), thin_media[_i].collisions + 0.02, 0.003);
}
END_TEST

/* Heavy ions fly to the stop in 0.91 us, a flight with 0.1 collisions. */
START_TEST(a_short_flight_has_its_collisions_or_a_warning)
{
    const char *yaml = IONS MEV "field: uniform\ninteractions: {name: gas, mass: 28 u, "
                                "temperature: 300 K, model: langevin, "
                                "polarizability: 1.74 angstrom^3, pressure: 0.68909 Pa}\n"
                                "stop: {above: {z: 0.91 mm}}\ntime: {end: 100 us, step: 100 ns}";
    const char *beam = "particles.velocity=[0, 0, 1000]";
    const double expected = 0.1 * sqrt(21.875 / 27.92182);
    const char *heavy = "particles.species.mass=10000 u";
    assert_tells(trace(yaml, beam, heavy, sample_of(400000)), "coarse-kicks", "too few steps");
    const struct outcome run =
        trace(yaml, beam, heavy, sample_of(1000000), "time.step=18.383838 ns", "estimate=false");
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_str_eq(run.messages, "");
    assert_mean(mean_of(&sheet, "collisions"), expected, 4e-4);
}
END_TEST

/* Cooled ions get the kick q E w/m from a pulse, less a drag of 3% by the end. Ions that drift
 * through a slab get it at a place. */
START_TEST(a_pulse_between_free_flights_is_judged)
{
    const char *yaml = ON IONS MEV
        "interactions: {name: gas, model: langevin, mass: 4 u, polarizability: 0.2 angstrom^3, "
        "temperature: 300 K, pressure: 10 Pa}\nconstants: {on: 900.3 us, w: 200 ns}\n"
        "field: {name: formula, E: [0, 0, 1e4*step(t - on)*step(on + w - t)]}\n"
        "time: {end: 901 us, step: 100 ns}";
    const char *few = "particles.count=200";
    const struct outcome on_steps = trace(yaml, few);
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_str_eq(on_steps.messages, "");
    assert_relative(mean_of(&sheet, "vz").value, 0.97 * 2e-3 * CHARGE / (100 * DALTON), 0.03);
    assert_warns(trace(yaml, few, "constants.on=900.34 us", "constants.w=120 ns"), "orbit-error");
    assert_warns(trace(yaml, few, "constants.on=900.31 us", "constants.w=20 ns"), "orbit-error");
    ck_assert_str_eq(trace(yaml, few, "constants.on=800.34 us", "constants.w=1 s").messages, "");
    assert_warns(trace(yaml, few, "field.E=[1e6*step(z - 0.31)*step(0.31 + 1e-6 - z), 0, 0]",
                       "interactions.flow=[0, 0, 500]", "constants="),
                 "orbit-error");
}
END_TEST

/* Without collisions, none of these steps gets a warning for the lag of its gyrophase. */
START_TEST(a_flight_of_a_few_turns_is_spared_its_gyrophase)
{
    for (int steps = 10; steps <= 40; steps *= 2)
        ck_assert_str_eq(trace(ON IONS LANGEVIN "field: {name: uniform, B: [0, 0, 5]}",
                               "particles.count=20", "interactions.pressure=0.6 Pa",
                               "particles.velocity=[1000, 0, 0]",
                               text("time={end: 300 us, steps_per_gyration: %d}", steps))
                             .messages,
                         "");
}
END_TEST

/* The gyroradius is 1 mm, and a step is 100 radians of gyration. */
START_TEST(a_long_step_meets_no_gas_beyond_the_gyration_or_a_stop)
{
    const struct outcome run =
        trace(DRIFTING SPHERES, "field={name: uniform, B: [0, 0, 1]}", "particles.count=300",
              "particles.velocity=[965, 0, 10]", "interactions.temperature=300",
              "interactions.pressure=step(hypot(x, y) - 0.004) + 1e-12*(0.0207 - z)",
              "stop={name: end, above: {z: 20.7 mm}}", "time={end: 3 ms, step: 104 us}");
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_double_eq(mean_of(&sheet, "collisions").value, 0);
    ck_assert_ptr_null(strstr(run.messages, "undefined-gas"));
}
END_TEST

/* Over the whole run, the secular phase is lost even at the shorter step. */
START_TEST(the_estimate_judges_the_orbit_between_kicks)
{
    const char *yaml = ON TRAPPED "time: {end: 3 ms, step: 10 ns}";
    const struct outcome fine =
        trace(yaml, "interactions.pressure=3 Pa", "particles.count=8", "stop=[]");
    ck_assert_str_eq(fine.messages, "");
    ck_assert_double_gt(fine.summary.orbit_error, 0);
    const struct outcome coarse = trace(yaml, "interactions.pressure=3 Pa", "particles.count=8",
                                        "stop=[]", "time.step=150 ns");
    assert_tells(coarse, "orbit-error", "between kicks");
    ck_assert(!strstr(coarse.messages, "chaotic"));
}
END_TEST

START_TEST(a_stop_sees_what_a_kick_has_done)
{
    const struct outcome run =
        trace(DRIFTING LANGEVIN, "stop={above: {collisions: 0.5}}", "time={end: 3 us, step: 1 ns}",
              "particles.count=2000", "interactions.interval=1 ns");
    const struct sheet sheet = read_sheet("f.csv");
    ck_assert_uint_eq(run.summary.stopped, 2000);
    assert_mean(mean_of(&sheet, "t"), 1.380649e-23 * 300 / (100 * 6.60522e-16), 2e-9);
}
END_TEST

START_TEST(a_gas_that_does_not_hold_is_told)
{
    assert_tells(trace(DRIFTING SPHERES, "particles.count=5", "interactions.pressure=z - 1"),
                 "undefined-gas", "5 of 5 particles");
    assert_warns(trace(DRIFTING SPHERES, "particles.count=5", "particles.velocity=[0, 0, 1e8]",
                       "interactions.pressure=1e-9"),
                 "too-fast-to-collide");
}
END_TEST

static const struct {
    const char *setting, *message;
} refusals[] = {
    {"interactions.pressure=-1 Pa", "negative"},
    {"interactions.pressure=1 T", "no unit for the pressure"},
    {"interactions.pressure=p0*z", "p0"},
    {"interactions.temperature=0", "above 0 K"},
    {"interactions.mass=28", "as in 28 u"},
    {"interactions.cross_section=120", "add a unit"},
    {"interactions.model=langevin", "needs \"polarizability\""},
    {"interactions.polarizability=1e-30", "no use for"},
    {"time.end=-1 us", "cannot go backward"},
    {"method=guiding-center", "no form for guiding centres"},
};

START_TEST(a_bad_gas_is_refused)
{
    assert_refused(attempt(DRIFTING SPHERES, refusals[_i].setting), refusals[_i].message);
}
END_TEST

SUITE(gas)
{
    tcase_add_loop_test(tests, langevin_ions_drift_and_heat_as_wannier_found, 0, 2);
    ADD(spheres_take_the_flow_and_the_temperature);
    tcase_add_loop_test(tests, spheres_drift_in_a_field, 0, 2);
    ADD(spheres_drift_through_a_heavier_gas_in_a_strong_field);
    tcase_add_loop_test(tests, every_method_takes_kicks, 0, 7);
    tcase_add_loop_test(tests, an_ions_bits_are_its_own, 0, 3);
    ADD(groups_seeds_and_chained_runs_share_no_numbers);
    tcase_add_loop_test(tests, kicks_keep_step_with_no_drive, 0, 2);
    tcase_add_loop_test(tests, a_cell_in_a_vacuum_lets_its_share_through, 0, 2);
    ADD(kicks_that_are_too_far_apart_get_a_time_that_would_do);
    tcase_add_loop_test(tests, collisions_are_a_poisson_process_for_a_heavy_ion_too, 0, 2);
    ADD(a_step_is_judged_for_the_lightest_ion_in_all_the_gases);
    ADD_EACH(a_cell_between_the_ends_of_steps_is_met, thin_media);
    ADD(a_short_flight_has_its_collisions_or_a_warning);
    ADD(a_pulse_between_free_flights_is_judged);
    ADD(a_flight_of_a_few_turns_is_spared_its_gyrophase);
    ADD(a_long_step_meets_no_gas_beyond_the_gyration_or_a_stop);
    ADD(a_cell_or_a_drive_that_the_steps_cannot_follow_is_told);
    ADD(the_estimate_judges_the_orbit_between_kicks);
    ADD(a_stop_sees_what_a_kick_has_done);
    ADD(a_gas_that_does_not_hold_is_told);
    ADD_EACH(a_bad_gas_is_refused, refusals);
}
