/* Tells the formats apart, and reads the header of an ordinary table, as COMSOL, CST and
 * GPT have. */
#include "formats.h"

/* Whether a line above the rows may change what they mean, unlike a mere title. */
static bool may_be_directive(const char *line)
{
    static const char *const signs[] = {"=",      "symmetry", "extend", "flip", "scale",
                                        "factor", "offset",   "origin", "unit"};
    bool found = false;
    for (size_t k = 0; k < sizeof signs / sizeof *signs; k++)
        found |= find_in_line(line, signs[k]) != NULL;
    return found && !strchr("#%!/", *line) && !starts_with(line + (*line == '"'), "sep=");
}

static bool plain_read(struct cursor line, struct header *header)
{
    if (!header_read_table(line, header))
        return false;
    const char *names = line_start(header->names);
    const char *doubtful = header->passed;
    for (; line.at < header->rows; line = line_after(line)) {
        if (*line.at == '%' && !comsol_read_line(line, header))
            return false;
        if (!doubtful && line_start(line) != names && may_be_directive(line.at))
            doubtful = line.at;
    }
    if (doubtful)
        line.setup->warn(line.setup,
                         "%s has the line \"%.*s\", which is passed over; give what it says as "
                         "parameters, and put # before it [skipped-line]",
                         line.text->path, (int)fmin(60, (double)strcspn(doubtful, "\n")), doubtful);
    if (find_in_line(names, "freq=") && !line.setup->value(line.setup, "columns")->given &&
        !line.setup->value(line.setup, "frequency")->given)
        line.setup->warn(line.setup,
                         "%s is for a frequency, but its amplitudes are taken as constant; give "
                         "\"frequency\", or 0 for that to say that you mean it [map-frequency]",
                         line.text->path);
    /* Two bare columns are a profile along the axis, as for ASTRA. */
    const larmor_value *quantity = line.setup->value(line.setup, "quantity");
    return header->columns.count || header->width != 2 ||
           columns_read(line.setup,
                        quantity->given && *quantity->text == 'U' ? "z value" : "z VectorZ",
                        &header->columns);
}

/* Refuses a format that is not read, and that would otherwise be mistaken for another. */
static bool refuse_unread_format(struct cursor first)
{
    const struct cursor second = line_after(first);
    if (count_numbers(first) == 4 && count_numbers(second) == 2 &&
        count_numbers(line_after(second)) == 2)
        return CURSOR_REFUSE(&first,
                             "this is ASTRA's table of a travelling wave, which Larmor does "
                             "not read; export the whole structure with the columns z, EzRe "
                             "and EzIm, and give \"frequency\"");
    return true;
}

static bool read_format(struct cursor file, struct header *header)
{
    static const struct {
        bool (*is)(struct cursor line);
        bool (*read)(struct cursor line, struct header *header);
    } formats[] = {{is_ansys, ansys_read},
                   {is_g4beamline, g4beamline_read},
                   {is_bdsim, bdsim_read},
                   {is_superfish, superfish_read},
                   {is_opera, opera_read}};
    const struct cursor first = {file.setup, file.text, skip_blank_lines(file.at, "#!*")};
    if (!refuse_unread_format(first))
        return false;
    for (size_t k = 0; k < sizeof formats / sizeof *formats; k++) {
        if (formats[k].is(first)) {
            header->names = first;
            return formats[k].read(first, header);
        }
    }
    return is_comsol_grid(file) ? comsol_read_grid(file, header) : plain_read(file, header);
}

/* The file's own column that corresponds to column k of the parameter "columns". They are matched
 * by position if the counts agree, and otherwise by meaning. NULL if there is none. */
static const struct column *original_of(const struct columns *own, const struct columns *named,
                                        size_t k)
{
    for (size_t c = 0; own->count != named->count && c < own->count; c++)
        if (own->column[c].quantity == named->column[k].quantity &&
            own->column[c].direction == named->column[k].direction &&
            own->column[c].imaginary == named->column[k].imaginary)
            return &own->column[c];
    return own->count == named->count ? &own->column[k] : NULL;
}

/* The columns keep the units that the file gives them, unless the user writes another. */
static bool rename_columns(const larmor_setup *setup, const char *names, struct header *header)
{
    struct columns *named = setup->borrow(setup, sizeof *named);
    if (!named || !columns_read(setup, names, named))
        return false;
    if (header->table && named->count != header->columns.count)
        return setup->refuse(setup, "columns",
                             "this file's blocks name themselves; remove \"columns\"");
    for (size_t k = 0; k < named->count; k++) {
        struct column *column = &named->column[k];
        const struct column *own = original_of(&header->columns, named, k);
        if (!own || column->quantity == IGNORED)
            continue;
        column->was_H = own->quantity == MAGNETISING;
        if (!column->unit.length)
            column->unit = own->unit;
        else if (own->unit.length && setup->scan_unit(own->unit.text, own->unit.length, "m") != 0 &&
                 strcmp(own->unit.text, column->unit.text) != 0)
            setup->warn(
                setup,
                "%s has column %zu in %s, but it is read in %s, as \"columns\" says [map-units]",
                header->names.text->path, k + 1, own->unit.text, column->unit.text);
    }
    header->columns = *named;
    return true;
}

bool header_read(struct cursor file, struct header *header)
{
    const larmor_setup *setup = file.setup;
    const larmor_value *named = setup->value(setup, "columns");
    const struct word none = word_of("");
    file.at = skip_blank_lines(file.at, "");
    *header = (struct header){.names = file, .length_unit = none};
    for (size_t q = 0; q < QUANTITIES; q++) {
        header->unit[q] = none;
        header->factor[q] = 1;
    }
    if (!read_format(file, header) || (named->given && !rename_columns(setup, named->text, header)))
        return false;
    if (!named->given && header->columns.count && header->width &&
        header->width != header->columns.count &&
        strchr("#%!/", *skip_blank_lines(header->names.at, "")))
        return CURSOR_REFUSE(
            &header->names,
            "this comment has %zu words and the rows have %zu cells, so it is no "
            "header; name the columns in order with \"columns\", as in \"r z Br Bz\"",
            header->columns.count, header->width);
    file.at = header->promise;
    return header->promised_rows <= (double)file.text->length / 4 ||
           CURSOR_REFUSE(
               &file,
               "this promises %.6g rows, more than a file of %zu bytes can hold; the file is "
               "cut short or the count is wrong, so export it again",
               header->promised_rows, file.text->length);
}
