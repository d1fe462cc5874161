/* Reads a table's columns by name, and converts their units. */
#include "base/table.h"

#include "base/header_units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void table_tell(const struct table_remarks *remarks, const struct notifier *notifier)
{
    if (remarks->units.source)
        notify_warning(
            notifier, WARNING_UNIT_IN_PROSE, remarks->units,
            "this line names a unit, but columns that have none are taken in SI; give each its "
            "own, as in x [mm], or one for each on a line below the names");
    if (remarks->passed.source && remarks->passed.line != remarks->units.line)
        notify_warning(notifier, WARNING_SKIPPED_LINE, remarks->passed,
                       "this line is no row, and is passed over; correct it, or put # before it");
    if (remarks->capitals.source)
        notify_note(
            notifier, remarks->capitals,
            "this header is all capitals, so its letter case cannot tell m from M, or p from P. It "
            "is read with %s; if that is wrong, write the units in their own case",
            remarks->readings);
    if (remarks->rest.source)
        notify_note(notifier, remarks->rest,
                    "the table ends above this line, and the rest of the file is passed over");
}

static bool read_row(struct row_reader *reader, const struct table_layout *layout, double *values)
{
    const enum leniency leniency = layout->for_plugin ? ALLOW_MISSING : ALLOW_NOTHING;
    for (size_t k = 0; k < layout->count; k++)
        if (!row_reader_number(reader, layout->columns[k],
                               k + layout->optional < layout->count ? leniency : ALLOW_ANYTHING,
                               &values[k]))
            return false;
    return true;
}

/* The caller must free *values and *lines, even after a failure. */
static bool read_all(struct row_reader *reader, const struct table_layout *layout, double **values,
                     const char ***lines)
{
    size_t capacity = 0;
    size_t line_capacity = 0;
    for (const char *line = layout->start; *line; line = line_next(line)) {
        const enum line_kind kind = row_reader_take(reader, line);
        if (kind == LINE_OTHER)
            continue;
        const size_t rows = reader->rows;
        if (kind == LINE_FAULTY ||
            !array_reserve(values, &capacity, rows, layout->count * sizeof **values,
                           reader->error) ||
            (layout->for_plugin &&
             !array_reserve(lines, &line_capacity, rows, sizeof **lines, reader->error)) ||
            !read_row(reader, layout, *values + (rows - 1) * layout->count))
            return false;
        if (layout->for_plugin)
            (*lines)[rows - 1] = line;
    }
    return true;
}

static bool copy_rows(const struct table_layout *layout, struct arena *arena, struct table *table,
                      struct error *error)
{
    const struct memory_table *memory = layout->memory;
    const struct place place = {memory->text.path, 0, 0};
    if (layout->width != memory->columns)
        return error_input(error, place, "this table has %zu columns, not %zu; name each of them",
                           memory->columns, layout->width);
    *table = (struct table){
        memory->rows, layout->count,
        arena_array(arena, memory->rows, layout->count * sizeof(double), error),
        .lines = arena_array(arena, layout->for_plugin ? memory->rows : 1, sizeof(char *), error)};
    if (!table->values || !table->lines)
        return false;
    for (size_t row = 0; row < memory->rows; row++) {
        for (size_t k = 0; k < layout->count; k++) {
            const double value = table->values[row * layout->count + k] =
                memory->values[row * memory->columns + layout->columns[k]];
            if (k + layout->optional < layout->count &&
                (layout->for_plugin ? isinf(value) : !isfinite(value)))
                return error_input(error, place,
                                   "row %zu has %g in column %zu, counting both from 0; give a "
                                   "finite number, or remove the row",
                                   row, value, layout->columns[k]);
        }
        if (layout->for_plugin)
            table->lines[row] = layout->start;
    }
    return true;
}

static bool parse_rows(const larmor_text *text, const struct table_layout *layout,
                       struct arena *arena, struct table *table, struct error *error)
{
    const struct place start = text_place(text, layout->start);
    struct row_reader reader = {text->path, layout->width, start.line - 1, .error = error};
    double *values = NULL;
    const char **lines = NULL;
    if (!read_all(&reader, layout, &values, &lines)) {
        free(values);
        free(lines);
        return false;
    }
    if (!reader.rows)
        return error_input(error, start,
                           "there are no rows of numbers; add at least one below the header");
    *table = (struct table){reader.rows,
                            layout->count,
                            values,
                            lines,
                            {.rest = {reader.end_line ? text->path : NULL, reader.end_line, 0}}};
    const bool kept = !lines || arena_adopt(arena, lines, error);
    return arena_adopt(arena, values, error) && kept && row_reader_finish(&reader);
}

