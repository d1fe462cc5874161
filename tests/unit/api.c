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
    larmor_context *context = test_context();
    larmor_scenario *scenario = NULL;
    larmor_run *run = NULL;
    int calls = 0;
    ck_assert_int_eq(larmor_scenario_parse(context, WRITING, NULL, &scenario), LARMOR_OK);
    ck_assert_int_eq(larmor_run_new(scenario, &run), LARMOR_OK);
    ck_assert_int_eq(larmor_run_execute(run, try_rivals, &calls), LARMOR_OK);
    ck_assert_int_gt(calls, 0);
    const char *const written[] = {read_file("orbit.csv"), read_file("final.csv")};
    trace(WRITING);
    ck_assert_str_eq(read_file("orbit.csv"), written[0]);
    ck_assert_str_eq(read_file("final.csv"), written[1]);
    larmor_run_free(run);
    larmor_scenario_free(scenario);
    larmor_context_free(context);
}
END_TEST

SUITE(api)
{
    ADD(one_scenario_serves_several_runs_and_a_run_can_be_interrupted);
    ADD(a_failure_leaves_no_handle);
    ADD(a_second_run_in_one_process_is_refused_until_the_first_has_ended);
}
