/* The estimate's warnings: what is wrong, why, and what would mend it. */
#ifndef ESTIMATE_WORDING_H
#define ESTIMATE_WORDING_H

#include "estimate/chaos.h"

struct faults {
    const struct errors *errors; /* of the particles whose orbits the reference method can follow */
    size_t count;
    size_t judged; /* the number of particles that were judged, including the lost ones */
    struct excess excess;
};

void wording_of_errors(const struct estimate *estimate, const struct faults *faults,
                       struct remedy remedy);
/* Warns of an error in the physical energy that wording_of_errors does not cover. */
void wording_of_energy(const struct estimate *estimate, struct remedy remedy);
/* Tells of the errors of the orbits that a field's own error causes. */
void wording_of_field(const struct estimate *estimate, const struct errors *errors, size_t count);
/* Warns if a particle has met a jump of a potential. */
void wording_of_jumps(const struct estimate *estimate);
/* Warns if the orbit of any of the plan's particles is lost; see chaos.h. */
void wording_of_losses(const struct estimate *estimate, const struct engine_plan *plan,
                       const struct losses *losses);
/* For a run whose errors are within their limits: warns if its step is too long for the
 * gyration. */
void wording_of_gyration(const struct estimate *estimate);
/* The longest step at which two traces can be trusted to reveal a wrong drift. Beyond it the drifts
 * change irregularly with the step, so the traces may agree by chance. */
double wording_longest_step(const struct estimate *estimate);

#endif
