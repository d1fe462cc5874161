/* The two test problems, and values for them that were computed in 30-digit arithmetic. */
#ifndef TESTS_REFERENCE_H
#define TESTS_REFERENCE_H

#include "support/support.h"

#define RADIAL "field: radial\nparticles: {position: [0, 1, 0.1], velocity: [0.09, 0.05, 0.2]}\n"
#define QUARTIC "field: quartic\nparticles: {position: [0, 1, 0.1], velocity: [0.09, 0.55, 0.3]}\n"
#define PAPER RADIAL "method: esav\ntime: {end: 1, step: 0.0625}\n"

/* CODATA 2022. */
#define CHARGE 1.602176634e-19
#define PROTON 1.67262192595e-27
#define ELECTRON 9.1093837139e-31
#define ALPHA 6.6446573450e-27
#define DALTON 1.66053906892e-27
#define LIGHT 299792458.0
#define MU0 1.25663706127e-6

/* The true x and v, by Taylor series. */
static const double EXACT_RADIAL_1[] = {0.100333928823757862,  1.00465278365429702,    0.3,
                                        0.0951097721601498671, -0.0417767425008230694, 0.2};
static const double EXACT_RADIAL_100[] = {0.656313089753023051,   0.495234038226944318,  20.1,
                                          -0.0138954571819286054, 0.0779856955421568072, 0.2};
static const double EXACT_RADIAL_1000[] = {0.165135344428535807,  -0.803890357279097021, 200.1,
                                           0.0640204846080347025, 0.0461652405944303287, 0.2};
static const double EXACT_RADIAL_EIGHTH_1[] = {0.0185392381169485696, 0.994282911351610097,   0.3,
                                               0.0444347375281982217, -0.0922716132893416267, 0.2};
static const double EXACT_RADIAL_64TH_1[] = {0.00172636574082833437, 0.999946827001074392,   0.3,
                                             0.0866009715251882126,  -0.0556708004472672579, 0.2};
static const double EXACT_QUARTIC_1[] = {0.10035918475222788,   0.788776673154656143,
                                         0.378582049071398578,  -0.120921700794964428,
                                         -0.707977628594575983, 0.221621865221176859};

/* A method's worst order between steps h, h/2 and h/4, as its distance from `order`. */
static inline double order_mismatch(const char *problem, const char *method, const double *exact,
                                    double h, int order)
{
    double errors[3];
    for (int k = 0; k < 3; k++) {
        const struct outcome run =
            trace(text("%smethod: %s\ntime: {end: 1, step: %.17g}", problem, method, h / (1 << k)));
        ck_assert_int_eq(run.summary.order, order);
        errors[k] = orbit_error(run.particles, exact);
    }
    return worse(fabs(log2(errors[0] / errors[1]) - order),
                 fabs(log2(errors[1] / errors[2]) - order));
}

#endif
