/* On even nodes, a spline of degree d differs from that of the next by about the difference of
 * order d + 1 of its values, over 580 for a cubic and 23,000 for a quintic, as a root mean
 * square. */
#include "degree.h"

#define WORK_FOR_VALUE 100 /* to read and fit it, as in <larmor/cost.h> */
#define STEEPEST 2.0       /* a cell over its neighbour */

enum {
    SAMPLED = 4096, /* nodes, from which on only one line in SPARSE is looked at */
    SPARSE = 17
};

/* Through five or six nodes, the quintic and the next degree are the same polynomial. */
size_t degree_chosen(const larmor_setup *setup, const struct axis *axes, size_t dimensions)
{
    const size_t degree = setup->value(setup, "degree")->integer == 5 ? 5 : 3;
    if (!larmor_is_altered(setup))
        return degree;
    for (size_t k = 0; degree == 5 && k < dimensions; k++)
        if (axes[k].count == 5 || axes[k].count == 6)
            return 3;
    return degree + 2;
}

/* From node `first` on, for the width of the cell in its middle. */
static double difference_at(const struct axis *axis, const struct spline_line *line, size_t first,
                            size_t order, size_t component)
{
    const size_t middle = first + order / 2;
    const double width = axis_node(axis, middle + 1) - axis_node(axis, middle);
    double values[SPLINE_HIGHEST + 2] = {0};
    for (size_t i = 0; i <= order; i++)
        values[i] = *spline_line_value(line, first + i, component);
    for (size_t n = 1; n <= order; n++)
        for (size_t i = 0; i + n <= order; i++)
            values[i] = (values[i + 1] - values[i]) * (double)n * width /
                        (axis_node(axis, first + i + n) - axis_node(axis, first + i));
    return values[0];
}

void roughness_see_line(struct roughness *roughness, const struct spline *spline,
                        const struct spline_line *line)
{
    const struct axis *axis = &spline->axis[line->axis];
    const size_t order = spline->degree + 1;
    const double scale = spline->degree == 3 ? 580 : 23000;
    const size_t every = spline->nodes < SAMPLED ? 1 : SPARSE;
    if ((line->index[0] + 3 * line->index[1] + 7 * line->index[2]) % every)
        return;
    for (size_t i = 0; axis->node && i + 2 < axis->count; i++)
        roughness->graded |= fabs(log((axis->node[i + 2] - axis->node[i + 1]) /
                                      (axis->node[i + 1] - axis->node[i]))) > 1.01 * log(STEEPEST);
    for (size_t i = 0; i + order < axis->count; i++) {
        double square = 0;
        for (size_t c = 0; c < spline->components; c++)
            square += pow(difference_at(axis, line, i, order, c) / scale, 2);
        roughness->errors += isfinite(square) ? square : 0;
        roughness->worst = fmax(roughness->worst, isfinite(square) ? square : 0);
        roughness->count += isfinite(square) ? 1 / (double)spline->dimensions : 0;
    }
}

/* Beside holes a higher degree is no nearer to the truth, so nothing is traced in it. */
void degree_own_up(const struct spline *spline, const struct roughness *roughness, double size,
                   larmor_uncertainty *uncertainty)
{
    uncertainty->interpolates = true;
    uncertainty->share =
        larmor_max(uncertainty->share, sqrt(roughness->errors / roughness->count) / size);
    uncertainty->worst = larmor_max(uncertainty->worst, sqrt(roughness->worst) / size);
    uncertainty->work += spline->usable || roughness->graded
                             ? HUGE_VAL
                             : WORK_FOR_VALUE * (double)(spline->nodes * spline->components);
    uncertainty->remedy = spline->degree == 3
                              ? "give it \"degree: 5\" if its data are smooth, or else a finer grid"
                              : "give it a finer grid";
}

struct examined {
    const struct spline *spline;
    struct roughness roughness;
};

static void see_line(void *data, const struct spline_line *line)
{
    struct examined *examined = data;
    roughness_see_line(&examined->roughness, examined->spline, line);
}

bool degree_fit(const larmor_setup *setup, struct spline *spline, larmor_uncertainty *uncertainty)
{
    struct examined examined = {.spline = spline};
    size_t cells = 0;
    if (!spline_fit_and_visit(setup, spline, &cells, see_line, &examined))
        return false;
    degree_own_up(spline, &examined.roughness, spline->range, uncertainty);
    return true;
}
