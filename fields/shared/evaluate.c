/* Evaluates a spline at a batch of points: wraps periodic coordinates, finds the cells, and sums
 * the form that the spline has. */
#include "bspline.h"
#include "hermite.h"

#include <string.h>

void spline_ask_for_gradient(struct spline_query *query, const size_t *axes, size_t dimensions,
                             size_t component, double *const *gradient)
{
    for (size_t k = 0, along = 0; k < 3; k++) {
        if (along < dimensions && axes[along] == k)
            query->gradient[component][along++] = gradient[k];
        else
            memset(gradient[k], 0, query->count * sizeof(double));
    }
}

void spline_ask_for_slopes(struct spline_query *query, const size_t *axes, size_t dimensions,
                           larmor_vectors *slopes)
{
    double *const gradients[3][3] = {{slopes[0].x, slopes[1].x, slopes[2].x},
                                     {slopes[0].y, slopes[1].y, slopes[2].y},
                                     {slopes[0].z, slopes[1].z, slopes[2].z}};
    for (size_t c = 0; c < 3; c++)
        spline_ask_for_gradient(query, axes, dimensions, c, gradients[c]);
}

LARMOR_KERNEL(wrap, (const struct axis *whole, size_t count, const double *x, double *within),
              (whole, count, x, within))
{
    const struct axis axis = *whole;
    LARMOR_FOR_EACH (i, count)
        within[i] = axis_wrap(&axis, x[i]);
}

static void evaluate(larmor_isa isa, const struct spline *spline, const struct spline_query *query)
{
    struct places places;
    if (!query->value[0] && spline_surely_holds(isa, spline, query))
        return;
    spline_find_places(isa, spline, query, &places);
    if (!query->value[0])
        return;
    if (spline->compact)
        bspline_sum(isa, spline, query, &places);
    else
        hermite_sum(isa, spline, query, &places);
}

static void evaluate_wrapped(larmor_isa isa, const struct spline *spline, struct spline_query query)
{
    larmor_scalars within[3];
    for (size_t k = 0; k < spline->dimensions; k++) {
        if (spline->periodic[k]) {
            wrap(isa, &spline->axis[k], query.count, query.at[k], within[k]);
            query.at[k] = within[k];
        }
    }
    evaluate(isa, spline, &query);
}

void spline_evaluate(larmor_isa isa, const struct spline *spline, const struct spline_query *query)
{
    if (spline->periodic[0] || spline->periodic[1] || spline->periodic[2])
        evaluate_wrapped(isa, spline, *query);
    else
        evaluate(isa, spline, query);
}
