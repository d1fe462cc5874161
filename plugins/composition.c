/* Symmetric compositions of a base of order 2, far cheaper than nested triple jumps. */
#include "compositions/embedded-error.h"
#include "compositions/order-conditions.h"
#include "compositions/reversible-steps.h"
#include "compositions/weighted.h"
#include "compositions/weights.h"

enum {
    MOST_WEIGHTS = 1000
};

/* Under a tolerance the default order is 8, with the 21 stages that have an error estimate. */
static const struct weights *choose_table(const larmor_setup *setup)
{
    const int order = (int)setup->value(setup, "order")->integer;
    const size_t stages = (size_t)setup->value(setup, "stages")->integer;
    const bool estimating = setup->adaptive && !stages && (!order || order == 8);
    const struct weights *table = weights_find(order, estimating ? ESTIMATING_STAGES : stages);
    if (!table)
        setup->refuse(
            setup, "stages",
            "the weights with %zu stages have order %d, not %d; remove \"order\" or \"stages\"",
            stages, weights_find(0, stages)->order, order);
    return table;
}

/* All the weights, from the first half that the table stores. */
static const double *unfold(const larmor_setup *setup, const struct weights *table)
{
    double *weights = setup->allocate(setup, table->stages * sizeof *weights);
    for (size_t k = 0; weights && 2 * k < table->stages; k++)
        weights[k] = weights[table->stages - 1 - k] = table->half[k];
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
    if (setup->value(setup, "stages")->given)
        return setup->refuse(setup, "stages",
                             "\"stages\" picks built-in weights; remove \"stages\" or \"weights\"");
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
    if (!weighted_accept_base(setup, base) || (own->given && !accept_weights(setup, own)))
        return false;
    const struct weights *table = own->given ? NULL : choose_table(setup);
    const size_t count = table ? table->stages : own->count;
    const double *weights = table ? unfold(setup, table) : own->reals;
    if (!(table || own->given) || !weights)
        return false;

    method->order = conditions_order(weights, count, base->order, base->symmetric);
    const int wanted = table ? table->order : conditions_order(weights, count, 2, true);
    const int leading = base->order + 1;
    if (method->order < wanted)
        weighted_warn_unsymmetric(setup, method->order, wanted);
    else if (method->order == base->order)
        setup->warn(
            setup,
            "these weights leave the order at %d; to raise it, the sum of their powers w^%d "
            "must be 0 to twelve digits, and it is %.3g [idle-weights]",
            method->order, leading, power_sum(weights, count, leading));
    if (table && count == ESTIMATING_STAGES && base->symmetric) {
        method->attempt = embedded_attempt;
        method->error_order = EMBEDDED_ERROR_ORDER;
        method->propose = reversible_propose;
    }
    return weighted_create(setup, base, weights, count, method);
}

static const larmor_parameter parameters[] = {
    {"base", LARMOR_TYPE_METHOD, .required = true,
     .help = "the method whose steps are composed; high orders need one that is symmetric in time"},
    {"order", LARMOR_TYPE_INTEGER, .choices = "4, 6, 8, 10",
     .help = "the order of the built-in weights; by default 4, or 8 under a tolerance"},
    {"stages", LARMOR_TYPE_INTEGER, .choices = "5, 9, 13, 17, 21, 35",
     .help = "picks built-in weights by their number: 5 (order 4), 9 or 13 (order 6), 17 or 21 "
             "(order 8), or 35 (order 10); by default the fewest for the order, but 21 for order 8 "
             "under a tolerance"},
    {"weights", LARMOR_TYPE_REAL_LIST,
     .help = "your own weights, in place of `order` and `stages`: one for every stage, up to 1000, "
             "summing to 1"},
    COMPENSATION_PARAMETER,
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "composition",
    .description = "Order 4, 6, 8 or 10, or your own weights, from steps of a base method",
    .parameters = parameters,
    .create_method = create,
    .extensions = weighted_extensions,
    .reference = "{name: composition, order: 8, base: boris}",
};
