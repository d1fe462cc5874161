/* Makes a table of the coils' field, measures its error, and interpolates it. */
#include "table.h"

#include "../shared/cursor.h"
#include "../shared/cylinder.h"
#include "saved.h"

#include <larmor/vectormath.h>

enum {
    OVERLAP = 8,   /* nodes beyond each end of a period, which make the spline periodic */
    CLEARANCE = 2, /* node spacings from a wire, within which the spline is not used */
    /* Further cells within which a quintic spline is worse than a cubic, and is not used. */
    RINGING = 5,
    TRIAL_BATCHES = 8
};

#define WARNING_ERROR 1e-3

LARMOR_KERNEL(find_angles, (const larmor_vectors *x, size_t count, double period, double *phi),
              (x, count, period, phi))
{
    LARMOR_FOR_EACH (i, count) {
        const double angle = atan2(x->y[i], x->x[i]);
        phi[i] = angle - period * floor(angle / period);
    }
}

void table_field(larmor_isa isa, const struct table *table, const struct wires *wires,
                 const larmor_vectors *x, size_t count, bool *covered, larmor_vectors *B,
                 larmor_vectors *slopes)
{
    _Alignas(larmor_scalars) larmor_marks beyond[LARMOR_BATCH] = {0};
    larmor_scalars r;
    larmor_scalars phi;
    struct spline_query query = {count, {x->x, x->y, x->z}, beyond, .value = {B->x, B->y, B->z}};
    if (table->period > 0) {
        cylinder_radii(isa, x, count, r);
        find_angles(isa, x, count, table->period, phi);
        query.at[0] = r;
        query.at[1] = phi;
    }
    if (slopes)
        spline_ask_for_slopes(&query, (const size_t[]){0, 1, 2}, 3, slopes);
    spline_evaluate(isa, &table->spline, &query);
    if (slopes && table->period > 0)
        cylinder_turn_slopes(isa, x, r, count, 1, 0, B, slopes);
    if (table->period > 0)
        cylinder_turn(isa, x, r, count, B);
    bool all = true;
    for (size_t i = 0; i < count; i++)
        all &= covered[i] = !beyond[i];
    if (all)
        return;
    if (slopes)
        wires_slopes(isa, wires, x, count, covered, slopes);
    larmor_vectors exact;
    wires_field(isa, wires, x, count, covered, &exact);
    for (size_t i = 0; i < count; i++)
        if (!covered[i])
            larmor_set(B, i, larmor_get(&exact, i));
}

static larmor_vec3 turned(larmor_vec3 a, double angle)
{
    return cylinder_turned(a, cos(angle), sin(angle));
}

static larmor_vec3 place(bool round, const double *at)
{
    return round ? turned(larmor_vec(at[0], 0, at[2]), at[1]) : larmor_vec_of(at);
}

/* Point n of a low-discrepancy sequence that fills the region, round the whole torus. */
static larmor_vec3 trial_point(const struct axis *axes, bool round, size_t n)
{
    static const double strides[] = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
    double at[3];
    for (size_t k = 0; k < 3; k++) {
        const double share = fmod(0.5 + strides[k] * (double)n, 1);
        at[k] =
            round && k == 1 ? 2 * PI * share : axes[k].low + share * (axes[k].high - axes[k].low);
    }
    return place(round, at);
}

/* Whether B has this period in phi. Trim coils or unequal currents may break the symmetry that the
 * file states. */
static bool repeats(const larmor_setup *setup, const struct wires *wires, const struct axis *axes,
                    double period)
{
    larmor_vectors x;
    larmor_vectors B;
    for (size_t i = 0; i < LARMOR_BATCH; i++)
        larmor_set(&x, i, turned(trial_point(axes, true, i / 2), i % 2 ? period : 0));
    wires_field(setup->isa, wires, &x, LARMOR_BATCH, NULL, &B);
    for (size_t i = 0; i < LARMOR_BATCH; i += 2)
        if (larmor_norm(larmor_subtract(turned(larmor_get(&B, i), period), larmor_get(&B, i + 1))) >
            1e-5 * larmor_norm(larmor_get(&B, i)))
            return false;
    return true;
}

