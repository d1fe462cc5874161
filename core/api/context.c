/* Contexts and scenarios, as <larmor/larmor.h> gives them. */
#include "api/handles.h"

#include "loader/functions.h"

#include <stdlib.h>

const char *larmor_version(void)
{
    return PACKAGE_VERSION;
}

larmor_context *larmor_context_new(void)
{
    return calloc(1, sizeof(larmor_context));
}

void larmor_context_free(larmor_context *context)
{
    if (context) {
        loader_free(&context->loader);
        arena_free(&context->arena);
    }
    free(context);
}

larmor_result larmor_context_add_plugin_dir(larmor_context *context, const char *path)
{
    return loader_add_folder(&context->loader, path, &context->error) ? LARMOR_OK
                                                                      : context->error.result;
}

void larmor_context_set_threads(larmor_context *context, int threads)
{
    context->threads = threads;
}

void larmor_context_set_listener(larmor_context *context, larmor_listener *listener, void *data)
{
    context->notifier = (struct notifier){listener, .data = data};
}

const char *larmor_context_error(const larmor_context *context)
{
    return context->error.message;
}

larmor_result larmor_context_add_table(larmor_context *context, const char *name,
                                       const char *header, size_t rows, size_t columns,
                                       const double *values)
{
    return memory_table_add(&context->tables, name, header, rows, columns, values, &context->arena,
                            &context->error)
               ? LARMOR_OK
               : context->error.result;
}

larmor_result larmor_context_add_file(larmor_context *context, const char *name, const void *bytes,
                                      size_t length)
{
    return memory_table_add_file(&context->tables, name, bytes, length, &context->arena,
                                 &context->error)
               ? LARMOR_OK
               : context->error.result;
}

larmor_result larmor_context_add_field(larmor_context *context, const char *name,
                                       const larmor_function *U, const larmor_function *E,
                                       const larmor_function *B)
{
    return functions_add_field(&context->loader, name, U, E, B, &context->error)
               ? LARMOR_OK
               : context->error.result;
}

void larmor_context_set_receiver(larmor_context *context, larmor_receiver *receiver, void *data,
                                 bool with_trajectory)
{
    context->receiver = (struct receiver){receiver, data, receiver && with_trajectory};
}

void larmor_context_interrupt(larmor_context *context, bool interrupted)
{
    context->interrupted = interrupted;
}

struct host context_host(larmor_context *context)
{
    return (struct host){context->tables,   context->receiver.receive, !context->only_files,
                         loader_traces,     loader_field_tables,       &context->loader,
                         &context->notifier};
}

static larmor_result make_scenario(larmor_context *context, struct scenario_source source,
                                   unsigned parts, larmor_scenario **out)
{
    larmor_scenario *handle = calloc(1, sizeof *handle);
    source.host = context_host(context);
    *out = NULL;
    if (handle ? !scenario_read(&handle->scenario, source, parts, &context->error)
               : !error_memory(&context->error)) {
        larmor_scenario_free(handle);
        return context->error.result;
    }
    handle->context = context;
    handle->receiver = context->receiver;
    handle->whole = parts == SCENARIO_WHOLE;
    *out = handle;
    return LARMOR_OK;
}

larmor_result larmor_scenario_load(larmor_context *context, const char *path,
                                   const char *const *settings, larmor_scenario **scenario)
{
    return make_scenario(context, (struct scenario_source){.path = path, .settings = settings},
                         SCENARIO_WHOLE, scenario);
}

larmor_result larmor_scenario_parse(larmor_context *context, const char *yaml,
                                    const char *const *settings, larmor_scenario **scenario)
{
    return make_scenario(context, (struct scenario_source){.yaml = yaml, .settings = settings},
                         SCENARIO_WHOLE, scenario);
}

larmor_result larmor_scenario_load_field(larmor_context *context, const char *path,
                                         const char *const *settings, larmor_scenario **scenario)
{
    return make_scenario(context, (struct scenario_source){.path = path, .settings = settings},
                         SCENARIO_FIELD, scenario);
}

larmor_result larmor_scenario_parse_field(larmor_context *context, const char *yaml,
                                          const char *const *settings, larmor_scenario **scenario)
{
    return make_scenario(context, (struct scenario_source){.yaml = yaml, .settings = settings},
                         SCENARIO_FIELD, scenario);
}

void larmor_scenario_free(larmor_scenario *scenario)
{
    if (scenario)
        scenario_free(&scenario->scenario);
    free(scenario);
}
