/* The life cycle of <larmor/larmor.h>. */
#include "support/reference.h"

static bool stop_after_some_steps(void *data, const larmor_summary *summary)
{
    ++*(int *)data;
    return summary->steps_taken == 0;
}

START_TEST(one_scenario_serves_several_runs_and_a_run_can_be_interrupted)
{
    larmor_context *context = test_context();
    larmor_scenario *scenario = NULL;
    larmor_run *first = NULL;
    larmor_run *second = NULL;
    ck_assert_int_eq(larmor_scenario_parse(context, PAPER,
                                           (const char *const[]){"time.end=100", NULL}, &scenario),
                     LARMOR_OK);
    ck_assert_int_eq(larmor_run_new(scenario, &first), LARMOR_OK);
    ck_assert_int_eq(larmor_run_new(scenario, &second), LARMOR_OK);
    ck_assert_double_eq(larmor_run_particle(first, 0)->position[2], 0.1);
    ck_assert_ptr_null(larmor_run_particle(first, 1));

    int calls = 0;
    ck_assert_int_eq(larmor_run_execute(first, stop_after_some_steps, &calls), LARMOR_INTERRUPTED);
    ck_assert_int_eq(calls, 2);
    const larmor_particle *particle = larmor_run_particle(first, 0);
    ck_assert_str_eq(larmor_status_name(particle->status), "running");
    ck_assert_double_eq(particle->t, 0.0625 * (double)larmor_run_summary(first)->steps_taken);
    ck_assert_int_eq(larmor_run_execute(first, NULL, NULL), LARMOR_BAD_INPUT);

    ck_assert_int_eq(larmor_run_execute(second, NULL, NULL), LARMOR_OK);
    ck_assert_str_eq(larmor_run_summary(second)->method, "esav");
    ck_assert_str_eq(larmor_run_summary(second)->field_resolved,
                     "{name: radial, epsilon: 1, strength: 0.01}");
    assert_near(larmor_run_particle(second, 0)->position[2], 20.1, 1e-11);
    larmor_run_free(first);
    larmor_run_free(second);
    larmor_scenario_free(scenario);
    larmor_context_free(context);
}
END_TEST

START_TEST(a_failure_leaves_no_handle)
{
    larmor_context *context = test_context();
    larmor_scenario *scenario = (larmor_scenario *)context;
    ck_assert_int_eq(larmor_scenario_load(context, "absent.yaml", NULL, &scenario),
                     LARMOR_BAD_INPUT);
    ck_assert_ptr_null(scenario);
    assert_contains(larmor_context_error(context), "absent.yaml");
    larmor_context_free(context);
}
END_TEST

#define WRITING PAPER "\noutput: {trajectory: orbit.csv, final: final.csv, checkpoint: run.ckpt}"

static const char *const rivals[] = {"output={final: orbit.csv}", "output={trajectory: final.csv}",
                                     "output={checkpoint: run.ckpt}"};

static bool try_rivals(void *data, LARMOR_UNUSED const larmor_summary *summary)
{
    ++*(int *)data;
    for (size_t k = 0; k < COUNT_OF(rivals); k++)
        assert_refused(attempt(PAPER, rivals[k]), "is in use by another run");
    return true;
}

START_TEST(a_second_run_in_one_process_is_refused_until_the_first_has_ended)
{
    larmor_run *run = prepare_run(WRITING).run;
    int calls = 0;
    ck_assert_int_eq(larmor_run_execute(run, try_rivals, &calls), LARMOR_OK);
    ck_assert_int_gt(calls, 0);
    const char *const written[] = {read_file("orbit.csv"), read_file("final.csv")};
    trace(WRITING);
    ck_assert_str_eq(read_file("orbit.csv"), written[0]);
    ck_assert_str_eq(read_file("final.csv"), written[1]);
}
END_TEST

struct pauses {
    uint64_t steps;
    int count;
};

/* A summary counts only the steps of complete segments. So if the count stays the same from one
 * call to the next, a segment has paused. */
