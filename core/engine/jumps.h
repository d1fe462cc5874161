/* Sees a jump of the field within a step. A method's own estimate of its error is made for smooth
 * fields. It underrates a hard edge, and misses one near an end, where most methods take no value.
 */
#ifndef ENGINE_JUMPS_H
#define ENGINE_JUMPS_H

#include <larmor/kernel.h>

/* Of E or of B: the values that the method took nearest to the start and to the end of a step. */
struct outermost {
    larmor_vectors value[2];
    double gap[2]; /* from that end, in steps */
    double t, h;
};

void jumps_begin(struct outermost *outermost, double t, double h);
/* To follow each evaluation. */
void jumps_note(struct outermost *outermost, const larmor_batch *batch, double t,
                const larmor_vectors *value);
/* Gives the mean, over the step, of the field that the method may have missed: zero unless the
 * change across one part is far beyond that across the rest. */
void jumps_find(const struct outermost *outermost, const larmor_batch *batch,
                const larmor_vectors *start, const larmor_vectors *end, double *missed);

#endif
