/* Orbits by GSL's adaptive rk8pd. Usage: gsl-rk8pd PARTICLES TOLERANCE. Prints the final states. */
#include "radial.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <stdlib.h>

static int slope(double t, const double *y, double *out, void *data)
{
    (void)t;
    (void)data;
    radial_slope(y, out);
    return GSL_SUCCESS;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    const long particles = strtol(argv[1], NULL, 10);
    const gsl_odeiv2_system system = {slope, NULL, 6, NULL};
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 0.1,
                                                              strtod(argv[2], NULL), 0);
    for (long i = 0; i < particles; i++) {
        double t = 0;
        double y[6];
        radial_start(i, particles, y);
        gsl_odeiv2_driver_reset_hstart(driver, 0.1);
        if (gsl_odeiv2_driver_apply(driver, &t, ORBIT_END, y) != GSL_SUCCESS)
            return 1;
        radial_print(y);
    }
    gsl_odeiv2_driver_free(driver);
    return 0;
}
