/* Gives plugins the units of a table's columns, and refuses those that are in doubt. */
#include "loader/columns.h"

#include "base/header_units.h"

#include <math.h>

static bool accept_bare(const larmor_setup *setup, const larmor_text *text,
                        const larmor_header *header, const larmor_column *column, const char *si)
{
    const char *mention = header_find_other_unit(text, header, (struct assumed_unit){si, 1, false});
    return (!mention && !header->passed) ||
           setup->refuse_in(setup, text, mention ? mention : header->passed,
                            "this line may name a unit, but the column %.40s has none; write its "
                            "own in brackets, as in \"%.40s [%s]\" if it is in SI",
                            column->label, column->label, si);
}

static double unit_size(const larmor_setup *setup, const larmor_text *text,
                        const larmor_header *header, const larmor_column *column, const char *si)
{
    if (!*column->unit)
        return !header || accept_bare(setup, text, header, column, si) ? 1 : (double)NAN;
    struct unit_text tidy;
    struct unit_spelling room = {0};
    struct unit unit;
    if (!unit_tidy(column->unit, strlen(column->unit), &tidy))
        return 0;
    const char *spelt = header ? header_spell_unit(header, tidy.text, si, &room) : tidy.text;
    const enum unit_result result = unit_parse(spelt, strlen(spelt), &unit);
    const bool fits = result == UNIT_KNOWN && unit_measures(&unit, si);
    const bool undecided =
        fits ? room.guessed && strcmp(spelt, tidy.text) == 0 : result == UNIT_AMBIGUOUS;
    if (undecided && header && header_is_in_capitals(header)) {
        setup->refuse_in(setup, text, column->at,
                         "this header is all capitals, so %.20s could be %s; write it in its own "
                         "letter case, and a name in small letters",
                         column->unit, strchr(spelt, 'M') ? "milli or mega" : "pico or peta");
        return (double)NAN;
    }
    if (fits && room.guessed)
        setup->note(setup,
                    "the unit %s in %s is read as %s; if that is wrong, write it in its own case",
                    tidy.text, text->path, spelt);
    return fits ? tidy.factor * unit_apply(&unit, 1) : result == UNIT_KNOWN ? -1 : 0;
}

static const char *find_other_unit(const larmor_text *text, const larmor_header *header,
                                   const char *si, double size)
{
    return header_find_other_unit(text, header, (struct assumed_unit){si, size, true});
}

const larmor_columns columns_extension = {unit_size, find_other_unit};
