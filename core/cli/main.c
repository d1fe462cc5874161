/* The program: picks a command, and prints its warnings and its error. */
#include "cli/cli.h"

#include "base/names.h"
#include "cli/launch.h"
#include "cli/progress.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct command *const commands[] = {
    &command_run, &command_compare, &command_plot,     &command_probe, &command_check,
    &command_new, &command_list,    &command_describe, &command_schema};

static void print_help(FILE *out)
{
    fputs("Usage: larmor COMMAND [ARGUMENT]...\n\n"
          "Traces charged particles through electric and magnetic fields.\n\nCommands:\n",
          out);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const int width = fprintf(out, "  %s %s", commands[i]->name, commands[i]->operands);
        fprintf(out, "%*s%s\n", 28 - width, "", commands[i]->summary);
    }
    fputs("\n`larmor COMMAND --help` shows a command's options; `larmor --version`, the version.\n"
          "\nExit status: 0 done; 1 failed while running, or `check` found a fault;\n"
          "2 bad usage or input; 3 finished, but particles diverged; 128 + the signal when "
          "interrupted.\n",
          out);
}

static void keep_warning(struct invocation *invocation, const char *message)
{
    struct error ignored;
    const char *copy = arena_text(&invocation->arena, message, &ignored);
    if (copy && array_reserve(&invocation->warnings, &invocation->warning_capacity,
                              invocation->warning_count + 1, sizeof copy, &ignored))
        invocation->warnings[invocation->warning_count++] = copy;
}

static void print_message(void *data, larmor_level level, const char *message)
{
    struct invocation *invocation = data;
    if (level == LARMOR_WARNING)
        keep_warning(invocation, message);
    if (level == LARMOR_NOTE && flag_value(invocation, FLAG_QUIET))
        return;
    progress_erase();
    fprintf(stderr, "%s: %s\n", level == LARMOR_WARNING ? "warning" : "note", message);
}

/* This process's place among those that an MPI launcher has started. */
struct process {
    struct launch launch;
    struct cluster cluster;
};

/* Only `run` shares its work between ranks; the other commands work alone. `compare` is refused
 * under mpirun, where it would seem to share its work but do all of it on every rank. */
static bool join_ranks(struct invocation *invocation, const struct command *command,
                       struct process *process, struct error *error)
{
    if (command != &command_run && command != &command_compare)
        return true;
    struct launch launch;
    if (!launch_detect(&launch, error))
        return false;
    if (!launch_is_shared(launch) || (command == &command_compare && !launch.by_mpirun))
        return true;
    process->launch = launch;
    if (command == &command_compare)
        return error_input(error, NOWHERE,
                           "only `larmor run` works as %d processes; start one, or add --no-mpi "
                           "for each to work alone",
                           launch.size);
    if (!launch_join(launch, &process->cluster, error))
        return false;
    process->launch.rank = process->cluster.rank;
    invocation->context->cluster = &process->cluster;
    if (process->cluster.rank)
        larmor_context_set_listener(invocation->context, NULL, NULL);
    return true;
}

static int dispatch(struct invocation *invocation, struct process *process, int argc,
                    char *const *argv)
{
    const char *word = argc > 1 ? argv[1] : NULL;
    if (!word || name_equal(word, "--help") || name_equal(word, "-h") || name_equal(word, "help")) {
        print_help(word ? stdout : stderr);
        return word ? 0 : LARMOR_BAD_INPUT;
    }
    if (name_equal(word, "--version")) {
        printf("larmor %s\n", larmor_version());
        return 0;
    }
    const char *names[COUNT_OF(commands)];
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        names[i] = commands[i]->name;
    const size_t which = name_find(word, names, COUNT_OF(names));
    if (which == COUNT_OF(names)) {
        struct error *error = &invocation->context->error;
        error_set(error, LARMOR_BAD_INPUT, NOWHERE, "unknown command \"%.60s\"", word);
        name_suggest(error, word, names, COUNT_OF(names));
        return LARMOR_BAD_INPUT;
    }
    larmor_context *context = invocation->context;
    const struct command *command = commands[which];
    const bool parsed = options_parse(command, argc - 2, argv + 2, invocation);
    if (parsed && flag_value(invocation, FLAG_HELP)) {
        options_print_help(command);
        return 0;
    }
    const bool ok = (options_include(argv + 2, FLAG_NO_MPI) ||
                     join_ranks(invocation, command, process, &context->error)) &&
                    cluster_agree(context->cluster, parsed, &context->error);
    return ok ? command->run(invocation) : exit_status(invocation, false);
}

int main(int argc, char **argv)
{
    /* Past a file-size limit, a write should fail with a message rather than kill the process. */
    (void)signal(SIGXFSZ, SIG_IGN);
    struct invocation invocation = {.context = larmor_context_new()};
    if (!invocation.context) {
        fputs("out of memory\n", stderr);
        return LARMOR_FAILED;
    }
    struct process process = {.launch = LAUNCH_ALONE};
    invocation.context->only_files = true;
    larmor_context_set_listener(invocation.context, print_message, &invocation);
    int status = dispatch(&invocation, &process, argc, argv);
    /* Only rank 0 prints an error. But if the launcher does not tell the number of ranks, rank 0
     * may not know that it has company, so the others print theirs. */
    const bool speaks =
        !process.launch.rank || (process.launch.at_least && !invocation.context->cluster);
    const char *message = larmor_context_error(invocation.context);
    if ((status == LARMOR_FAILED || status == LARMOR_BAD_INPUT) && *message && speaks)
        fprintf(stderr, "%s\n", message);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fprintf(stderr, "cannot write the standard output: %s; send it elsewhere\n",
                strerror(errno));
        status = LARMOR_FAILED;
    }
    if (invocation.context->cluster)
        invocation.context->cluster->finish();
    else if (!speaks)
        sleep(1); /* the launcher ends all ranks when one fails, so let rank 0 speak first */
    free(invocation.warnings);
    arena_free(&invocation.arena);
    larmor_context_free(invocation.context);
    return status;
}
