/* Methods x steps or tolerances x varied values, each measured against a reference solution. */
#ifndef STUDY_COMPARE_H
#define STUDY_COMPARE_H

#include "study/defects.h"
#include "study/parts.h"

struct compare_row {
    const char *method; /* as the scenario spells it */
    const char *label;
    size_t variant;
    double step, tolerance;   /* one is NaN */
    struct error_parts error; /* NaN if particles diverged */
    struct defects defects;
    double observed_order; /* from the row before; NaN if either is at the floor or diverged */
    double reference_error;
    bool at_floor;
    larmor_summary summary;
};

typedef void compare_sink(void *data, const struct compare_row *row);

/* Checks every combination first, so bad input gives no rows. The builder needs no model, and only
 * the field of its scenario need have been read. */
bool compare_run(const struct model_builder *builder, compare_sink *sink, void *data);

#endif
