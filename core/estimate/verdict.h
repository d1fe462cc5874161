/* The one warning about orbits that are off: what is wrong, why, and what would mend it. */
#ifndef ESTIMATE_VERDICT_H
#define ESTIMATE_VERDICT_H

#include "estimate/estimate.h"

/* For a finished estimate. It may trace for some seconds, while `goes_on` returns true. The
 * builder provides a method to tell chaos by. */
void verdict_give(const struct estimate *estimate, const struct model_builder *builder,
                  bool (*goes_on)(void *data), void *data);

#endif
