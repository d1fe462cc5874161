/* Writes the points of a panel's series, their styles and their key. */
#include "plot/script_parts.h"

#include "base/decimal.h"
#include "base/quote.h"

#include <stdlib.h>

#define POINT_PIXELS 7.5 /* the diameter of gnuplot's dot at size 1 */
#define KEY_DOT 7.0      /* pixels */

enum {
    /* the dots of several files are drawn in so many turns, so that none hides the others */
    ROUNDS = 12
};

/* Okabe and Ito's colours, which stay apart for colour-blind readers. */
static const unsigned colours[COLOURS] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                          0xE69F00, 0x56B4E9, 0x000000, 0x7F6A00};

/* Open shapes, so that curves which coincide still show. */
static const int markers[] = {4, 2, 6, 8, 1, 10, 12};

static unsigned colour_of(const struct series *series)
{
    static const unsigned named[] = {[-COLOUR_GREY] = 0x999999,     [-COLOUR_DARK] = 0x333333,
                                     [-COLOUR_COPPER] = 0xC08A55,   [-COLOUR_SLATE] = 0x6B7A99,
                                     [-COLOUR_OF_POINT] = 0x555555, [-COLOUR_OF_SERIES] = 0x555555};
    const unsigned full =
        series->colour < 0 ? named[-series->colour] : colours[series->colour % COLOURS];
    return series->pale ? (full >> 1 & 0x7F7F7F) + 0x808080 : full;
}

static bool is_dots(const struct series *series)
{
    return series->style == STYLE_DOTS || (series->count == 1 && series->style == STYLE_LINE);
}

static bool has_sizes(const struct panel *panel, const struct series *series)
{
    return series->style == STYLE_DOTS && panel->mean_weight > 0;
}

/* An open shape must be larger than a dot to be seen. */
static double point_size(const struct series *series, double pixels)
{
    return (pixels > 0 ? pixels : KEY_DOT) / POINT_PIXELS * (series->run + series->shape ? 1.4 : 1);
}

static void write_dots(FILE *out, const struct panel *panel, const struct series *series,
                       bool in_key)
{
    const int shape = series->run + series->shape;
    fprintf(out, " with points pt %d lw %s ps ",
            shape ? markers[(size_t)(shape - 1) % COUNT_OF(markers)] : 7, shape ? "1" : "0.2");
    if (has_sizes(panel, series) && !in_key)
        fputs("variable", out);
    else
        fprintf(out, "%.3g", point_size(series, in_key ? KEY_DOT : series->dot));
}

/* Each file's lines are thinner than those beneath them, so that all show. Lines that are coloured
 * from the bar are wider, since they may be pale. */
static double line_width(const struct series *series, int runs, bool in_key)
{
    const int above = series->backdrop || series->run >= runs ? 0 : runs - 1 - series->run;
    if (series->transparency > 0 && !in_key)
        return 0.7;
    return (series_is_shaded(series) ? 2 : 1.25) + above * (runs > 3 ? 4.0 / (runs - 1) : 1.75);
}

static void write_style(FILE *out, const struct panel *panel, const struct series *series, int runs,
                        bool in_key)
{
    const int shape = series->run + series->shape;
    const int marker = markers[(size_t)((series->colour < 0 ? 0 : series->colour) + 3 * shape) %
                               COUNT_OF(markers)];
    const double mark = in_key               ? 1.2
                        : series->dot > 0    ? series->dot / POINT_PIXELS
                        : series->count > 40 ? 0.6
                                             : 1.2;
    if (is_dots(series))
        write_dots(out, panel, series, in_key);
    else if (series->style == STYLE_MARKED_LINE)
        fprintf(out, " with linespoints lw 1.5 ps %.3g pt %d dt %d", mark, marker, 1 + shape);
    else if (series->style == STYLE_MARKS)
        fprintf(out, " with points lw 1.5 ps %.3g pt %d", mark, marker);
    else if (series->style == STYLE_AREA)
        fprintf(out, " with %s fs solid noborder", in_key ? "boxes" : "filledcurves y=0");
    else if (series->style == STYLE_LINE || series->style == STYLE_STEPS)
        fprintf(out, " with lines dt %d lw %.3g", 1 + series->shape,
                line_width(series, runs, in_key));
    else
        fprintf(out, " with lines %s",
                series->style == STYLE_GUIDE   ? "dt 2 lw 1.25"
                : series->style == STYLE_HEAVY ? "lw 2.25"
                                               : "lw 0.8");
    if (series_is_shaded(series) && !in_key)
        fputs(" lc palette z title ", out);
    else
        fprintf(out, " lc rgb '#%06X' title ",
                (in_key ? 0 : (unsigned)(255 * series->transparency) << 24) | colour_of(series));
    quote_gnuplot(out, series->label && in_key ? series->label : "");
    fputs(" noenhanced", out);
}

