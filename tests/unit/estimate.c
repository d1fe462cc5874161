/* A run's estimate of its own error, and its advice. */
#include "estimate/subset.h"
#include "support/advice.h"
#include "support/methods.h"
#include "support/reference.h"
#include "support/ways.h"

/* From rest in crossed fields, x = 0.01 (t - sin t) and y = 0.01 (1 - cos t). The orbit's size is
 * its distance from the start at the end. */
static void compare_with_cycloid(const char *method, const char *control)
{
    const struct outcome run = trace(text(
        ON
        "field: {name: uniform, E: [0, 0.01, 0], B: [0, 0, 1]}\nmethod: %s\ntime: {end: 20, %s}\n"
        "particles: {position: [0, 0, 0], velocity: [0, 0, 0]}\noutput: {trajectory: orbit.csv, "
        "interval: 0.0713}",
        method, control));
    const struct sheet sheet = read_sheet("orbit.csv");
    double error = 0;
    ck_assert_double_eq(cell(&sheet, sheet.rows - 1, "t"), 20);
    for (size_t row = 0; row < sheet.rows; row++) {
        const double t = cell(&sheet, row, "t");
        error = worse(error, hypot(cell(&sheet, row, "x") - 0.01 * (t - sin(t)),
                                   cell(&sheet, row, "y") - 0.01 * (1 - cos(t))));
    }
    if (error < 1e-13 && (strstr(method, "restored") || strstr(method, "filtered") ||
                          strcmp(method, "midpoint-esav") == 0)) {
        ck_assert_double_lt(run.summary.orbit_error_length, 1e-13); /* these are exact here */
        return;
    }
    ck_assert_double_gt(error, 1e-13);
    assert_near(log(run.summary.orbit_error_length / error), 0, log(3));
    assert_relative(run.summary.orbit_error_length / run.summary.orbit_error,
                    0.01 * hypot(20 - sin(20), 1 - cos(20)), 0.02);
}

START_TEST(it_is_within_3_times_the_true_error_for_every_method)
{
    compare_with_cycloid(methods[_i].yaml, methods[_i].order > 5 ? "step: 0.8" : "step: 0.1");
    compare_with_cycloid(methods[_i].yaml, "tolerance: 1e-3, max_step: 10");
}
END_TEST

START_TEST(it_follows_an_error_that_max_step_sets)
{
    compare_with_cycloid("boris", "tolerance: 1e-2");
    compare_with_cycloid(COMPOSED, "tolerance: 1e-2, max_step: 0.6");
}
END_TEST

#define DIPOLE "units: si\nfield: {name: dipole, equatorial_field: 3.07e-5 T}\n"
#define MIRRORING                                                                                  \
    DIPOLE "particles: {species: proton, position: [31856 km, 0, 0], velocity: {energy: 1 MeV, "   \
           "pitch_angle: 8 deg}}\n"
#define WELL                                                                                       \
    "units: si\nmethod: boris\nparticles: {species: proton, position: [0, 0, 0], velocity: "       \
    "{energy: 10 eV, direction: z}}\n"

