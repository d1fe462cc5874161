/* Steps a base method through a list of weights. */
#include "weighted.h"

#include "base.h"

#include <larmor/warnings.h>

static void step(const void *self, const larmor_batch *batch, double t, double h)
{
    const struct weighted *weighted = self;
    larmor_method_sequence(weighted->base, batch, t, h, weighted->weights, weighted->count);
}

static bool is_palindrome(const double *weights, size_t count)
{
    for (size_t k = 0; k < count / 2; k++)
        if (weights[k] != weights[count - 1 - k])
            return false;
    return true;
}

bool weighted_create(const larmor_setup *setup, const larmor_method *base, const double *weights,
                     size_t count, larmor_method *method)
{
    struct weighted *weighted = setup->allocate(setup, sizeof *weighted);
    if (!weighted)
        return false;
    *weighted = (struct weighted){base, weights, count};
    method->self = weighted;
    method->symmetric = base->symmetric && is_palindrome(weights, count);
    method->conserves = base->conserves;
    method->supports = base->supports;
    method->paced = base->paced;
    method->state_count = base->state_count;
    method->scratch_size = base->scratch_size;
    method->stages = count * base->stages;
    method->start_fault = base->start_fault;
    method->step_fault = base->step_fault;
    method->advice = base->advice;
    method->start = base->start ? base_start : NULL;
    method->step = step;
    method->energy = base->energy ? base_energy : NULL;
    method->energy_scale = base->energy_scale ? base_energy_scale : NULL;
    return compensation_choose(setup, base, method);
}

bool weighted_accept_base(const larmor_setup *setup, const larmor_method *base)
{
    return base->order > 1 ||
           setup->refuse(setup, "base",
                         "the base has order 1, which composing cannot raise; give it \"order: 2\" "
                         "or use a symmetric base such as sav");
}

void weighted_warn_unsymmetric(const larmor_setup *setup, int order, int wanted)
{
    setup->warn(setup,
                "the base is not symmetric in time, so this method has order %d, not %d; use a "
                "symmetric base: sav, or esav or mesav with \"symmetric: true\" [unsymmetric-base]",
                order, wanted);
}

static const larmor_warning warnings[] = {
    {"unsymmetric-base", "the base method is not symmetric in time, so the composition's order is "
                         "lower than asked for"},
    {"idle-weights", "the given `weights` do not raise the order above that of the base"},
    {0},
};
const larmor_extension weighted_extensions[] = {{LARMOR_WARNINGS, warnings}, {0}};
