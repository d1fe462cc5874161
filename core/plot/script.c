/* Writes gnuplot's commands for axes, styles, layers and keys. */
#include "plot/script.h"

#include "base/decimal.h"
#include "base/quote.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PANELS_ACROSS = 3,
    ROUNDS = 12,  /* in which the dots of several runs take turns */
    KEY_LINE = 19 /* pixels */
};

/* Okabe and Ito's colours, which stay apart for colour-blind readers. */
static const unsigned colours[COLOURS] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                          0xE69F00, 0x56B4E9, 0x000000, 0x7F6A00};

/* Open shapes, so that curves which coincide still show. */
static const int markers[] = {4, 2, 6, 8, 1, 10, 12};

static bool is_padded(const struct panel *panel)
{
    bool found = panel->padded;
    for (const struct series *series = panel->series; series; series = series->next)
        found |= series->style == STYLE_DOTS || series->style == STYLE_MARKED_LINE;
    return found;
}

/* With a margin, never empty, and for equal axes never a sliver. */
static struct range axis_range(const struct panel *panel, int k)
{
    const struct range data = panel_range(panel, k);
    if (panel->logarithmic[k]) {
        const double margin =
            fmax(pow(data.high / data.low, 0.04), data.high < 5 * data.low ? 2 : 1.2);
        return (struct range){data.low / fmin(margin, 100), data.high * fmin(margin, 100)};
    }
    double width = data.high - data.low;
    for (int other = 0; panel->equal_axes && other < panel_dimensions(panel); other++) {
        const struct range across = panel_range(panel, other);
        width = fmax(width, (across.high - across.low) * (panel->axis[2] ? 1 : 0.5));
    }
    const double middle = data.low / 2 + data.high / 2;
    if (width <= 1e-14 * fabs(middle))
        width = middle == 0 ? 1 : fabs(middle) / 10;
    const double half = width * (panel->equal_axes || k || is_padded(panel) ? 0.53 : 0.5);
    return (struct range){middle - half, middle + half};
}

static void write_setting(FILE *out, const char *setting, const char *text)
{
    fprintf(out, "set %s ", setting);
    quote_gnuplot(out, text ? text : "");
    fputs(" noenhanced\n", out);
}

/* Left to itself, gnuplot crowds a linear axis, and gives a short logarithmic one a
 * single label. */
static void write_tics(FILE *out, char axis, struct range range, bool logarithmic)
{
    static const int steps[] = {1, 2, 5};
    fprintf(out, "set %ctics autofreq\n", axis);
    if (!logarithmic)
        fprintf(out, "set %ctics %s\n", axis,
                decimal_of(round_step((range.high - range.low) / (axis == 'y' ? 7 : 6))).text);
    if (!logarithmic || range.high > 120 * range.low)
        return;
    const int lowest = (int)floor(log10(range.low));
    fprintf(out, "set %ctics (", axis);
    for (int k = 0; k < 12; k++)
        fprintf(out, "%s%de%d", k ? ", " : "", steps[k % 3], lowest + k / 3);
    fprintf(out, ")\nset format %c '%%g'\n", axis);
}

static void write_axes(FILE *out, const struct panel *panel)
{
    static const char *const labels[] = {"xlabel", "ylabel", "zlabel"};
    fputs("unset logscale\n", out);
    for (int k = 0; k < panel_dimensions(panel); k++) {
        const char axis = (char)('x' + k);
        const struct range range = axis_range(panel, k);
        write_setting(out, labels[k], panel->axis[k]);
        fprintf(out, "set %crange [%s:%s]\n", axis, decimal_of(range.low).text,
                decimal_of(range.high).text);
        fprintf(out, "set format %c '%s'\n", axis, panel->logarithmic[k] ? "10^{%T}" : "%h");
        if (panel->logarithmic[k])
            fprintf(out, "set logscale %c\n", axis);
        write_tics(out, axis, range, panel->logarithmic[k]);
    }
    if (panel->axis[2])
        fputs(
            "set view 65, 35, 1.15\nset view equal xyz\nset xyplane 0\nset grid xtics ytics ztics\n"
            "set xtics offset 0, -0.4\nset ytics offset 1, -0.2\nset xlabel offset 0, -1\n",
            out);
    else if (panel->equal_axes)
        fputs("set size ratio -1\n", out);
}

static unsigned colour_of(const struct series *series)
{
    const unsigned full = series->colour == COLOUR_GREY   ? 0x999999
                          : series->colour == COLOUR_DARK ? 0x333333
                                                          : colours[series->colour % COLOURS];
    return series->pale ? (full >> 1 & 0x7F7F7F) + 0x808080 : full;
}

/* Each run's lines are thinner than those beneath them, and its dots have another shape. The dots
 * of a cloud are too small to tell apart in the key, so it gets a larger one. */
