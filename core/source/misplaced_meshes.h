/* Warnings about a mesh that does not fit the field, or that overlaps itself. */
#ifndef SOURCE_MISPLACED_MESHES_H
#define SOURCE_MISPLACED_MESHES_H

#include "loader/field_sum.h"

void misplaced_meshes_tell(const struct scenario *scenario, struct field_sum *sum,
                           const struct notifier *notifier);

#endif
