/* ESAV within Boris's step, for steps that are not short beside a gyration. The formulas are in
 * midpoints/midpoint.c. */
#include "midpoints/midpoint.h"

static bool create(const larmor_setup *setup, larmor_method *method)
{
    const larmor_value *scale = setup->value(setup, "scale");
    const bool driven = setup->traits & (LARMOR_TRAIT_TIME_DEPENDENT | LARMOR_TRAIT_NON_POTENTIAL);
    if (driven && scale->given)
        return setup->refuse(setup, "scale",
                             "in a driven field there is no energy to keep, so the gain is 1; "
                             "remove \"scale\"");
    return midpoint_create(
        setup, (struct midpoint_choice){!driven, midpoint_restores(setup, true), scale->real},
        method);
}

static const larmor_parameter parameters[] = {
    {"scale", LARMOR_TYPE_REAL, .range = "(0, inf)", .unit = "J",
     .help = "the energy C in r = exp(U/C), best above the range of the potential energy; by "
             "default 1, or in SI each particle's m c^2"},
    {"phase", LARMOR_TYPE_TEXT, .choices = "restored, lagging",
     .help = "the gyrophase in the output: restored, the default, adds back the angle that the "
             "rotation has lost; lagging is as the steps leave it"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "midpoint-esav",
    .description = "esav for long steps: keeps the radius, the gyrophase and the drifts",
    .parameters = parameters,
    .create_method = create,
    .extensions = midpoint_extensions,
};
