/* Opens one shared object with libltdl and checks its descriptor. */
#include "loader/module.h"

#include "base/names.h"
#include "base/traced.h"
#include "scenario/stops.h"

#include <dlfcn.h>
#include <larmor/boundaries.h>
#include <larmor/global_state.h>
#include <larmor/parts.h>
#include <larmor/warnings.h>
#include <ltdl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* libltdl keeps global state and is not thread-safe. */
static pthread_mutex_t ltdl_lock = PTHREAD_MUTEX_INITIALIZER;

/* The file that each path named when a user's plugin was last loaded from it. */
static struct loaded {
    struct loaded *next;
    dev_t device;
    ino_t inode;
    char path[];
} * loaded_files;

static struct loaded *find_loaded(const char *path)
{
    for (struct loaded *loaded = loaded_files; loaded; loaded = loaded->next)
        if (strcmp(loaded->path, path) == 0)
            return loaded;
    struct loaded *loaded = calloc(1, sizeof *loaded + strlen(path) + 1);
    if (loaded) {
        memcpy(loaded->path, path, strlen(path) + 1);
        loaded->next = loaded_files;
        loaded_files = loaded;
    }
    return loaded;
}

/* Whether a plugin has been rebuilt while its old code is still mapped, in which case dlopen would
 * give the old code again. A linker replaces the file, and so changes its inode. */
static bool is_stale(const char *path)
{
    struct loaded *loaded = find_loaded(path);
    struct stat file;
    if (!loaded || stat(path, &file) != 0)
        return false;
    void *mapped = dlopen(path, RTLD_NOW | RTLD_NOLOAD);
    if (mapped)
        dlclose(mapped);
    if (mapped && loaded->inode)
        return loaded->device != file.st_dev || loaded->inode != file.st_ino;
    loaded->device = file.st_dev;
    loaded->inode = file.st_ino;
    return false;
}

static bool open_locked(struct module *module, struct place from, struct error *error)
{
    /* Shipped plugins stay mapped for the next run. A user's plugin is unloaded, since it may have
     * been rebuilt by then. */
    const int lifetime = module->shipped ? RTLD_NODELETE : 0;
    if (!module->shipped && is_stale(module->path))
        return error_input(
            error, from,
            "plugin %s has been rebuilt, but its old code is still loaded; let other "
            "runs end, or restart the program, and compile C++ with -fno-gnu-unique",
            module->path);
    /* libltdl binds lazily and says "file not found" for any failure. Opening the file directly
     * first finds a missing symbol now, not half-way through a run, and gives the real reason. */
    void *trial = dlopen(module->path, RTLD_NOW | RTLD_LOCAL | lifetime);
    if (!trial)
        return error_input(error, from, "cannot load plugin %s: %s; rebuild it for this system",
                           module->path, dlerror());
    if (lt_dlinit() == 0) {
        module->handle = lt_dlopen(module->path);
        if (!module->handle)
            lt_dlexit();
    }
    dlclose(trial);
    if (!module->handle)
        return error_input(error, from, "libltdl cannot load plugin %s; rebuild it for this system",
                           module->path);
    module->plugin = lt_dlsym(module->handle, "larmor_descriptor");
    return true;
}

static bool has_parameter(const larmor_plugin *plugin, const char *name)
{
    const larmor_parameter *row = plugin->parameters;
    while (row && row->name && strcmp(row->name, name) != 0)
        row++;
    return row && row->name;
}

static bool has_identifier(const larmor_warning *row, const char *identifier)
{
    while (row && row->identifier && strcmp(row->identifier, identifier) != 0)
        row++;
    return row && row->identifier;
}

/* These extensions refer to parameters and warnings by name, and a misspelt name would otherwise
 * never match. A boundary is a stop in the outputs, so its name follows the rule for those. */
static const char *find_defect_in_extensions(const larmor_plugin *plugin)
{
    const larmor_extension *list = plugin_extensions(plugin);
    const larmor_warning *warnings = larmor_extension_find(list, LARMOR_WARNINGS);
    for (const larmor_warning *row = warnings; row && row->identifier; row++)
        if (!row->meaning)
            return "one of its warnings has no meaning; give each a line of text";
    for (const char *const *fault = larmor_extension_find(list, LARMOR_FAULTS); fault && *fault;
         fault++)
        if (!has_identifier(warnings, *fault))
            return "one of its faults is not among its warnings; list it under LARMOR_WARNINGS";
    for (const char *const *name = larmor_extension_find(list, LARMOR_BOUNDARIES); name && *name;
         name++)
        if (stop_name_fault(*name))
            return "one of its boundaries cannot name a stop; give each one short line, other than "
                   "done, outside and diverged";
    const larmor_placement *placement = larmor_extension_find(list, LARMOR_PLACEMENT);
    if (!placement)
        return NULL;
    const char *const names[] = {placement->axis, placement->angle, placement->offset,
                                 placement->copies};
    for (size_t k = 0; k < COUNT_OF(names); k++)
        if (names[k] && !has_parameter(plugin, names[k]))
            return "its placement names a parameter that is not in its table; correct the name";
    return NULL;
}

