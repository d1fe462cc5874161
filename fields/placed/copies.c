/* Finds the copies of a repeated field that reach a point. */
#include "copies.h"

#include "joints.h"

enum {
    MOST_LAYERS = 1000,
    MOST_COPIES = 100000 /* that overlap, counting those of a repeated field within the base */
};

LARMOR_KERNEL(find_layer,
              (const struct copies *whole, const larmor_vectors *x, size_t count, double n,
               struct layer *layer),
              (whole, x, count, n, layer))
{
    const struct copies copies = *whole;
    const double first = isinf(copies.count) ? -HUGE_VAL : 0;
    const double last = copies.count - 1;
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 r = larmor_get(x, i);
        const double along = larmor_dot(r, copies.direction);
        const double cell = floor((along - copies.low) / copies.length);
        const double number =
            copies.everywhere ? n : -larmor_max(-last, -larmor_max(first, cell)) - n;
        const double within = along - number * copies.length;
        /* Neither round-off nor a map that is a hair too short may leave a gap at a joint. */
        const double beyond =
            larmor_max(within - copies.high, 0) - larmor_max(copies.low - within, 0);
        const double nudge =
            ((fabs(beyond) < copies.slack) & (cell >= first) & (cell <= last)) ? beyond : 0;
        const bool unreached = copies.cut & (nudge != beyond);
        larmor_set(&layer->x, i,
                   larmor_add_scaled(r, -number * copies.length - nudge, copies.direction));
        layer->number[i] = number;
        layer->absent[i] = (number < first) | (number > last) | unreached;
    }
}

void copies_find_layer(larmor_isa isa, const struct copies *copies, const larmor_vectors *x,
                       size_t count, double n, struct layer *layer)
{
    find_layer(isa, copies, x, count, n, layer);
}

/* A base that is zero beyond its bounds gets no rise at points beside those bounds. */
void copies_add_rise(const struct copies *copies, const larmor_field *base,
                     const struct layer *layer, size_t count, double *U)
{
    const double direction[] = {copies->direction.x, copies->direction.y, copies->direction.z};
    for (size_t i = 0; i < count; i++) {
        const double x[] = {layer->x.x[i], layer->x.y[i], layer->x.z[i]};
        bool within = true;
        for (size_t k = 0; base->face && base->bounds && k < 3; k++)
            within &= fabs(direction[k]) > 0.5 ||
                      (x[k] >= base->bounds->min[k] && x[k] <= base->bounds->max[k]);
        U[i] += within ? copies->rise * layer->number[i] : 0;
    }
}

/* Sets `low` and `high` to the extent of the box along the period. Without a box they are
 * infinite. */
static void project(const larmor_box *box, struct copies *copies)
{
    const double direction[] = {copies->direction.x, copies->direction.y, copies->direction.z};
    copies->low = box ? 0 : -HUGE_VAL;
    copies->high = box ? 0 : HUGE_VAL;
    for (size_t k = 0; box && k < 3; k++) {
        if (fabs(direction[k]) < 1e-14)
            continue;
        copies->low += fmin(direction[k] * box->min[k], direction[k] * box->max[k]);
        copies->high += fmax(direction[k] * box->min[k], direction[k] * box->max[k]);
    }
}

/* Repeats the base from `low` on for one period. */
static bool cut_cell(const larmor_setup *setup, const larmor_field *base, double low,
                     struct copies *copies)
{
    copies->low = low;
    copies->high = low + copies->length;
    copies->cut = true;
    copies->slack = 2 * FIT * copies->length;
    return joints_examine(setup, base, copies);
}

bool copies_plan(const larmor_setup *setup, const larmor_field *base, larmor_vec3 period,
                 struct copies *copies)
{
    const larmor_value *count = setup->value(setup, "count");
    const larmor_value *start = setup->value(setup, "cell_start");
    const double length = larmor_norm(period);
    *copies = (struct copies){larmor_scale(1 / length, period), length,
                              count->given ? (double)count->integer : HUGE_VAL, .layers = 1,
                              .cost = larmor_cost_of(base)};
    if (!setup->value(setup, "period")->given)
        return !(count->given || start->given) ||
               setup->refuse(setup, count->given ? "count" : "cell_start",
                             "this is for a field that is repeated; add \"period\", or remove it");
    if (!isnormal(length))
        return setup->refuse(setup, "period",
                             "the period has no length; give the vector from one copy to the next");
    if (start->given)
        return cut_cell(setup, base, start->real, copies);
    project(base->bounds, copies);
    const double periods = (copies->high - copies->low) / length;
    copies->everywhere = isinf(periods) && count->given;
    if (copies->everywhere && !base->bounds && (base->face || (base->domain && base->interpolated)))
        return setup->refuse(setup, "base",
                             "this adds a map to a field that fills all space, which every copy "
                             "would add again; list that field beside \"placed\", not within it");
    if (isinf(periods) && !count->given)
        return cut_cell(setup, base, -length / 2, copies);
    if (base->domain && !base->face && isfinite(periods) && fabs(periods - 1) > FIT)
        return setup->refuse(
            setup, "period", "the base is %.9g long and the period %.9g, so the copies %s",
            periods * length, length,
            periods > 1
                ? "overlap; give the map \"outside: zero\" to have them added, or repeat one "
                  "period of it with \"cell_start\""
                : "leave gaps; if the map is a periodic box that lacks its last node, give it "
                  "\"periodic\" in place of this period, and if the gaps have no field, give "
                  "it \"outside: zero\"");
    const double layers = fmin(ceil(periods - FIT), copies->count);
    if (layers > (double)MOST_LAYERS)
        return setup->refuse(setup, "period",
                             "%.0f copies overlap, past the limit of %d; check the period's unit, "
                             "or lower \"count\"",
                             layers, MOST_LAYERS);
    copies->slack = fabs(periods - round(periods)) <= FIT ? 2 * FIT * length : 0;
    copies->layers = (size_t)fmax(layers, 1);
    copies->cost.work *= (double)copies->layers;
    copies->cost.copies *= (double)copies->layers;
    if (isfinite(periods) && periods < 1 + FIT && copies->count > 1 &&
        !joints_examine(setup, base, copies))
        return false;
    return copies->cost.copies <= (double)MOST_COPIES || copies->layers == 1 ||
           setup->refuse(
               setup, "period",
               "with those within the base, %.0f copies overlap, past the limit of %d; lower "
               "\"count\", or repeat one cell without it",
               copies->cost.copies, MOST_COPIES);
}