static bool find_axes(const larmor_setup *setup, const struct wires *wires, struct axis *axes,
                      double *period)
{
    const double *counts = setup->value(setup, "tabulate")->reals;
    const larmor_value *low = setup->value(setup, "min");
    const larmor_value *high = setup->value(setup, "max");
    const larmor_value *r = setup->value(setup, "r");
    const larmor_value *z = setup->value(setup, "z");
    const bool round = r->count == 2 && z->count == 2 && !low->given && !high->given;
    if (!round && !(low->given && high->given && !r->given && !z->given))
        return setup->refuse(
            setup, "tabulate",
            "the table has no region; give the corners \"min\" and \"max\" of a box, "
            "or the ranges \"r: [least, greatest]\" and \"z: [least, greatest]\" of a torus");
    for (size_t k = 0; k < 3; k++) {
        const double *range = k ? z->reals : r->reals;
        axes[k] = (struct axis){(size_t)counts[k], NULL, round ? range[0] : low->reals[k],
                                round ? range[1] : high->reals[k]};
        if (!is_whole(counts[k], 4, SPLINE_MOST_NODES) || !(axes[k].low < axes[k].high) ||
            (round && axes[0].low <= 0))
            return setup->refuse(
                setup, "tabulate",
                "each axis needs a whole number of nodes and a range that rises, with r above 0");
    }
    if (!round)
        return true;
    const int periods = repeats(setup, wires, axes, 2 * PI / wires->periods) ? wires->periods : 1;
    *period = 2 * PI / periods;
    const size_t count = axes[1].count * (size_t)(wires->periods / periods);
    const double spacing = *period / (double)count;
    axes[1] = (struct axis){count + 1 + 2 * OVERLAP, NULL, -OVERLAP * spacing,
                            *period + (double)OVERLAP * spacing};
    return true;
}

struct sampling {
    larmor_isa isa;
    const struct wires *wires;
    const struct spline *spline;
    size_t lap; /* nodes in a period; 0 for a box */
};

/* Whether the node is a whole period beyond another, whose value it then copies. */
static bool is_repeat(const struct sampling *sampling, size_t node)
{
    const struct spline *spline = sampling->spline;
    return sampling->lap && node / spline->stride[1] % spline->axis[1].count >= sampling->lap;
}

static void sample_batch(void *data, size_t batch)
{
    const struct sampling *sampling = data;
    const struct spline *spline = sampling->spline;
    const bool round = sampling->lap;
    const size_t first = batch * LARMOR_BATCH;
    larmor_vectors x;
    larmor_vectors B;
    bool skipped[LARMOR_BATCH];
    double angle[LARMOR_BATCH];
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        double at[3];
        double spacing = 0;
        for (size_t k = 0; k < 3; k++) {
            const struct axis *axis = &spline->axis[k];
            at[k] = axis_node(axis, (first + i) / spline->stride[k] % axis->count);
            spacing =
                fmax(spacing, (axis_node(axis, 1) - axis->low) * (round && k == 1 ? at[0] : 1));
        }
        larmor_set(&x, i, place(round, at));
        angle[i] = round ? at[1] : 0;
        skipped[i] = is_repeat(sampling, first + i) ||
                     wires_are_near(sampling->isa, sampling->wires, larmor_get(&x, i),
                                    (double)CLEARANCE * spacing);
    }
    wires_field(sampling->isa, sampling->wires, &x, LARMOR_BATCH, skipped, &B);
    for (size_t i = 0; i < LARMOR_BATCH && first + i < spline->nodes; i++) {
        const larmor_vec3 local = turned(larmor_get(&B, i), -angle[i]);
        const double values[] = {local.x, local.y, local.z};
        for (size_t c = 0; c < 3; c++)
            *spline_value(spline, first + i, c) = skipped[i] ? (double)NAN : values[c];
    }
}

