/* Finds out whether a picture of a final file pools the values of a sweep or a scan to which the
 * user gave a name. The file does not mark such a column, but each of its values fills a block of
 * rows of one length. */
#ifndef PLOT_POOLING_H
#define PLOT_POOLING_H

#include "plot/split.h"

enum {
    MOST_SUSPECTS = 8
};

struct pooling {
    struct result_file *file;
    struct suspect {
        size_t column;
        double value;
        uint64_t block; /* the length of the first block; 0 until the value first changes */
    } suspect[MOST_SUSPECTS];
    size_t suspects;
    uint64_t rows;
};

/* Columns that are on the `axes`, or by which the picture is split, are not suspected. */
void pooling_open(struct pooling *pooling, struct result_file *file, struct plot_inputs inputs,
                  const struct split *split, const char *const *axes, size_t count);
/* Call this for each row, and pooling_note after the last. */
void pooling_watch(struct pooling *pooling);
bool pooling_note(const struct pooling *pooling, struct figure *figure);

#endif