bool table_read_rows(const larmor_text *text, const struct table_layout *layout,
                     struct arena *arena, struct table *table, struct error *error)
{
    if (layout->memory ? copy_rows(layout, arena, table, error)
                       : parse_rows(text, layout, arena, table, error))
        return true;
    error_explain_memory(error, (struct place){text->path, 0, 0}, "the numbers of this table",
                         "give it fewer rows");
    return false;
}

bool table_open(struct table_file *file, const struct memory_table *tables, const char *path,
                struct place from, const char *const *names, size_t count, struct error *error)
{
    const struct memory_table *memory = memory_table_find(tables, path);
    *file = (struct table_file){.memory = memory_table_numbers(memory)};
    if (memory ? !text_decode(&file->text, memory->text.path, memory->text.data,
                              memory->text.length, error)
               : !text_read(&file->text, path, LIMIT_DATA_BYTES, from, error))
        return false;
    const larmor_text text = text_view(&file->text);
    if (!text.length)
        return error_input(
            error, ((struct place){path, 1, 1}),
            "the file is empty; give it a header and rows, or if a run writes it, let that finish");
    return header_find(&text, text.data, names, count, &file->arena, &file->header, error);
}

bool table_has(const struct table_file *file, const char *name)
{
    return header_column(&file->header, name, 0) < file->header.count;
}

static bool find_columns(const larmor_text *text, const larmor_header *header,
                         const struct table_column *columns, size_t count, size_t required,
                         size_t *found, struct error *error)
{
    for (size_t k = 0; k < count; k++) {
        found[k] = header_column(header, columns[k].name, 0);
        if (found[k] == header->count) {
            error_set(error, LARMOR_BAD_INPUT,
                      text_place(text, header->line ? header->line : text->data),
                      "there is no column \"%s\"; the file needs a header line such as ",
                      columns[k].name);
            for (size_t i = 0; i < required; i++)
                error_append(error, "%s%s", i ? "," : "", columns[i].name);
            return false;
        }
        const size_t again = header_column(header, columns[k].name, found[k] + 1);
        if (again < header->count && k < required)
            return error_input(error, text_place(text, header->columns[again].at),
                               "column \"%s\" appears twice; rename or remove one",
                               columns[k].name);
    }
    return !line_comment(header->line) || !header->width || header->width == header->count ||
           error_input(error, text_place(text, header->line),
                       "this comment has %zu words and the rows have %zu cells, so it does not "
                       "name their columns; add a line with one name for each",
                       header->count, header->width);
}

/* It goes through all the columns, because the others may be read later by table_read_any. */
static void remark_on_capitals(const larmor_text *text, const larmor_header *header,
                               const struct table_column *columns, size_t count,
                               struct table_remarks *remarks)
{
    for (size_t column = 0; column < header->count; column++) {
        const char *si = NULL;
        for (size_t k = 0; k < count; k++)
            if (header_column(header, columns[k].name, 0) == column)
                si = columns[k].unit;
        struct unit_spelling room;
        const char *spelt = header_spell_unit(header, header->columns[column].unit, si, &room);
        if (!room.guessed)
            continue;
        char reading[2 * sizeof room.text + 8];
        snprintf(reading, sizeof reading, "[%s] as %s", header->columns[column].unit, spelt);
        const size_t used = strlen(remarks->readings);
        if (!strstr(remarks->readings, reading))
            snprintf(remarks->readings + used, sizeof remarks->readings - used, "%s%s",
                     used ? ", " : "", reading);
        remarks->capitals = text_place(text, header->line);
    }
}

static bool find_unit(const larmor_text *text, const larmor_header *header, size_t index,
                      const struct table_column *wanted, bool si, struct unit *unit,
                      struct error *error)
{
    const larmor_column *column = &header->columns[index];
    *unit = (struct unit){.factor = 1};
    if (!*column->unit || (!si && strcmp(column->unit, "1") == 0))
        return true;
    const struct place place = text_place(text, column->at);
    struct unit_spelling room;
    const char *spelt = header_spell_unit(header, column->unit, wanted->unit, &room);
    const enum unit_result result = unit_parse(spelt, strlen(spelt), unit);
    if (!si && strcmp(wanted->unit, "rad") != 0)
        return error_input(error, place,
                           "column \"%s\" is in %.40s, but this run is normalized; add \"units: "
                           "si\" to the scenario, or remove the unit",
                           column->name, column->unit);
    if (result == UNIT_KNOWN && unit_measures(unit, wanted->unit))
        return true;
    return error_input(error, place,
                       "column \"%s\" is in %.40s, %s; give it in %s, %s or their like",
                       column->name, column->unit,
                       result == UNIT_KNOWN       ? "which has the wrong dimension"
                       : result == UNIT_AMBIGUOUS ? "whose letter case leaves it unclear"
                                                  : "which is no known unit",
                       wanted->unit, wanted->usual);
}

