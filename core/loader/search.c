/* Where plugins are looked for. */
#include "loader/loader.h"

#include "directories.h"

#include <dirent.h>
#include <dlfcn.h>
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
    const char *copy = arena_copy(&loader->arena, path, strlen(path), error);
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

/* Of the program or the library that holds this code. It has room for PATH_MAX bytes. */
static bool find_own_folder(char *folder)
{
    static const char inside_this_file = 0;
    Dl_info info;
    const bool shared = dladdr(&inside_this_file, &info) && strstr(info.dli_fname, "liblarmor.so");
    if (!realpath(shared ? info.dli_fname : "/proc/self/exe", folder))
        return false;
    *strrchr(folder, '/') = '\0';
    return true;
}

const char *loader_installed(enum installed_folder which, struct arena *arena, struct error *error)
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
const char *loader_build_tree(struct arena *arena, struct error *error)
{
    char folder[PATH_MAX];
    if (!find_own_folder(folder))
        return NULL;
    char *last = strrchr(folder, '/');
    if (last && strcmp(last, "/.libs") == 0)
        *last = '\0';
    const char *marker = arena_format(arena, error, "%s/larmor-uninstalled.pc", folder);
    return marker && access(marker, F_OK) == 0 ? arena_format(arena, error, "%s", folder) : NULL;
}

const char *loader_backend(const char *name, struct arena *arena, struct error *error)
{
    const char *tree = loader_build_tree(arena, error);
    if (tree)
        return arena_format(arena, error, "%s/core/%s/.libs/%s.so", tree, name, name);
    const char *folder = loader_installed(INSTALLED_PLUGINS, arena, error);
    return folder ? arena_format(arena, error, "%s/backends/%s.so", folder, name) : NULL;
}

bool loader_folders(struct loader *loader, struct name_list *folders, struct error *error)
{
    const char *variable = getenv("LARMOR_PLUGIN_PATH");
    char *path = arena_format(&loader->arena, error, "%s", variable ? variable : "");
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
    const char *tree = loader_build_tree(&loader->arena, error);
    if (tree)
        names[count++] = arena_format(&loader->arena, error, "%s/fields/.libs", tree);
    names[count++] = tree ? arena_format(&loader->arena, error, "%s/plugins/.libs", tree)
                          : loader_installed(INSTALLED_PLUGINS, &loader->arena, error);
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
