/* The command `larmor list`. */
#include "cli/cli.h"

static int list_plugins(struct invocation *invocation)
{
    larmor_context *context = invocation->context;
    struct name_list list;
    if (!loader_list(&context->loader, &list, &context->error))
        return exit_status(invocation, false);
    for (larmor_kind kind = LARMOR_KIND_FIELD; kind <= LARMOR_KIND_METHOD; kind++) {
        puts(kind == LARMOR_KIND_FIELD ? "Fields:" : "\nMethods:");
        for (size_t i = 0; i < list.count; i++) {
            struct error error;
            const struct module *module =
                loader_open(&context->loader, list.names[i], 0, NOWHERE, &error);
            if (module && module->plugin->kind == kind)
                printf("  %-18s %s\n", module->plugin->name, module->plugin->description);
            else if (!module && kind == LARMOR_KIND_FIELD)
                notify(&context->notifier, LARMOR_WARNING, NOWHERE, "%s", error.message);
        }
    }
    puts("\n`larmor describe NAME` shows a plugin's parameters.");
    return 0;
}

const struct command command_list = {
    .name = "list",
    .operands = "",
    .flags = FLAG(PLUGIN_DIR),
    .summary = "list the fields and methods",
    .details =
        "Lists the plugins in the -L folders, in LARMOR_PLUGIN_PATH and in Larmor's own folder.",
    .run = list_plugins,
};
