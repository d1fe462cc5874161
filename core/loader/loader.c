#include "loader/loader.h"

#include "base/names.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *loader_kind_name(larmor_kind kind)
{
    if (kind == LARMOR_KIND_FIELD)
        return "field";
    return kind == LARMOR_KIND_METHOD ? "method" : "plugin";
}

/* Leaves the path NULL if there is no such file. */
static bool find_file(struct loader *loader, const char *name, struct module *module,
                      struct error *error)
{
    struct name_list folders;
    if (!loader_folders(loader, &folders, error))
        return false;
    for (size_t i = 0; i < folders.count; i++) {
        char absolute[PATH_MAX];
        const char *file = arena_format(&loader->arena, error, "%s/%s.so", folders.names[i], name);
        if (!file)
            return false;
        if (access(file, F_OK) == 0 && realpath(file, absolute)) {
            module->shipped = i >= loader->first_shipped;
            module->path = arena_format(&loader->arena, error, "%s", absolute);
            return module->path;
        }
    }
    return true;
}

static void refuse_unknown(struct loader *loader, const char *name, larmor_kind kind,
                           struct name_list list, struct place from, struct error *error)
{
    size_t kept = 0;
    for (size_t i = 0; i < list.count; i++)
        if (loader_open(loader, list.names[i], kind, from, error))
            list.names[kept++] = list.names[i];
    error_set(error, LARMOR_BAD_INPUT, from, "unknown %s \"%s\"", loader_kind_name(kind), name);
    name_suggest(error, name, list.names, kept);
    if (error->message[strlen(error->message) - 1] != '?')
        error_append(error, "; %sname the folder of %s.so with -L", kept ? "or " : "", name);
}

static const struct module *open_new(struct loader *loader, const char *name, larmor_kind kind,
                                     struct place from, struct error *error)
{
    struct module *module = arena_array(&loader->arena, 1, sizeof *module, error);
    if (!module || !find_file(loader, name, module, error))
        return NULL;
    if (!module->path) {
        struct name_list list;
        if (!loader_list(loader, &list, error))
            return NULL;
        const size_t other_case = name_find(name, list.names, list.count);
        if (other_case < list.count && strcmp(list.names[other_case], name) != 0)
            return loader_open(loader, list.names[other_case], kind, from, error);
        if (other_case < list.count)
            error_set(error, LARMOR_BAD_INPUT, from,
                      "%s.so in the plugin folders is a broken link; mend or remove it", name);
        else
            refuse_unknown(loader, name, kind, list, from, error);
        return NULL;
    }
    if (!module_open(module, name, from, error))
        return NULL;
    module->next = loader->modules;
    loader->modules = module;
    return module;
}

static struct module *find_open(const struct loader *loader, const char *name)
{
    struct module *module = loader->modules;
    while (module && strcmp(module->plugin->name, name) != 0)
        module = module->next;
    return module;
}

const struct module *loader_open(struct loader *loader, const char *name, larmor_kind kind,
                                 struct place from, struct error *error)
{
    if (!loader_is_plugin_name(name)) {
        error_set(error, LARMOR_BAD_INPUT, from,
                  "\"%.80s\" is not the name of a %s; give a bare name, with no path or .so, and "
                  "name its folder with -L",
                  name, loader_kind_name(kind));
        return NULL;
    }
    struct module *known = find_open(loader, name);
    if (known)
        known->unused = false;
    const struct module *module = known ? known : open_new(loader, name, kind, from, error);
    if (module && kind && module->plugin->kind != kind) {
        error_set(error, LARMOR_BAD_INPUT, from,
                  "\"%s\" is a %s, not a %s; `larmor list` shows both kinds", name,
                  loader_kind_name(module->plugin->kind), loader_kind_name(kind));
        return NULL;
    }
    return module;
}

larmor_traces loader_traces(struct loader *loader, const char *name)
{
    struct error ignored;
    const struct module *newest = loader->modules;
    const struct module *module = find_open(loader, name);
    if (!module)
        module = loader_open(loader, name, LARMOR_KIND_METHOD, NOWHERE, &ignored);
    for (struct module *opened = loader->modules; opened != newest; opened = opened->next)
        opened->unused = true;
    return module ? plugin_traces(module->plugin) : LARMOR_TRACES_PARTICLES;
}

void loader_free(struct loader *loader)
{
    for (struct module *module = loader->modules; module; module = module->next)
        module_close(module);
    free(loader->chosen);
    arena_free(&loader->arena);
}
