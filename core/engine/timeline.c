#include "engine/timeline.h"

#include "base/bounds.h"

#include <float.h>
#include <math.h>

bool timeline_make(struct timeline *timeline, const struct time_span *span, double step,
                   struct error *error)
{
    const double length = fabs(span->end - span->start);
    const double count = length / step;
    const double round_off = 4 * DBL_EPSILON * fmax(fabs(span->start), fabs(span->end));
    if (!(count <= LIMIT_STEPS))
        return error_input(error, span->place,
                           "the run has %.3g steps, past the limit of %.0e; take a longer step or "
                           "an earlier end",
                           count, LIMIT_STEPS);
    if (length > 0 && step < 2 * round_off)
        return error_input(error, span->place,
                           "a step of %g is lost in the round-off of times near %g; take a longer "
                           "step, or start nearer to 0",
                           step, span->end);
    /* 1.1 / 0.1 is a little over 11 in binary, and that must not add a twelfth step. */
    const bool whole = round(count) > 0 && fabs(round(count) * step - length) <= round_off;
    const double h = span->end < span->start ? -step : step;
    const double steps = whole ? round(count) : fmax(ceil(count), length > 0);
    *timeline = (struct timeline){span->start, span->end, h, h, (uint64_t)steps};
    if (!whole && timeline->steps)
        timeline->last_h = span->end - timeline_time(timeline, timeline->steps - 1);
    return true;
}
