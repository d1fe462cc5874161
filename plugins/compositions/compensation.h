/* The parameter by which a method of high order asks for compensated sums. */
#ifndef PLUGINS_COMPENSATION_H
#define PLUGINS_COMPENSATION_H

#include <larmor/kernel.h>

enum {
    LEAST_COMPENSATED_ORDER = 6 /* the error of a lower order seldom gets near round-off */
};

/* Decides whether a wrapper's sums are compensated. Its order must be set already. */
LARMOR_INLINE bool compensation_choose(const larmor_setup *setup, const larmor_method *base,
                                       larmor_method *method)
{
    const larmor_value *wanted = setup->value(setup, "compensated");
    method->takes_remainders = base->takes_remainders;
    method->compensated =
        base->takes_remainders &&
        (wanted->given ? wanted->boolean
                       : base->compensated || method->order >= LEAST_COMPENSATED_ORDER);
    return base->takes_remainders || !wanted->boolean ||
           setup->refuse(setup, "compensated",
                         "the base does not compensate its sums; remove \"compensated\", or use a "
                         "base such as boris");
}

#define COMPENSATION_PARAMETER                                                                     \
    {                                                                                              \
        "compensated", LARMOR_TYPE_BOOLEAN,                                                        \
            .help = "true carries the round-off of each update of x and v into the next (Kahan "   \
                    "summation); by default true from order 6, if the base supports it"            \
    }

#endif
