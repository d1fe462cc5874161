/* Sums the weights of a final file's particles in bins. */
#ifndef PLOT_BINNING_H
#define PLOT_BINNING_H

#include "plot/axis_bins.h"
#include "plot/endings.h"

struct binning {
    const char *name;
    int axis; /* the index into each ending's point */
    /* an infinite end is replaced by the extreme of the particles that are shown */
    struct range range;
    bool logarithmic;
    int64_t asked; /* the number of bins that --bins gives, or 0 */
    /* The number of bins if none is asked for and the values are not those of a scan. */
    double (*usual)(double particles);
};

/* No bins if no particle is shown. */
bool binning_choose(struct axis_bins *bins, const struct endings *endings, struct binning binning);

/* Adds a panel like `blank` for each file and part, with an image of the summed weights over the
 * endings' first two values. The images cover `ranges`, unless --limits gives others. */
bool binning_add_images(struct figure *figure, struct plot_inputs inputs,
                        const struct endings *endings, struct panel blank,
                        const struct range *ranges);

#endif
