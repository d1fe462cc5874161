/* Reads the header and the rows of a CSV or openPMD file. */
#include "plot/result_file.h"

#include "base/names.h"
#include "beams/final_text.h"
#include "output/openpmd.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    /* A file that a person has saved again may need the text layer. A larger one is as Larmor
     * wrote it, and is read as it comes. */
    DECODED_BYTES = 32 << 20
};

struct place source_place(const struct result_file *source)
{
    return (struct place){source->path, source->rows.line_number, 0};
}

static bool read_line(struct result_file *source)
{
    if (getline(&source->line, &source->line_capacity, source->stream) >= 0) {
        source->line[strcspn(source->line, "\r\n")] = '\0';
        return true;
    }
    if (!feof(source->stream))
        source->failed = !error_failure(source->error, "cannot read \"%s\": %s; it may be damaged",
                                        source->path, strerror(errno));
    return false;
}

static bool read_first_lines(struct result_file *source)
{
    struct draft draft;
    if (!draft_open(&draft, source->error))
        return false;
    for (int n = 0; n < HEADER_LINES && read_line(source); n++)
        fprintf(draft.stream, "%s\n", source->line);
    const char *lines = draft_close(&draft, source->arena, source->error);
    return lines && !source->failed &&
           text_decode(&source->text, source->path, lines, strlen(lines), source->error);
}

static bool open_text(struct result_file *source)
{
    const char *path = source->path;
    struct stat about;
    char *final = NULL;
    if (output_is_openpmd(path) && !final_text_read(path, source->arena, &final, source->error))
        return false;
    if (final)
        return text_decode(&source->text, path, final, strlen(final), source->error);
    if (output_is_openpmd(path)) {
        const struct openpmd_module *hdf5 = openpmd_load((struct place){path, 0, 0}, source->error);
        source->stream = hdf5 ? hdf5->read_as_csv(path, source->error) : NULL;
    } else if (stat(path, &about) == 0 && about.st_size > DECODED_BYTES) {
        source->stream = fopen(path, "re");
    }
    if (source->stream)
        return read_first_lines(source);
    return !output_is_openpmd(path) &&
           text_read(&source->text, path, LIMIT_DATA_BYTES, NOWHERE, source->error);
}

static bool find_type(struct result_file *source)
{
    const size_t width = source->width;
    const bool has_ids = source_has(source, "id"); /* a definition may have any of these names */
    if (!has_ids && width > 2 && source_column(source, "value") == width - 2 &&
        source_column(source, "error") == width - 1)
        source->type = RESULT_HISTOGRAM;
    else if (!has_ids && source_has(source, "count") && source_has(source, "fraction"))
        source->type = RESULT_STATISTICS;
    else if (!has_ids && source_has(source, "element") && source_has(source, "power_flux"))
        source->type = RESULT_LOADS;
    else if (source_has(source, "x"))
        source->type = source_has(source, "status") ? RESULT_FINAL : RESULT_ROWS;
    else if (source_has(source, "error"))
        source->type = RESULT_COMPARISON;
    else
        return error_input(source->error, ((struct place){source->path, 1, 0}),
                           "there is no header of results; give a file that `larmor run` wrote, or "
                           "the CSV that `larmor compare` prints, and a scenario with --scenario");
    return true;
}

static void take_label_as_name(struct result_file *source, size_t column)
{
    source->names[column] = source->columns[column].label;
    source->plain[column] = true;
}

/* A name such as file_u or mean_U is first taken for a shorter one with a unit. */
static bool may_be_name(const char *label)
{
    return !strpbrk(label, " /([");
}

bool source_open(struct result_file *source, const char *path, struct arena *arena,
                 struct error *error)
{
    static const char *const names[] = {"id",   "t",     "x",     "y",     "z",       "method",
                                        "step", "error", "value", "count", "fraction"};
    *source = (struct result_file){.path = path, .arena = arena, .error = error};
    if (!open_text(source))
        return false;
    const larmor_text text = text_view(&source->text);
    larmor_header header;
    if (!header_find(&text, text.data, names, COUNT_OF(names), arena, &header, error))
        return false;
    source->columns = header.columns;
    for (; source->width < header.count; source->width++) {
        const larmor_column *column = &header.columns[source->width];
        struct unit *unit = &source->units[source->width];
        source->names[source->width] = column->name;
        if (unit_parse(column->unit, strlen(column->unit), unit) != UNIT_KNOWN)
            unit->factor = 0;
    }
    source->next = header.rows;
    source->rows = (struct row_reader){path, header.count, text_place(&text, header.rows).line - 1,
                                       .error = error};
    if (!find_type(source))
        return false;
    const bool summed = source->type == RESULT_HISTOGRAM || source->type == RESULT_STATISTICS ||
                        source->type == RESULT_LOADS;
    for (size_t k = 0; k < source->width; k++) {
        const char *label = source->columns[k].label;
        if ((summed || strchr(label, '.')) && may_be_name(label))
            take_label_as_name(source, k);
    }
    source->weight_column = source_column(source, "weight");
    return true;
}

void source_close(struct result_file *source)
{
    if (source->stream)
        fclose(source->stream);
    free(source->line);
    text_free(&source->text);
}

size_t source_column(const struct result_file *source, const char *name)
{
    return name_find(name, source->names, source->width);
}

bool source_has(const struct result_file *source, const char *name)
{
    return source_column(source, name) < source->width;
}

size_t source_error_column(const struct result_file *source, const char *name)
{
    char wanted[MESSAGE_SIZE];
    snprintf(wanted, sizeof wanted, "%s_error", name);
    return source_column(source, wanted);
}

