/* The table of units and prefixes, and the parser of their products. */
#include "base/units.h"

#include "base/names.h"
#include "base/number.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_FACTORS = 16,
    MOST_RESPELT = 10 /* letters, each of which is tried in both cases */
};

/* clang-format off */
#define LENGTH   {1, 0, 0, 0, 0}
#define MASS     {0, 1, 0, 0, 0}
#define TIME     {0, 0, 1, 0, 0}
#define ENERGY   {2, 1, -2, 0, 0}
#define CHARGE   {0, 0, 1, 1, 0}
#define VOLTAGE  {2, 1, -3, -1, 0}
#define MAGNETIC {0, 1, -2, -1, 0}
#define PRESSURE {-1, 1, -2, 0, 0}
#define NONE     {0, 0, 0, 0, 0}

static const struct symbol {
    const char *spellings; /* between spaces */
    bool prefixed;
    struct unit unit;
} symbols[] = {
    {"m meter metre meters metres", true,  {1, 0, LENGTH, false, false}},
    {"in inch",                     false, {254, -4, LENGTH, false, false}},
    {"mil mils",                    false, {254, -7, LENGTH, false, false}},
    {"micron microns",              false, {1, -6, LENGTH, false, false}},
    {"Re RE",                       false, {63712, 2, LENGTH, true, false}},
    {"g",                           true,  {1, -3, MASS, false, false}},
    {"u amu Da",                    false, {ATOMIC_MASS, 0, MASS, false, false}},
    {"s sec",                       true,  {1, 0, TIME, false, false}},
    {"min",                         false, {60, 0, TIME, false, false}},
    {"h hour hours",                false, {3600, 0, TIME, false, false}},
    {"day days",                    false, {86400, 0, TIME, false, false}},
    {"Hz",                          true,  {1, 0, {0, 0, -1, 0, 0}, false, false}},
    {"A amp",                       true,  {1, 0, {0, 0, 0, 1, 0}, false, false}},
    {"K",                           true,  {1, 0, {0, 0, 0, 0, 1}, false, false}},
    {"c",                           false, {LIGHT_SPEED, 0, {1, 0, -1, 0, 0}, false, false}},
    {"N",                           true,  {1, 0, {1, 1, -2, 0, 0}, false, false}},
    {"J",                           true,  {1, 0, ENERGY, false, false}},
    {"eV",                          true,  {ELEMENTARY_CHARGE, 0, ENERGY, false, false}},
    {"C",                           true,  {1, 0, CHARGE, false, false}},
    {"e",                           false, {ELEMENTARY_CHARGE, 0, CHARGE, false, false}},
    {"V volt volts",                true,  {1, 0, VOLTAGE, false, false}},
    {"T tesla",                     true,  {1, 0, MAGNETIC, false, false}},
    {"G gauss",                     true,  {1, -4, MAGNETIC, false, false}},
    {"Wb Vs",                        true,  {1, 0, {2, 1, -2, -1, 0}, false, false}},
    {"Pa",                          true,  {1, 0, PRESSURE, true, false}},
    {"hPa",                         false, {1, 2, PRESSURE, true, false}},
    {"bar",                         true,  {1, 5, PRESSURE, true, false}},
    {"Torr torr",                   true,  {101325.0 / 760, 0, PRESSURE, true, false}},
    {"atm",                         false, {101325, 0, PRESSURE, true, false}},
    {"W",                           true,  {1, 0, {2, 1, -3, 0, 0}, true, false}},
    {"barn",                        true,  {1, -28, {2, 0, 0, 0, 0}, true, false}},
    {"angstrom \xc3\x85 \xe2\x84\xab", false, {1, -10, LENGTH, true, false}},
    {"rad radian radians",          true,  {1, 0, NONE, false, false}},
    {"deg degree degrees \xc2\xb0", false, {M_PI / 180, 0, NONE, false, false}},
    {"1",                           false, {1, 0, NONE, false, false}},
};

static const struct {
    const char *spelling;
    int decades;
} prefixes[] = {
    {"", 0}, {"E", 18}, {"P", 15}, {"T", 12}, {"G", 9}, {"M", 6}, {"k", 3}, {"c", -2}, {"m", -3},
    {"u", -6}, {"\xc2\xb5", -6}, {"\xce\xbc", -6}, {"n", -9}, {"p", -12}, {"f", -15},
};
/* clang-format on */

