/* Reads a point from each row of a run's file: its place, its shade and its weight. */
#ifndef PLOT_POINT_READER_H
#define PLOT_POINT_READER_H

#include "plot/figure.h"
#include "plot/result_file.h"

struct point_reader {
    struct result_file *file;
    struct result_value value[AXES];
    size_t count;
    const char *shade; /* the column that gives the colour, or NULL */
    bool lacked_shade; /* some row had no value in that column */
};

bool point_reader_open(struct point_reader *reader, struct result_file *file,
                       const char *const *names, size_t count, const char *shade);
struct point point_reader_read(struct point_reader *reader);
/* After the last row, says if some could not be coloured. */
bool point_reader_note(const struct point_reader *reader, struct figure *figure);

#endif
