/* Splines on a grid of one to three dimensions, which may have unequal spacing and missing nodes.
 * They are not-a-knot along each unbroken run of nodes, so they reproduce a polynomial of their
 * degree up to the edge. There are two forms.
 *
 * Hermite's form is cubic. Each node holds its value and every mixed first derivative.
 *
 * The compact form has one coefficient of a B-spline for each node, and a few more at the ends, so
 * in three dimensions it takes an eighth of the memory. Its degree is 3, 5 or 7. Two runs with
 * fewer than degree - 1 missing nodes between them would share coefficients, so such a gap is
 * filled by interpolation ("bridged"). */
#ifndef SHARED_SPLINE_H
#define SHARED_SPLINE_H

#include <larmor/kernel.h>

#define SPLINE_MOST_NODES 5e7
#define SPLINE_EDGE 1e-9 /* of a cell: a point this near to a usable cell is in it */

enum {
    SPLINE_HIGHEST = 7 /* degree */
};

struct axis {
    size_t count;       /* at least 2 */
    const double *node; /* rising; NULL for equal spacing */
    double low, high;
};

struct spline {
    size_t dimensions, components;
    struct axis axis[3];
    size_t stride[3]; /* in nodes; the first axis is the fastest */
    size_t nodes;
    size_t degree;
    bool compact;
    /* In Hermite's form [node][component][derivative], where bit k of the last index stands for
     * the derivative along axis k. In the compact form [coefficient][component], where a cell's
     * first coefficient has the same indices as the cell. */
    double *data;
    size_t size;     /* of `data`, in bytes */
    size_t step[3];  /* between coefficients of the compact form, in doubles */
    bool bridged;    /* the compact fit has bridged a gap */
    uint8_t *usable; /* for each cell, by its lowest node; NULL if all cells are usable */
    double range;    /* the largest difference between two values of one component */

    /* Optional, to be set before the fit. */
    bool periodic[3];     /* the last node along an axis is the first again */
    double margin[3][2];  /* how far it is extrapolated below and above, in cells */
    const uint8_t *solid; /* cells of metal: unusable, and no run crosses them */
};

static inline double axis_node(const struct axis *axis, size_t i)
{
    return axis->node
               ? axis->node[i]
               : axis->low + (axis->high - axis->low) * (double)i / (double)(axis->count - 1);
}

static inline double axis_width(const struct axis *axis, size_t cell)
{
    return axis_node(axis, cell + 1) - axis_node(axis, cell);
}

/* The cell that holds x, or the nearest. */
static inline size_t axis_cell(const struct axis *axis, double x)
{
    const double cells = (double)(axis->count - 1);
    if (!axis->node)
        return (size_t)fmin(larmor_max(0, (x - axis->low) / (axis->high - axis->low) * cells),
                            cells - 1);
    size_t cell = 0;
    for (size_t span = axis->count - 1; span > 1; span -= span / 2)
        cell += axis->node[cell + span / 2] <= x ? span / 2 : 0;
    return cell;
}

/* The end of the domain along axis k, margin included: the lower for side 0, the upper for 1. */
static inline double spline_end(const struct spline *spline, size_t k, size_t side)
{
    const struct axis *axis = &spline->axis[k];
    const double end = side ? axis->high : axis->low;
    const double margin = spline->margin[k][side];
    return margin > 0 ? end + margin * (end - axis_node(axis, side ? axis->count - 2 : 1)) : end;
}

/* The point in the first period that is equivalent to x. */
LARMOR_INLINE double axis_wrap(const struct axis *axis, double x)
{
    const double period = axis->high - axis->low;
    const double within = x - period * floor((x - axis->low) / period);
    return within < axis->low ? axis->low : within > axis->high ? axis->high : within;
}

/* Moves the indices along the axes on to the next node. */
static inline void spline_next_node(const struct spline *spline, size_t *index)
{
    for (size_t k = 0; k < spline->dimensions && ++index[k] == spline->axis[k].count; k++)
        index[k] = 0;
}

