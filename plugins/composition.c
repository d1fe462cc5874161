/* Symmetric compositions of a base of order 2, far cheaper than nested triple jumps.
 * Order 4: M. Suzuki, Phys. Lett. A 146 (1990). Orders 6 and 8: W. Kahan and R.-C. Li, Math. Comp.
 * 66 (1997). */
#include "conditions.h"
#include "weighted.h"

enum {
    MOST_WEIGHTS = 1000
};

#define SUZUKI 0.41449077179437573714 /* 1/(4 - 4^(1/3)) */

/* Each is the first half of a palindrome, with its middle. */
static const struct {
    size_t count;
    double half[9];
} tables[] = {
    {5, {SUZUKI, SUZUKI, 1 - 4 * SUZUKI}},
    {9,
     {0.39216144400731413928, 0.33259913678935943860, -0.70624617255763935981,
      0.08221359629355080023, 0.79854399093482996340}},
    {17,
     {0.13020248308889008088, 0.56116298177510838456, -0.38947496264484728641,
      0.15884190655515560090, -0.39590389413323757734, 0.18453964097831570709,
      0.25837438768632204729, 0.29501172360931029887, -0.60550853383003451170}},
};

static const double *table_weights(const larmor_setup *setup, int order, size_t *count)
{
    *count = tables[order / 2 - 2].count;
    double *weights = setup->allocate(setup, *count * sizeof *weights);
    for (size_t k = 0; weights && 2 * k < *count; k++)
        weights[k] = weights[*count - 1 - k] = tables[order / 2 - 2].half[k];
    return weights;
}

static double power_sum(const double *weights, size_t count, int power)
{
    double sum = 0;
    for (size_t k = 0; k < count; k++)
        sum += pow(weights[k], power);
    return sum;
}

static bool accept_weights(const larmor_setup *setup, const larmor_value *weights)
{
    const double sum = power_sum(weights->reals, weights->count, 1);
    if (setup->value(setup, "order")->given)
        return setup->refuse(setup, "order",
                             "\"order\" picks built-in weights, and the order of your own is "
                             "worked out from them; remove \"order\" or \"weights\"");
    if (weights->count > MOST_WEIGHTS)
        return setup->refuse(setup, "weights",
                             "there are more than the limit of %d weights; use fewer",
                             MOST_WEIGHTS);
    return fabs(sum - 1) <= CONDITION_TOLERANCE ||
           setup->refuse(setup, "weights",
                         "the weights sum to %.12g, not 1; list every stage (both halves of a "
                         "palindrome), with all their digits",
                         sum);
}

static bool create(const larmor_setup *setup, larmor_method *method)
{
    const larmor_method *base = setup->value(setup, "base")->method;
    const larmor_value *own = setup->value(setup, "weights");
    const larmor_value *order = setup->value(setup, "order");
    if (!weighted_accept_base(setup, base) || (own->given && !accept_weights(setup, own)))
        return false;
    size_t count = own->count;
    const double *weights =
        own->given ? own->reals
                   : table_weights(setup, order->given ? (int)order->integer : 4, &count);
    if (!weights)
        return false;

    method->order = conditions_order(weights, count, base->order, base->symmetric);
    const int wanted = own->given || !order->given ? conditions_order(weights, count, 2, true)
                                                   : (int)order->integer;
    const int leading = base->order + 1;
    if (method->order < wanted)
        weighted_warn_unsymmetric(setup, method->order, wanted);
    else if (method->order == base->order)
        setup->warn(
            setup,
            "these weights leave the order at %d; to raise it, the sum of their powers w^%d "
            "must be 0 to twelve digits, and it is %.3g",
            method->order, leading, power_sum(weights, count, leading));
    return weighted_create(setup, base, weights, count, method);
}

static const larmor_parameter parameters[] = {
    {"base", LARMOR_TYPE_METHOD, .required = true,
     .help = "the method to compose; best symmetric, of order 2"},
    {"order", LARMOR_TYPE_INTEGER, .choices = "4, 6, 8",
     .help = "picks built-in weights, with 5, 9 or 17 stages; by default 4"},
    {"weights", LARMOR_TYPE_REAL_LIST,
     .help = "your own in place of `order`: every stage, summing to 1"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "composition",
    .description = "Order 4, 6 or 8, or your own weights, from steps of a base method",
    .parameters = parameters,
    .create_method = create,
    .reference = "{name: composition, order: 8, base: boris}",
};
