#include "api/handles.h"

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
    if (context)
        loader_free(&context->loader);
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
    context->notifier = (struct notifier){listener, data};
}

const char *larmor_context_error(const larmor_context *context)
{
    return context->error.message;
}

typedef bool scenario_maker(struct scenario *, const char *, const char *const *, unsigned,
                            struct error *);

static larmor_result make_scenario(larmor_context *context, scenario_maker *make,
                                   const char *source, const char *const *settings,
                                   larmor_scenario **out)
{
    larmor_scenario *handle = calloc(1, sizeof *handle);
    *out = NULL;
    if (handle ? !make(&handle->scenario, source, settings, SCENARIO_WHOLE, &context->error)
               : !error_memory(&context->error)) {
        larmor_scenario_free(handle);
        return context->error.result;
    }
    handle->context = context;
    *out = handle;
    return LARMOR_OK;
}

larmor_result larmor_scenario_load(larmor_context *context, const char *path,
                                   const char *const *settings, larmor_scenario **scenario)
{
    return make_scenario(context, scenario_load, path, settings, scenario);
}

larmor_result larmor_scenario_parse(larmor_context *context, const char *yaml,
                                    const char *const *settings, larmor_scenario **scenario)
{
    return make_scenario(context, scenario_parse, yaml, settings, scenario);
}

void larmor_scenario_free(larmor_scenario *scenario)
{
    if (scenario)
        scenario_free(&scenario->scenario);
    free(scenario);
}