/* The largest number of nodes along any axis. */
static inline size_t spline_longest_axis(const struct spline *spline)
{
    size_t longest = 0;
    for (size_t k = 0; k < spline->dimensions; k++)
        longest = spline->axis[k].count > longest ? spline->axis[k].count : longest;
    return longest;
}

/* These allocate a spline, in Hermite's form and in the compact one. Then set each node's values,
 * with NaN for a missing node, and call spline_fit. */
bool spline_create(const larmor_setup *setup, struct spline *spline, const struct axis *axes,
                   size_t dimensions, size_t components);
bool spline_create_compact(const larmor_setup *setup, struct spline *spline,
                           const struct axis *axes, size_t dimensions, size_t components,
                           size_t degree);
/* Chooses the form: Hermite's for a cubic, since it is quicker, and otherwise the compact one. */
bool spline_create_of_degree(const larmor_setup *setup, struct spline *spline,
                             const struct axis *axes, size_t dimensions, size_t components,
                             size_t degree);
/* The fit of a compact spline overwrites its values, so do not call this afterwards. */
static inline double *spline_value(const struct spline *spline, size_t node, size_t component)
{
    return spline->data +
           ((node * spline->components + component) << (spline->compact ? 0 : spline->dimensions));
}
/* Sets `cells` to the number of usable cells. */
bool spline_fit(const larmor_setup *setup, struct spline *spline, size_t *cells);

/* A line of nodes along one axis, with the slopes of the cubic spline through them. */
struct spline_line {
    size_t axis;
    size_t node, index[3]; /* of its first node: in the whole grid, and along each axis */
    const double *data;
    size_t per_node, per_component, to_slope; /* strides in `data` */
};

/* The first node of line n along an axis. There are nodes / axis[k].count such lines. */
static inline size_t spline_line_start(const struct spline *spline, size_t k, size_t n)
{
    const size_t stride = spline->stride[k];
    return n / stride * stride * spline->axis[k].count + n % stride;
}

/* The line along an axis that passes through a node. Its values are valid before the fit, and its
 * slopes only in a line that a spline_visitor gets. */
static inline struct spline_line spline_line_through(const struct spline *spline, size_t axis,
                                                     size_t node)
{
    const size_t per_component = spline->compact ? 1 : (size_t)1 << spline->dimensions;
    struct spline_line line = {
        .axis = axis,
        .per_node = spline->stride[axis] * spline->components * per_component,
        .per_component = per_component,
        .to_slope = (size_t)1 << axis,
    };
    for (size_t k = 0; k < spline->dimensions; k++) {
        line.index[k] = k == axis ? 0 : node / spline->stride[k] % spline->axis[k].count;
        line.node += line.index[k] * spline->stride[k];
    }
    line.data = spline_value(spline, line.node, 0);
    return line;
}

static inline const double *spline_line_value(const struct spline_line *line, size_t i,
                                              size_t component)
{
    return line->data + i * line->per_node + component * line->per_component;
}

typedef void spline_visitor(void *data, const struct spline_line *line);
/* As spline_fit, and calls `visit` for every line of nodes, once `usable` and `range` are set. */
bool spline_fit_and_visit(const larmor_setup *setup, struct spline *spline, size_t *cells,
                          spline_visitor *visit, void *data);

/* A batch of points. Those that lie in no usable cell get a mark, and unspecified values. */
struct spline_query {
    size_t count;
    const double *at[3];
    larmor_marks *marks;
    double *value[3];       /* for each component; all NULL if only the marks are wanted */
    double *gradient[3][3]; /* optional, for each component: along each axis */
};

/* Asks for one component's derivatives along the three axes of space, in gradient[0] to [2]. `axes`
 * tells, in rising order, which of those the spline has. The derivative along any other is set to
 * zero. */
void spline_ask_for_gradient(struct spline_query *query, const size_t *axes, size_t dimensions,
                             size_t component, double *const *gradient);
/* The same for all three components, with the derivative along axis k in slopes[k]. */
void spline_ask_for_slopes(struct spline_query *query, const size_t *axes, size_t dimensions,
                           larmor_vectors *slopes);
void spline_evaluate(larmor_isa isa, const struct spline *spline, const struct spline_query *query);

#endif
