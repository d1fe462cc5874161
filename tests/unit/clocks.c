/* Particles with clocks of their own: their bits, their samples and their events. */
#include "base/isa.h"
#include "support/reference.h"
#include "support/ways.h"

#define CIRCLE                                                                                     \
    "field: {name: uniform, B: [0, 0, 1]}\nparticles: {position: [0, 1, 0], velocity: [1, 0, "     \
    "0.1]}\n"
#define HERO "{position: [0, 1, 0.1], velocity: [0.09, 0.05, 0.2]}"
#define OTHERS                                                                                     \
    "{count: %d, position: {uniform: {min: [0.01, 0, 0], max: [20, 0.01, 1]}}, velocity: "         \
    "{normal: {sigma: 0.3}}}"

static const struct {
    const char *method, *field;
} mixes[] = {
    {COMPOSED, "radial"},
    {"{name: composition, base: sav}", "radial"},
    {"extrapolation", "[radial, {name: formula, U: 0.01*x*cos(t)}]"},
    {"esav", "radial"},
    {"{name: triple-jump, base: discrete-gradient}", "radial"},
    {"{name: composition, base: exact-boris}", "[radial, {name: shaker, way: macros}]"},
    {"rk4", "[radial, {name: shaker, way: once}]"},
};

START_TEST(bits_depend_on_the_particle_alone)
{
    static const int crowds[] = {1, 8, 40, 300};
    static const char *const intervals[] = {"output.interval=0.013", "output.interval=0.7",
                                            "output.trajectory="};
    const char *yaml =
        text("field: %s\nmethod: %s\ntime: {end: 2, tolerance: 1e-4, max_step: 0.3}\nstop: "
             "{outside: {box: {min: [-30, -30, -0.2], max: [30, 30, 1.1]}}}\nparticles: ",
             mixes[_i].field, mixes[_i].method);
    for (larmor_isa isa = LARMOR_ISA_BASELINE; isa <= isa_best(); isa++) {
        setenv("LARMOR_ISA", isa_name(isa), 1);
        const struct outcome alone = trace(text("%s" HERO, yaml));
        for (size_t k = 0; k < COUNT_OF(crowds); k++) {
            const struct outcome crowd = attempt_with(
                1 + (int)k % 3, text("%s[%s, " HERO "]", yaml, text(OTHERS, crowds[k])),
                (const char *const[]){"output.trajectory=/dev/null", intervals[k % 3], NULL});
            ck_assert_ptr_nonnull(crowd.particles);
            ck_assert_msg(same_bits(alone.particles, &crowd.particles[crowds[k]]), "%s, case %zu",
                          isa_name(isa), k);
        }
    }
}
END_TEST

START_TEST(files_and_counts_are_the_same_on_any_threads)
{
    const char *yaml = text("field: radial\nmethod: " COMPOSED
                            "\ntime: {end: 10, tolerance: 1e-5, max_step: 1}\nparticles: " OTHERS
                            "\nstop: {outside: {cylinder: {radius: 21, length: 6}}}\noutput: "
                            "{interval: 0.11, section: {normal: y}}",
                            700);
    struct outcome runs[3];
    for (int k = 0; k < 3; k++) {
        runs[k] = succeeded(attempt_with(
            k + 1, yaml,
            (const char *const[]){text("output.trajectory=%s", k < 2 ? text("%d.csv", k) : ""),
                                  text("output.section.file=cut%d.csv", k), NULL}));
        ck_assert(strcmp(read_file("cut0.csv"), read_file(text("cut%d.csv", k))) == 0);
        ck_assert_uint_eq(runs[k].summary.evaluations, runs[0].summary.evaluations);
        ck_assert_uint_eq(runs[k].summary.rejected_steps, runs[0].summary.rejected_steps);
        ck_assert_double_eq(runs[k].summary.energy_error, runs[0].summary.energy_error);
    }
    ck_assert(strcmp(read_file("0.csv"), read_file("1.csv")) == 0);
    size_t rows = 0;
    for (size_t id = 0; id < 700; id++)
        rows += (size_t)(runs[0].particles[id].t / 0.11) + 1 + (runs[0].particles[id].t == 10);
    ck_assert_uint_gt(runs[0].summary.stopped, 100);
    ck_assert_uint_eq(read_sheet("0.csv").rows, rows);
}
END_TEST

