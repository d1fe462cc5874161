#include "columns.h"

enum {
    LONGEST_NAME = 40
};

static bool is_one_of(const char *name, const char *spellings)
{
    for (const char *at = spellings; *at; at += strspn(at, " ")) {
        const size_t length = strcspn(at, " ");
        if (strlen(name) == length && strncmp(name, at, length) == 0)
            return true;
        at += length;
    }
    return false;
}

static enum direction direction_of(const char *name)
{
    static const char *const spellings[DIRECTIONS] = {"x", "y", "z", "r rho",
                                                      "phi theta tor toroidal \xcf\x86 \xce\xb8"};
    enum direction direction = ALONG_X;
    while (direction < DIRECTIONS && !is_one_of(name, spellings[direction]))
        direction++;
    return direction;
}

/* The name is in lower case, and has only letters and digits. */
static struct column classify(char *name)
{
    static const struct {
        const char *prefix;
        enum quantity quantity;
    } vectors[] = {{"b", QUANTITY_B},      {"rb", QUANTITY_B}, {"e", QUANTITY_E},
                   {"re", QUANTITY_E},     {"h", MAGNETISING}, {"rh", MAGNETISING},
                   {"vector", SOME_VECTOR}};
    const size_t length = strlen(name);
    const bool imaginary = length > 2 && strcmp(name + length - 2, "im") == 0;
    if (imaginary || (length > 2 && strcmp(name + length - 2, "re") == 0))
        name[length - 2] = '\0';
    struct column column = {.quantity = IGNORED, .direction = direction_of(name), .unit = {"", 0}};
    if (column.direction < ALONG_PHI)
        column.quantity = COORDINATE;
    else if (is_one_of(name, "u v potential voltage electricpotential"))
        column.quantity = QUANTITY_U;
    else if (is_one_of(name, "scalar color value"))
        column.quantity = SOME_SCALAR;
    for (size_t k = 0; column.quantity == IGNORED && k < sizeof vectors / sizeof *vectors; k++) {
        if (starts_with(name, vectors[k].prefix) &&
            direction_of(name + strlen(vectors[k].prefix)) < DIRECTIONS)
            column = (struct column){vectors[k].quantity,
                                     direction_of(name + strlen(vectors[k].prefix)),
                                     {"", 0},
                                     false};
    }
    if (imaginary && column.quantity != IGNORED)
        column.quantity = IMAGINARY;
    column.doubtful = column.quantity == IGNORED && *name == 'b' &&
                      !is_one_of(name, "b bmod bmod/hmod bnorm babs bmag btot btotal");
    return column;
}

/* COMSOL puts the physics in front of a name, as in mf.Bx. */
static struct column column_named(struct word word)
{
    char name[LONGEST_NAME + 1] = {0};
    size_t length = 0;
    for (size_t i = 0; i < word.length; i++) {
        if (word.text[i] == '.')
            length = 0;
        else if (!strchr(" _\"'", word.text[i]) && length < LONGEST_NAME)
            name[length++] = to_lower(word.text[i]);
    }
    name[length] = '\0';
    return classify(name);
}

static bool measures(const larmor_setup *setup, struct word unit, const char *si)
{
    return setup->scan_unit(unit.text, unit.length, si) > 0;
}

static void add_column(const larmor_setup *setup, struct word name, struct word unit,
                       struct columns *columns)
{
    struct column column = column_named(name);
    /* The unit may be a suffix, as in x_mm or Bz/T. */
    for (size_t cut = 1;
         column.quantity == IGNORED && !unit.length && cut < name.length && cut < LONGEST_NAME;
         cut++) {
        const struct word suffix = {name.text + cut + 1, name.length - cut - 1};
        if (strchr("_/", name.text[cut]) &&
            setup->scan_unit(suffix.text, suffix.length, "m") != 0) {
            const bool doubtful = column.doubtful && cut == 1; /* B_T may be toroidal */
            column = column_named((struct word){name.text, cut});
            column.doubtful |= doubtful;
            column.unit = suffix;
        }
    }
    column.unit = unit.length ? unit : column.unit;
    /* CST names a field's components x, y and z, and only their unit tells. */
    if (column.quantity == COORDINATE || column.quantity == SOME_VECTOR) {
        if (measures(setup, unit, "T") || measures(setup, unit, "V/m"))
            column.quantity = measures(setup, unit, "T") ? QUANTITY_B : QUANTITY_E;
        else if (measures(setup, unit, "A/m"))
            column.quantity = MAGNETISING;
    }
    if ((column.quantity == SOME_SCALAR ||
         (column.quantity == IGNORED && spells(name.text, name.length, "phi"))) &&
        measures(setup, unit, "V"))
        column.quantity = QUANTITY_U;
    if (columns->count < MOST_COLUMNS)
        columns->column[columns->count++] = column;
}

/* Skips COMSOL's "@ a=1, b=2 Hz", up to the next column. */
static const char *skip_parameters(const char *at, const char *ends)
{
    for (const char *before = at; *at && *at != '\n'; before = at++) {
        const bool another = at[1 + strcspn(at + 1, "=,;\t\n([@")] == '=' && at[1] && at[2] != ' ';
        if (strchr(ends, *at) && *before != '@' && !another &&
            (*at != ' ' || at[1] == ' ' || strcspn(at + 1, "(\n") == strcspn(at + 1, " \n") + 1))
            break;
    }
    return at;
}

void columns_read(const larmor_setup *setup, const char *line, struct columns *columns)
{
    line += strspn(line, " ");
    line += strspn(line, "#%!");
    /* With commas, semicolons or tabs between them, names may have spaces. */
    const size_t plain = strcspn(line, ",;\t|@\n");
    const char delimiter[] = {
        (char)(line[plain] && strchr(",;\t|", line[plain]) ? line[plain] : ' '), '\0'};
    const char ends[] = {*delimiter, '[', '(', '@', '\n', '\0'};
    for (const char *at = line + strspn(line, " ");
         *at && *at != '\n' && columns->count < MOST_COLUMNS; at += strspn(at, " ")) {
        struct word name = {at, strcspn(at, ends)};
        struct word unit = {"", 0};
        at += name.length;
        const char *next = at + strspn(at, " ");
        if (*next == '[' || *next == '(') {
            unit = (struct word){next + 1, strcspn(next + 1, "])\n")};
            at = unit.text + unit.length + strspn(unit.text + unit.length, "])\"'");
            next = at + strspn(at, " ");
        }
        if (*next == '@')
            at = skip_parameters(next, delimiter);
        while (*at && *at != '\n' && *at != *delimiter)
            at++;
        at += *at == *delimiter;
        while (name.length && strchr(" \"'", name.text[name.length - 1]))
            name.length--;
        if (name.length || !columns->count ||
            at[strspn(at, SEPARATORS)] > '\n') /* not trailing empty cells */
            add_column(setup, name, unit, columns);
    }
}

size_t columns_count(const struct columns *columns, enum quantity quantity)
{
    size_t count = 0;
    for (size_t k = 0; k < columns->count; k++)
        count += columns->column[k].quantity == quantity;
    return count;
}
