/* S1-MESAV and S2-MESAV: the exponential auxiliary variable with C = |H0|, or the user's C. */
#include "splittings/exponential.h"

static bool create(const larmor_setup *setup, larmor_method *method)
{
    const larmor_value *scale = setup->value(setup, "scale");
    method->start_fault =
        "mesav takes |H0| for its scale, and H0 is zero; give a positive \"scale\", "
        "above the range of U";
    return exponential_create(setup, scale->given ? SCALE_ENERGY : SCALE_START_ENERGY, scale->real,
                              method);
}

static const larmor_parameter parameters[] = {
    AUXILIARY_ORDER,
    EXPONENTIAL_SYMMETRIC,
    {"scale", LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "J",
     .help = "the energy C in r = exp(U/C), best above the range of the potential energy; by "
             "default the magnitude of each particle's starting energy H0, or infinite in a field "
             "that depends on time or has no potential"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "mesav",
    .description = "esav with an energy scale C; conserves the kinetic energy + C ln r",
    .parameters = parameters,
    .create_method = create,
};