/* From rest, x = 1 - cos t. */
START_TEST(a_field_gets_each_particles_time_in_whatever_way_it_takes_it)
{
    static const char *const fields[] = {"shaker, way: macros", "shaker, way: once",
                                         "formula, U: -x*cos(t)"};
    for (size_t k = 0; k < 2 * COUNT_OF(fields); k++) {
        const struct outcome run = trace(text(
            "field: [{name: %s}, {name: formula, U: z^4}]\nmethod: {name: %s, base: %s}\ntime: "
            "{end: 9, tolerance: 1e-9, max_step: 9}\n"
            "particles: {count: 20, position: [0, 0, 0], velocity: {uniform: {min: [0, 0, 0], max: "
            "[0, 0, 3]}}}",
            fields[k / 2], _i ? "extrapolation" : "composition", k % 2 ? "boris" : "exact-boris"));
        ck_assert_str_eq(run.messages, "");
        for (size_t id = 0; id < 20; id++)
            assert_near(run.particles[id].position[0], 1 - cos(9), 1e-8);
    }
}
END_TEST

#define ENDING "{name: shaker, way: once, side: 1}"
#define BEGINNING "{name: shaker, way: once, side: -1}"

static const char *const edged[] = {"[" ENDING ", " BEGINNING "]",
                                    "[{name: placed, base: " ENDING "}, " BEGINNING "]"};

/* After t = 1 the two fields meet face to face, and only one counts. */
START_TEST(a_reach_and_a_face_get_each_lanes_time)
{
    const struct opened field = open_field(text("field: %s", edged[_i]));
    ck_assert_msg(field.sum, "%s", field.error);
    larmor_vectors x = {0};
    larmor_vectors way = {0};
    larmor_vectors E;
    larmor_scalars times;
    larmor_scalars share;
    larmor_scalars U;
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH] = {0};
    const struct field_query at = {2 * LARMOR_LANES, 0, &x, marks, times};
    for (size_t i = 0; i < at.count; i++) {
        times[i] = 0.3 * (1 + floor((double)i / 2));
        way.x[i] = 1 + (double)i;
    }
    field_sum_reach(field.sum, &at, &way, share);
    field_sum_evaluate(field.sum, PART_ELECTRIC, &at, U, &E);
    for (size_t i = 0; i < at.count; i++) {
        assert_near(share[i], times[i] / way.x[i], 1e-15);
        assert_near(E.x[i], (times[i] > 1 ? 1 : 2) * cos(times[i]), 1e-15);
    }
}
END_TEST

START_TEST(a_field_that_would_get_the_wrong_time_is_reported)
{
    assert_tells(
        attempt(PAPER, "method=boris", "time.tolerance=1e-3", "field={name: shaker, way: boast}"),
        "plugin-fault", "unset .reads_times");
    assert_tells(attempt(PAPER, "method=boris", "time.tolerance=1e-3",
                         "field={name: shaker, way: undeclared}"),
                 "plugin-fault", "lacks LARMOR_TRAIT_TIME_DEPENDENT");
    assert_tells(attempt(PAPER, "method=boris", "time={end: 10, tolerance: 1e-3}",
                         "field={name: shaker, way: undeclared-pulse}"),
                 "plugin-fault", "lacks LARMOR_TRAIT_TIME_DEPENDENT");
}
END_TEST

START_TEST(a_wrapper_that_copies_its_base_keeps_its_own_step)
{
    const struct outcome run =
        trace(text(CIRCLE "method: {name: drag, base: %s}\ntime: {end: 2, tolerance: 1e-6}",
                   _i ? "boris" : COMPOSED));
    assert_near(run.particles->position[2], 0.1 * (1 - exp(-2)), 1e-6);
}
END_TEST