static const char *find_defect(const larmor_plugin *plugin)
{
    if (plugin->size < offsetof(larmor_plugin, reference) + sizeof plugin->reference) /* ABI 1 */
        return "its size is too small; start it with LARMOR_PLUGIN_HEADER";
    if (plugin->kind < LARMOR_KIND_FIELD || plugin->kind > LARMOR_KIND_INTERACTION)
        return "its kind is unknown; set .kind to LARMOR_KIND_FIELD, LARMOR_KIND_METHOD or "
               "LARMOR_KIND_INTERACTION";
    if (plugin->kind == LARMOR_KIND_INTERACTION &&
        !(plugin_maker(plugin) && plugin_maker(plugin)->create))
        return "it cannot create its kind; list LARMOR_INTERACTION in its .extensions, with a "
               "larmor_interaction_maker";
    if (plugin->kind == LARMOR_KIND_FIELD
            ? !plugin->create_field
            : plugin->kind == LARMOR_KIND_METHOD && !plugin->create_method)
        return "it cannot create its kind; set .create_field or .create_method to match .kind";
    if (!traced_of(plugin_traces(plugin)))
        return "what it traces is unknown; set .traces to a larmor_traces, or leave it out";
    if (plugin->kind != LARMOR_KIND_FIELD &&
        larmor_extension_find(plugin_extensions(plugin), LARMOR_GLOBAL_STATE))
        return "only a field may have global state; keep its data in what .self points to";
    if (!plugin->name || !plugin->description)
        return "it lacks a name or a description; set .name and .description";
    for (const larmor_parameter *row = plugin->parameters; row && row->name; row++) {
        if ((unsigned)row->type > LARMOR_TYPE_PARTS)
            return "a parameter's type is unknown; end the table with a row of {0}, or use a newer "
                   "Larmor";
        if (row->type == LARMOR_TYPE_PARTS && plugin->kind != LARMOR_KIND_FIELD)
            return "only a field may have parts; remove that parameter";
        if (name_equal(row->name, "name"))
            return "a parameter is called \"name\", which names the plugin; rename it";
    }
    return find_defect_in_extensions(plugin);
}

static bool check_descriptor(const struct module *module, const char *name, struct place from,
                             struct error *error)
{
    const larmor_plugin *plugin = module->plugin;
    if (!plugin)
        return error_input(error, from,
                           "%s is not a Larmor plugin: it exports no larmor_descriptor; define "
                           "one, after including <larmor/plugin.h>",
                           module->path);
    if (plugin->abi_version < 1 || plugin->abi_version > LARMOR_ABI_VERSION)
        return error_input(error, from,
                           "plugin %s has ABI version %u, and this Larmor loads 1 to %d; rebuild "
                           "it against this Larmor's headers",
                           module->path, plugin->abi_version, LARMOR_ABI_VERSION);
    const char *defect = find_defect(plugin);
    if (defect)
        return error_input(error, from, "plugin %s has a faulty descriptor: %s", module->path,
                           defect);
    return name_equal(plugin->name, name) ||
           error_input(error, from, "plugin %s calls itself \"%s\"; make the two names agree",
                       module->path, plugin->name);
}

bool module_open(struct module *module, const char *name, struct place from, struct error *error)
{
    pthread_mutex_lock(&ltdl_lock);
    const bool opened = open_locked(module, from, error);
    pthread_mutex_unlock(&ltdl_lock);
    if (opened && check_descriptor(module, name, from, error))
        return true;
    if (opened)
        module_close(module);
    return false;
}

void module_close(struct module *module)
{
    if (!module->handle) /* it comes from larmor_context_add_field, and has no file */
        return;
    pthread_mutex_lock(&ltdl_lock);
    lt_dlclose(module->handle);
    lt_dlexit();
    pthread_mutex_unlock(&ltdl_lock);
}
