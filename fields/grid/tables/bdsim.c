/* BDSIM's maps: lines such as "xmin> -30" and "nx> 8", then "! X Y Fx Fy Fz" and the rows. They are
 * in cm, and in T or V/m, and the field is the same all along an axis that is left out. */
#include "header.h"

static size_t key_length(const char *line)
{
    return strcspn(line, " \t>\n");
}

/* What follows "key>", or NULL. */
static const char *value_of(const char *line)
{
    const char *after = line + key_length(line);
    after += strspn(after, " \t");
    return after > line && *after == '>' ? after + 1 : NULL;
}

bool is_bdsim(struct cursor line)
{
    return value_of(line.at);
}

/* Reads one line of the header. "loopOrder" is ignored, since every row has its coordinates. */
static bool read_key(struct cursor line, struct header *header)
{
    static const char *const keys[][3] = {{"xmin", "xmax", "nx"},
                                          {"ymin", "ymax", "ny"},
                                          {"zmin", "zmax", "nz"},
                                          {"tmin", "tmax", "nt"}};
    struct cursor rest = {line.setup, line.text, value_of(line.at)};
    const size_t length = key_length(line.at);
    if (rest.at && spells(line.at, length, "looporder"))
        return true;
    size_t n = 0;
    while (n < 12 && !spells(line.at, length, keys[n / 3][n % 3]))
        n++;
    double value = 0;
    if (n == 12 || !rest.at || !cursor_numbers(&rest, &value, 1) || !cursor_at_line_end(&rest) ||
        (n % 3 == 2 && !is_whole(value, 1, SPLINE_MOST_NODES)))
        return CURSOR_REFUSE(&line,
                             "a BDSIM header has lines such as \"xmin> -30\", \"xmax> 30\" "
                             "and \"nx> 7\", up to one such as \"! X Fx Fy Fz\"; correct this one");
    if (n / 3 == 3)
        return n % 3 != 2 || value == 1 ||
               CURSOR_REFUSE(&line, "this field changes with time; write the rows of each time to "
                                    "a file, and list those under \"files\"");
    struct axis *axis = &header->axis[n / 3];
    if (n % 3 == 2)
        axis->count = (size_t)value;
    else
        *(n % 3 ? &axis->high : &axis->low) = value;
    return true;
}

bool bdsim_read(struct cursor line, struct header *header)
{
    header->promise = line.at;
    for (; *line.at != '!'; line.at = skip_blank_lines(next_line(line.at), "#"))
        if (!read_key(line, header))
            return false;
    header->names = line;
    header->rows = next_line(line.at);
    header->declared = DECLARED_RANGE;
    header->planar = true;
    header->length_unit = word_of("cm");
    header->unit[QUANTITY_B] = word_of("T");
    header->unit[QUANTITY_E] = word_of("V/m");
    return columns_read(line.setup, line.at, &header->columns);
}