static bool stop_in_a_later_segment(void *data, const larmor_summary *summary)
{
    struct pauses *pauses = data;
    pauses->count = summary->accepted_steps == pauses->steps ? pauses->count + 1 : 0;
    pauses->steps = summary->accepted_steps;
    return !pauses->steps || pauses->count < 3;
}

#define PAUSING                                                                                    \
    "field: {name: formula, B: [1 + x^2, 0, 0]}\nmethod: extrapolation\n"                          \
    "particles: {position: [0, 0, 0], velocity: [{from: -1, to: 1, count: 2}, 0.1, 0]}\n"          \
    "time: {end: 10, tolerance: 1e-6}\nestimate: false\n"                                          \
    "output: {trajectory: orbit.csv, checkpoint: run.ckpt}"

START_TEST(an_interruption_inside_a_segment_saves_the_one_before)
{
    trace(PAUSING);
    const char *unbroken = read_file("orbit.csv");
    ck_assert_int_eq(remove("run.ckpt"), 0);

    larmor_context *context = test_context();
    larmor_scenario *scenario = NULL;
    larmor_run *run = NULL;
    struct pauses pauses = {0, 0};
    fake_wall_time(1); /* a segment then pauses after every step */
    ck_assert_int_eq(larmor_scenario_parse(context, PAUSING, NULL, &scenario), LARMOR_OK);
    ck_assert_int_eq(larmor_run_new(scenario, &run), LARMOR_OK);
    ck_assert_int_eq(larmor_run_execute(run, stop_in_a_later_segment, &pauses), LARMOR_INTERRUPTED);
    larmor_run_free(run);

    ck_assert_int_eq(larmor_run_new(scenario, &run), LARMOR_OK);
    ck_assert_int_eq(larmor_run_resume(run, NULL, NULL), LARMOR_OK);
    fake_wall_time(NAN);
    ck_assert_uint_gt(larmor_run_summary(run)->resumed_at, 0);
    ck_assert_str_eq(read_file("orbit.csv"), unbroken);
    larmor_run_free(run);
    larmor_scenario_free(scenario);
    larmor_context_free(context);
}
END_TEST

#define CIRCLES                                                                                    \
    "field: {name: grid, file: map, quantity: B}\nmethod: {name: composition, base: boris, "       \
    "order: 8}\n"                                                                                  \
    "particles: {file: starts}\ntime: {end: 8, step: 0.0625}\n"                                    \
    "output: {every: 16, section: {normal: [1, 0, 0]}}\n"                                          \
    "compare: {methods: [boris], steps: [0.125, 0.0625]}"

/* In B = 1, particle k has x = (k + 1) cos t. Everything comes from memory. */
static larmor_scenario *circles(larmor_context *context)
{
    const double starts[] = {1, 0, 0, 0, -1, 0, 2, 0, 0, 0, -2, 0};
    double map[64][6] = {0};
    for (int node = 0; node < 64; node++) {
        for (int k = 0; k < 3; k++)
            map[node][k] = 2 * (node >> 2 * k & 3) - 3;
        map[node][5] = 1;
    }
    larmor_scenario *scenario = NULL;
    ck_assert_int_eq(larmor_context_add_table(context, "starts", "x,y,z,vx,vy,vz", 2, 6, starts),
                     LARMOR_OK);
    ck_assert_int_eq(larmor_context_add_table(context, "map", "x,y,z,Bx,By,Bz", 64, 6, *map),
                     LARMOR_OK);
    ck_assert_int_eq(larmor_context_add_table(context, "bad", "x,y", 2, 6, starts),
                     LARMOR_BAD_INPUT);
    ck_assert_msg(larmor_scenario_parse(context, CIRCLES, NULL, &scenario) == LARMOR_OK, "%s",
                  larmor_context_error(context));
    return scenario;
}