/* Refuses a column without a unit beside a like one with a unit other than SI. In "x y z [mm]" the
 * unit is probably meant for all three, but that would be a guess. */
static bool check_bare_columns(const larmor_text *text, const larmor_header *header,
                               const struct table_column *columns, const size_t *found,
                               const struct unit *units, size_t count, struct error *error)
{
    for (size_t k = 0; k < count; k++)
        for (size_t other = 0; !*header->columns[found[k]].unit && other < count; other++)
            if (strcmp(columns[k].unit, columns[other].unit) == 0 &&
                unit_apply(&units[other], 1) != 1)
                return error_input(
                    error, text_place(text, header->columns[found[k]].at),
                    "column \"%s\" has no unit, while \"%s\" is in %.40s; give each its own",
                    columns[k].name, columns[other].name, header->columns[found[other]].unit);
    return true;
}

bool table_read(struct table_file *file, const struct table_column *columns, size_t count,
                size_t optional, bool si, struct arena *arena, struct table *table,
                struct error *error)
{
    const larmor_text text = text_view(&file->text);
    const larmor_header *header = &file->header;
    size_t found[LIMIT_COLUMNS] = {0};
    struct unit units[LIMIT_COLUMNS];
    if (!find_columns(&text, header, columns, count, count - optional, found, error))
        return false;
    for (size_t k = 0; k < count; k++) {
        struct error ignored;
        const bool required = k + optional < count;
        if (find_unit(&text, header, found[k], &columns[k], si, &units[k],
                      required ? error : &ignored))
            continue;
        if (required)
            return false;
        units[k].factor = (double)NAN;
    }
    const struct table_layout layout = {header->rows, header->count, found,       count,
                                        optional,     false,         file->memory};
    if (!check_bare_columns(&text, header, columns, found, units, count - optional, error) ||
        !table_read_rows(&text, &layout, arena, table, error))
        return false;
    table->remarks.passed = header->passed ? text_place(&text, header->passed) : NOWHERE;
    const char *mention = NULL;
    for (size_t k = 0; si && k + optional < count && !mention; k++)
        if (!*header->columns[found[k]].unit)
            mention = header_find_other_unit(&text, header,
                                             (struct assumed_unit){columns[k].unit, 1, false});
    table->remarks.units = mention ? text_place(&text, mention) : NOWHERE;
    remark_on_capitals(&text, header, columns, count, &table->remarks);
    double *values = table->values;
    for (size_t k = 0; k < count; k++) {
        for (size_t i = k; *header->columns[found[k]].unit && i < table->rows * count; i += count) {
            values[i] = unit_apply(&units[k], values[i]);
            if (isinf(values[i]) && k + optional < count)
                return error_input(error, text_place(&text, header->columns[found[k]].at),
                                   "a value of this column is too large in SI; correct it");
        }
    }
    return true;
}

bool table_read_any(struct table_file *file, const char *const *names, size_t count,
                    struct arena *arena, struct table *table, const char **units,
                    struct error *error)
{
    const larmor_text text = text_view(&file->text);
    const larmor_header *header = &file->header;
    struct table_column columns[LIMIT_COLUMNS] = {{0}};
    size_t found[LIMIT_COLUMNS] = {0};
    for (size_t k = 0; k < count; k++)
        columns[k].name = names[k];
    const struct table_layout layout = {header->rows, header->count, found, count, 0,
                                        true,         file->memory};
    if (!find_columns(&text, header, columns, count, count, found, error) ||
        !table_read_rows(&text, &layout, arena, table, error))
        return false;
    for (size_t k = 0; k < count; k++) {
        struct unit_spelling room;
        const char *given = header_spell_unit(header, header->columns[found[k]].unit, NULL, &room);
        struct unit unit;
        const bool known = unit_parse(given, strlen(given), &unit) == UNIT_KNOWN;
        units[k] = known ? arena_copy(arena, given, strlen(given), error) : NULL;
        if (known && !units[k])
            return false;
        for (size_t i = k; known && i < table->rows * count; i += count)
            table->values[i] = unit_apply(&unit, table->values[i]);
    }
    return true;
}

void table_visit(const struct table_file *file, void (*visit)(void *data, const struct cell *cells),
                 void *data)
{
    struct error ignored;
    struct row_reader reader = {"", file->header.count, 0, .error = &ignored};
    for (const char *line = file->header.rows; *line; line = line_next(line))
        if (row_reader_take(&reader, line) == LINE_ROW)
            visit(data, reader.cells.cell);
}

void table_close(struct table_file *file)
{
    text_free(&file->text);
    arena_free(&file->arena);
}
