/* What the subcommands share. Only this folder prints or exits. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include "api/handles.h"

enum flag {
    FLAG_METHOD,
    FLAG_SET,
    FLAG_PLUGIN_DIR,
    FLAG_AT,
    FLAG_POINTS,
    FLAG_TIME,
    FLAG_COLUMNS,
    FLAG_KIND,
    FLAG_SCENARIO,
    FLAG_ONLY,
    FLAG_BINS,
    FLAG_RANGE,
    FLAG_WHERE,
    FLAG_BY,
    FLAG_COLOR,
    FLAG_LOG,
    FLAG_LINEAR,
    FLAG_LIMITS,
    FLAG_DOT_SIZE,
    FLAG_CONTOURS,
    FLAG_LABEL,
    FLAG_TITLE,
    FLAG_OUTPUT,
    FLAG_LANGUAGE,
    FLAG_THREADS,
    FLAG_NO_MPI,
    FLAG_RESUME,
    FLAG_JSON,
    FLAG_QUIET,
    FLAG_HELP,
    FLAG_COUNT
};

#define FLAG(name) (UINT64_C(1) << FLAG_##name)

struct flag_values {
    const char **value; /* NULL-terminated, in the order given */
    size_t count;
};

struct invocation {
    larmor_context *context;
    struct arena arena;
    const char **operand;
    size_t operand_count;
    struct flag_values flag[FLAG_COUNT];
    const char *const *settings; /* --method, then each --set */
    const char **warnings;       /* so far, for --json */
    size_t warning_count, warning_capacity;
};

struct command {
    const char *name;
    const char *operands; /* for the usage line */
    size_t operand_count;
    bool more_operands;
    uint64_t flags;
    const char *summary;
    const char *details;
    /* Returns the exit status. For 1 and 2, main prints the context's error if there is one. */
    int (*run)(struct invocation *invocation);
};

extern const struct command command_run, command_compare, command_plot, command_probe,
    command_check, command_new, command_list, command_describe, command_schema;

/* The plugins that `larmor list` shows, ending in NULL. A plugin that cannot be opened gets a
 * warning. */
const larmor_plugin *const *open_every_plugin(struct invocation *invocation);

/* Reads a subcommand's arguments, and applies those that set up the context. */
bool options_parse(const struct command *command, int argc, char *const *argv,
                   struct invocation *invocation);
/* Whether a flag that takes no value is among the arguments, even if those cannot be parsed. */
bool options_include(char *const *argv, enum flag flag);
void options_print_help(const struct command *command);

/* The last value of a flag, or NULL. */
static inline const char *flag_value(const struct invocation *invocation, enum flag flag)
{
    const struct flag_values *values = &invocation->flag[flag];
    return values->count ? values->value[values->count - 1] : NULL;
}

/* The exit status for a step that has succeeded, or has left an error in the context. */
static inline int exit_status(const struct invocation *invocation, bool ok)
{
    return ok ? 0 : (int)invocation->context->error.result;
}

#endif
