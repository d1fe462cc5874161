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
    /* A file up to this size is read whole and decoded, since a spreadsheet may have saved it
     * again. A larger one is taken to be as Larmor wrote it, and is streamed. */
    DECODED_BYTES = 32 << 20
};

struct place result_file_place(const struct result_file *file)
{
    return (struct place){file->path, file->rows.line_number, 0};
}

static bool read_line(struct result_file *file)
{
    if (getline(&file->line, &file->line_capacity, file->stream) >= 0) {
        file->line[strcspn(file->line, "\r\n")] = '\0';
        return true;
    }
    if (!feof(file->stream))
        file->failed = !error_failure(file->error, "cannot read \"%s\": %s; it may be damaged",
                                      file->path, strerror(errno));
    return false;
}

static bool read_first_lines(struct result_file *file)
{
    struct draft draft;
    if (!draft_open(&draft, file->error))
        return false;
    for (int n = 0; n < HEADER_LINES && read_line(file); n++)
        fprintf(draft.stream, "%s\n", file->line);
    const char *lines = draft_close(&draft, file->arena, file->error);
    return lines && !file->failed &&
           text_decode(&file->text, file->path, lines, strlen(lines), file->error);
}

static bool open_text(struct result_file *file)
{
    const char *path = file->path;
    struct stat about;
    char *final = NULL;
    if (output_is_openpmd(path) && !final_text_read(path, file->arena, &final, file->error))
        return false;
    if (final)
        return text_decode(&file->text, path, final, strlen(final), file->error);
    if (output_is_openpmd(path)) {
        const struct openpmd_module *hdf5 = openpmd_load((struct place){path, 0, 0}, file->error);
        file->stream = hdf5 ? hdf5->read_as_csv(path, file->error) : NULL;
    } else if (stat(path, &about) == 0 && about.st_size > DECODED_BYTES) {
        file->stream = fopen(path, "re");
    }
    if (file->stream)
        return read_first_lines(file);
    return !output_is_openpmd(path) &&
           text_read(&file->text, path, LIMIT_DATA_BYTES, NOWHERE, file->error);
}

static bool find_type(struct result_file *file)
{
    const size_t width = file->width;
    /* a file of particles may define columns with any name below */
    const bool has_ids = result_file_has(file, "id");
    if (!has_ids && width > 2 && result_file_column(file, "value") == width - 2 &&
        result_file_column(file, "error") == width - 1)
        file->type = RESULT_HISTOGRAM;
    else if (!has_ids && result_file_has(file, "count") && result_file_has(file, "fraction"))
        file->type = RESULT_STATISTICS;
    else if (!has_ids && result_file_has(file, "element") && result_file_has(file, "power_flux"))
        file->type = RESULT_LOADS;
    else if (result_file_has(file, "x"))
        file->type = result_file_has(file, "status") ? RESULT_FINAL : RESULT_ROWS;
    else if (result_file_has(file, "error"))
        file->type = RESULT_COMPARISON;
    else
        return error_input(file->error, ((struct place){file->path, 1, 0}),
                           "there is no header of results; give a file that `larmor run` wrote, or "
                           "the CSV that `larmor compare` prints, and a scenario with --scenario");
    return true;
}

static void take_label_as_name(struct result_file *file, size_t column)
{
    file->names[column] = file->columns[column].label;
    file->plain[column] = true;
}

/* Whether a label may be a plain name. The header's reader takes one such as file_u or mean_U for a
 * shorter name with a unit. */
static bool may_be_name(const char *label)
{
    return !strpbrk(label, " /([");
}

bool result_file_open(struct result_file *file, const char *path, struct arena *arena,
                      struct error *error)
{
    static const char *const names[] = {"id",   "t",     "x",     "y",     "z",       "method",
                                        "step", "error", "value", "count", "fraction"};
    *file = (struct result_file){.path = path, .arena = arena, .error = error};
    if (!open_text(file))
        return false;
    const larmor_text text = text_view(&file->text);
    larmor_header header;
    if (!header_find(&text, text.data, names, COUNT_OF(names), arena, &header, error))
        return false;
    file->columns = header.columns;
    for (; file->width < header.count; file->width++) {
        const larmor_column *column = &header.columns[file->width];
        struct unit *unit = &file->units[file->width];
        file->names[file->width] = column->name;
        if (unit_parse(column->unit, strlen(column->unit), unit) != UNIT_KNOWN)
            unit->factor = 0;
    }
    file->next = header.rows;
    file->rows = (struct row_reader){path, header.count, text_place(&text, header.rows).line - 1,
                                     .error = error};
    if (!find_type(file))
        return false;
    const bool summed = file->type == RESULT_HISTOGRAM || file->type == RESULT_STATISTICS ||
                        file->type == RESULT_LOADS;
    for (size_t k = 0; k < file->width; k++) {
        const char *label = file->columns[k].label;
        if ((summed || strchr(label, '.')) && may_be_name(label))
            take_label_as_name(file, k);
    }
    file->weight_column = result_file_column(file, "weight");
    return true;
}

void result_file_close(struct result_file *file)
{
    if (file->stream)
        fclose(file->stream);
    free(file->line);
    text_free(&file->text);
}

size_t result_file_column(const struct result_file *file, const char *name)
{
    return name_find(name, file->names, file->width);
}

bool result_file_has(const struct result_file *file, const char *name)
{
    return result_file_column(file, name) < file->width;
}

size_t result_file_error_column(const struct result_file *file, const char *name)
{
    char wanted[MESSAGE_SIZE];
    snprintf(wanted, sizeof wanted, "%s_error", name);
    return result_file_column(file, wanted);
}

