/* Grades the lines above a table's rows, to find the one that names its columns. */
#include "base/header.h"

#include "base/labels.h"
#include "base/names.h"

#include <string.h>

enum {
    NOTES_BELOW = 200, /* lines between a header and its rows */
    TRIED_ROWS = 3     /* rows to compare with a header, since the first may be faulty */
};

/* How surely a line is the header. A comment may have the wanted names by chance, but then it
 * seldom has one word for each column. */
enum grade {
    GRADE_NONE,
    GRADE_FITS,  /* as many labels as cells, and a name or a unit that is known */
    GRADE_NAMED, /* it has two or more of the wanted names */
    GRADE_NAMED_AND_FITS
};

struct candidate {
    const char *line, *rows;
    char delimiter;
    enum grade grade;
    size_t known;
    bool fits;
};

struct search {
    const larmor_text *text;
    const char *const *names;
    size_t count;
    struct error *error;
    struct labels labels, units, rival;
    struct cells cells;
};

/* The first row of `width` cells among the next `lines` lines, or NULL. */
static const char *first_row(const char *line, int lines, size_t width, struct cells *cells)
{
    for (; *line && lines; line = line_next(line), lines--) {
        if (line_is_blank(line))
            continue;
        (void)cells_delimiter(line, width, cells);
        if (line_is_row(line, cells, width))
            return line;
    }
    return NULL;
}

static bool rows_fit(const char *row, size_t width, struct cells *cells)
{
    for (int n = 0; row && n < TRIED_ROWS; n++) {
        if (cells_fit(cells, width))
            return true;
        row = first_row(line_next(row), 1, width, cells);
    }
    return false;
}

/* A name may have a prefix, as mf.Bx has. */
static bool is_named(struct cell name, const char *wanted)
{
    size_t prefix = name.length;
    while (prefix && name.text[prefix - 1] != '.')
        prefix--;
    return name_matches(name.text + prefix, name.length - prefix, wanted);
}

static size_t count_known(const struct search *search)
{
    size_t known = 0;
    for (size_t n = 0; n < search->count; n++) {
        bool found = false;
        for (size_t k = 0; k < search->labels.count && k < LIMIT_COLUMNS; k++)
            found |= is_named(search->labels.label[k].name, search->names[n]);
        known += found;
    }
    return known;
}

static size_t count_units(const struct labels *labels)
{
    size_t units = 0;
    for (size_t k = 0; k < labels->count && k < LIMIT_COLUMNS; k++)
        units += label_has_known_unit(&labels->label[k]);
    return units;
}

static struct candidate judge(struct search *search, const char *line, char delimiter)
{
    labels_split(line, delimiter, &search->labels);
    struct candidate candidate = {line, .delimiter = delimiter, .known = count_known(search)};
    const size_t width = search->labels.count;
    if (width < 2 || (!candidate.known && !count_units(&search->labels)))
        return candidate;
    candidate.rows = first_row(line_next(line), NOTES_BELOW, width, &search->cells);
    candidate.fits = rows_fit(candidate.rows, width, &search->cells);
    if (candidate.known >= 2)
        candidate.grade = candidate.fits ? GRADE_NAMED_AND_FITS : GRADE_NAMED;
    else
        candidate.grade = candidate.fits ? GRADE_FITS : GRADE_NONE;
    return candidate;
}

static bool is_better(const struct candidate *a, const struct candidate *b)
{
    return a->grade != b->grade ? a->grade > b->grade : a->known > b->known;
}

static bool occurs(const char *line, char delimiter)
{
    return strchr(" 2", delimiter) || memchr(line, delimiter, strcspn(line, "\n"));
}

/* Tries every delimiter. The header's may differ from the rows', since numpy writes a header as the
 * user typed it. */
static struct candidate judge_line(struct search *search, const char *line)
{
    struct candidate best = {0};
    for (const char *delimiter = LABEL_DELIMITERS; *delimiter; delimiter++) {
        if (!occurs(line, *delimiter))
            continue;
        const struct candidate candidate = judge(search, line, *delimiter);
        if (!best.line || is_better(&candidate, &best))
            best = candidate;
    }
    return best;
}

static bool is_numbers(const char *line)
{
    const struct wording found = line_wording(line);
    return !line_is_blank(line) && found.number_first && found.numbers > found.words + 1;
}

/* Whether a line gives the columns' units, which are then in search->units. *fits says whether it
 * has one for each column. Prose may have a word such as "in", so a comment counts only if half of
 * its words are units. */
