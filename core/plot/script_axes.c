/* Writes gnuplot's commands for a panel's axes and its colour bar. */
#include "plot/script_parts.h"

#include "base/decimal.h"
#include "base/quote.h"

#include <string.h>

static const char *const letters[AXES] = {"x", "y", "z", "cb"};

/* gnuplot takes a tic's text for a format, so each % is doubled. */
static void write_word(FILE *out, const char *word)
{
    char text[MESSAGE_SIZE];
    size_t length = 0;
    for (; *word && length + 2 < sizeof text; word++) {
        text[length++] = *word;
        if (*word == '%')
            text[length++] = '%';
    }
    text[length] = '\0';
    quote_gnuplot(out, text);
}

static void write_words(FILE *out, const char *letter, const struct axis *axis)
{
    fprintf(out, "set %stics noenhanced%s (", letter,
            axis->word_count > 6 ? " rotate by 45 right" : "");
    for (size_t k = 0; k < axis->word_count; k++) {
        fputs(k ? ", " : "", out);
        write_word(out, axis->words[k]);
        fprintf(out, " %zu", k);
    }
    fputs(")\n", out);
}

/* Places the tics. Left alone, gnuplot would crowd a linear axis, and give a short logarithmic one
 * a single label. */
static void write_tics(FILE *out, const struct panel *panel, int k)
{
    static const int steps[] = {1, 2, 5};
    const struct axis *axis = &panel->axis[k];
    const struct range range = axis->frame;
    const double width = range.high - range.low;
    const bool decades = axis->logarithmic && range.high > 120 * range.low;
    const bool narrow = k == 0 && panel->equal_axes &&
                        width < 0.6 * (panel->axis[1].frame.high - panel->axis[1].frame.low);
    const double step = axis->in_degrees && width > 150 && width < 500
                            ? (width > 250 ? 60 : 30)
                            : round_step(width / (narrow ? 4
                                                  : k    ? 8
                                                         : 7));
    fprintf(out, "set format %s '%s'\nset %stics autofreq\n", letters[k],
            decades ? "10^{%T}" : "%h", letters[k]);
    if (axis->words) {
        write_words(out, letters[k], axis);
    } else if (!axis->logarithmic) {
        fprintf(out, "set %stics %s\n", letters[k], decimal_of(step).text);
    } else if (!decades) {
        const int lowest = (int)floor(log10(range.low));
        fprintf(out, "set %stics (", letters[k]);
        for (int n = 0; n < 12; n++) {
            fputs(n ? ", " : "", out);
            if (range.high > 6 * range.low)
                fprintf(out, "%de%d", steps[n % 3], lowest + n / 3);
            else
                fputs(decimal_of((ceil(range.low / step) + n) * step).text, out);
        }
        fputs(")\n", out);
    }
}

/* Both palettes are readable with colour blindness. The first diverges from a pale zero, for a
 * range centred on zero. The second also keeps its order when printed in grey. */
static void write_palette(FILE *out, const struct axis *bar)
{
    fputs(bar->frame.low == -bar->frame.high
              ? "set palette defined (0 '#16407C', 1 '#4F9BCB', 2 '#E4E4E4', 3 '#E08550', "
                "4 '#8C1C13')\n"
              : "set palette defined (0 '#3A0A55', 1 '#3A528C', 2 '#20908C', 3 '#60C860', "
                "4 '#F2E120')\n",
          out);
}

/* gnuplot leaves no room for the last number along the bottom, nor for long ones beside a bar. */
static void write_right_margin(FILE *out, const struct panel *panel)
{
    const struct axis *bar = &panel->axis[SHADE];
    const double size = fmax(fabs(bar->frame.low), fabs(bar->frame.high));
    const bool long_numbers = size >= 1e5 || bar->frame.high - bar->frame.low < 1e-2;
    if (panel->axis[2].name)
        fputs(bar->name ? "set cblabel offset 2, 0\n" : "", out);
    else if (bar->name)
        fprintf(out, "set rmargin %d\nset cblabel offset 1.5, 0\n", long_numbers ? 15 : 8);
    else
        fputs("set rmargin 4\n", out);
}

void script_axes(FILE *out, const struct panel *panel)
{
    fprintf(out, "unset logscale\nunset label\nunset arrow\n%sset grid\nset tics %s\n",
            panel->image ? "un" : "", panel->image ? "out nomirror" : "in");
    for (int k = 0; k < AXES; k++) {
        const struct axis *axis = &panel->axis[k];
        if (!axis->name)
            continue;
        fprintf(out, "set %slabel ", letters[k]);
        quote_gnuplot(out, axis->label);
        fprintf(out, " noenhanced\nset %srange [%s:%s]\n", letters[k],
                decimal_of(axis->frame.low).text, decimal_of(axis->frame.high).text);
        if (axis->logarithmic)
            fprintf(out, "set logscale %s\n", letters[k]);
        write_tics(out, panel, k);
    }
    write_right_margin(out, panel);
    if (panel->axis[SHADE].name)
        write_palette(out, &panel->axis[SHADE]);
    for (size_t k = 0; k < panel->landmarks; k++) {
        const struct landmark *mark = &panel->landmark[k];
        if (!(mark->at > panel->axis[1].frame.low && mark->at < panel->axis[1].frame.high))
            continue;
        fprintf(
            out,
            "set arrow from graph 0, first %s rto graph 1, graph 0 nohead dt 2 lc rgb '#777777' "
            "front\nset label ",
            decimal_of(mark->at).text);
        quote_gnuplot(out, mark->name);
        fprintf(out, " at graph 0.015, first %s offset 0, 0.5 noenhanced tc rgb '%s\n",
                decimal_of(mark->at).text, panel->image ? "white' front" : "#555555' back");
    }
    if (panel->axis[2].name)
        fputs(
            "set view 65, 35, 1.15\nset view equal xyz\nset xyplane 0\nset grid xtics ytics ztics\n"
            "set xtics offset 0, -0.4\nset ytics offset 1, -0.2\nset xlabel offset 0, -1\n",
            out);
    else
        fputs(panel->equal_axes ? "set size ratio -1\n" : "set size noratio\n", out);
}
