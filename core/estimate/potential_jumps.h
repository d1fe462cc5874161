/* Finds a jump of U in space, or of A in time. The force of such a jump is a spike of no width,
 * which every method misses at any step, so two traces agree on the wrong orbit. */
#ifndef ESTIMATE_POTENTIAL_JUMPS_H
#define ESTIMATE_POTENTIAL_JUMPS_H

#include "estimate/gaps.h"

/* Searches the straight line from the previous look to `seen`, and sets gaps->jumped if it finds a
 * jump. Call it before gaps_add. */
void potential_jumps_find(struct field_sum *sum, struct gaps *gaps, const struct observation *seen,
                          double charge_to_mass);

#endif
