/* Writes an image as a matrix. gnuplot wants even pixels and linear axes, so the image gets the
 * second pair of axes, which count its pixels. */
#include "plot/script_parts.h"

#include "base/decimal.h"
#include "plot/axis_bins.h"

enum {
    FINE_PIXELS = 500, /* pixels along an axis on which the bins are drawn with unequal widths */
    FEW_PIXELS = 10000 /* an SVG image of up to so many pixels is drawn as rectangles */
};

/* The pixels along an axis. */
struct strip {
    struct axis_bins bins;
    bool logarithmic;
    double low, width; /* the first edge and a pixel's width; logarithms on a logarithmic axis */
    size_t count;
};

static double along(const struct strip *strip, double value)
{
    return strip->logarithmic ? log(value) : value;
}

static struct strip strip_of(const struct panel *panel, int k)
{
    const struct axis *axis = &panel->axis[k];
    struct strip strip = {panel->image->bins[k], axis->logarithmic, .count = 0};
    const double *edge = strip.bins.edge;
    size_t count = strip.bins.count;
    for (; count > 1 && edge[1] <= axis->frame.low; count--)
        edge++;
    while (count > 1 && edge[count - 1] >= axis->frame.high)
        count--;
    const bool even = count > 1 && spacing_of(edge, count + 1) ==
                                       (axis->logarithmic ? SPACING_LOGARITHMIC : SPACING_EVEN);
    /* gnuplot needs at least two pixels along each axis. */
    strip.count = count == 1 ? 2 : even || count > FINE_PIXELS ? count : FINE_PIXELS;
    strip.low = along(&strip, even ? edge[0] : axis->frame.low);
    strip.width =
        (along(&strip, even ? edge[count] : axis->frame.high) - strip.low) / (double)strip.count;
    return strip;
}

static size_t cell_at(const struct strip *strip, size_t pixel)
{
    const double middle = strip->low + ((double)pixel + 0.5) * strip->width;
    return axis_bins_find(strip->bins, strip->logarithmic ? exp(middle) : middle);
}

size_t script_image_size(const struct panel *panel, int axis)
{
    return strip_of(panel, axis).count;
}

void script_image_data(FILE *out, const struct panel *panel, int number)
{
    const struct strip across = strip_of(panel, 0);
    const struct strip up = strip_of(panel, 1);
    fprintf(out, "$image%d << END\n", number);
    for (size_t j = 0; j < up.count; j++) {
        const size_t row = cell_at(&up, j);
        for (size_t i = 0; i < across.count; i++) {
            const size_t column = cell_at(&across, i);
            const double value = row < up.bins.count && column < across.bins.count
                                     ? panel->image->value[row * across.bins.count + column]
                                     : (double)NAN;
            if (isfinite(value))
                fprintf(out, "%.7g ", value);
            else
                fputs("NaN ", out);
        }
        fputc('\n', out);
    }
    fputs("END\n", out);
}

void script_image_axes(FILE *out, const struct panel *panel)
{
    for (int k = 0; k < 2; k++) {
        const struct strip strip = strip_of(panel, k);
        const struct range frame = panel->axis[k].frame;
        fprintf(out, "set %c2range [%s:%s]\n", "xy"[k],
                decimal_of((along(&strip, frame.low) - strip.low) / strip.width - 0.5).text,
                decimal_of((along(&strip, frame.high) - strip.low) / strip.width - 0.5).text);
    }
    fputs("unset x2tics\nunset y2tics\n", out);
}

void script_image(FILE *out, const struct panel *panel, int number, bool as_rectangles)
{
    const size_t pixels = script_image_size(panel, 0) * script_image_size(panel, 1);
    fprintf(out, ", \\\n    $image%d matrix axes x2y2 with image%s notitle", number,
            as_rectangles && pixels <= FEW_PIXELS ? " pixels" : "");
}
