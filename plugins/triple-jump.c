/* The triple jump: Hairer, Lubich and Wanner, Geometric Numerical Integration, section II.4.
 *
 * Steps of gamma h, (1 - 2 gamma) h and gamma h, with gamma = 1/(2 - 2^(1/(p+1))), cancel the
 * leading error of a base of even order p. A symmetric base has no error term of the next order,
 * so it gains two orders a level. Any other gains one order, once. */
#include "compositions/weighted.h"

static bool create(const larmor_setup *setup, larmor_method *method)
{
    const larmor_method *base = setup->value(setup, "base")->method;
    const int levels = (int)setup->value(setup, "levels")->integer;
    if (!weighted_accept_base(setup, base))
        return false;
    double *weights = setup->allocate(setup, (size_t)lround(pow(3, levels)) * sizeof *weights);
    if (!weights)
        return false;

    size_t count = 1;
    weights[0] = 1;
    int p = base->order + base->order % 2; /* no real gamma exists for an odd order */
    for (int level = 0; level < levels; level++, p += 2, count *= 3) {
        const double gamma = 1 / (2 - pow(2, 1.0 / (p + 1)));
        for (size_t k = 0; k < count; k++) {
            weights[count + k] = (1 - 2 * gamma) * weights[k];
            weights[k] = weights[2 * count + k] = gamma * weights[k];
        }
    }
    method->order = base->symmetric ? p : base->order + 1 - base->order % 2;
    if (!base->symmetric)
        weighted_warn_unsymmetric(setup, method->order, p);
    return weighted_create(setup, base, weights, count, method);
}

static const larmor_parameter parameters[] = {
    {"base", LARMOR_TYPE_METHOD, .required = true,
     .help = "the method whose steps are composed, of order 2 or more; high orders need one that "
             "is symmetric in time"},
    {"levels", LARMOR_TYPE_INTEGER, .fallback = "1", .range = "[1, 6]",
     .help = "how many times the triple jump is nested; each level triples the cost"},
    COMPENSATION_PARAMETER,
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_METHOD,
    .name = "triple-jump",
    .description = "Three steps of a base method; adds two orders a level to a symmetric base",
    .parameters = parameters,
    .create_method = create,
    .extensions = weighted_extensions,
};
