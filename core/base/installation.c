/* Finds Larmor's own folders from the file that holds this code. */
#include "base/installation.h"

#include "directories.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Finds the folder of the program or library that holds this code. `folder` has room for PATH_MAX
 * bytes. */
static bool find_own_folder(char *folder)
{
    static const char inside_this_file = 0;
    Dl_info info;
    const char *file = dladdr(&inside_this_file, &info) ? info.dli_fname : "";
    const char *name = strrchr(file, '/');
    const bool shared = name && strncmp(name, "/liblarmor.", strlen("/liblarmor.")) == 0;
    /* For a program, Linux's dladdr gives only the name by which it was called. */
    const ssize_t length = shared ? 0 : readlink("/proc/self/exe", folder, PATH_MAX - 1);
    if (length > 0 && *folder == '/')
        folder[length] = '\0';
    else if (!name || !realpath(file, folder))
        return false;
    *strrchr(folder, '/') = '\0';
    return true;
}

const char *installation_folder(enum installed_folder which, struct arena *arena,
                                struct error *error)
{
    const bool plugins = which == INSTALLED_PLUGINS;
    char folder[PATH_MAX];
    if (!RELOCATABLE || !find_own_folder(folder))
        return plugins ? LARMOR_PLUGIN_DIR : LARMOR_PKGCONFIG_DIR;
    const char *slash = strrchr(folder, '/');
    return arena_format(arena, error, "%.*s/lib/%s", slash ? (int)(slash - folder) : 0, folder,
                        plugins ? PACKAGE : "pkgconfig");
}

/* No build path is compiled in. A build tree is known by a file that is never installed, beside
 * this code. */
const char *installation_build_tree(struct arena *arena, struct error *error)
{
    char folder[PATH_MAX];
    if (!find_own_folder(folder))
        return NULL;
    char *last = strrchr(folder, '/');
    if (last && strcmp(last, "/.libs") == 0)
        *last = '\0';
    const char *marker = arena_format(arena, error, "%s/larmor-uninstalled.pc", folder);
    return marker && access(marker, F_OK) == 0 ? arena_text(arena, folder, error) : NULL;
}

const char *installation_backend(const char *name, struct arena *arena, struct error *error)
{
    const char *tree = installation_build_tree(arena, error);
    if (tree)
        return arena_format(arena, error, "%s/core/%s/.libs/%s.so", tree, name, name);
    const char *folder = installation_folder(INSTALLED_PLUGINS, arena, error);
    return folder ? arena_format(arena, error, "%s/backends/%s.so", folder, name) : NULL;
}

const void *installation_load(const char *path, const char *symbol, const char **reason)
{
    void *handle = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    const char *const *version = handle ? dlsym(handle, symbol) : NULL;
    if (version && strcmp(*version, PACKAGE_VERSION) == 0)
        return version;
    *reason = handle ? "the module is from another build of Larmor" : dlerror();
    return NULL;
}

const void *installation_module(const char *name, const char *symbol, const char *job,
                                struct error *error)
{
    struct arena arena = {0};
    const char *path = installation_backend(name, &arena, error);
    const char *reason = NULL;
    const void *module = path ? installation_load(path, symbol, &reason) : NULL;
    if (path && !module)
        error_set(error, LARMOR_FAILED, NOWHERE,
                  "cannot load the module that %s: %s; install Larmor again", job, reason);
    arena_free(&arena);
    return module;
}
