/* Draws and erases the progress bar. */
#include "cli/progress.h"

#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#define FIRST_DELAY 0.3 /* seconds: a short run shows no bar */
#define INTERVAL 0.1

static int drawn_width;
static double next_draw = FIRST_DELAY;

static int print_duration(double seconds)
{
    if (seconds < 90)
        return fprintf(stderr, "%.0f s", seconds);
    if (seconds < 5400)
        return fprintf(stderr, "%.0f min", seconds / 60);
    return seconds < 172800 ? fprintf(stderr, "%.1f h", seconds / 3600)
                            : fprintf(stderr, "%.0f days", seconds / 86400);
}

void progress_show(double fraction, double seconds)
{
    static const char full[] = "##############################";
    const int width = (int)sizeof full - 1;
    if (seconds < next_draw || fraction <= 0 || !isatty(STDERR_FILENO))
        return;
    next_draw = seconds + INTERVAL;
    progress_erase();
    drawn_width =
        fprintf(stderr, "[%-*.*s] %3.0f%%  ", width, (int)(fraction * width), full, 100 * fraction);
    drawn_width += print_duration(seconds * (1 - fraction) / fraction);
    drawn_width += fprintf(stderr, " left");
}

void progress_erase(void)
{
    if (drawn_width > 0)
        fprintf(stderr, "\r%*s\r", drawn_width, "");
    drawn_width = 0;
}
