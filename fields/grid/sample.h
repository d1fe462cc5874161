/* Points in a snapshot's cells, at which Maxwell's equations are tested. */
#ifndef GRID_SAMPLE_H
#define GRID_SAMPLE_H

#include "terms.h"

enum {
    SAMPLES = 16 * LARMOR_BATCH
};

/* One batch of sample points. Set the first three members, and leave the rest zero. */
struct sample {
    larmor_isa isa;
    const struct frame *frame;
    const struct snapshot *snapshot;
    size_t taken;
    larmor_scalars along[3]; /* the coordinates, as in struct site */
    larmor_scalars width[3]; /* of the cell; 0 along an axis that the map lacks */
};

struct sampled {
    larmor_vectors value, slopes[3];
    larmor_marks marks[LARMOR_BATCH];
};

/* Moves on to the middles of further cells of this term. False after the last batch. */
bool sample_next(struct sample *sample, const struct term *term);
/* Evaluates a quantity: for part 0 its factor of cos(w t + phase), which is all of a static field,
 * and for part 1 its factor of -sin(w t + phase). */
void sample_read(const struct sample *sample, enum quantity quantity, size_t part,
                 struct sampled *sampled);
/* Component c of the vector's derivative along unit vector k. In cylindrical coordinates it
 * includes the rotation of the unit vectors. */
double sample_slope(const struct sample *sample, const struct sampled *sampled, size_t i, size_t c,
                    size_t k);
larmor_vec3 sample_curl(const struct sample *sample, const struct sampled *sampled, size_t i);

#endif
