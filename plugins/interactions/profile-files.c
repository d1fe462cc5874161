/* Tells the formats apart, and finds a named column in each. */
#include "profile-files.h"

#include <larmor/columns.h>
#include <math.h>

#define BLANKS " \t"

static const char *next_line(const char *at)
{
    at += strcspn(at, "\n");
    return *at ? at + 1 : at;
}

static const char *skip_blanks(const char *at)
{
    return at + strspn(at, BLANKS);
}

static bool is_named(const char *text, size_t length, const char *name)
{
    for (const char *end = text + length; text < end; text++) {
        if (*text == '_')
            continue;
        if ((*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text) != *name++)
            return false;
    }
    return !*name;
}

/* A word of a heading, with the unit in brackets that may follow it. */
struct word {
    const char *text;
    size_t length;
    const char *unit;
    size_t unit_length;
    const char *rest;
};

static struct word scan_word(const char *at)
{
    struct word word = {skip_blanks(at), .unit = ""};
    word.length = strcspn(word.text, BLANKS "(|\n");
    word.rest = skip_blanks(word.text + word.length);
    if (*word.rest == '(' || *word.rest == '|') {
        word.unit = skip_blanks(word.rest + 1);
        word.unit_length = strcspn(word.unit, *word.rest == '(' ? ")\n" : "\n");
        word.rest = word.unit + word.unit_length;
        word.rest += *word.rest == ')';
    }
    return word;
}

/* Reads a p-file's heading, as in "256 psinorm ne(10^20/m^3) dne/dpsiN". Returns the number of
 * rows, or 0 if the line is no such heading. */
static size_t scan_p_heading(const larmor_setup *setup, const char *line, struct word *word)
{
    double count = 0;
    const char *rest = setup->scan_number(skip_blanks(line), &count);
    if (!rest || !(count >= 1 && count < 1e8))
        return 0;
    const struct word label = scan_word(rest);
    *word = scan_word(label.rest);
    return is_named(label.text, label.length, "psinorm") ? (size_t)count : 0;
}

static enum profile_format find_format(const larmor_setup *setup, const char *text)
{
    for (const char *line = text; *line; line = next_line(line)) {
        struct word word;
        if (scan_p_heading(setup, line, &word))
            return FORMAT_P_FILE;
        if (strncmp(skip_blanks(line), "N_EXP", 5) == 0)
            return FORMAT_GROUPS;
        word = scan_word(line + (*line == '#'));
        if (*line == '#' && *skip_blanks(word.text + word.length) == '|' &&
            !memchr(word.unit, '|', word.unit_length) && is_named(word.text, word.length, "ne"))
            return FORMAT_BLOCKS;
    }
    return FORMAT_TABLE;
}

bool profile_file_open(struct profile_file *file, const larmor_setup *setup, const char *label)
{
    const char *const names[] = {label, "ne", "Te", "Ti", "n_e", "T_e", "T_i"};
    const larmor_text *text = setup->read_text(setup, "file");
    if (!text)
        return false;
    *file = (struct profile_file){setup, text, find_format(setup, text->data), NULL};
    if (file->format != FORMAT_TABLE)
        return true;
    file->header = setup->read_header(setup, text, text->data, names, sizeof names / sizeof *names);
    return file->header &&
           (file->header->line && file->header->count == file->header->width
                ? true
                : setup->refuse_in(setup, text,
                                   file->header->line ? file->header->line : text->data,
                                   "no line names each column of these profiles; add one such as: "
                                   "%s, ne [m^-3], Te [keV], Ti [keV]",
                                   label));
}

/* Reads a column of a table. read_header splits T_e into the name T and the unit e, so whole labels
 * are compared too. */
static bool read_column(const struct profile_file *file, const char *name, struct series *series)
{
    const larmor_setup *setup = file->setup;
    const larmor_header *header = file->header;
    size_t found = header->count;
    for (size_t k = 0; k < header->count; k++) {
        const larmor_column *column = &header->columns[k];
        const bool whole =
            is_named(column->label, strlen(column->label), name) && strchr(column->label, '_');
        if (!whole && !is_named(column->name, strlen(column->name), name))
            continue;
        if (found < header->count)
            return setup->refuse_in(setup, file->text, column->at,
                                    "this is a second column \"%s\"; remove one", column->name);
        found = k;
        series->heading = *column;
        if (whole && strcmp(column->name, column->label) != 0)
            series->heading.unit = "";
    }
    if (found == header->count)
        return true;
    const larmor_table *table =
        setup->read_table(setup, file->text, header->rows, header->width, &found, 1);
    series->values = table ? setup->borrow(setup, table->rows * sizeof(double)) : NULL;
    if (!series->values)
        return false;
    memcpy(series->values, table->values, table->rows * sizeof(double));
    series->count = table->rows;
    series->lines = table->lines;
    return true;
}