static double circle_error(const struct sheet *sheet, size_t row)
{
    const double t = cell(sheet, row, "t");
    return hypot(cell(sheet, row, "x") - sin(t), cell(sheet, row, "y") - cos(t)) +
           fabs(cell(sheet, row, "z") - 0.1 * t) +
           hypot(cell(sheet, row, "vx") - cos(t), cell(sheet, row, "vy") + sin(t));
}

static const struct {
    const char *method, *time;
    double interval;
} cadences[] = {
    {COMPOSED, "tolerance: 1e-10, max_step: 9", 0.7},
    {"extrapolation", "tolerance: 1e-10, max_step: 9", 0.001},
    {"{name: composition, base: exact-boris, order: 6}", "tolerance: 1e-10", 3},
    {"{name: composition, base: sav, order: 8}", "step: 0.25", 0.7},
    {"{name: composition, base: exact-boris, order: 8}", "step: 0.25", 0.001},
    {"{name: composition, base: boris, order: 8}", "step: 0.1", 0.3},
    {"extrapolation", "step: 0.25", 50},
};

START_TEST(samples_come_at_their_interval_and_leave_the_orbit_alone)
{
    const double interval = cadences[_i].interval;
    for (int sign = -1; sign <= 1; sign += 2) {
        const char *yaml = text(CIRCLE "method: %s\ntime: {end: %d, %s}", cadences[_i].method,
                                10 * sign, cadences[_i].time);
        const struct outcome run =
            trace(yaml, text("output={trajectory: orbit.csv, interval: %g}", interval));
        const struct sheet sheet = read_sheet("orbit.csv");
        ck_assert_uint_eq(sheet.rows, (size_t)ceil(10 / interval) + 1);
        double worst = 0;
        for (size_t row = 0; row < sheet.rows; row++)
            worst = worse(worst, circle_error(&sheet, row) +
                                     1e5 * fabs(cell(&sheet, row, "t") -
                                                sign * fmin(10, (double)row * interval)));
        ck_assert_double_le(worst, 1e-9);
        ck_assert(same_bits(run.particles, trace(yaml).particles));
    }
}
END_TEST

START_TEST(the_default_interval_is_a_thousandth_of_the_run)
{
    trace(PAPER, "time.tolerance=1e-3", "output.trajectory=orbit.csv");
    ck_assert_uint_eq(read_sheet("orbit.csv").rows, 1001);
    trace(PAPER, "time={end: 0, tolerance: 1e-3}", "output.trajectory=orbit.csv");
    ck_assert_uint_eq(read_sheet("orbit.csv").rows, 1);
}
END_TEST

START_TEST(a_sample_in_the_step_that_stops_a_particle_counts_only_before_the_stop)
{
    static const char *const times[] = {"step: 1", "tolerance: 1e-6, max_step: 1"};
    for (size_t k = 0; k < COUNT_OF(times); k++) {
        trace(text(CIRCLE "method: " COMPOSED
                          "\ntime: {end: 10, %s}\noutput: {trajectory: orbit.csv, interval: "
                          "0.1}\nstop: {outside: {cylinder: {radius: 2, length: 0.91}}}",
                   times[k]));
        ck_assert_uint_eq(read_sheet("orbit.csv").rows, 46);
    }
}
END_TEST

/* The plane cuts a cap 1e-6 deep off the circle, which steps of a radian pass in a thousandth. */
START_TEST(hits_and_crossings_are_as_accurate_as_the_tolerance)
{
    for (int k = 0; k < 4; k++) {
        const int sign = k % 2 ? -1 : 1;
        const double x = k < 2 ? 0.5 : 1 - 1e-6;
        const char *yaml = text(CIRCLE "method: %s\ntime: {end: %d, tolerance: 1e-10, max_step: 9}",
                                ways[_i], 63 * sign);
        trace(yaml, text("output.section={file: cut.csv, normal: x, point: [%.17g, 0, 0]}", x));
        const struct sheet sheet = read_sheet("cut.csv");
        ck_assert_uint_eq(sheet.rows, 10);
        for (size_t row = 0; row < sheet.rows; row++) {
            ck_assert_double_le(circle_error(&sheet, row), 1e-9);
            assert_near(cell(&sheet, row, "x"), x, 1e-12);
            ck_assert_double_gt(cell(&sheet, row, "vx"), 0);
        }
        const larmor_particle *hit =
            trace(yaml,
                  text("stop={outside: {box: {min: [%.17g, -9, -9], max: [%.17g, 9, 9]}}}", -x, x))
                .particles;
        ck_assert_int_eq(hit->status, LARMOR_STATUS_STOPPED);
        assert_near(hit->t, sign * asin(x), 1e-10 / sqrt(1 - x * x));
    }
}
END_TEST

