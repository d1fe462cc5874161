/* Judges a finished run: its errors for the summary, and the warning about them. */
#ifndef ESTIMATE_VERDICT_H
#define ESTIMATE_VERDICT_H

#include "estimate/estimate.h"

/* For a finished estimate. It may trace particles for a while, as long as `goes_on` returns true.
 * The builder provides the reference method, and its model owns the memory that the summary points
 * to. */
bool verdict_give(const struct estimate *estimate, const struct model_builder *builder,
                  bool (*goes_on)(void *data), void *data, larmor_summary *summary);

#endif