static bool count_rows(void *data, const larmor_rows *rows)
{
    ck_assert_str_eq(rows->names[2], "x");
    for (size_t i = 0; i < rows->count; i++) {
        const double *row = rows->values + i * rows->columns;
        assert_near(row[2], (row[0] + 1) * cos(row[1]), 1e-7);
    }
    ((size_t *)data)[rows->output] += rows->count;
    return true;
}

START_TEST(tables_go_in_and_rows_come_out)
{
    larmor_context *context = test_context();
    size_t counts[2] = {0};
    larmor_context_set_receiver(context, count_rows, counts, true);
    larmor_scenario *scenario = circles(context);
    larmor_run *run = NULL;
    ck_assert_int_eq(larmor_run_new(scenario, &run), LARMOR_OK);
    ck_assert_int_eq(larmor_run_execute(run, NULL, NULL), LARMOR_OK);
    ck_assert_uint_eq(counts[LARMOR_OUTPUT_TRAJECTORY], 18);
    ck_assert_uint_eq(counts[LARMOR_OUTPUT_SECTION], 2);

    double last[11];
    ck_assert_str_eq(larmor_run_columns(run)[10], "status");
    ck_assert_ptr_null(larmor_run_columns(run)[11]);
    ck_assert_int_eq(larmor_run_particles(run, 1, 1, last), LARMOR_OK);
    assert_near(last[2], 2 * cos(8), 1e-11);
    ck_assert_double_eq(last[10], LARMOR_STATUS_DONE);
    ck_assert_int_eq(larmor_run_particles(run, 1, 2, last), LARMOR_BAD_INPUT);
    assert_contains(larmor_run_json(run), "\"steps\": 128");
    larmor_run_free(run);
    larmor_scenario_free(scenario);
    larmor_context_free(context);
}
END_TEST

static void keep_order(void *data, const larmor_cell *cells, size_t count)
{
    for (size_t k = 0; k < count; k++)
        if (strcmp(cells[k].name, "observed_order") == 0)
            *(double *)data = cells[k].number;
}

START_TEST(a_scenario_can_be_probed_and_compared_until_it_is_interrupted)
{
    larmor_context *context = test_context();
    size_t counts[2] = {0};
    larmor_context_set_receiver(context, count_rows, counts, false);
    larmor_scenario *scenario = circles(context);
    double values[2][LARMOR_PROBE_COLUMNS];
    ck_assert_int_eq(
        larmor_scenario_probe(scenario, NULL, 2, (const double[]){0, 1, 2, 9, 0, 0}, *values),
        LARMOR_OK);
    assert_near(values[0][9], 1, 1e-14);
    ck_assert_double_nan(values[1][9]);

    double order = 0;
    ck_assert_int_eq(larmor_scenario_compare(scenario, keep_order, &order), LARMOR_OK);
    assert_near(order, 2, 0.02);
    larmor_context_interrupt(context, true);
    ck_assert_int_eq(larmor_scenario_compare(scenario, keep_order, &order), LARMOR_INTERRUPTED);
    larmor_run *run = NULL;
    ck_assert_int_eq(larmor_run_new(scenario, &run), LARMOR_INTERRUPTED);
    ck_assert_ptr_null(run);
    larmor_scenario_free(scenario);

    ck_assert_int_eq(larmor_scenario_parse_field(context, "field: radial", NULL, &scenario),
                     LARMOR_OK);
    ck_assert_int_eq(larmor_run_new(scenario, &run), LARMOR_BAD_INPUT);
    larmor_scenario_free(scenario);
    larmor_context_free(context);
}
END_TEST

SUITE(api)
{
    ADD(tables_go_in_and_rows_come_out);
    ADD(a_scenario_can_be_probed_and_compared_until_it_is_interrupted);
    ADD(one_scenario_serves_several_runs_and_a_run_can_be_interrupted);
    ADD(an_interruption_inside_a_segment_saves_the_one_before);
    ADD(a_failure_leaves_no_handle);
    ADD(a_second_run_in_one_process_is_refused_until_the_first_has_ended);
}