/* x = 2 sin t, until the slab ends at 1. */
START_TEST(a_particle_leaves_a_domain_on_its_edge)
{
    const struct outcome run = trace(
        text("field: [{name: slab, beyond: outside}, {name: uniform, B: [0, 0, 1]}]\nmethod: %s\n"
             "particles: [{position: [0, 0, 0], velocity: [2, 0, 0]}, {position: [0, 0, 0], "
             "velocity: [0.9999, 0, 0]}]\ntime: {end: 20, tolerance: 1e-9, max_step: 9}",
             ways[_i]));
    ck_assert_int_eq(run.particles[0].status, LARMOR_STATUS_OUTSIDE);
    assert_near(run.particles[0].t, M_PI / 6, 1e-9);
    assert_near(run.particles[0].position[0], 1 - 1e-13, 1e-13);
    ck_assert_int_eq(run.particles[1].status, LARMOR_STATUS_DONE);
    assert_near(run.particles[1].position[0], 0.9999 * sin(20), 1e-8);
}
END_TEST

START_TEST(a_graze_of_an_edge_between_the_stages_is_seen)
{
    const struct outcome run =
        trace("field: [{name: slab, beyond: outside}, {name: uniform, B: [0, 0, 1]}]\nmethod: "
              "{name: composition, base: sav}\n"
              "particles: {count: 30, position: [0, 0, 0], velocity: {uniform: {min: [1.00001, 0, "
              "0], max: [1.00001, 0, 1]}}}\ntime: {end: 3, tolerance: 1e-8, max_step: 9}");
    ck_assert_uint_eq(run.summary.outside, 30);
}
END_TEST

static bool follow(void *data, const larmor_summary *summary)
{
    double *progress = data;
    /* The estimate may still be at work when the particle is done. */
    ck_assert(summary->progress >= progress[0]);
    ck_assert(summary->done ? summary->progress == 1 : summary->progress < 1);
    progress[0] = summary->progress;
    progress[1] += !summary->done;
    return true;
}

START_TEST(the_progress_rises_from_0_to_1)
{
    larmor_run *run =
        prepare_run(CIRCLE "method: " COMPOSED "\ntime: {end: -3000, tolerance: 1e-8}").run;
    double progress[2] = {0};
    ck_assert_int_eq(larmor_run_execute(run, follow, progress), LARMOR_OK);
    ck_assert(progress[0] > 0 && progress[1] > 2);
    ck_assert_double_eq(larmor_run_summary(run)->progress, 1);
}
END_TEST

SUITE(clocks)
{
    ADD_EACH(bits_depend_on_the_particle_alone, mixes);
    ADD_EACH(a_reach_and_a_face_get_each_lanes_time, edged);
    ADD(files_and_counts_are_the_same_on_any_threads);
    tcase_add_loop_test(tests, a_field_gets_each_particles_time_in_whatever_way_it_takes_it, 0, 2);
    ADD(a_field_that_would_get_the_wrong_time_is_reported);
    ADD_EACH(samples_come_at_their_interval_and_leave_the_orbit_alone, cadences);
    ADD(the_default_interval_is_a_thousandth_of_the_run);
    ADD(a_sample_in_the_step_that_stops_a_particle_counts_only_before_the_stop);
    ADD_EACH(hits_and_crossings_are_as_accurate_as_the_tolerance, ways);
    ADD_EACH(a_particle_leaves_a_domain_on_its_edge, ways);
    ADD(a_graze_of_an_edge_between_the_stages_is_seen);
    tcase_add_loop_test(tests, a_wrapper_that_copies_its_base_keeps_its_own_step, 0, 2);
    ADD(the_progress_rises_from_0_to_1);
}
