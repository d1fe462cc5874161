/* Spells the units of a header in capitals, and looks for units in the prose round a table. */
#include "base/header_units.h"

#include "base/cells.h"
#include "base/names.h"

#include <math.h>
#include <string.h>

#define WORD_MARKS CELL_DELIMITERS "\n\"'()[]:=.#%!"

enum {
    LONGEST_SYMBOL = 6, /* as in MM^-3; the time to respell a word doubles with each letter */
    LINES_BELOW = 20    /* of prose after the rows */
};

static bool has_lower_case(const char *text, size_t length)
{
    for (size_t k = 0; k < length; k++)
        if (text[k] >= 'a' && text[k] <= 'z')
            return true;
    return false;
}

bool header_is_in_capitals(const larmor_header *header)
{
    for (const larmor_column *at = header->columns; at < header->columns + header->count; at++)
        if (has_lower_case(at->label, strlen(at->label)) ||
            has_lower_case(at->unit, strlen(at->unit)))
            return false;
    return true;
}

const char *header_spell_unit(const larmor_header *header, const char *written, const char *si,
                              struct unit_spelling *room)
{
    room->guessed = false;
    return *written && header_is_in_capitals(header) && unit_respell(written, si, room) ? room->text
                                                                                        : written;
}

/* A word of prose, in its line. */
struct word {
    const char *text;
    size_t length;
    const char *line;
    bool in_capitals; /* the whole line is */
};

/* Whether the word comes right after this text, in any letter case. */
static bool follows(struct word word, const char *text)
{
    const size_t length = strlen(text);
    return (size_t)(word.text - word.line) >= length &&
           name_matches(word.text - length, length, text);
}

static bool is_bracketed(struct word word)
{
    return (follows(word, "[") && word.text[word.length] == ']') ||
           (follows(word, "(") && word.text[word.length] == ')');
}

static bool ends_clause(struct word word)
{
    const char *next = word.text + word.length;
    return strchr(",;.)]\"\n", next[strspn(next, " \t")]);
}

static bool is_measurement(struct word word)
{
    const char *at = word.text;
    while (at > word.line && at[-1] == ' ')
        at--;
    return strchr("0123456789", *word.text) || (at > word.line && strchr("0123456789", at[-1]));
}

/* Whether a measurement describes a thing, as in "the 2 mm aperture". Others, such as "in 0.1 mm",
 * may be a column's unit. */
static bool describes_thing(struct word word)
{
    struct word number = word;
    while (number.text > word.line && strchr(" .0123456789", number.text[-1]))
        number.text--;
    const char *next = word.text + word.length + strspn(word.text + word.length, " ");
    return is_measurement(word) && !ends_clause(word) && !name_after_prefix(next, "unit") &&
           !name_after_prefix(next, "scale") &&
           (follows(number, " the") || follows(number, " a") || follows(number, " an"));
}

/* Whether a word such as CGS or v/c implies that a column of this dimension is not in SI. */
static bool implies_other_unit(struct word word, const char *si)
{
    static const struct unit light = {.power = {1, 0, -1}};
    const char *next = word.text + word.length;
    if (name_matches(word.text, word.length, "cgs"))
        return strpbrk(si, "mgCJTV");
    return unit_measures(&light, si) && *word.text == 'v' && word.length >= 3 && word.length <= 5 &&
           strncmp(next - 2, "/c", 2) == 0 && !strspn(next + strspn(next, " =<>~"), ".0123456789");
}

/* Whether a short word that spells a unit is meant as one, unlike "in", "pm", the sign of copyright
 * or the CM of "CM frame". */
static bool is_meant_as_unit(struct word word, const char *spelt, bool recased)
{
    const char first = name_lower(*spelt);
    if (strlen(spelt) == 1)
        return !recased && (follows(word, " in ") || follows(word, "units of ") ||
                            (is_bracketed(word) && !(first == 'c' && follows(word, "("))));
    if (*spelt == 'p' || name_equal(spelt, "in"))
        return is_bracketed(word);
    return !recased || strlen(spelt) > 2 || first == 'k' ||
           (strchr("cmun", first) && (word.in_capitals || ends_clause(word)));
}

