#include "plot/script.h"

#include "base/decimal.h"
#include "base/quote.h"

#include <math.h>
#include <string.h>

enum {
    PANELS_ACROSS = 3,
    KEY_LINE = 19 /* pixels */
};

/* Okabe and Ito's colours, which stay apart for colour-blind readers. */
static const char *const colours[] = {"0072B2", "D55E00", "009E73", "CC79A7",
                                      "E69F00", "56B4E9", "000000", "7F6A00"};

/* Open shapes, so that curves which coincide still show. */
static const int markers[] = {4, 2, 6, 8, 1, 10, 12};

struct range {
    double low, high;
};

static int dimensions(const struct panel *panel)
{
    return panel->axis[2] ? 3 : 2;
}

static struct range data_range(const struct panel *panel, int k)
{
    struct range range = {HUGE_VAL, -HUGE_VAL};
    for (const struct series *series = panel->series; series; series = series->next)
        for (size_t i = 0; i < series->count; i++)
            range = (struct range){fmin(range.low, series->points[i].at[k]),
                                   fmax(range.high, series->points[i].at[k])};
    return range.low <= range.high ? range : (struct range){1, 1};
}

/* With a margin, never empty, and for equal axes never a sliver. */
static struct range axis_range(const struct panel *panel, int k)
{
    const struct range data = data_range(panel, k);
    if (panel->logarithmic[k]) {
        const double margin =
            fmax(pow(data.high / data.low, 0.04), data.high < 5 * data.low ? 2 : 1.2);
        return (struct range){data.low / fmin(margin, 100), data.high * fmin(margin, 100)};
    }
    double width = data.high - data.low;
    for (int other = 0; panel->equal_axes && other < dimensions(panel); other++) {
        const struct range across = data_range(panel, other);
        width = fmax(width, (across.high - across.low) * (panel->axis[2] ? 1 : 0.5));
    }
    const double middle = data.low / 2 + data.high / 2;
    if (width <= 1e-14 * fabs(middle))
        width = middle == 0 ? 1 : fabs(middle) / 10;
    const double half = width * (panel->equal_axes || k ? 0.53 : 0.5);
    return (struct range){middle - half, middle + half};
}

static void write_setting(FILE *out, const char *setting, const char *text)
{
    fprintf(out, "set %s ", setting);
    quote_gnuplot(out, text ? text : "");
    fputs(" noenhanced\n", out);
}

/* Left to itself, gnuplot crowds a linear axis, and gives a short logarithmic one a single label.
 */
static void write_tics(FILE *out, char axis, struct range range, bool logarithmic)
{
    static const int steps[] = {1, 2, 5};
    fprintf(out, "set %ctics autofreq\n", axis);
    if (!logarithmic) {
        const double least = (range.high - range.low) / (axis == 'y' ? 7 : 6);
        const double decade = pow(10, floor(log10(least)));
        int k = 0;
        while (steps[k % 3] * decade * (k < 3 ? 1 : 10) < least && k < 3)
            k++;
        fprintf(out, "set %ctics %de%d\n", axis, steps[k % 3], (int)floor(log10(least)) + k / 3);
    }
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
    for (int k = 0; k < dimensions(panel); k++) {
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

/* The dots of a cloud are too small to tell apart in the key, so it gets a larger one. */
static void write_style(FILE *out, const struct series *series, bool in_key)
{
    if (series->style == STYLE_DOTS || series->count == 1)
        fprintf(out, " with points pt 7 ps %s", series->count > 1000 && !in_key ? "0.2" : "0.7");
    else if (series->style == STYLE_MARKED_LINE)
        fprintf(out, " with linespoints lw 1.5 ps 1.2 pt %d",
                markers[(size_t)series->colour % COUNT_OF(markers)]);
    else
        fprintf(out, " with lines %s", series->style == STYLE_GUIDE ? "dt 2" : "lw 1.2");
    fprintf(out, " lc rgb '#%s'",
            series->colour == COLOUR_GREY ? "999999"
                                          : colours[(size_t)series->colour % COUNT_OF(colours)]);
    fputs(" title ", out);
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
            for (int k = 0; k < dimensions(panel); k++)
                fprintf(out, "%s ", decimal_of(series->points[i].at[k]).text);
            fputc('\n', out);
        }
        fputs("END\n", out);
    }
}

static void write_panel(FILE *out, const struct panel *panel, const char *title, size_t *block)
{
    write_setting(out, "title", title);
    write_axes(out, panel);
    fputs(panel->axis[2] ? "splot NaN notitle" : "plot NaN notitle", out);
    for (const struct series *series = panel->series; series; series = series->next) {
        if (series->count) {
            fprintf(out, ", $series%zu", (*block)++);
            write_style(out, series, false);
            fputs(", keyentry", out);
            write_style(out, series, true);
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
    fputs("set encoding utf8\nset grid\nset key below Left reverse height 0.8\n", out);
    size_t written = 0;
    size_t drawn = 0;
    for (const struct panel *panel = figure->panels; panel; panel = panel->next)
        write_data(out, panel, &written);
    if (panels == 1) {
        const char *own = figure->panels->title;
        write_panel(out, figure->panels, figure->title ? figure->title : own, &drawn);
        return;
    }
    fprintf(out, "set multiplot layout %d, %d title ", down, across);
    quote_gnuplot(out, figure->title ? figure->title : "");
    fputs(" noenhanced\n", out);
    for (const struct panel *panel = figure->panels; panel; panel = panel->next)
        write_panel(out, panel, panel->title, &drawn);
    fputs("unset multiplot\n", out);
}
