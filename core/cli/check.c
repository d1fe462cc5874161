/* The command `larmor check`. */
#include "cli/cli.h"

#include "check/check.h"
#include "output/file_set.h"
#include "output/resolved.h"

/* As comments, so that the standard output stays a scenario. */
static void print_pass(LARMOR_UNUSED void *data, LARMOR_UNUSED larmor_level level,
                       const char *message)
{
    printf("# ok: %s\n", message);
}

static void print_fault(LARMOR_UNUSED void *data, LARMOR_UNUSED larmor_level level,
                        const char *message)
{
    fflush(stdout);
    fprintf(stderr, "fault: %s\n", message);
}

/* Tests that the outputs can be written. Files that a run holds give only a warning, since a
 * scenario may be checked while it runs. */
static bool accept_outputs(const struct engine *engine, struct error *error)
{
    struct file files[FILE_SET_SIZE] = {{0}};
    struct error closing;
    const bool writable = file_set_open(engine, files, error);
    (void)file_set_close(files, &closing);
    for (size_t k = 0; k < FILE_SET_SIZE; k++) {
        if (files[k].busy) {
            notify_warning(engine->plan.notifier, WARNING_OUTPUTS_BUSY, NOWHERE, "%s",
                           error->message);
            error->message[0] = '\0';
            return true;
        }
    }
    return writable;
}

static int test_plugins(const struct engine *engine, const struct model_builder *builder)
{
    struct error *error = builder->error;
    if (!accept_outputs(engine, error))
        return (int)error->result;
    resolved_print(stdout, engine->plan.scenario, engine->plan.model, &engine->catalog.columns);
    putchar('\n');
    struct checker checker = {
        engine, {.listener = print_pass}, {.listener = print_fault}, .error = error};
    if (!check_fields(&checker) || !check_induction(engine, engine->plan.notifier, error) ||
        !check_kick_phases(engine, engine->plan.notifier, error) || !check_method(&checker) ||
        !check_interactions(&checker) || !check_global_state(&checker, builder))
        return (int)error->result;
    const size_t faults =
        checker.faults + (!checker.faults && engine->monitor.ended[FATE_NOT_FINITE]);
    printf("# %zu fault%s found\n", faults, faults == 1 ? "" : "s");
    return faults ? LARMOR_FAILED : LARMOR_OK;
}

static int check_scenario(struct invocation *invocation)
{
    larmor_context *context = invocation->context;
    struct scenario scenario;
    struct course course = {0};
    const struct scenario_source source = {.path = invocation->operand[0],
                                           .settings = invocation->settings,
                                           .host = context_host(context)};
    const bool ok = scenario_read(&scenario, source, SCENARIO_WHOLE, &context->error) &&
                    run_create_course(context, &scenario, false, &course);
    const int status =
        ok ? test_plugins(&course.engine, &course.builder) : exit_status(invocation, false);
    course_free(&course);
    scenario_free(&scenario);
    return status;
}

const struct command command_check = {
    .name = "check",
    .operands = "SCENARIO",
    .operand_count = 1,
    .flags = FLAG(METHOD) | FLAG(SET) | FLAG(PLUGIN_DIR),
    .summary = "validate a scenario and test its plugins",
    .details =
        "Validates a scenario without running it, and prints it with the defaults filled in.\n"
        "Near the particles it tests each field (finite values, grad U against U, div B,\n"
        "independence of the position in a batch) and the method (its declared order,\n"
        "symmetry and conserved energy), and any interactions. The exit status is 1 if it finds a "
        "fault.",
    .run = check_scenario,
};
