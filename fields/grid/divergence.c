/* Tests div B = 0 in a sample of cells. A wrong sign, unit or order of the components shows in most
 * cells, whereas a coil or an edge shows in only a few, so the cells vote.
 *
 * A cell may have as much divergence as the grid's spacing and the data's rounding explain, which
 * is estimated from the second difference of dB_k/dx_k across the cell. In a turbulent field that
 * allowance excuses anything, so a second test asks whether the three terms of div B cancel better
 * than random numbers would. */
#include "divergence.h"

#include "sample.h"

#include <stdio.h>

#define MOST_SHARE 0.02 /* the div B that is always allowed, over B's largest derivative */
/* The further allowance, in units of the second difference across the cell. */
#define OVER_BEND 3.0
/* A cell votes if its slope would change B by this share across the map. */
#define LEAST_CHANGE 1e-3
/* The share of the cells that may fail. */
#define MOST_VOTES 0.3
#define LEAST_ROUGH 0.01   /* a cell is rough if B changes across it by this share of its range */
#define MOST_IMBALANCE 0.6 /* of |div B| over the norm of its three terms; 0.87 for random terms */

enum {
    LEAST_NODES = 4,
    TURBULENT_NODES = 16 /* the second test needs this many along each axis */
};

struct votes {
    double all, against;
    double share;            /* the sum over the failing cells of div B / largest derivative */
    double mended[3];        /* failing cells that would pass if this component changed sign */
    double rough, imbalance; /* the count of rough cells, and the sum of their imbalances */
};

/* Adds to `doubt` the second difference of dB_k/dx_k across each sampled cell. */
static void add_bend(const struct sample *sample, size_t part, const struct sampled *middle,
                     size_t k, double *doubt)
{
    struct sampled sides[2];
    struct sample moved = *sample;
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < LARMOR_BATCH; i++)
            moved.along[k][i] = sample->along[k][i] + (side ? 0.499 : -0.499) * sample->width[k][i];
        sample_read(&moved, QUANTITY_B, part, &sides[side]);
    }
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        const double bend = sample_slope(sample, &sides[0], i, k, k) +
                            sample_slope(sample, &sides[1], i, k, k) -
                            2 * sample_slope(sample, middle, i, k, k);
        doubt[i] += sides[0].marks[i] || sides[1].marks[i] ? (double)NAN : fabs(bend);
    }
}

static void vote(const struct sample *sample, size_t part, double least, double rough,
                 struct votes *votes)
{
    const struct frame *frame = sample->frame;
    struct sampled B;
    larmor_scalars doubt = {0};
    sample_read(sample, QUANTITY_B, part, &B);
    for (size_t k = 0; k < frame->dimensions; k++)
        add_bend(sample, part, &B, frame->axis[k], doubt);
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        const double spreading = frame->round ? B.value.x[i] / sample->along[0][i] : 0;
        const double of[] = {sample_slope(sample, &B, i, 0, 0) + spreading,
                             sample_slope(sample, &B, i, 1, 1) - spreading,
                             sample_slope(sample, &B, i, 2, 2)};
        double size = 0;
        for (size_t n = 0; n < 9; n++)
            size = fmax(size, fabs(sample_slope(sample, &B, i, n / 3, n % 3)));
        if (B.marks[i] || !(size > least) || isnan(doubt[i]))
            continue;
        const double divergence = of[0] + of[1] + of[2];
        const double allowed = MOST_SHARE * size + OVER_BEND * doubt[i];
        votes->all++;
        if (size > rough && hypot(hypot(of[0], of[1]), of[2]) > size / 4) {
            votes->rough++;
            votes->imbalance += fabs(divergence) / hypot(hypot(of[0], of[1]), of[2]);
        }
        if (!(fabs(divergence) > allowed))
            continue;
        votes->against++;
        votes->share += fabs(divergence) / size;
        for (size_t c = 0; c < 3; c++)
            votes->mended[c] += fabs(divergence - 2 * of[c]) <= allowed;
    }
}

static void warn(const struct content *content, const struct frame *frame,
                 const struct votes *votes)
{
    const larmor_setup *setup = content->file.setup;
    char names[40] = "";
    for (size_t c = 0; c < 3; c++)
        if (votes->mended[c] > 0.8 * votes->against)
            (void)snprintf(names + strlen(names), sizeof names - strlen(names), "%sB%s",
                           *names ? " or of " : "", direction_name(frame->round, c));
    setup->warn(setup,
                "in %.0f%% of the cells of %s, div B is more than the spacing explains, on average "
                "%.0f%% of B's largest derivative; %s%s%s [map-divergence]",
                100 * votes->against / votes->all, content->file.text->path,
                100 * votes->share / votes->against,
                *names ? "the other sign of "
                       : "check the order, signs and units of the "
                         "components and the axes",
                names, *names ? " would mend that, so check the export" : "");
}

void divergence_check(const struct content *content, const struct frame *frame,
                      const struct snapshot *snapshot)
{
    const struct term *B = snapshot_find(snapshot, QUANTITY_B);
    if (!B || content->is_derived || content->divergence_told)
        return;
    double length = 0;
    double cell = 0;
    bool is_large = true;
    for (size_t k = 0; k < frame->dimensions; k++) {
        length = fmax(length, B->spline.axis[k].high - B->spline.axis[k].low);
        cell = fmax(cell, (B->spline.axis[k].high - B->spline.axis[k].low) /
                              (double)B->spline.axis[k].count);
        is_large &= B->spline.axis[k].count >= TURBULENT_NODES;
        if (B->spline.axis[k].count < LEAST_NODES)
            return;
    }
    const double least = LEAST_CHANGE * B->size / length;
    const double rough = fmax(LEAST_ROUGH * B->spline.range, 2 * least * length) / cell;
    struct votes votes = {0};
    struct sample sample = {content->file.setup->isa, frame, snapshot, .taken = 0};
    while (sample_next(&sample, B))
        for (size_t part = 0; part <= (content->frequency > 0); part++)
            vote(&sample, part, least, rough, &votes);
    if (votes.against > MOST_VOTES * votes.all && votes.all > (double)SAMPLES / 50.0)
        warn(content, frame, &votes);
    else if (is_large && votes.rough > (double)SAMPLES / 2.0 &&
             votes.imbalance > MOST_IMBALANCE * votes.rough)
        content->file.setup->warn(
            content->file.setup,
            "the three terms of div B in %s cancel no better than random ones; check the "
            "order of the components and the axes [map-divergence]",
            content->file.text->path);
}
