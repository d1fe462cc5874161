/* Poisson Superfish: the static T7 files, and the tables that its program SF7 writes to
 * OUTSF7.TXT. */
#include "header.h"

/* "rmin rmax nr-1", "zmin zmax nz-1", then two components, r fastest. A planar problem has
 * x and y in their place, and nothing marks it. */
static bool is_static_t7(struct cursor line)
{
    return count_numbers(line) == 3 && count_numbers(line_after(line)) == 3 &&
           count_numbers(line_after(line_after(line))) == 2;
}

bool is_superfish(struct cursor line)
{
    return is_static_t7(line) || find_in_line(line.at, "poisson superfish") ||
           find_in_line(line.at, " fields for a rectangular area") ||
           find_in_line(line.at, " fields along a");
}

static bool read_t7(struct cursor line, struct header *header)
{
    header->promise = line.at;
    header->promised_rows = 1;
    header->declared = DECLARED_ORDER;
    const bool planar = line.setup->value(line.setup, "planar")->boolean;
    for (size_t k = 0; k < (planar ? 2 : 3); k += planar ? 1 : 2, line = line_after(line)) {
        double range[MOST_NUMBERS];
        numbers_on(line, range);
        if (!is_whole(range[2], 1, SPLINE_MOST_NODES) || !(range[1] > range[0]))
            return CURSOR_REFUSE(&line,
                                 "this is no range of a Poisson map; it needs the least value, the "
                                 "greatest, and a count of intervals up to %.0e",
                                 SPLINE_MOST_NODES);
        header->axis[k] = (struct axis){(size_t)range[2] + 1, NULL, range[0], range[1]};
        header->promised_rows *= range[2] + 1;
    }
    header->rows = line_start(line);
    header->length_unit = word_of("cm");
    header->unit[QUANTITY_B] = word_of("G");
    header->unit[QUANTITY_E] = word_of("V/cm");
    return columns_read(line.setup, planar ? "VectorX VectorY" : "VectorR VectorZ",
                        &header->columns);
}

/* OUTSF7.TXT has notices, then a line such as "R and Z increments: 100 20", and then a table with
 * units. Its coordinates have only six digits, so their equal spacing is restored. */
static bool read_sf7(struct cursor line, struct header *header)
{
    if (!header_read_table(line, header))
        return false;
    for (; line.at < header->rows; line = line_after(line)) {
        struct cursor counts = {line.setup, line.text, find_in_line(line.at, "increments:")};
        double intervals[2] = {0, 0};
        if (counts.at && cursor_numbers(&counts, intervals, 2)) {
            header->promise = line.at;
            header->promised_rows = (intervals[0] + 1) * (intervals[1] + 1);
            header->declared = DECLARED_EVEN;
            header->planar = find_in_line(line.at, "x and y");
        }
    }
    return true;
}

bool superfish_read(struct cursor line, struct header *header)
{
    return is_static_t7(line) ? read_t7(line, header) : read_sf7(line, header);
}
