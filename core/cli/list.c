/* The command `larmor list`: the plugins, the quantities or the warnings. */
#include "cli/cli.h"

#include "base/names.h"
#include "loader/identifiers.h"
#include "quantity/circuits.h"
#include "quantity/table.h"

const larmor_plugin *const *open_every_plugin(struct invocation *invocation)
{
    larmor_context *context = invocation->context;
    struct name_list list;
    if (!loader_list(&context->loader, &list, &context->error))
        return NULL;
    const larmor_plugin **plugins = arena_array(&invocation->arena, list.count + 1,
                                                sizeof(const larmor_plugin *), &context->error);
    for (size_t i = 0, count = 0; plugins && i < list.count; i++) {
        struct error error;
        const struct module *module =
            loader_open(&context->loader, list.names[i], 0, NOWHERE, &error);
        if (module)
            plugins[count++] = module->plugin;
        else
            notify_warning(&context->notifier, WARNING_BROKEN_PLUGIN, NOWHERE, "%s", error.message);
    }
    return plugins;
}

static int list_plugins(struct invocation *invocation)
{
    const larmor_plugin *const *plugins = open_every_plugin(invocation);
    if (!plugins)
        return exit_status(invocation, false);
    for (larmor_kind kind = LARMOR_KIND_FIELD; kind <= LARMOR_KIND_INTERACTION; kind++) {
        puts(kind == LARMOR_KIND_FIELD    ? "Fields:"
             : kind == LARMOR_KIND_METHOD ? "\nMethods:"
                                          : "\nInteractions:");
        for (const larmor_plugin *const *plugin = plugins; *plugin; plugin++)
            if ((*plugin)->kind == kind)
                printf("  %-18s %s\n", (*plugin)->name, (*plugin)->description);
    }
    puts("\n`larmor describe NAME` shows a plugin's parameters.");
    return 0;
}

static void print_quantity(const char *name, const char *unit, const char *meaning)
{
    if (unit)
        printf("  %s [%s]: %s\n", name, unit, meaning);
    else
        printf("  %s: %s\n", name, meaning);
}

static int list_quantities(void)
{
    puts("Quantities, with their SI units:");
    for (const struct built_in *row = built_ins; row->name; row++)
        print_quantity(row->name, row->unit, row->meaning);
    for (const struct circuit *row = circuits; row->meaning; row++)
        print_quantity(row->name, row->unit, row->meaning);
    puts("\nPut start_, first_, min_ or max_ before a name for its start or its extremes.\n"
         "Fields, methods, interactions and `define` add other quantities.");
    return 0;
}

static int list_warnings(struct invocation *invocation)
{
#define AS_LINE(code, identifier, meaning) "  " identifier ": " meaning,
    static const char *const lines[] = {WARNINGS(AS_LINE)};
    const larmor_plugin *const *plugins = open_every_plugin(invocation);
    if (!plugins)
        return exit_status(invocation, false);
    puts("Warnings:");
    for (size_t k = 0; k < CORE_WARNINGS; k++)
        puts(lines[k]);
    for (; *plugins; plugins++) {
        const larmor_warning *row = plugin_warnings(*plugins);
        if (row->identifier)
            printf("\nWarnings of %s:\n", (*plugins)->name);
        for (; row->identifier; row++)
            printf("  %s: %s\n", row->identifier, row->meaning);
    }
    return 0;
}

static int list(struct invocation *invocation)
{
    if (invocation->operand_count == 0)
        return list_plugins(invocation);
    const bool one = invocation->operand_count == 1;
    if (one && name_equal(invocation->operand[0], "quantities"))
        return list_quantities();
    if (one && name_equal(invocation->operand[0], "warnings"))
        return list_warnings(invocation);
    error_set(&invocation->context->error, LARMOR_BAD_INPUT, NOWHERE,
              "unexpected argument \"%.60s\"; write `larmor list` for the plugins, "
              "`larmor list quantities` or `larmor list warnings`",
              invocation->operand[invocation->operand_count - 1]);
    return exit_status(invocation, false);
}

const struct command command_list = {
    .name = "list",
    .operands = "[WHAT]",
    .more_operands = true,
    .flags = FLAG(PLUGIN_DIR),
    .summary = "list the plugins, the quantities or the warnings",
    .details =
        "Lists the plugins in the -L folders, in LARMOR_PLUGIN_PATH and in Larmor's own folder.\n"
        "WHAT may be `quantities` or `warnings`, to list those instead.",
    .run = list,
};