/* NaN if the line has no number in this column. */
static double cell_of(const larmor_setup *setup, const char *line, size_t column)
{
    double value = 0;
    for (size_t k = 0; line && k <= column; k++) {
        line = setup->scan_number(skip_blanks(line), &value);
        line = line && (!*line || strchr(BLANKS "\n-", *line)) ? line : NULL;
    }
    return line ? value : (double)NAN;
}

/* Reads `most` rows under a heading, or if that is 0, all the rows up to the next heading. */
static bool read_rows(const struct profile_file *file, const char *heading, size_t column,
                      size_t most, struct series *series)
{
    const larmor_setup *setup = file->setup;
    const char *line = next_line(heading);
    size_t count = 0;
    for (const char *at = line; *at && (most ? count < most : *skip_blanks(at) != '#');
         at = next_line(at))
        count += !strchr("\n", *skip_blanks(at));
    if (!count || count < most)
        return setup->refuse_in(setup, file->text, heading,
                                "the rows under this heading are cut short; restore the file");
    const char **lines = setup->borrow(setup, count * sizeof *lines);
    double *values = setup->borrow(setup, 2 * count * sizeof *values);
    if (!lines || !values)
        return false;
    for (size_t n = 0; n < count; line = next_line(line)) {
        if (strchr("\n", *skip_blanks(line)))
            continue;
        lines[n] = line;
        values[n] = cell_of(setup, line, column);
        values[count + n] = cell_of(setup, line, 0);
        if (file->format == FORMAT_BLOCKS && values[count + n] != (double)(n + 1))
            return setup->refuse_in(setup, file->text, line,
                                    "this row should begin with its index, %zu; restore the file",
                                    n + 1);
        n++;
    }
    *series = (struct series){count, values, file->format == FORMAT_P_FILE ? values + count : NULL,
                              lines, .heading = {.at = heading}};
    return true;
}

/* Whether the line is a heading that has the name. If so, gives the word and its column. */
static bool find_in_heading(const struct profile_file *file, const char *line, const char *name,
                            struct word *word, size_t *column)
{
    *column = 1;
    if (file->format == FORMAT_P_FILE)
        return scan_p_heading(file->setup, line, word) && is_named(word->text, word->length, name);
    line = skip_blanks(line);
    if (*line != '#' || isnan(cell_of(file->setup, next_line(line), 0)))
        return false;
    *word = scan_word(line + 1);
    if (file->format == FORMAT_BLOCKS)
        return is_named(word->text, word->length, name);
    for (*column = 0; word->length; ++*column, *word = scan_word(word->rest))
        if (is_named(word->text, word->length, strcmp(name, "ti") == 0 ? "ti1" : name))
            return true;
    return false;
}

bool profile_file_read(const struct profile_file *file, const char *name, struct series *series)
{
    *series = (struct series){.heading = {.unit = ""}};
    if (file->format == FORMAT_TABLE)
        return read_column(file, name, series);
    for (const char *line = file->text->data; *line; line = next_line(line)) {
        struct word word;
        size_t column = 0;
        if (!find_in_heading(file, line, name, &word, &column))
            continue;
        if (series->count)
            return file->setup->refuse_in(file->setup, file->text, line,
                                          "this is a second profile of \"%s\"; keep one time slice",
                                          name);
        if (!read_rows(file, line, column,
                       file->format == FORMAT_P_FILE ? scan_p_heading(file->setup, line, &word) : 0,
                       series))
            return false;
        while (word.unit_length && strchr(BLANKS, word.unit[word.unit_length - 1]))
            word.unit_length--;
        char *unit = file->setup->borrow(file->setup, word.unit_length + 1);
        if (!unit)
            return false;
        series->heading =
            (larmor_column){name, memcpy(unit, word.unit, word.unit_length), name, line};
    }
    return true;
}

double profile_file_unit(const struct profile_file *file, const struct series *series,
                         const char *si)
{
    return larmor_columns_of(file->setup)
        ->unit_size(file->setup, file->text, file->header, &series->heading, si);
}
