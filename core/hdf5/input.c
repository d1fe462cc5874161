/* Opens an input file and finds its objects, for <larmor/hdf5.h>. */
#include "hdf5/attributes.h"
#include "hdf5/datasets.h"
#include "hdf5/objects.h"

static bool list_members(struct visit *visit, hid_t group, larmor_hdf5_object *object)
{
    struct h5_names names;
    const char **members =
        h5_list(group, ".", &names) ? visit_borrow(visit, names.count, sizeof *members) : NULL;
    bool ok = members;
    for (size_t k = 0; ok && k < names.count; k++) {
        members[k] = visit_copy(visit, names.name[k], strlen(names.name[k]));
        ok = members[k];
    }
    object->kind = LARMOR_HDF5_GROUP;
    object->members = members;
    object->member_count = names.count;
    h5_names_free(&names);
    return ok;
}

static bool describe(struct visit *visit, hid_t handle, larmor_hdf5_object *object)
{
    const H5I_type_t type = H5Iget_type(handle);
    object->kind = LARMOR_HDF5_OTHER;
    return (type != H5I_GROUP || list_members(visit, handle, object)) &&
           (type != H5I_DATASET || dataset_describe(visit, handle, object)) &&
           (object->kind == LARMOR_HDF5_EXTERNAL || attributes_read(visit, handle, object));
}

/* Whether a path that does not open leads to nothing, rather than to damage. */
static bool is_absent(struct visit *visit)
{
    char *names = visit_copy(visit, visit->path, strlen(visit->path));
    hid_t at = names ? H5Oopen(visit->file->handle, "/", visit->links) : H5I_INVALID_HID;
    bool absent = false;
    for (const char *name = NULL; at >= 0 && !absent && (name = strsep(&names, "/"));) {
        if (!*name)
            continue;
        absent = H5Iget_type(at) != H5I_GROUP || H5Lexists(at, name, visit->links) == 0 ||
                 H5Oexists_by_name(at, name, visit->links) == 0;
        const hid_t next = H5Oopen(at, name, visit->links);
        H5Oclose(at);
        at = next;
    }
    H5Oclose(at);
    return absent;
}

static const char *join(struct visit *visit, const larmor_hdf5_object *group, const char *path)
{
    const char *from = group && *path != '/' && group->path[1] ? group->path : "";
    char *whole =
        arena_format(visit->file->arena, &visit->error, "%s/%s", from, path + strspn(path, "/"));
    for (size_t length = whole ? strlen(whole) : 0; length > 1 && whole[length - 1] == '/';)
        whole[--length] = '\0';
    return whole;
}

static const larmor_hdf5_object *find(const larmor_hdf5_file *reader,
                                      const larmor_hdf5_object *group, const char *path)
{
    struct visit visit;
    visit_begin(&visit, (const struct hdf5_file *)reader, path);
    larmor_hdf5_object *object = visit_borrow(&visit, 1, sizeof *object);
    const char *whole = object ? join(&visit, group, path) : NULL;
    if (!whole)
        return visit_end(&visit, NULL);
    object->path = visit.path = whole;
    const hid_t handle = H5Oopen(visit.file->handle, whole, visit.links);
    object->kind = visit.met_external_link ? LARMOR_HDF5_EXTERNAL : LARMOR_HDF5_ABSENT;
    const bool ok = handle >= 0 ? describe(&visit, handle, object)
                                : visit.met_external_link || is_absent(&visit);
    H5Oclose(handle);
    return visit_end(&visit, ok ? object : NULL);
}

static const double *read_part(const larmor_hdf5_file *reader, const larmor_hdf5_object *dataset,
                               const size_t *index)
{
    static const char *const faults[] = {
        [LARMOR_HDF5_ABSENT] = "is not in the file; check its name",
        [LARMOR_HDF5_GROUP] = "is a group, not a dataset; name one of its members",
        [LARMOR_HDF5_EXTERNAL] = "is kept in another file, and Larmor follows no link to one; give "
                                 "that file, or copy the data into this one",
        [LARMOR_HDF5_OTHER] = "does not hold plain numbers; write it as an array of them"};
    struct visit visit;
    visit_begin(&visit, (const struct hdf5_file *)reader, dataset->path);
    if (faults[dataset->kind]) {
        (void)VISIT_REFUSE(&visit, "%.200s %s", dataset->path, faults[dataset->kind]);
        return visit_end(&visit, NULL);
    }
    const hid_t handle = H5Oopen(visit.file->handle, dataset->path, visit.links);
    const double *read = dataset_read(&visit, handle, dataset, index);
    H5Oclose(handle);
    return visit_end(&visit, read);
}

static const double *values(const larmor_hdf5_file *reader, const larmor_hdf5_object *dataset)
{
    return read_part(reader, dataset, NULL);
}

static const double *slice(const larmor_hdf5_file *reader, const larmor_hdf5_object *dataset,
                           size_t index)
{
    return read_part(reader, dataset, &index);
}

static herr_t find_cause(LARMOR_UNUSED unsigned depth, const H5E_error2_t *step, void *data)
{
    const char **cause = data;
    if (step->min_num == H5E_TRUNCATED)
        *cause = "this HDF5 file is cut short; copy or write it again";
    else if (step->min_num == H5E_NOTHDF5)
        *cause = "this is not an HDF5 file; check the path";
    else if (step->desc && (strstr(step->desc, "to lock") || strstr(step->desc, "already open")))
        *cause = "another program has this HDF5 file open for writing, or was killed while it had; "
                 "close it there, or write it again";
    return 0;
}

/* Opens a file's bytes in memory. HDF5 refuses to do so under the name of an existing file, so the
 * name is a path that cannot exist. */
static hid_t open_image(const struct text *image, hid_t access)
{
    char name[64];
    snprintf(name, sizeof name, "/dev/null/%p", (void *)image->data);
    return H5Pset_fapl_core(access, 1 << 20, false) >= 0 &&
                   H5Pset_file_image(access, image->data, image->length) >= 0
               ? H5Fopen(name, H5F_ACC_RDONLY, access)
               : H5I_INVALID_HID;
}

static void close_file(struct hdf5_file *file)
{
    struct visit visit;
    visit_begin(&visit, file, "/");
    H5Fclose(file->handle);
    (void)visit_end(&visit, file);
}

static bool open_file(struct hdf5_file *file, const struct text *image)
{
    struct visit visit;
    visit_begin(&visit, file, "/");
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    file->reader = (larmor_hdf5_file){find, values, slice};
    file->handle =
        image->data ? open_image(image, access) : H5Fopen(file->path, H5F_ACC_RDONLY, access);
    hsize_t size = 0;
    const bool ok = file->handle >= 0 && H5Fget_filesize(file->handle, &size) >= 0;
    file->size = size;
    if (!ok) {
        const char *cause = "this HDF5 file is damaged or cut short, or needs a newer HDF5; copy "
                            "or write it again";
        H5Ewalk2(H5E_DEFAULT, H5E_WALK_DOWNWARD, find_cause, &cause);
        (void)VISIT_REFUSE(&visit, "%s", cause);
        H5Fclose(file->handle);
    }
    H5Pclose(access);
    return visit_end(&visit, ok ? file : NULL);
}

__attribute__((visibility("default")))
const struct hdf5_module larmor_hdf5_input = {PACKAGE_VERSION, open_file, close_file};