static bool starts_with(const char *text, const char *start, size_t length, bool exact)
{
    for (size_t i = 0; i < length; i++)
        if (exact ? text[i] != start[i] : name_lower(text[i]) != name_lower(start[i]))
            return false;
    return true;
}

static bool is_spelling(const struct symbol *symbol, const char *text, size_t length, bool exact)
{
    for (const char *at = symbol->spellings; *at; at += strspn(at, " ")) {
        const size_t size = strcspn(at, " ");
        if (size == length && starts_with(text, at, length, exact))
            return true;
        at += size;
    }
    return false;
}

/* Counts the pairs of a prefix and a symbol that spell the text, and leaves the last in *unit. */
static size_t count_matches(const char *text, size_t length, bool exact, struct unit *unit)
{
    size_t matches = 0;
    for (size_t p = 0; p < COUNT_OF(prefixes) && !(exact && matches); p++) {
        const size_t size = strlen(prefixes[p].spelling);
        /* EV and ev are electronvolts. Only a caller that wants a voltage can tell otherwise. */
        if (prefixes[p].decades == 18 && length == 2 && (!exact || text[1] == 'V'))
            continue;
        if (size >= length || !starts_with(text, prefixes[p].spelling, size, exact))
            continue;
        for (const struct symbol *symbol = symbols; symbol < symbols + COUNT_OF(symbols);
             symbol++) {
            if ((!size || symbol->prefixed) && (exact || !symbol->unit.recent) &&
                is_spelling(symbol, text + size, length - size, exact)) {
                *unit = symbol->unit;
                unit->decades += prefixes[p].decades;
                matches++;
            }
        }
    }
    return matches;
}

static enum unit_result find_symbol(const char *text, size_t length, bool exact, struct unit *unit)
{
    size_t matches = count_matches(text, length, true, unit);
    if (!matches && !exact) {
        matches = count_matches(text, length, false, unit);
        unit->recased = length <= 2;
    }
    return matches == 1 ? UNIT_KNOWN : matches ? UNIT_AMBIGUOUS : UNIT_UNKNOWN;
}

/* An optional ^n, for a single digit n. */
static const char *scan_power(const char *at, const char *end, int *power)
{
    *power = 1;
    if (at == end || *at != '^')
        return at;
    const bool negative = ++at < end && *at == '-';
    at += negative;
    if (at == end || *at < '0' || *at > '9')
        return NULL;
    *power = negative ? '0' - *at : *at - '0';
    return at + 1;
}

static enum unit_result parse(const char *text, size_t length, bool exact, struct unit *unit)
{
    const char *end = text + length;
    *unit = (struct unit){.factor = 1};
    int factors = 0;
    for (const char *at = text; at < end; factors++) {
        bool divide = false;
        for (; at < end && strchr(" */.", *at); at++)
            divide |= *at == '/';
        const char *symbol = at;
        while (at < end && !strchr(" */.^", *at))
            at++;
        struct unit factor = {0};
        const enum unit_result result = find_symbol(symbol, (size_t)(at - symbol), exact, &factor);
        int power = 1;
        at = scan_power(at, end, &power);
        /* The symbol 1 may stand only alone or before a slash, as in 1/s. Elsewhere it is a stray
         * digit. */
        const bool stray =
            symbol < end && *symbol == '1' && length > 1 && (factors || symbol[1] != '/');
        if (result != UNIT_KNOWN || !at || stray || factors == MOST_FACTORS)
            return result == UNIT_AMBIGUOUS ? result : UNIT_UNKNOWN;
        power = divide ? -power : power;
        unit->recased |= factor.recased;
        unit->recent |= factor.recent;
        unit->factor *= pow(factor.factor, power);
        unit->decades += power * factor.decades;
        for (size_t k = 0; k < DIMENSIONS; k++)
            unit->power[k] += power * factor.power[k];
    }
    return factors ? UNIT_KNOWN : UNIT_UNKNOWN;
}

enum unit_result unit_parse(const char *text, size_t length, struct unit *unit)
{
    return parse(text, length, false, unit);
}