static void write_style(FILE *out, const struct series *series, int runs, bool in_key)
{
    const int above = series->backdrop || series->run >= runs ? 0 : runs - 1 - series->run;
    const bool small = series->count > 1000 && !in_key;
    if (series->style == STYLE_DOTS || series->count == 1)
        fprintf(out, " with points pt %d ps %s",
                series->run ? markers[(size_t)(series->run - 1) % COUNT_OF(markers)] : 7,
                series->run ? (small ? "0.35" : "1.2") : (small ? "0.2" : "0.7"));
    else if (series->style == STYLE_MARKED_LINE)
        fprintf(out, " with linespoints lw 1.5 ps %s pt %d dt %d",
                series->count > 40 && !in_key ? "0.6" : "1.2",
                markers[(size_t)(abs(series->colour) + 3 * series->run) % COUNT_OF(markers)],
                1 + series->run);
    else if (series->style == STYLE_AREA)
        fprintf(out, " with %s fs solid noborder", in_key ? "boxes" : "filledcurves y=0");
    else if (series->style == STYLE_LINE)
        fprintf(out, " with lines lw %s",
                decimal_of(1.25 + above * (runs > 3 ? 4.0 / (runs - 1) : 1.75)).text);
    else
        fprintf(out, " with lines %s", series->style == STYLE_GUIDE ? "dt 2 lw 1.25" : "lw 0.8");
    fprintf(out, " lc rgb '#%06X' title ", colour_of(series));
    quote_gnuplot(out, series->label && in_key ? series->label : "");
    fputs(" noenhanced", out);
}

/* Each series that has points is a datablock, numbered from 0. They all come before the drawing:
 * gnuplot 6 takes no data within a multiplot. */
static void write_data(FILE *out, const struct panel *panel, size_t *block)
{
    for (const struct series *series = panel->series; series; series = series->next) {
        if (!series->count)
            continue;
        fprintf(out, "$series%zu << END\n", (*block)++);
        for (size_t i = 0; i < series->count; i++) {
            for (int k = 0; k < panel_dimensions(panel) && !isnan(series->points[i].at[0]); k++)
                fprintf(out, "%s ", decimal_of(series->points[i].at[k]).text);
            fputs(isnan(series->points[i].at[0]) ? "\n\n" : "\n", out);
        }
        fputs("END\n", out);
    }
}

/* From the bottom up. */
enum layer {
    LAYER_BACKDROP,
    LAYER_PALE,
    LAYER_DOTS,
    LAYER_LINES,
    LAYERS
};

static enum layer layer_of(const struct series *series)
{
    return series->backdrop              ? LAYER_BACKDROP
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
                fprintf(out, ", $series%zu", block);
                if (rounds > 1)
                    fprintf(out, " every %zu::%zu", rounds, round);
                write_style(out, series, runs, false);
            }
            block += series->count > 0;
        }
    }
}

static void write_panel(FILE *out, const struct panel *panel, const char *title, int runs,
                        size_t *block)
{
    write_setting(out, "title", title);
    write_axes(out, panel);
    fputs(panel->axis[2] ? "splot NaN notitle" : "plot NaN notitle", out);
    for (enum layer layer = 0; layer < LAYERS; layer++)
        write_layer(out, panel, layer, runs, *block);
    for (const struct series *series = panel->series; series; series = series->next) {
        *block += series->count > 0;
        if (series->count && series->label) {
            fputs(", keyentry", out);
            write_style(out, series, runs, true);
        }
    }
    fputc('\n', out);
}

/* The most lines that a panel's key takes below it. */
static int key_lines(const struct figure *figure, int width)
{
    int most = 0;
    for (const struct panel *panel = figure->panels; panel; panel = panel->next) {
        int labels = 0;
        size_t longest = 0;
        for (const struct series *series = panel->series; series; series = series->next) {
            labels += series->label != NULL;
            if (series->label && strlen(series->label) > longest)
                longest = strlen(series->label);
        }
        const int across = (int)fmax(1, (width - 120) / (9.0 * (double)longest + 70));
        most = (int)fmax(most, ceil((double)labels / across));
    }
    return most < 40 ? most : 40;
}

void script_write(FILE *out, const struct figure *figure, enum picture_format format)
{
    int panels = 1;
    for (const struct panel *panel = figure->panels->next; panel; panel = panel->next)
        panels++;
    const int across = panels == 4 ? 2 : (int)fmin(panels, PANELS_ACROSS);
    const int down = (panels + across - 1) / across;
    const int width = panels > 1 ? 560 : 800;
    const int height =
        (figure->panels->equal_axes ? 700 : 480) + KEY_LINE * key_lines(figure, width);
    if (format == PICTURE_PDF)
        fprintf(out, "set terminal pdfcairo size %gin, %gin font 'sans,13'\n",
                across * width / 100.0, down * height / 100.0);
    else
        fprintf(out, "set terminal %s size %d, %d background 'white' font 'sans,%d'\n",
                format == PICTURE_PNG ? "pngcairo" : "svg", across * width, down * height,
                format == PICTURE_PNG ? 11 : 14);
    fputs("set encoding utf8\nset clip two\nset grid\nset key below Left reverse height 0.8\n",
          out);
    size_t written = 0;
    size_t drawn = 0;
    for (const struct panel *panel = figure->panels; panel; panel = panel->next)
        write_data(out, panel, &written);
    if (panels == 1) {
        const char *own = figure->panels->title;
        write_panel(out, figure->panels, figure->title ? figure->title : own, figure->runs, &drawn);
        return;
    }
    fprintf(out, "set multiplot layout %d, %d title ", down, across);
    quote_gnuplot(out, figure->title ? figure->title : "");
    fputs(" noenhanced\n", out);
    for (const struct panel *panel = figure->panels; panel; panel = panel->next)
        write_panel(out, panel, panel->title, figure->runs, &drawn);
    fputs("unset multiplot\n", out);
}