static const struct {
    const char *yaml, *finding;
} wrong[] = {
    {DIPOLE "relativistic: true\nmethod: boris\ntime: {end: 0.5 s, steps_per_gyration: 100}\n"
            "particles: {species: proton, position: [63712 km, 0, 0], velocity: {energy: 20 GeV, "
            "direction: [-1, 0, 0]}}",
     "half or more of its size"},
    {DIPOLE "relativistic: true\nmethod: boris\ntime: {end: 1 s, steps_per_gyration: 100}\n"
            "particles: {species: proton, position: [6371.2 km, 0, 0], velocity: {energy: 10 TeV, "
            "direction: x}}",
     "of its deflection"},
    {"units: si\nfield: {name: formula, U: 1e8 * cos(2e7*pi*t) * (x^2 - y^2), B: [0, 0, "
     "0.5]}\nmethod: boris\n"
     "particles: {species: {charge: 1 e, mass: 40 u}, position: [10 um, 10 um, 0], velocity: [0, "
     "0, 0]}\n"
     "stop: {outside: {cylinder: {radius: 1 mm}}}\ntime: {end: 5 us, steps_per_gyration: 50}",
     "fate changes"},
    {"field: {name: uniform, E: [0, 0.01, 0], B: [0, 0, 1]}\nmethod: esav\n"
     "particles: {position: [0, 0, 0], velocity: [0.01, 0, 0]}\ntime: {end: 1000, "
     "steps_per_gyration: 7}",
     "about 6.9% of its size"},
    /* Against a run at a tolerance of 1e-10, its energy across B is up to 1.2% off by then. */
    {MIRRORING "method: boris\ntime: {end: 300 s, steps_per_gyration: 20}", "the energy across B"},
    {MIRRORING "method: esav\ntime: {end: 10 s, steps_per_gyration: 20}",
     "a gyration has as few as"},
    {"relativistic: true\nfield: {name: uniform, B: [0, 0, 1], E: [0, 0.99994999874993751, "
     "0]}\nmethod: boris\n"
     "particles: {position: [0, 0, 0], velocity: [0.99994999874993751, 0, 0]}\ntime: {end: 20000, "
     "steps_per_gyration: 50}",
     "the step is too long"},
    {WELL "field: {name: formula, U: 5e7 * z^2 - 20000}\ntime: {end: 1 us, step: 15 ns}",
     "physical energy"},
    /* Half of this step is two whole turns, and would see the same straight line. */
    {"field: {name: uniform, B: [0, 0, 1]}\nmethod: sav\nparticles: {position: [0, 0, 0], "
     "velocity: [1, 0, 0]}\n"
     "time: {end: 251.32741228718345, steps_per_gyration: 0.25}",
     "of its size"},
    /* Near c, the orbit says nothing of the energy. */
    {"relativistic: true\nfield: {name: formula, E: [0, 0, 1e3*cos(t)^2]}\nmethod: "
     "boris\nparticles: {position: [0, 0, 0], velocity: [0, 0, 0.9999999]}\n"
     "time: {end: 31.4, step: 3.1}",
     "the kinetic energy of particle 0"},
    {"field: {name: formula, U: -1/sqrt(x^2 + y^2)}\nmethod: extrapolation\nparticles: {position: "
     "[1.99, 0, 0], velocity: [0, 0.0709, 0]}\n"
     "time: {end: 600, tolerance: 1e-2}",
     "the tolerance or max_step is too large"},
};

START_TEST(a_wrong_run_gets_one_warning_whose_advice_clears_it)
{
    const char *yaml = text(ON "%s", wrong[_i].yaml);
    const struct outcome run = trace(yaml);
    ck_assert_int_eq(run.notice_count, 1);
    assert_tells(run, "orbit-error", wrong[_i].finding);
    const struct outcome mended = follow_advice(yaml, run);
    ck_assert_msg(!mended.notice_count, "%s then %s", run.messages, mended.messages);
    ck_assert_double_le(estimate_of(mended, "position").error,
                        estimate_of(mended, "position").limit);
}
END_TEST

