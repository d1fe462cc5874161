/* S1-ESAV and S2-ESAV: the exponential auxiliary variable with C = 1, in units of m c^2.
 *
 * In SI, C is the rest energy. That depends on no other particle and on no choice of the user's,
 * and is far above any change of qU in a run without relativity, so errors are not amplified. */
#include "splittings/exponential.h"

static bool create(const larmor_setup *setup, larmor_method *method)
{
    return exponential_create(setup, SCALE_PER_MASS, setup->light_speed * setup->light_speed,
                              method);
}

static const larmor_parameter parameters[] = {
    AUXILIARY_ORDER,
    EXPONENTIAL_SYMMETRIC,
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "esav",
    .description =
        "Explicit exponential auxiliary variable splitting; conserves the kinetic energy + ln r",
    .parameters = parameters,
    .create_method = create,
};
