/* A gas's pressure, temperature and flow: each a number, or an expression of place and time. */
#ifndef INTERACTIONS_GAS_STATE_H
#define INTERACTIONS_GAS_STATE_H

#include <larmor/expressions.h>

enum {
    GAS_PRESSURE,
    GAS_TEMPERATURE, /* in kelvin */
    GAS_FLOW,
    GAS_VALUES = GAS_FLOW + 3
};

struct gas_state {
    double value[GAS_VALUES];
    const larmor_program *program; /* NULL if all five are the constants in `value` */
    bool uneven;                   /* the pressure depends on place or time */
};

bool gas_state_read(const larmor_setup *setup, struct gas_state *state);

#endif
