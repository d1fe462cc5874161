/* Tells the user the field's own error, and the electrodes' charges. */
#ifndef ELECTRODES_REPORT_H
#define ELECTRODES_REPORT_H

#include "solution.h"
#include "voltages.h"

/* The greatest less the least of the parts' voltages. The 0 V far away counts too, unless the
 * geometry is `neutral`. */
double report_range(const struct geometry *geometry, const double *voltage);
/* Notes the worst error of U during the run, and warns if it is too large. Gives that error, and
 * each part's voltage at the time when it occurs. `further` is an error for 1 V that the solution's
 * tests do not include. */
bool report_error(const struct geometry *geometry, const struct voltages *voltages,
                  const struct solution *solution, double further, double *error, double *voltage);
bool report_charges(const struct geometry *geometry, const struct voltages *voltages,
                    const struct solution *solution);

#endif
