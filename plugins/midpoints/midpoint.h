/* Boris's step with a gain on E, and with its gyrophase restored. */
#ifndef PLUGINS_MIDPOINT_H
#define PLUGINS_MIDPOINT_H

#include <larmor/plugin.h>

struct midpoint_choice {
    bool gains;    /* it carries w, and so conserves a modified energy */
    bool restores; /* the output has the gyrophase restored, as lag.h describes */
    double scale;  /* C as an energy; 0 for the rest energy */
};

/* Whether the phase is to be restored: the parameter `phase`, or else `by_default`, asks for that,
 * and the run allows it. */
bool midpoint_restores(const larmor_setup *setup, bool by_default);
bool midpoint_create(const larmor_setup *setup, struct midpoint_choice choice,
                     larmor_method *method);

/* For the descriptor. */
extern const larmor_extension midpoint_extensions[];

#endif
