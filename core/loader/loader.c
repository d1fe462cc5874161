/* Searches the folders for plugins, and opens each one once. */
#include "loader/loader.h"

#include "base/bounds.h"
#include "base/installation.h"
#include "base/names.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LONGEST_NAME = 64
};

bool loader_is_plugin_name(const char *name)
{
    const size_t length =
        strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");
    return length && length <= LONGEST_NAME && !name[length] && *name != '-';
}

bool loader_add_folder(struct loader *loader, const char *path, struct error *error)
{
    struct stat about;
    if (stat(path, &about) != 0)
        return error_input(error, NOWHERE,
                           "cannot use the plugin folder \"%s\": %s; check the path", path,
                           strerror(errno));
    if (!S_ISDIR(about.st_mode))
        return error_input(error, NOWHERE,
                           "\"%s\" is not a folder; name the folder that holds the plugin", path);
    const char *copy = arena_text(&loader->arena, path, error);
    if (!copy || !array_reserve(&loader->chosen, &loader->chosen_capacity, loader->chosen_count + 1,
                                sizeof *loader->chosen, error))
        return false;
    loader->chosen[loader->chosen_count++] = copy;
    for (struct module **link = &loader->modules; *link;) {
        struct module *module = *link;
        if (module->unused) {
            module_close(module);
            *link = module->next;
        } else {
            link = &module->next;
        }
    }
    return true;
}

static bool loader_folders(struct loader *loader, struct name_list *folders, struct error *error)
{
    const char *variable = getenv("LARMOR_PLUGIN_PATH");
    char *path = arena_text(&loader->arena, variable ? variable : "", error);
    const char **names = path ? arena_array(&loader->arena, loader->chosen_count + strlen(path) + 2,
                                            sizeof *names, error)
                              : NULL;
    if (!names)
        return false;
    size_t count = 0;
    for (; count < loader->chosen_count; count++)
        names[count] = loader->chosen[count];
    /* An empty entry is dropped. It does not mean the current folder, as it would in PATH. */
    char *rest = NULL;
    for (char *entry = strtok_r(path, ":", &rest); entry; entry = strtok_r(NULL, ":", &rest))
        names[count++] = entry;
    loader->first_shipped = count;
    const char *tree = installation_build_tree(&loader->arena, error);
    if (tree)
        names[count++] = arena_format(&loader->arena, error, "%s/fields/.libs", tree);
    names[count++] = tree ? arena_format(&loader->arena, error, "%s/plugins/.libs", tree)
                          : installation_folder(INSTALLED_PLUGINS, &loader->arena, error);
    *folders = (struct name_list){names, count};
    return names[count - 1] && (!tree || names[count - 2]);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool list_folder(struct arena *arena, const char *path, struct name_list *list,
                        size_t *capacity, struct error *error)
{
    DIR *folder = opendir(path);
    bool ok = true;
    for (struct dirent *entry = NULL; ok && folder && (entry = readdir(folder));) {
        const char *dot = strrchr(entry->d_name, '.');
        if (!dot || strcmp(dot, ".so") != 0)
            continue;
        const char *name = arena_copy(arena, entry->d_name, (size_t)(dot - entry->d_name), error);
        ok = name &&
             array_reserve(&list->names, capacity, list->count + 1, sizeof *list->names, error);
        if (ok && loader_is_plugin_name(name))
            list->names[list->count++] = name;
    }
    if (folder)
        closedir(folder);
    return ok;
}

bool loader_list(struct loader *loader, struct name_list *list, struct error *error)
{
    *list = (struct name_list){0};
    struct name_list folders;
    size_t capacity = 0;
    bool ok = loader_folders(loader, &folders, error);
    for (size_t i = 0; ok && i < folders.count; i++)
        ok = list_folder(&loader->arena, folders.names[i], list, &capacity, error);
    if (!list->names)
        return ok;
    if (!arena_adopt(&loader->arena, list->names, error) || !ok)
        return false;
    qsort(list->names, list->count, sizeof *list->names, compare_names);
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++)
        if (!kept || strcmp(list->names[kept - 1], list->names[i]) != 0)
            list->names[kept++] = list->names[i];
    list->count = kept;
    return true;
}

const char *loader_kind_name(larmor_kind kind)
{
    static const char *const names[] = {"plugin", "field", "method", "interaction"};
    return names[(size_t)kind < COUNT_OF(names) ? kind : 0];
}

static const char *article_of(larmor_kind kind)
{
    return kind == LARMOR_KIND_INTERACTION ? "an" : "a";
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
            module->path = arena_text(&loader->arena, absolute, error);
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
                  "\"%.80s\" is not the name of %s %s; give a bare name, with no path or .so, and "
                  "name its folder with -L",
                  name, article_of(kind), loader_kind_name(kind));
        return NULL;
    }
    struct module *known = find_open(loader, name);
    if (known)
        known->unused = false;
    const struct module *module = known ? known : open_new(loader, name, kind, from, error);
    if (module && kind && module->plugin->kind != kind) {
        error_set(error, LARMOR_BAD_INPUT, from,
                  "\"%s\" is %s %s, not %s %s; `larmor list` shows all kinds", name,
                  article_of(module->plugin->kind), loader_kind_name(module->plugin->kind),
                  article_of(kind), loader_kind_name(kind));
        return NULL;
    }
    return module;
}

/* Opens a plugin only to read its descriptor, so that a folder which is added later may still
 * replace it. NULL if it cannot be opened. */
static const larmor_plugin *consult(struct loader *loader, const char *name, larmor_kind kind)
{
    struct error ignored;
    const struct module *newest = loader->modules;
    const struct module *module = find_open(loader, name);
    if (!module)
        module = loader_open(loader, name, kind, NOWHERE, &ignored);
    for (struct module *opened = loader->modules; opened != newest; opened = opened->next)
        opened->unused = true;
    return module ? module->plugin : NULL;
}

larmor_traces loader_traces(struct loader *loader, const char *name)
{
    const larmor_plugin *plugin = consult(loader, name, LARMOR_KIND_METHOD);
    return plugin ? plugin_traces(plugin) : LARMOR_TRACES_PARTICLES;
}

struct plugin_tables loader_field_tables(struct loader *loader, const char *name)
{
    const larmor_plugin *plugin = consult(loader, name, LARMOR_KIND_FIELD);
    return plugin ? (struct plugin_tables){plugin->parameters, plugin_extensions(plugin)}
                  : (struct plugin_tables){NULL, NULL};
}

void loader_free(struct loader *loader)
{
    for (struct module *module = loader->modules; module; module = module->next)
        module_close(module);
    free(loader->chosen);
    arena_free(&loader->arena);
}
