/* Warnings about a particle file that does not fit its group, or contradicts itself. */
#ifndef SOURCE_FILE_WARNINGS_H
#define SOURCE_FILE_WARNINGS_H

#include "loader/field_sum.h"

/* For a group that has a file. */
void file_warnings_tell(const struct scenario *scenario, const struct model *model,
                        const struct group *group, const struct notifier *notifier);

#endif