bool source_columns(struct result_file *source, const char *const *names, size_t count,
                    size_t *columns, const char *wanted)
{
    for (size_t k = 0; k < count; k++) {
        columns[k] = source_column(source, names[k]);
        for (size_t n = 0; columns[k] == source->width && n < source->width; n++) {
            if (name_equal(source->columns[n].label, names[k]) && may_be_name(names[k])) {
                columns[k] = n;
                take_label_as_name(source, n);
            }
        }
        if (columns[k] < source->width)
            continue;
        const char *nearest = name_nearest(names[k], source->names, source->width);
        error_set(source->error, LARMOR_BAD_INPUT, (struct place){source->path, 1, 0},
                  "there is no column \"%.60s\"; this kind of picture needs %s", names[k], wanted);
        if (nearest)
            error_append(source->error, ". The nearest here is \"%.60s\"", nearest);
        return false;
    }
    return true;
}

bool source_find_value(struct result_file *source, const char *name, struct source_value *value)
{
    *value = (struct source_value){{0}, NULL};
    if (!source_has(source, name) && source->type <= RESULT_FINAL)
        value->combine = name_equal(name, "r") ? hypot : name_equal(name, "phi") ? atan2 : NULL;
    return source_columns(source, value->combine ? (const char *const[]){"y", "x"} : &name,
                          value->combine ? 2 : 1, value->column,
                          "a file from `larmor run` that has it; see output.columns");
}

double source_value(struct result_file *source, const struct source_value *value)
{
    const double first = source_number(source, value->column[0]);
    return value->combine ? value->combine(first, source_number(source, value->column[1])) : first;
}

static const char *next_line(struct result_file *source)
{
    const char *line = source->next;
    source->next = line_next(line);
    if (*line)
        return line;
    return source->stream && read_line(source) ? source->line : NULL;
}

bool source_next_of_all(struct result_file *source)
{
    enum line_kind kind = LINE_OTHER;
    while (!source->failed && kind == LINE_OTHER) {
        const char *line = next_line(source);
        if (!line) {
            source->failed = source->failed || !row_reader_finish(&source->rows);
            return false;
        }
        /* Each row is read as a first one, lest a stop named "total" be taken for a row of sums. */
        if (source->type == RESULT_STATISTICS || source->type == RESULT_LOADS)
            source->rows.rows = 0;
        kind = row_reader_take(&source->rows, line);
        source->failed = kind == LINE_FAULTY;
    }
    return !source->failed;
}

bool source_restrict(struct result_file *source, const struct condition *conditions, size_t count)
{
    source->condition = conditions;
    source->conditions = count;
    source->tested = arena_array(source->arena, count + 1, sizeof *source->tested, source->error);
    for (size_t k = 0; source->tested && k < count; k++)
        if (!source_find_value(source, conditions[k].name, &source->tested[k]))
            return false;
    return source->tested;
}

bool source_meets_conditions(struct result_file *source)
{
    for (size_t k = 0; k < source->conditions; k++) {
        const struct condition *condition = &source->condition[k];
        const struct source_value *tested = &source->tested[k];
        const struct range range = condition->range;
        if (condition->text && !tested->combine &&
            source_is(source, tested->column[0], condition->text))
            continue;
        const double value = tested->combine ? source_value(source, tested)
                                             : source_number_if_any(source, tested->column[0]);
        const double slack = SAME_VALUE * fabs(value);
        if (!(value + slack >= range.low && value - slack <= range.high))
            return false;
    }
    return true;
}

bool source_next(struct result_file *source)
{
    while (source_next_of_all(source))
        if (source_meets_conditions(source))
            return true;
    return false;
}

static double read_number(struct result_file *source, size_t column, enum leniency leniency)
{
    const larmor_column *about = &source->columns[column];
    const bool has_unit = *about->unit && !source->plain[column];
    double value = (double)NAN;
    source->failed |= !row_reader_number(&source->rows, column, leniency, &value);
    if (has_unit && source->units[column].factor == 0)
        source->failed =
            !error_input(source->error, source_place(source),
                         "column \"%s\" is in %.40s, which is no known unit; correct or remove it",
                         about->name, about->unit);
    return has_unit ? unit_apply(&source->units[column], value) : value;
}

double source_number(struct result_file *source, size_t column)
{
    return read_number(source, column, ALLOW_INFINITE);
}

double source_number_if_any(struct result_file *source, size_t column)
{
    return read_number(source, column, ALLOW_ANYTHING);
}

double source_weight(struct result_file *source)
{
    if (source->weight_column == source->width)
        return 1;
    const double weight = read_number(source, source->weight_column, ALLOW_NOTHING);
    if (weight < 0)
        source->failed = !error_input(source->error, source_place(source),
                                      "the weight is %g; it must be zero or more", weight);
    return weight;
}

bool source_is(const struct result_file *source, size_t column, const char *text)
{
    return cell_is(source->rows.cells.cell[column], text);
}

const char *source_copy_text(const struct result_file *source, size_t column, char *buffer,
                             size_t size)
{
    const struct cell cell = source->rows.cells.cell[column];
    size_t out = 0;
    for (size_t in = 0; in < cell.length && out + 1 < size; in++) {
        in += cell.text[in] == '"' && in + 1 < cell.length && cell.text[in + 1] == '"';
        buffer[out++] = cell.text[in];
    }
    buffer[out] = '\0';
    return buffer;
}

const char *source_text(struct result_file *source, size_t column)
{
    const size_t size = source->rows.cells.cell[column].length + 1;
    char *text = arena_array(source->arena, size, 1, source->error);
    source->failed |= !text;
    return text ? source_copy_text(source, column, text, size) : NULL;
}