/* A dot's area is proportional to its weight, between one pixel across and four times the usual
 * diameter. */
static void write_point(FILE *out, const struct panel *panel, const struct series *series,
                        const struct point *point)
{
    for (int k = 0; k < panel_dimensions(panel); k++) {
        const struct axis *axis = &panel->axis[k];
        const bool beneath = axis->logarithmic && point->at[k] <= 0;
        fprintf(out, "%s ", decimal_of(beneath ? axis->frame.low / 10 : point->at[k]).text);
    }
    if (has_sizes(panel, series))
        fprintf(
            out, "%.3g ",
            point_size(series, fmax(series->dot * fmin(sqrt(point->weight / panel->mean_weight), 4),
                                    fmin(series->dot, 1))));
    if (series_is_shaded(series))
        fprintf(out, "%s ", decimal_of(point->at[SHADE]).text);
}

void script_series_data(FILE *out, const struct panel *panel, size_t *block)
{
    for (const struct series *series = panel->series; series; series = series->next) {
        if (!series->count)
            continue;
        if (series->label) {
            fputs("# ", out);
            quote_gnuplot(out, series->label);
            fputc('\n', out);
        }
        fprintf(out, "$series%zu << END\n", (*block)++);
        for (size_t i = 0; i < series->count; i++) {
            if (isnan(series->points[i].at[0]))
                fputc('\n', out);
            else
                write_point(out, panel, series, &series->points[i]);
            fputc('\n', out);
        }
        fputs("END\n", out);
    }
}

/* From the bottom up. */
enum layer {
    LAYER_CONTOURS,
    LAYER_BACKDROP,
    LAYER_PALE,
    LAYER_DOTS,
    LAYER_LINES,
    LAYERS
};

static enum layer layer_of(const struct series *series)
{
    return series->backdrop              ? (series->unframed ? LAYER_CONTOURS : LAYER_BACKDROP)
           : series->style != STYLE_DOTS ? LAYER_LINES
           : series->pale                ? LAYER_PALE
                                         : LAYER_DOTS;
}

static void write_layer(FILE *out, const struct panel *panel, enum layer layer, int runs,
                        size_t first_block)
{
    const size_t rounds = runs > 1 && (layer == LAYER_PALE || layer == LAYER_DOTS) ? ROUNDS : 1;
    for (size_t round = 0; round < rounds; round++) {
        size_t block = first_block;
        for (const struct series *series = panel->series; series; series = series->next) {
            if (series->count > round && layer_of(series) == layer) {
                const int columns =
                    panel_dimensions(panel) + has_sizes(panel, series) + series_is_shaded(series);
                fprintf(out, ", \\\n    $series%zu", block);
                if (rounds > 1)
                    fprintf(out, " every %zu::%zu", rounds, round);
                fprintf(out, " using %.*s", 2 * columns - 1, "1:2:3:4:5");
                write_style(out, panel, series, runs, false);
            }
            block += series->count > 0;
        }
    }
}

void script_series(FILE *out, const struct panel *panel, int runs, size_t *block)
{
    for (enum layer layer = 0; layer < LAYERS; layer++)
        write_layer(out, panel, layer, runs, *block);
    for (const struct series *series = panel->series; series; series = series->next) {
        *block += series->count > 0;
        if (series->count && series->label) {
            fputs(", \\\n    keyentry", out);
            write_style(out, panel, series, runs, true);
        }
    }
}
