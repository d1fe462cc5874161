/* The command `larmor describe`. */
#include "cli/cli.h"

#include "loader/arguments.h"
#include "loader/identifiers.h"

static void print_parameter(const larmor_parameter *parameter)
{
    printf("  %s: ", parameter->name);
    arguments_describe(stdout, parameter);
    putchar('\n');
    if (parameter->help)
        printf("      %s\n", parameter->help);
}

static int describe_plugin(struct invocation *invocation)
{
    larmor_context *context = invocation->context;
    const struct module *module =
        loader_open(&context->loader, invocation->operand[0], 0, NOWHERE, &context->error);
    if (!module)
        return exit_status(invocation, false);
    const larmor_plugin *plugin = module->plugin;
    const larmor_parameter *parameter = plugin->parameters;
    printf("%s (%s)\n%s\n\nParameters:%s\n", plugin->name, loader_kind_name(plugin->kind),
           plugin->description, parameter && parameter->name ? "" : " none");
    for (; parameter && parameter->name; parameter++)
        print_parameter(parameter);
    for (const larmor_warning *row = plugin_warnings(plugin); row->identifier; row++)
        printf("%s  %s: %s\n", row == plugin_warnings(plugin) ? "\nWarnings:\n" : "",
               row->identifier, row->meaning);
    printf("\nFile: %s (ABI version %u)\n", module->path, plugin->abi_version);
    return 0;
}

const struct command command_describe = {
    .name = "describe",
    .operands = "NAME",
    .operand_count = 1,
    .flags = FLAG(PLUGIN_DIR),
    .summary = "show a plugin's parameters and warnings",
    .details = "Shows what a plugin does, its parameters, its warnings and its file.",
    .run = describe_plugin,
};
