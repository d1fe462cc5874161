/* The kernel that esav and mesav share. */
#ifndef PLUGINS_EXPONENTIAL_H
#define PLUGINS_EXPONENTIAL_H

#include "auxiliary.h"

/* How each particle gets its C from a given number. */
enum exponential_scale {
    SCALE_PER_MASS,     /* the number itself */
    SCALE_ENERGY,       /* the number divided by the particle's mass */
    SCALE_START_ENERGY, /* |H0| */
};

bool exponential_create(const larmor_setup *setup, enum exponential_scale rule, double scale,
                        larmor_method *method);

#define EXPONENTIAL_SYMMETRIC                                                                      \
    {                                                                                              \
        "symmetric", LARMOR_TYPE_BOOLEAN,                                                          \
            .fallback = "false",                                                                   \
            .help = "true uses the time-symmetric gain, which a composition needs for orders "     \
                    "above 3; relativistic runs, and fields that depend on time or have no "       \
                    "potential, always use it"                                                     \
    }

#endif
