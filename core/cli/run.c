/* The command `larmor run`, with its signals. */
#include "cli/cli.h"

#include "cli/progress.h"
#include "cli/summary.h"
#include "output/file.h"

#include <inttypes.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t caught;

/* The first signal ends the run in good order. Job launchers send theirs twice in a row, so only
 * a SIGINT some seconds later, from an impatient user, kills it. */
static void catch_signal(int number)
{
    static volatile sig_atomic_t first_seen;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (!caught) {
        first_seen = (sig_atomic_t)now.tv_sec;
        caught = number;
    } else if (number == SIGINT && now.tv_sec - first_seen > 2) {
        _exit(128 + number);
    }
}

static void catch_signals(void)
{
    const struct sigaction action = {.sa_handler = catch_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

struct bar {
    bool shown;
    double first; /* the progress when this process began, as after a resume; NaN until known */
};

static bool on_progress(void *data, const larmor_summary *summary)
{
    struct bar *bar = data;
    bar->first = fmin(bar->first, summary->progress);
    if (bar->shown)
        progress_show((summary->progress - bar->first) / (1 - bar->first), summary->seconds);
    return !caught;
}

static void tell_interruption(const larmor_run *run)
{
    const char *checkpoint = run->course.engine.plan.scenario->output.checkpoint.path;
    if (run->course.whole->sweep.count)
        fprintf(stderr, "interrupted after %" PRIu64 " of the sweep's %zu runs; ",
                run->course.results.finished, run->course.whole->sweep.combinations);
    else if (run->summary.tolerance > 0)
        fprintf(stderr, "interrupted at t = %.9g; ", run->course.engine.t);
    else
        fprintf(stderr, "interrupted at step %" PRIu64 " of %" PRIu64 "; ",
                run->summary.steps_taken, run->summary.steps);
    if (checkpoint)
        fprintf(stderr, "\"%s\" holds the state, so give the same command with --resume to go on\n",
                checkpoint);
    else
        fputs("the rows so far are whole, but only a run with output.checkpoint can go on with "
              "--resume\n",
              stderr);
}

static bool fills_standard_output(const larmor_run *run)
{
    for (size_t role = 0; role < OUTPUT_ROLES; role++)
        if (file_is_standard_output(run->course.engine.plan.scenario->output.file[role].path))
            return true;
    return false;
}

static int execute(struct invocation *invocation, larmor_run *run)
{
    const bool root = !cluster_rank(invocation->context->cluster);
    FILE *out = fills_standard_output(run) ? stderr : stdout;
    const bool rows_on_screen = out == stderr && isatty(STDOUT_FILENO);
    struct bar bar = {root && !flag_value(invocation, FLAG_QUIET) && !rows_on_screen, (double)NAN};
    catch_signals();
    const larmor_result result =
        (flag_value(invocation, FLAG_RESUME) ? larmor_run_resume
                                             : larmor_run_execute)(run, on_progress, &bar);
    progress_erase();
    if (result == LARMOR_INTERRUPTED) {
        if (root)
            tell_interruption(run);
        return 128 + (caught ? caught : SIGTERM); /* perhaps only another rank got the signal */
    }
    if (!root || (result != LARMOR_OK && result != LARMOR_DIVERGED))
        return (int)result;
    if (flag_value(invocation, FLAG_JSON))
        summary_print_json(out, run, invocation->warnings, invocation->warning_count);
    else if (!flag_value(invocation, FLAG_QUIET))
        summary_print(out, run);
    return (int)result;
}

static int run_scenario(struct invocation *invocation)
{
    larmor_scenario *scenario = NULL;
    larmor_run *run = NULL;
    larmor_result result = larmor_scenario_load(invocation->context, invocation->operand[0],
                                                invocation->settings, &scenario);
    struct error *error = &invocation->context->error;
    result = cluster_agree(invocation->context->cluster, result == LARMOR_OK, error)
                 ? larmor_run_new(scenario, &run)
                 : error->result;
    const int status = run ? execute(invocation, run) : (int)result;
    larmor_run_free(run);
    larmor_scenario_free(scenario);
    return status;
}

const struct command command_run = {
    .name = "run",
    .operands = "SCENARIO",
    .operand_count = 1,
    .flags = FLAG(METHOD) | FLAG(SET) | FLAG(PLUGIN_DIR) | FLAG(THREADS) | FLAG(NO_MPI) |
             FLAG(RESUME) | FLAG(JSON) | FLAG(QUIET),
    .summary = "trace a scenario's particles",
    .details =
        "Traces the particles of a YAML scenario, writes its outputs and prints a summary\n"
        "with the estimated error of the orbits, and both energy errors. Under mpirun, the ranks\n"
        "share the particles.",
    .run = run_scenario,
};