static bool fill(const larmor_setup *setup, const struct wires *wires, const struct table *table)
{
    const struct spline *spline = &table->spline;
    struct sampling sampling = {setup->isa, wires, spline,
                                table->period > 0 ? spline->axis[1].count - 1 - 2 * OVERLAP : 0};
    if (!setup->in_parallel(setup, "tabulating the coils",
                            (spline->nodes + LARMOR_BATCH - 1) / LARMOR_BATCH, sample_batch,
                            &sampling))
        return false;
    for (size_t node = 0; node < spline->nodes; node++)
        for (size_t c = 0; c < 3 && is_repeat(&sampling, node); c++)
            *spline_value(spline, node, c) =
                *spline_value(spline, node - sampling.lap * spline->stride[1], c);
    return true;
}

/* Widens the unusable regions round the wires by one cell along each axis. The last node along an
 * axis starts no cell, so it does not count as unusable. */
static void widen_holes(const struct spline *spline)
{
    enum {
        BESIDE = 2
    };
    uint8_t *usable = spline->usable;
    size_t index[3] = {0};
    for (size_t node = 0; node < spline->nodes; node++, spline_next_node(spline, index)) {
        for (size_t k = 0; usable[node] && k < 3; k++)
            if ((index[k] > 0 && !usable[node - spline->stride[k]]) ||
                (index[k] + 2 < spline->axis[k].count && !usable[node + spline->stride[k]]))
                usable[node] = BESIDE;
    }
    for (size_t node = 0; node < spline->nodes; node++)
        usable[node] = usable[node] == 1;
}

static void report(const larmor_setup *setup, const struct wires *wires, const struct table *table)
{
    double squares = 0;
    double worst = 0;
    double served = 0;
    for (size_t batch = 0; batch < TRIAL_BATCHES; batch++) {
        larmor_vectors x;
        larmor_vectors B;
        larmor_vectors exact;
        bool covered[LARMOR_BATCH];
        for (size_t i = 0; i < LARMOR_BATCH; i++)
            larmor_set(
                &x, i,
                trial_point(table->spline.axis, table->period > 0, batch * LARMOR_BATCH + i + 1));
        table_field(setup->isa, table, wires, &x, LARMOR_BATCH, covered, &B, NULL);
        wires_field(setup->isa, wires, &x, LARMOR_BATCH, NULL, &exact);
        for (size_t i = 0; i < LARMOR_BATCH; i++) {
            const double error =
                larmor_norm(larmor_subtract(larmor_get(&B, i), larmor_get(&exact, i))) /
                larmor_max(DBL_MIN, larmor_norm(larmor_get(&exact, i)));
            served += covered[i];
            squares += covered[i] ? error * error : 0;
            worst = covered[i] ? fmax(worst, error) : worst;
        }
    }
    const double typical = sqrt(squares / fmax(served, 1));
    const double share = served / (TRIAL_BATCHES * LARMOR_BATCH);
    const bool coarse = typical > WARNING_ERROR || share < 0.25;
    (coarse ? setup->warn : setup->note)(
        setup,
        "the coils' table has a relative interpolation error of %.1e (rms) and %.1e (worst), at "
        "%.0f trial points. It "
        "serves %.0f%% of its region; near wires and beyond it the exact field is used. More nodes "
        "improve both%s",
        typical, worst, served, 100 * share, coarse ? " [coarse-table]" : "");
}

bool table_create(const larmor_setup *setup, const struct wires *wires, struct table *table)
{
    struct axis axes[3];
    size_t cells = 0;
    if (!find_axes(setup, wires, axes, &table->period) ||
        !spline_create_of_degree(setup, &table->spline, axes, 3, 3,
                                 setup->value(setup, "degree")->integer == 5 ? 5 : 3))
        return false;
    const bool saved = setup->value(setup, "table_file")->given;
    bool found = false;
    if (saved && !saved_load(setup, wires, &table->spline, table->period, &found))
        return false;
    if (!found && !fill(setup, wires, table))
        return false;
    if (saved && !found)
        saved_store(setup, wires, &table->spline, table->period);
    if (!spline_fit(setup, &table->spline, &cells))
        return false;
    for (size_t n = 0; table->spline.compact && table->spline.usable && n < RINGING; n++)
        widen_holes(&table->spline);
    report(setup, wires, table);
    return true;
}