/* Turns "Millimetres" into "mmetres", which is a prefix and a symbol. */
static void shorten(char *name)
{
    static const char *const long_forms[][2] = {{"mega", "M"},     {"kilo", "k"},  {"centi", "c"},
                                                {"milli", "m"},    {"micro", "u"}, {"nano", "n"},
                                                {"inches", "inch"}};
    for (size_t k = 0; k < COUNT_OF(long_forms) && !name_after_prefix(name, "micron"); k++) {
        const char *rest = name_after_prefix(name, long_forms[k][0]);
        if (!rest)
            continue;
        char *to = stpcpy(name, long_forms[k][1]);
        while ((*to++ = name_lower(*rest++)))
            continue;
        return;
    }
}

/* The size in SI of the unit that a word names, without any factor; 0 if it names no unit, and
 * negative if it names one of another dimension. */
static double size_named(struct word word, const char *si)
{
    struct unit_text tidy;
    struct unit_spelling room;
    struct unit unit;
    if (!unit_tidy(word.text, word.length, &tidy))
        return 0;
    shorten(tidy.text);
    const bool lost_case = strlen(tidy.text) <= LONGEST_SYMBOL &&
                           !has_lower_case(tidy.text, strlen(tidy.text)) &&
                           unit_respell(tidy.text, si, &room) && strcmp(room.text, tidy.text) != 0;
    const char *spelt = lost_case ? room.text : tidy.text;
    if (unit_parse(spelt, strlen(spelt), &unit) != UNIT_KNOWN ||
        !is_meant_as_unit(word, spelt, lost_case || unit.recased))
        return 0;
    if (unit_measures(&unit, si))
        return unit_apply(&unit, 1);
    if (unit.recased && word.text[1] == '/') /* the U of U/kV is a name, not the unit u */
        return 0;
    /* A density may be "per cm^3" or "per cubic centimetre". */
    const int power = follows(word, "cubic ") ? -3 : follows(word, "per ") ? -1 : 0;
    for (size_t k = 0; k < DIMENSIONS; k++)
        unit.power[k] *= power;
    return power && unit_measures(&unit, si) ? pow(unit_apply(&unit, 1), power) : -1;
}

/* As size_named, where the unit may also end the word, as in z_mm, z/mm or particles/cm3. */
static double size_in_word(struct word word, const char *si)
{
    double size = size_named(word, si);
    for (size_t k = 1; size == 0 && k + 2 < word.length; k++) {
        for (size_t skip = 0; size <= 0 && skip < 2 && strchr("_/", word.text[k]); skip++) {
            struct word ending = word;
            ending.text += k + skip;
            ending.length -= k + skip;
            size = size_named(ending, si);
        }
    }
    return size;
}

static const char *find_in_line(const char *line, struct assumed_unit assumed)
{
    const char *const end = line + strcspn(line, "\n");
    struct word word = {line, 0, line, !has_lower_case(line, (size_t)(end - line))};
    while ((word.text += word.length + strspn(word.text + word.length, WORD_MARKS)) < end) {
        word.length = strcspn(word.text, WORD_MARKS);
        const double size = size_in_word(word, assumed.si);
        if (size > 0 && fabs(size / assumed.size - 1) > 1e-9 &&
            !(assumed.is_stated ? is_measurement(word) : describes_thing(word)))
            return word.text;
        if (!assumed.is_stated && implies_other_unit(word, assumed.si))
            return word.text;
    }
    return NULL;
}

/* Where the comments and the prose at the text's end begin. */
static const char *find_footer(const larmor_text *text, const char *rows)
{
    const char *footer = text->data + text->length;
    for (int n = 0; n < LINES_BELOW && footer > rows; n++) {
        const char *line = footer - 1;
        while (line > rows && line[-1] != '\n')
            line--;
        const struct wording found = line_wording(line);
        if (!line_is_blank(line) && found.numbers >= found.words)
            break;
        footer = line;
    }
    return footer;
}

const char *header_find_other_unit(const larmor_text *text, const larmor_header *header,
                                   struct assumed_unit assumed)
{
    const char *found = NULL;
    for (const char *line = text->data; !found && line < header->rows; line = line_next(line)) {
        /* The labels have the units of other columns, but a comment may follow them. */
        const char *prose =
            line == header->line ? memmem(line, strcspn(line, "\n"), " # ", 3) : line;
        found = prose ? find_in_line(prose, assumed) : NULL;
    }
    for (const char *line = find_footer(text, header->rows); !found && *line;
         line = line_next(line))
        found = find_in_line(line, assumed);
    return found;
}
