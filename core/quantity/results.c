/* Binds the names under `statistics` and `histograms`, and lays out the axes. */
#include "quantity/results.h"

#include "base/names.h"
#include "quantity/values.h"

#include <float.h>

/* Relative to its edges, so that round-off cannot merge them. */
#define FINEST_BIN (1024 * DBL_EPSILON)

static bool bind_numbers(struct binder *binder, const struct node *node, const char *key,
                         struct columns *columns)
{
    if (!columns_bind_any(binder, node, key, columns))
        return false;
    for (size_t k = 0; k < columns->count; k++)
        if (column_is_stop(&columns->column[k]))
            return error_input(binder->reader.error, node->place,
                               "\"%s\" is no number; move it from \"%s\" to \"by\"",
                               columns->column[k].name, key);
    return true;
}

/* Binds `by`, whose default is [group, scans, stop]. Swept numbers are dropped, as they always have
 * columns. So is the scan of a cutoff, which is found across that scan's values. */
static bool bind_keys(struct binder *binder, const struct statistics_request *request,
                      struct bound_statistics *statistics)
{
    const struct node names[] = {{request->node->place, NODE_SCALAR, .text = "group"},
                                 {request->node->place, NODE_SCALAR, .text = "scans"},
                                 {request->node->place, NODE_SCALAR, .text = "stop"}};
    const struct node *items[] = {&names[0], &names[1], &names[2]};
    const bool alone = binder->scenario->particles.count == 1;
    const struct node usual = {request->node->place, NODE_LIST,
                               .count = 3U - alone - (request->only != NULL),
                               .items = items + alone};
    struct columns *by = &statistics->by;
    if (!columns_bind_any(binder, request->by ? request->by : &usual, "by", by))
        return false;
    size_t kept = 0;
    for (size_t k = 0; k < by->count; k++)
        if (by->column[k].quantity != statistics->cutoff &&
            by->column[k].quantity->origin != ORIGIN_SWEEP)
            by->column[kept++] = by->column[k];
    by->count = kept;
    return true;
}

bool statistics_bind(struct binder *binder, const struct bound_statistics **statistics)
{
    const struct statistics_request *request = &binder->scenario->output.statistics;
    const struct reader *reader = &binder->reader;
    if (!request->node)
        return true;
    struct bound_statistics *bound = arena_array(reader->arena, 1, sizeof *bound, reader->error);
    *statistics = bound;
    return bound && quantity_bind_number(binder, request->cutoff, "cutoff", &bound->cutoff) &&
           (!bound->cutoff ||
            (bound->cutoff->properties & LASTING && bound->cutoff->origin != ORIGIN_SWEEP) ||
            read_refuse(reader, request->cutoff, "cutoff",
                        "a value of the particles' starts, such as the scan start_rigidity")) &&
           bind_keys(binder, request, bound) &&
           bind_numbers(binder, request->of, "of", &bound->of) &&
           bind_numbers(binder, request->sum, "sum", &bound->sum);
}

static bool lay_edges(const struct reader *reader, const struct axis_request *request, double from,
                      double to, struct bound_axis *axis)
{
    const struct scan scan = {.count = axis->bins + 1,
                              .stride = 1,
                              .from = from,
                              .to = to,
                              .logarithmic = axis->logarithmic};
    double *edges = arena_array(reader->arena, axis->bins + 1, sizeof *edges, reader->error);
    axis->edges = edges;
    for (size_t k = 0; edges && k <= axis->bins; k++) {
        edges[k] = scan_value(&scan, k);
        if (k &&
            !(edges[k] - edges[k - 1] > FINEST_BIN * fabs(edges[k]) && isfinite(edges[k] - from)))
            return error_input(reader->error, request->to->place,
                               "a double cannot hold the edges of these bins apart; change the "
                               "range, or lower \"bins\"");
    }
    return edges;
}

static bool bind_axis(struct binder *binder, const struct axis_request *request,
                      struct bound_axis *axis)
{
    const struct reader *reader = &binder->reader;
    double from = 0;
    double to = 0;
    *axis = (struct bound_axis){.bins = request->bins, .logarithmic = request->logarithmic};
    if (!quantity_bind_number(binder, request->name, "axes", &axis->quantity) || !axis->quantity ||
        !quantity_read_value(reader, request->from, axis->quantity, &from) ||
        !quantity_read_value(reader, request->to, axis->quantity, &to))
        return false;
    const struct node *bare = unit_written(request->from) ? request->to : request->from;
    if (!unit_written(request->from) != !unit_written(request->to) &&
        (bare == request->to ? to : from) != 0)
        return error_input(reader->error, bare->place,
                           "this end has no unit, while the other has; give each its own");
    if (!(to > from))
        return read_refuse(reader, request->to, "to", "above \"from\"");
    if (axis->logarithmic && !(from > 0))
        return read_refuse(reader, request->from, "from", "positive on a logarithmic axis");
    if (axis->quantity->properties & WRAPS && to - from > 2 * M_PI * (1 + 1e-3))
        return error_input(reader->error, request->to->place,
                           "this is more than a whole turn of \"%s\"; shorten it, or use \"turns\"",
                           axis->quantity->name);
    return lay_edges(reader, request, from, to, axis);
}

static bool bind_histogram(struct binder *binder, struct bound_histogram *histogram)
{
    const struct histogram_request *request = histogram->request;
    for (size_t k = 0; k < request->axes; k++) {
        if (!bind_axis(binder, &request->axis[k], &histogram->axis[k]))
            return false;
        const struct quantity *quantity = histogram->axis[k].quantity;
        bool taken = quantity->origin == ORIGIN_SWEEP || name_equal(quantity->name, "value") ||
                     name_equal(quantity->name, "error");
        for (size_t before = 0; before < k; before++)
            taken |= histogram->axis[before].quantity == quantity;
        if (taken)
            return error_input(binder->reader.error, request->axis[k].name->place,
                               "this histogram has a column \"%s\" already; remove this axis, or "
                               "give its quantity another name",
                               quantity->name);
    }
    return quantity_bind_number(binder, request->sum, "sum", &histogram->sum);
}

bool histograms_bind(struct binder *binder, const struct bound_histogram **histograms)
{
    const struct outputs *outputs = &binder->scenario->output;
    if (!outputs->histograms)
        return true;
    struct bound_histogram *list =
        arena_array(binder->reader.arena, outputs->histograms, sizeof *list, binder->reader.error);
    *histograms = list;
    for (size_t k = 0; list && k < outputs->histograms; k++) {
        list[k].request = &outputs->histogram[k];
        if (!bind_histogram(binder, &list[k]))
            return false;
    }
    return list;
}