/* Rewrites the power that ends a density's unit. The longer forms come first. */
static void tidy_power(char *text)
{
    static const char *const forms[][2] = {{"^{-3}", "^-3"}, {"\xe2\x81\xbb\xc2\xb3", "^-3"},
                                           {"**-3", "^-3"},  {"^-3", "^-3"},
                                           {"-3", "^-3"},    {"\xc2\xb3", "^3"},
                                           {"**3", "^3"},    {"^3", "^3"},
                                           {"3", "^3"}};
    for (size_t k = 0; k < COUNT_OF(forms); k++) {
        if (strlen(text) > strlen(forms[k][0]) && name_has_suffix(text, forms[k][0])) {
            memcpy(text + strlen(text) - strlen(forms[k][0]), forms[k][1], strlen(forms[k][1]) + 1);
            return;
        }
    }
}

bool unit_tidy(const char *text, size_t length, struct unit_text *tidy)
{
    *tidy = (struct unit_text){.factor = 1};
    if (length + sizeof "^" > sizeof tidy->text)
        return false;
    memcpy(tidy->text, text, length);
    double base = 1;
    double power = 1;
    const char *rest = number_scan(tidy->text, '.', &base);
    if (rest && *rest == '^')
        rest = number_scan(rest + 1, '.', &power);
    if (rest) {
        rest += strspn(rest, " ");
        tidy->factor = pow(base, power);
        memmove(tidy->text, rest, strlen(rest) + 1);
    }
    tidy_power(tidy->text);
    return true;
}

/* Whether a unit has mega or peta on a symbol that hardly takes them, or is meV/c. */
static bool is_hardly_used(const char *text)
{
    for (const char *at = text; *at; at += strspn(at, " */.^")) {
        const size_t length = strcspn(at, " */.^");
        if (length > 1 && strchr("MP", *at) && strchr("mgsrCT", at[1]))
            return true;
        at += length;
    }
    return strstr(text, "meV/c");
}

/* Puts the k-th letter in lower case if bit k of `choice` is set. Returns the number of letters. */
static unsigned choose_case(const char *capitals, unsigned choice, char *out)
{
    unsigned letters = 0;
    for (; *capitals; capitals++, out++) {
        *out = *capitals;
        if (name_lower(*capitals) != *capitals && (choice >> letters++ & 1))
            *out = name_lower(*capitals);
    }
    *out = '\0';
    return letters;
}

static bool have_one_dimension(const struct unit *a, const struct unit *b)
{
    return memcmp(a->power, b->power, sizeof a->power) == 0;
}

bool unit_respell(const char *capitals, const char *si, struct unit_spelling *spelling)
{
    const size_t length = strlen(capitals);
    char text[sizeof spelling->text] = "";
    *spelling = (struct unit_spelling){0};
    const unsigned letters = length < sizeof text ? choose_case(capitals, 0, text) : UINT_MAX;
    if (letters > MOST_RESPELT)
        return false;
    struct unit chosen = {0};
    struct unit other;
    bool several = false;
    for (unsigned choice = 0; choice < 1U << letters; choice++) {
        (void)choose_case(capitals, choice, text);
        if (parse(text, length, true, &other) != UNIT_KNOWN || (si && !unit_measures(&other, si)) ||
            is_hardly_used(text))
            continue;
        several |= *spelling->text && (!have_one_dimension(&other, &chosen) ||
                                       unit_apply(&other, 1) != unit_apply(&chosen, 1));
        memcpy(spelling->text, text, length + 1);
        chosen = other;
    }
    if (several || !*spelling->text)
        memcpy(spelling->text, capitals, length + 1);
    const bool known = unit_parse(spelling->text, length, &chosen) == UNIT_KNOWN;
    for (unsigned choice = 0; known && choice < 1U << letters; choice++) {
        (void)choose_case(capitals, choice, text);
        spelling->guessed |= parse(text, length, true, &other) == UNIT_KNOWN &&
                             have_one_dimension(&other, &chosen) &&
                             unit_apply(&other, 1) != unit_apply(&chosen, 1);
    }
    return true;
}

bool unit_measures(const struct unit *unit, const char *si)
{
    struct unit wanted;
    return unit_parse(si, strlen(si), &wanted) == UNIT_KNOWN && have_one_dimension(unit, &wanted);
}

double unit_apply(const struct unit *unit, double value)
{
    const double decades = pow(10, abs(unit->decades));
    return unit->decades < 0 ? value * unit->factor / decades : value * decades * unit->factor;
}