static const char *const right[] = {
    /* It starts along a wall, and curves into it. */
    "field: {name: uniform, B: [0, 0, 1]}\nmethod: boris\nparticles: {position: [0, 3, 0], "
    "velocity: [4, 0, 0]}\ntime: {end: 1, step: 0.01}\nstop: {outside: {sphere: {radius: 3}}}",
    MIRRORING "method: boris\ntime: {end: 150 s, steps_per_gyration: 20}",
    "units: si\nfield: {name: formula, U: 1000 * sin(pi * z / 0.02)}\nmethod: boris\ntime: {end: "
    "0.8 ns, step: 0.002 ns}\n"
    "particles: {species: electron, position: [0, 0, 0], velocity: {energy: 0.1 eV, direction: z}}",
    /* A velocity filter: the true orbit has no deflection to set an error against. */
    "field: {name: uniform, E: [0, 0.01, 0], B: [0, 0, 1]}\nmethod: esav\nparticles: {position: "
    "[0, 0, 0], velocity: [0.01, 0, 0]}\ntime: {end: 100, step: 0.1}",
    /* The run is a whole number of turns, and so is any round part of it. */
    "field: {name: uniform, B: [0, 0, 1]}\nmethod: " COMPOSED
    "\nparticles: {position: [0, 0, 0], velocity: [1, 0, 0]}\ntime: {end: 6031.857894892403, "
    "steps_per_gyration: 60}",
    /* It comes back to its start, long before the end. */
    "field: {name: uniform, E: [-1, 0, 0]}\nmethod: esav\nparticles: {position: [0, 0, 0], "
    "velocity: [1, 0, 0]}\ntime: {end: 1e9, step: 0.01}\n"
    "stop: {inside: {box: {min: [-1, -1, -1], max: [0, 1, 1]}}}",
    "field: {name: formula, U: (x - 0.1)^2 + (x - 0.7)^2}\nmethod: boris\nparticles: {position: "
    "[0.4, 0, 0], velocity: [0, 0, 0]}\ntime: {end: 100, step: 0.1}",
};

START_TEST(a_right_run_gets_none)
{
    const struct outcome run = trace(text(ON "%s", right[_i]));
    ck_assert_str_eq(run.messages, "");
    ck_assert_double_le(run.summary.orbit_error, 1e-2);
}
END_TEST

/* Against the bounce average, its drift is 12% too fast, though the orbit is within 0.4%. */
START_TEST(a_splitting_that_steps_over_its_gyration_is_doubted)
{
    const struct outcome run =
        trace(ON "units: si\nrelativistic: true\nfield: dipole\nmethod: esav\nparticles: {species: "
                 "electron, position: [25484.8 km, 0, 0], velocity: {energy: 100 keV, pitch_angle: "
                 "10 deg}}\ntime: {end: 7.61 s, steps_per_gyration: 40}");
    assert_tells(run, "orbit-error", "the drift of particle 0");
    assert_warns(
        trace(ON
              "field: {name: uniform, B: [0, 0, 1]}\nmethod: esav\ntime: {end: 1000, step: 3.2}\n"
              "particles: {position: [0, 0, 0], velocity: [0, 0, 1]}"),
        "coarse-gyration");
}
END_TEST

START_TEST(no_constant_in_U_changes_the_energy_warning)
{
    for (int k = -1; k <= 1; k++) {
        const char *yaml =
            text(WELL "field: {name: formula, U: 5e7 * z^2 + %d}\ntime: {end: 1 us, step: 15 ns}",
                 20000 * k - (k == 0 ? 10 : 0));
        assert_tells(trace(yaml), "energy-error", "the physical energy of particle 0 is off");
        ck_assert_str_eq(trace(yaml, "time.step=1 ns").messages, "");
    }
}
END_TEST

START_TEST(a_jump_in_U_is_not_blamed_on_the_step)
{
    assert_warns(
        trace(ON "field: {name: formula, U: 0.1*step(x - 1)}\nmethod: boris\nparticles: {position: "
                 "[0, 0, 0], velocity: [1, 0, 0]}\ntime: {end: 2, step: 0.1}"),
        "energy-error");
}
END_TEST

/* It gains a speed of 1 in the gap, from which the rest of its flight follows. */
START_TEST(an_error_at_hard_edges_is_not_missed_by_chance)
{
    for (int k = 0; k < 60; k++) {
        const struct outcome run = trace(text(
            ON "field: {name: formula, E: [1.5*step(x - 1)*step(2 - x), 0, 0]}\nmethod: boris\n"
               "particles: {position: [0, 0, 0], velocity: [1, 0, 0]}\ntime: {end: 20, step: %g}",
            0.01 + 0.0021 * k));
        const double exact = 2 + 2 * (20 - 1 - 1 / 1.5);
        ck_assert(run.notice_count || fabs(run.particles->position[0] / exact - 1) < 0.015);
    }
}
END_TEST