static bool is_line_of_units(struct search *search, const char *line, size_t width, bool *fits)
{
    const struct labels *units = &search->units;
    char unfit = '\0';
    for (const char *delimiter = LABEL_DELIMITERS; *delimiter; delimiter++) {
        if (!occurs(line, *delimiter))
            continue;
        labels_split_units(line, *delimiter, &search->units);
        const size_t known = count_units(units);
        size_t bracketed = 0;
        for (size_t k = 0; k < units->count && k < LIMIT_COLUMNS; k++)
            bracketed += units->label[k].whole.length && !units->label[k].name.length;
        *fits = units->count == width ||
                (units->count < width && !strchr(" 2", *delimiter) &&
                 (cells_split(line, *delimiter, &search->cells), cells_fit(&search->cells, width)));
        if (*fits && (2 * bracketed >= width || (line_comment(line) ? 2 * known >= width : known)))
            return true;
        if (units->count > 1 &&
            (bracketed == units->count || (known == units->count && !line_comment(line))))
            unfit = *delimiter;
    }
    *fits = false;
    if (unfit)
        labels_split_units(line, unfit, &search->units);
    return unfit;
}

static bool have_same_unit(struct cell a, struct cell b)
{
    return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

/* Whether a label could be a word of prose: it has no unit or underscore, and is not wanted. */
static bool is_mere_word(const struct search *search, const struct label *label)
{
    for (size_t n = 0; n < search->count; n++)
        if (is_named(label->name, search->names[n]))
            return false;
    return !label->unit.length && !memchr(label->name.text, '_', label->name.length);
}

/* Of two lines that both name the columns, whether the comment is the header. It is if it only adds
 * units to the other line, or if that is a title, such as "Bz against z". Otherwise it is a header
 * that was commented out. */
static bool comment_prevails(struct search *search, const struct candidate *comment,
                             const struct candidate *plain)
{
    labels_split(plain->line, plain->delimiter, &search->labels);
    labels_split(comment->line, comment->delimiter, &search->rival);
    const size_t width = search->labels.count;
    size_t alike = 0;
    bool has_words = false;
    bool has_units = false;
    bool loses_unit = false;
    for (size_t k = 0; k < width && k < search->rival.count && k < LIMIT_COLUMNS; k++) {
        const struct label *own = &search->labels.label[k];
        const struct label *other = &search->rival.label[k];
        alike += cells_match(own->name, other->name);
        has_words |= is_mere_word(search, own);
        has_units |= own->unit.length > 0;
        loses_unit |= own->unit.length && !have_same_unit(own->unit, other->unit);
    }
    if (alike == width)
        return !loses_unit && comment->line > plain->line;
    return has_words && ((alike < 2 && strchr(" 2", plain->delimiter)) ||
                         (!has_units && comment->known > plain->known));
}

/* Whether a later line is more surely the header than the best so far. */
static bool replaces(struct search *search, const struct candidate *best,
                     const struct candidate *later)
{
    const bool by_grade = later->grade && !is_better(best, later);
    const bool are_rivals =
        best->fits && later->fits && best->known && later->known && best->rows == later->rows;
    if (!are_rivals || !line_comment(best->line) == !line_comment(later->line))
        return by_grade;
    if (line_comment(later->line))
        return by_grade && comment_prevails(search, later, best);
    bool fits = false;
    return by_grade || (!comment_prevails(search, best, later) &&
                        !is_line_of_units(search, later->line, search->labels.count, &fits));
}

/* The line that is most surely the header. The last of equally good lines wins, because a comment
 * above the header may list the columns too. Sets *numbers to the first line of numbers. */
static struct candidate find_best(struct search *search, const char *start, const char **numbers)
{
    struct candidate best = {0};
    const char *line = start;
    for (int n = 0; *line && n < HEADER_LINES; line = line_next(line), n++) {
        if (best.grade == GRADE_NAMED_AND_FITS && line >= best.rows)
            break;
        if (is_numbers(line)) {
            *numbers = *numbers ? *numbers : line;
            continue;
        }
        const struct candidate candidate = judge_line(search, line);
        if (*numbers && candidate.grade != GRADE_NAMED_AND_FITS)
            continue;
        if (!best.line || replaces(search, &best, &candidate))
            best = candidate;
    }
    return best.grade || !*numbers ? best : (struct candidate){0};
}

static bool take_units(struct search *search, const char *line, size_t width, larmor_header *header)
{
    bool fits = false;
    if (!is_line_of_units(search, line, width, &fits)) {
        header->passed =
            header->passed || !header->line || line_is_blank(line) ? header->passed : line;
        return true;
    }
    if (!fits)
        return error_input(search->error, text_place(search->text, line),
                           "this line gives %zu units for %zu columns; give one for each, writing "
                           "- for none",
                           search->units.count, width);
    for (size_t k = 0; k < search->units.count; k++) {
        const struct cell below = search->units.label[k].unit;
        struct label *label = &search->labels.label[k];
        if (!below.length || (below.length == 1 && *below.text == '-'))
            continue;
        if (label->unit.length && !have_same_unit(label->unit, below))
            return error_input(search->error, text_place(search->text, below.text),
                               "this unit differs from the one in \"%.*s\" above; remove one",
                               (int)label->whole.length, label->whole.text);
        label->unit = below;
    }
    return true;
}

/* Takes units from the lines between `from` and the rows. A table with no names may still have a
 * line of units. */
static bool find_units(struct search *search, const char *from, larmor_header *header)
{
    const size_t width = header->line ? header->count : header->width;
    if (!header->line)
        for (size_t k = 0; k < LIMIT_COLUMNS; k++)
            search->labels.label[k] = (struct label){{"", 0}, {"", 0}, {"", 0}};
    for (const char *line = from; width <= LIMIT_COLUMNS && line < header->rows;
         line = line_next(line)) {
        if (!take_units(search, line, width, header))
            return false;
        search->labels.count = width;
        if (!header->line && count_units(&search->labels)) {
            header->line = line;
            header->count = width;
        }
    }
    return true;
}

static bool refuse_rows_above(struct search *search, const char *line, const larmor_header *header)
{
    for (; line && header->line && line < header->line; line = line_next(line)) {
        (void)cells_delimiter(line, header->count, &search->cells);
        if (is_numbers(line) && !line_wording(line).words &&
            cells_fit(&search->cells, header->count))
            return error_input(search->error, text_place(search->text, line),
                               "this row stands above the header, on line %u; move it down, or put "
                               "# before it",
                               text_place(search->text, header->line).line);
    }
    return true;
}

/* A spreadsheet that splits "U [kV]" at its space gives the unit a column of its own, and U would
 * then be taken in SI. */
static bool refuse_stray_unit(const struct search *search, const larmor_header *header)
{
    for (size_t k = 1; k < header->count && k < LIMIT_COLUMNS; k++) {
        const struct label *label = &search->labels.label[k];
        const struct label *before = label - 1;
        if (label->name.length || before->unit.length || !label_has_known_unit(label))
            continue;
        for (size_t n = 0; n < search->count; n++)
            if (is_named(before->name, search->names[n]))
                return error_input(search->error, text_place(search->text, label->whole.text),
                                   "this unit has a cell of its own; put it in the cell of its "
                                   "name, as in \"%.*s [%.*s]\"",
                                   (int)before->name.length, before->name.text,
                                   (int)label->unit.length, label->unit.text);
    }
    return true;
}

static bool copy_columns(struct search *search, struct arena *arena, larmor_header *header)
{
    if (header->count > LIMIT_COLUMNS)
        return error_input(search->error, text_place(search->text, header->line),
                           "there are more than %d columns; keep only those that are needed",
                           LIMIT_COLUMNS);
    larmor_column *columns = arena_array(arena, header->count + 1, sizeof *columns, search->error);
    header->columns = columns;
    for (size_t k = 0; columns && k < header->count; k++) {
        const struct label *label = &search->labels.label[k];
        const bool none = label->unit.length == 1 && *label->unit.text == '-';
        columns[k] = (larmor_column){
            arena_copy(arena, label->name.text, label->name.length, search->error),
            arena_copy(arena, label->unit.text, none ? 0 : label->unit.length, search->error),
            arena_copy(arena, label->whole.text, label->whole.length, search->error),
            label->whole.length ? label->whole.text : header->line};
        if (!columns[k].name || !columns[k].unit || !columns[k].label)
            return false;
    }
    return columns;
}

bool header_find(const larmor_text *text, const char *start, const char *const *names, size_t count,
                 struct arena *arena, larmor_header *header, struct error *error)
{
    struct search *search = arena_array(arena, 1, sizeof *search, error);
    if (!search)
        return false;
    search->text = text;
    search->names = names;
    search->count = count;
    search->error = error;
    const char *numbers = NULL;
    const struct candidate best = find_best(search, start, &numbers);
    *header = (larmor_header){.line = best.line, .rows = best.rows};
    if (best.line) {
        labels_split(best.line, best.delimiter, &search->labels);
        header->count = search->labels.count;
    }
    if (best.fits) {
        header->width = header->count;
    } else if (numbers) {
        (void)cells_delimiter(numbers, 0, &search->cells);
        header->width = search->cells.filled;
        header->rows = first_row(best.line ? line_next(best.line) : start, HEADER_LINES,
                                 header->width, &search->cells);
    }
    const bool has_rows = header->rows;
    header->rows = has_rows ? header->rows : text->data + text->length;
    return (!has_rows || find_units(search, best.line ? line_next(best.line) : start, header)) &&
           refuse_rows_above(search, numbers, header) &&
           (!best.fits || refuse_stray_unit(search, header)) && copy_columns(search, arena, header);
}

size_t header_column(const larmor_header *header, const char *name, size_t from)
{
    while (from < header->count && !name_equal(header->columns[from].name, name))
        from++;
    return from;
}
