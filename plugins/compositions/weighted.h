/* A step made of a base method's steps of w[0] h, ..., w[count - 1] h. */
#ifndef PLUGINS_WEIGHTED_H
#define PLUGINS_WEIGHTED_H

#include "compensation.h"

#include <larmor/method.h>

/* The instance. */
struct weighted {
    const larmor_method *base; /* first, for base.h */
    const double *weights;
    size_t count;
};

/* Fills in `method`, except for its order, which the caller has set, and the members for a
 * tolerance. The weights must live as long as the instance. */
bool weighted_create(const larmor_setup *setup, const larmor_method *base, const double *weights,
                     size_t count, larmor_method *method);

/* Refuses a base of order 1, whose order no real weights can raise. */
bool weighted_accept_base(const larmor_setup *setup, const larmor_method *base);

/* Tells the user that an unsymmetric base gives `order` where `wanted` was expected. */
void weighted_warn_unsymmetric(const larmor_setup *setup, int order, int wanted);

/* For the descriptor of a plugin that gives that warning. */
extern const larmor_extension weighted_extensions[];

#endif