START_TEST(the_one_unresolved_particle_of_a_large_run_is_found)
{
    FILE *file = fopen("starts.csv", "w");
    fputs("x,y,z,vx,vy,vz\n", file);
    for (int id = 0; id < 2000; id++)
        fprintf(file, "0,%d,0,0.1,0,0\n", id == 1234 ? 200 : 1);
    fclose(file);
    const struct outcome run = trace(
        ON
        "field: radial\nmethod: esav\nparticles: {file: starts.csv}\ntime: {end: 10, step: 0.01}");
    ck_assert_uint_eq(run.summary.traced_twice, 9);
    assert_tells(run, "orbit-error", "the orbit of particle 1234 is off");
}
END_TEST

START_TEST(the_choice_is_spread_over_the_groups)
{
    struct group group[40];
    uint64_t ids[MOST_CHOSEN];
    const uint64_t counts[] = {1, 1000000, 3};
    struct groups groups = {group, 3};
    for (size_t g = 0; g < 3; groups.particles += counts[g++])
        group[g] = (struct group){.first_id = groups.particles, .count = counts[g]};
    ck_assert_uint_eq(choose_particles(&groups, ids), MOST_CHOSEN);
    ck_assert(ids[0] == 0 && ids[1] == 1 && ids[124] == 1000000 && ids[127] == 1000003);
    for (size_t count = 1; count <= 40; count++) {
        group[count - 1] = (struct group){.first_id = count - 1, .count = 1};
        const size_t chosen = choose_particles(&(struct groups){group, count, count}, ids);
        ck_assert_uint_eq(chosen, count < 32 ? count : 32);
        ck_assert_uint_eq(ids[chosen - 1], count - 1);
    }
}
END_TEST

START_TEST(it_changes_no_output_and_is_the_same_on_any_threads)
{
    const char *yaml =
        "field: radial\nmethod: " COMPOSED
        "\nparticles: {count: 70, position: [0, 1, 0], velocity: {normal: {sigma: 0.1}}}\n"
        "time: {end: 300, step: 0.1}\nstop: {outside: {sphere: {radius: 30}}}\noutput: {interval: "
        "7.77, section: {normal: x}}";
    struct outcome runs[3];
    for (int k = 0; k < 3; k++) {
        runs[k] =
            succeeded(attempt_with(1 + k / 2, yaml,
                                   (const char *const[]){k ? "estimate=true" : "estimate=false",
                                                         text("output.trajectory=%d.csv", k),
                                                         text("output.section.file=cut%d.csv", k),
                                                         _i ? "time.tolerance=1e-6" : NULL, NULL}));
        ck_assert(!strcmp(read_file("0.csv"), read_file(text("%d.csv", k))) &&
                  !strcmp(read_file("cut0.csv"), read_file(text("cut%d.csv", k))));
        ck_assert_double_eq(runs[k].summary.energy_error, runs[0].summary.energy_error);
        ck_assert_uint_eq(runs[k].summary.evaluations, runs[0].summary.evaluations);
    }
    ck_assert(isnan(runs[0].summary.orbit_error) && !runs[0].summary.traced_twice);
    ck_assert_double_eq(runs[1].summary.orbit_error, runs[2].summary.orbit_error);
}
END_TEST

SUITE(estimate)
{
    ADD_EACH(it_is_within_3_times_the_true_error_for_every_method, methods);
    ADD(it_follows_an_error_that_max_step_sets);
    ADD_EACH(a_wrong_run_gets_one_warning_whose_advice_clears_it, wrong);
    ADD_EACH(a_right_run_gets_none, right);
    ADD(a_splitting_that_steps_over_its_gyration_is_doubted);
    ADD(no_constant_in_U_changes_the_energy_warning);
    ADD(a_jump_in_U_is_not_blamed_on_the_step);
    ADD(an_error_at_hard_edges_is_not_missed_by_chance);
    ADD(the_one_unresolved_particle_of_a_large_run_is_found);
    ADD(the_choice_is_spread_over_the_groups);
    tcase_add_loop_test(tests, it_changes_no_output_and_is_the_same_on_any_threads, 0, 2);
}