bool result_file_columns(struct result_file *file, const char *const *names, size_t count,
                         size_t *columns, const char *wanted)
{
    for (size_t k = 0; k < count; k++) {
        columns[k] = result_file_column(file, names[k]);
        for (size_t n = 0; columns[k] == file->width && n < file->width; n++) {
            if (name_equal(file->columns[n].label, names[k]) && may_be_name(names[k])) {
                columns[k] = n;
                take_label_as_name(file, n);
            }
        }
        if (columns[k] < file->width)
            continue;
        const char *nearest = name_nearest(names[k], file->names, file->width);
        error_set(file->error, LARMOR_BAD_INPUT, (struct place){file->path, 1, 0},
                  "there is no column \"%.60s\"; this kind of picture needs %s", names[k], wanted);
        if (nearest)
            error_append(file->error, ". The nearest here is \"%.60s\"", nearest);
        return false;
    }
    return true;
}

bool result_file_find_value(struct result_file *file, const char *name, struct result_value *value)
{
    *value = (struct result_value){{0}, NULL};
    if (!result_file_has(file, name) && file->type <= RESULT_FINAL)
        value->combine = name_equal(name, "r") ? hypot : name_equal(name, "phi") ? atan2 : NULL;
    return result_file_columns(file, value->combine ? (const char *const[]){"y", "x"} : &name,
                               value->combine ? 2 : 1, value->column,
                               "a file from `larmor run` that has it; see output.columns");
}

double result_file_value(struct result_file *file, const struct result_value *value)
{
    const double first = result_file_number(file, value->column[0]);
    return value->combine ? value->combine(first, result_file_number(file, value->column[1]))
                          : first;
}

static const char *next_line(struct result_file *file)
{
    const char *line = file->next;
    file->next = line_next(line);
    if (*line)
        return line;
    return file->stream && read_line(file) ? file->line : NULL;
}

bool result_file_next_of_all(struct result_file *file)
{
    enum line_kind kind = LINE_OTHER;
    while (!file->failed && kind == LINE_OTHER) {
        const char *line = next_line(file);
        if (!line) {
            file->failed = file->failed || !row_reader_finish(&file->rows);
            return false;
        }
        /* The reader takes a later row that starts with "total" for a spreadsheet's sums, but here
         * that may name a stop. So each row is read as if it were the first. */
        if (file->type == RESULT_STATISTICS || file->type == RESULT_LOADS)
            file->rows.rows = 0;
        kind = row_reader_take(&file->rows, line);
        file->failed = kind == LINE_FAULTY;
    }
    return !file->failed;
}

bool result_file_restrict(struct result_file *file, const struct condition *conditions,
                          size_t count)
{
    file->condition = conditions;
    file->conditions = count;
    file->tested = arena_array(file->arena, count + 1, sizeof *file->tested, file->error);
    for (size_t k = 0; file->tested && k < count; k++)
        if (!result_file_find_value(file, conditions[k].name, &file->tested[k]))
            return false;
    return file->tested;
}

bool result_file_meets_conditions(struct result_file *file)
{
    for (size_t k = 0; k < file->conditions; k++) {
        const struct condition *condition = &file->condition[k];
        const struct result_value *tested = &file->tested[k];
        const struct range range = condition->range;
        if (condition->text && !tested->combine &&
            result_file_is(file, tested->column[0], condition->text))
            continue;
        const double value = tested->combine ? result_file_value(file, tested)
                                             : result_file_number_if_any(file, tested->column[0]);
        const double slack = SAME_VALUE * fabs(value);
        if (!(value + slack >= range.low && value - slack <= range.high))
            return false;
    }
    return true;
}

bool result_file_next(struct result_file *file)
{
    while (result_file_next_of_all(file))
        if (result_file_meets_conditions(file))
            return true;
    return false;
}

static double read_number(struct result_file *file, size_t column, enum leniency leniency)
{
    const larmor_column *about = &file->columns[column];
    const bool has_unit = *about->unit && !file->plain[column];
    double value = (double)NAN;
    file->failed |= !row_reader_number(&file->rows, column, leniency, &value);
    if (has_unit && file->units[column].factor == 0)
        file->failed =
            !error_input(file->error, result_file_place(file),
                         "column \"%s\" is in %.40s, which is no known unit; correct or remove it",
                         about->name, about->unit);
    return has_unit ? unit_apply(&file->units[column], value) : value;
}

double result_file_number(struct result_file *file, size_t column)
{
    return read_number(file, column, ALLOW_INFINITE);
}

double result_file_number_if_any(struct result_file *file, size_t column)
{
    return read_number(file, column, ALLOW_ANYTHING);
}

double result_file_weight(struct result_file *file)
{
    if (file->weight_column == file->width)
        return 1;
    const double weight = read_number(file, file->weight_column, ALLOW_NOTHING);
    if (weight < 0)
        file->failed = !error_input(file->error, result_file_place(file),
                                    "the weight is %g; it must be zero or more", weight);
    return weight;
}

bool result_file_is(const struct result_file *file, size_t column, const char *text)
{
    return cell_is(file->rows.cells.cell[column], text);
}

const char *result_file_copy_text(const struct result_file *file, size_t column, char *buffer,
                                  size_t size)
{
    const struct cell cell = file->rows.cells.cell[column];
    size_t out = 0;
    for (size_t in = 0; in < cell.length && out + 1 < size; in++) {
        in += cell.text[in] == '"' && in + 1 < cell.length && cell.text[in + 1] == '"';
        buffer[out++] = cell.text[in];
    }
    buffer[out] = '\0';
    return buffer;
}

const char *result_file_text(struct result_file *file, size_t column)
{
    const size_t size = file->rows.cells.cell[column].length + 1;
    char *text = arena_array(file->arena, size, 1, file->error);
    file->failed |= !text;
    return text ? result_file_copy_text(file, column, text, size) : NULL;
}
