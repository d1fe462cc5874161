/* Keeps HDF5 from other files and from its plugins while it reads an input file. */
#include "hdf5/visit.h"

#include "hdf5/guard.h"

static herr_t stop_at_link(LARMOR_UNUSED const char *parent_file,
                           LARMOR_UNUSED const char *parent_group,
                           LARMOR_UNUSED const char *child_file,
                           LARMOR_UNUSED const char *child_object, LARMOR_UNUSED unsigned *flags,
                           LARMOR_UNUSED hid_t access, void *visit)
{
    ((struct visit *)visit)->met_external_link = true;
    return -1;
}

void visit_begin(struct visit *visit, const struct hdf5_file *file, const char *path)
{
    *visit = (struct visit){.file = file, .path = path};
    guard_enter();
    H5PLget_loading_state(&visit->host_plugins);
    H5PLset_loading_state(0);
    visit->links = H5Pcreate(H5P_LINK_ACCESS);
    if (H5Pset_elink_cb(visit->links, stop_at_link, visit) < 0) {
        H5Pclose(visit->links);
        visit->links = H5I_INVALID_HID;
    }
}

const void *visit_end(struct visit *visit, const void *result)
{
    H5Pclose(visit->links);
    H5PLset_loading_state(visit->host_plugins);
    if (guard_leave(result))
        return result;
    if (visit->error.result == LARMOR_OK)
        (void)VISIT_REFUSE(visit, "this HDF5 file is damaged at %.200s; copy or write it again",
                           visit->path);
    char what[220];
    snprintf(what, sizeof what, "the values of %.200s", visit->path);
    error_explain_memory(&visit->error, (struct place){visit->file->path, 0, 0}, what,
                         "write the file with fewer");
    bool *refused = visit->file->refused;
    if (!refused || !*refused)
        *visit->file->error = visit->error;
    if (refused)
        *refused = true;
    return NULL;
}
