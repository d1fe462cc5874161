/* The names of a particle's statuses, as files and scenarios have them. */
#ifndef BASE_STATUSES_H
#define BASE_STATUSES_H

#include <larmor/larmor.h>

enum {
    STATUSES = LARMOR_STATUS_DIVERGED + 1
};

extern const char *const status_names[STATUSES];

/* The status of this name, in any letter case, with which a particle can end. It is
 * LARMOR_STATUS_RUNNING if there is none. */
larmor_status status_find_ending(const char *name);

#endif
