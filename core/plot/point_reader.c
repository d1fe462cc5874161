/* Finds the columns of a point, and reads them. */
#include "plot/point_reader.h"

bool point_reader_open(struct point_reader *reader, struct result_file *file,
                       const char *const *names, size_t count, const char *shade)
{
    *reader = (struct point_reader){file, .count = count, .shade = shade};
    for (size_t k = 0; k < count; k++)
        if (!result_file_find_value(file, names[k], &reader->value[k]))
            return false;
    return !shade || result_file_find_value(file, shade, &reader->value[SHADE]);
}

struct point point_reader_read(struct point_reader *reader)
{
    struct point point = {.weight = result_file_weight(reader->file)};
    for (size_t k = 0; k < reader->count; k++)
        point.at[k] = result_file_value(reader->file, &reader->value[k]);
    if (reader->shade)
        point.at[SHADE] = result_file_value(reader->file, &reader->value[SHADE]);
    reader->lacked_shade |= isnan(point.at[SHADE]);
    return point;
}

bool point_reader_note(const struct point_reader *reader, struct figure *figure)
{
    return !reader->lacked_shade ||
           figure_note(figure, "what has no value of %s is not shown", reader->shade);
}
