/* The table of the statuses' names. */
#include "base/statuses.h"

#include "base/names.h"

const char *const status_names[STATUSES] = {
    [LARMOR_STATUS_RUNNING] = "running",   [LARMOR_STATUS_DONE] = "done",
    [LARMOR_STATUS_STOPPED] = "stopped",   [LARMOR_STATUS_OUTSIDE] = "outside",
    [LARMOR_STATUS_DIVERGED] = "diverged",
};

const char *larmor_status_name(larmor_status status)
{
    return (size_t)status < STATUSES ? status_names[status] : "unknown";
}

larmor_status status_find_ending(const char *name)
{
    const size_t found = name_find(name, status_names, STATUSES);
    return found < STATUSES ? (larmor_status)found : LARMOR_STATUS_RUNNING;
}
