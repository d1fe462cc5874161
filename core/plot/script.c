/* Lays out a figure's page, and writes the commands for each panel. */
#include "plot/script.h"

#include "base/quote.h"
#include "plot/script_parts.h"

#include <string.h>

/* In pixels. */
enum {
    LONE_WIDTH = 800,
    SHARED_WIDTH = 560, /* of a panel among others */
    PLAIN_HEIGHT = 480,
    SIDE_MARGINS = 130,
    END_MARGINS = 95, /* above and below */
    TALLEST_FRAME = 620,
    BAR_WIDTH = 130,
    TEXT_LINE = 19,
    LETTER_WIDTH = 9
};

enum {
    PANELS_ACROSS = 3,
    MOST_KEY_LINES = 40,
    MOST_ZOOM = 8
};

struct page {
    int panels, across, down;
    int width, height; /* of a panel */
    int heading;       /* the height of the title and the notes */
    int zoom;          /* of a PNG, so that each cell of an image has a pixel */
};

/* The number of lines of text that a panel's key needs. */
static int key_lines(const struct panel *panel, int width)
{
    int labels = 0;
    size_t longest = 0;
    for (const struct series *series = panel->series; series; series = series->next) {
        labels += series->label != NULL;
        if (series->label && strlen(series->label) > longest)
            longest = strlen(series->label);
    }
    const int across = (int)fmax(1, (width - 120) / ((double)LETTER_WIDTH * (double)longest + 70));
    return (int)fmin(ceil((double)labels / across), MOST_KEY_LINES);
}

/* The width and the height of a panel's frame, roughly. */
static void measure(const struct panel *panel, int width, double *size)
{
    const struct axis *axis = panel->axis;
    size[0] = width - SIDE_MARGINS;
    size[1] = panel->axis[2].name ? TALLEST_FRAME : PLAIN_HEIGHT - END_MARGINS;
    if (!panel->equal_axes || panel->axis[2].name)
        return;
    const double aspect =
        (axis[1].frame.high - axis[1].frame.low) / (axis[0].frame.high - axis[0].frame.low);
    size[1] = fmin(aspect * size[0], TALLEST_FRAME);
    size[0] = size[1] / aspect;
}

static struct page lay_out(const struct figure *figure)
{
    struct page page = {.panels = (int)figure_panel_count(figure), .zoom = 1};
    page.across = page.panels == 4 ? 2 : (int)fmax(fmin(page.panels, PANELS_ACROSS), 1);
    page.down = (page.panels + page.across - 1) / page.across;
    page.heading = TEXT_LINE * ((int)figure->notes + (figure->title != NULL));
    const int width = page.panels > 1 ? SHARED_WIDTH : LONE_WIDTH;
    for (const struct panel *panel = figure->panels; panel; panel = panel->next) {
        double size[2];
        measure(panel, width, size);
        const int lines = key_lines(panel, width) + 2 * (panel->title && *panel->title);
        page.width = (int)fmax(page.width, width + BAR_WIDTH * (panel->axis[SHADE].name != NULL));
        page.height =
            (int)fmax(page.height, fmax(size[1], 100) + (double)END_MARGINS + TEXT_LINE * lines);
        for (int k = 0; panel->image && k < 2; k++)
            page.zoom = (int)fmin(
                fmax(page.zoom, ceil((double)script_image_size(panel, k) / (0.9 * size[k]))),
                MOST_ZOOM);
    }
    return page;
}

static void write_terminal(FILE *out, struct page page, enum picture_format format)
{
    const int width = page.across * page.width;
    const int height = page.down * page.height + page.heading;
    if (format == PICTURE_SCRIPT)
        fputs("# To draw this: gnuplot THIS.gp > picture.png\n"
              "# For another format, use another of these terminals. The commands come after the "
              "data.\n",
              out);
    if (format == PICTURE_PNG || format == PICTURE_SCRIPT)
        fprintf(out,
                "set terminal pngcairo size %d, %d background 'white' font 'sans,11' fontscale %d "
                "linewidth %d pointscale %d\n",
                page.zoom * width, page.zoom * height, page.zoom, page.zoom, page.zoom);
    const char *mark = format == PICTURE_SCRIPT ? "# " : "";
    if (format == PICTURE_PDF || format == PICTURE_SCRIPT)
        fprintf(out, "%sset terminal pdfcairo size %gin, %gin font 'sans,14' pointscale 0.6\n",
                mark, width / 100.0, height / 100.0);
    if (format == PICTURE_SVG || format == PICTURE_SCRIPT)
        fprintf(out, "%sset terminal svg size %d, %d background 'white' font 'sans,14'\n", mark,
                width, height);
}

/* The figure's title, or else the one given, and then the notes. */
static void write_heading(FILE *out, const struct figure *figure, const char *title)
{
    title = figure->title ? figure->title : title ? title : "";
    quote_gnuplot(out, title);
    for (size_t k = 0; k < figure->notes; k++) {
        fputs(k || *title ? " . \"\\n\" . " : " . ", out);
        quote_gnuplot(out, figure->note[k]);
    }
    fputs(" noenhanced\n", out);
}

void script_write(FILE *out, const struct figure *figure, enum picture_format format)
{
    const struct page page = lay_out(figure);
    write_terminal(out, page, format);
    fputs("set encoding utf8\nset clip two\nset key below Left reverse height 1.2\n", out);
    /* All the data comes before the drawing: gnuplot 6 takes none within a multiplot. */
    size_t block = 0;
    int number = 0;
    for (const struct panel *panel = figure->panels; panel; panel = panel->next, number++) {
        script_series_data(out, panel, &block);
        if (panel->image)
            script_image_data(out, panel, number);
    }
    if (page.panels > 1) {
        fprintf(out, "set multiplot layout %d, %d title ", page.down, page.across);
        write_heading(out, figure, NULL);
    }
    block = 0;
    number = 0;
    for (const struct panel *panel = figure->panels; panel; panel = panel->next, number++) {
        fputs("set title ", out);
        if (page.panels > 1) {
            quote_gnuplot(out, panel->title ? panel->title : "");
            fputs(" noenhanced\n", out);
        } else {
            write_heading(out, figure, panel->title);
        }
        script_axes(out, panel);
        if (panel->image)
            script_image_axes(out, panel);
        fputs(panel->axis[2].name ? "splot NaN notitle" : "plot NaN notitle", out);
        if (panel->image)
            script_image(out, panel, number, format == PICTURE_SVG);
        script_series(out, panel, figure->runs, &block);
        fputc('\n', out);
    }
    if (page.panels > 1)
        fputs("unset multiplot\n", out);
}
