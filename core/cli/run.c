#include "cli/cli.h"

#include "cli/progress.h"
#include "cli/summary.h"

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

static bool on_progress(void *data, const larmor_summary *summary)
{
    if (!flag_value(data, FLAG_QUIET))
        progress_show((double)summary->steps_taken / (double)summary->steps, summary->seconds);
    return !caught;
}

static int execute(struct invocation *invocation, larmor_run *run)
{
    catch_signals();
    const larmor_result result = larmor_run_execute(run, on_progress, invocation);
    progress_erase();
    if (result == LARMOR_INTERRUPTED) {
        const larmor_summary *summary = larmor_run_summary(run);
        fprintf(stderr,
                "interrupted at step %" PRIu64 " of %" PRIu64
                "; the trajectory is whole up to there, and no final file is written\n",
                summary->steps_taken, summary->steps);
        return 128 + caught;
    }
    if (result != LARMOR_OK && result != LARMOR_DIVERGED)
        return (int)result;
    if (flag_value(invocation, FLAG_JSON))
        summary_print_json(run);
    else if (!flag_value(invocation, FLAG_QUIET))
        summary_print(run);
    return (int)result;
}

static int run_scenario(struct invocation *invocation)
{
    larmor_scenario *scenario = NULL;
    larmor_run *run = NULL;
    larmor_result result = larmor_scenario_load(invocation->context, invocation->operand[0],
                                                invocation->settings, &scenario);
    if (result == LARMOR_OK)
        result = larmor_run_new(scenario, &run);
    const int status = result == LARMOR_OK ? execute(invocation, run) : (int)result;
    larmor_run_free(run);
    larmor_scenario_free(scenario);
    return status;
}

const struct command command_run = {
    .name = "run",
    .operands = "SCENARIO",
    .operand_count = 1,
    .flags = FLAG(METHOD) | FLAG(SET) | FLAG(PLUGIN_DIR) | FLAG(THREADS) | FLAG(JSON) | FLAG(QUIET),
    .summary = "trace a scenario's particles",
    .details = "Traces the particles of a YAML scenario, writes its outputs and prints a summary\n"
               "with the errors of the physical and the modified energy.",
    .run = run_scenario,
};
