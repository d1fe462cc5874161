/* Classifies a map's columns by their names and units. */
#include "columns.h"

enum {
    LONGEST_NAME = 40
};

static enum direction direction_of(const char *name)
{
    static const char *const spellings[DIRECTIONS] = {
        "x", "y", "z", "r rho", "phi fi theta tor toroidal \xcf\x86 \xce\xb8"};
    enum direction direction = ALONG_X;
    while (direction < DIRECTIONS && !word_is_among(word_of(name), spellings[direction]))
        direction++;
    return direction;
}

/* The name is in lower case, and has only letters and digits. */
static struct column classify(char *name, bool imaginary)
{
    static const struct {
        const char *prefix;
        enum quantity quantity;
    } vectors[] = {{"b", QUANTITY_B},    {"rb", QUANTITY_B},   {"e", QUANTITY_E},
                   {"re", QUANTITY_E},   {"h", MAGNETISING},   {"rh", MAGNETISING},
                   {"u", QUANTITY_FLOW}, {"v", QUANTITY_FLOW}, {"vector", SOME_VECTOR},
                   {"f", SOME_VECTOR}};
    const size_t length = strlen(name);
    const bool ends_im = length > 2 && strcmp(name + length - 2, "im") == 0;
    if (ends_im || (length > 2 && strcmp(name + length - 2, "re") == 0))
        name[length - 2] = '\0';
    struct column column = {.quantity = IGNORED, .direction = direction_of(name)};
    if (column.direction < DIRECTIONS && strcmp(name, "fi") != 0)
        column.quantity = ends_im ? SOME_VECTOR : COORDINATE;
    else if (word_is_among(word_of(name), "u v potential voltage electricpotential"))
        column.quantity = QUANTITY_U;
    else if (word_is_among(word_of(name), "scalar color value"))
        column.quantity = SOME_SCALAR;
    else if (word_is_among(word_of(name), "h"))
        column = (struct column){MAGNETISING, .direction = ALONG_PHI};
    for (size_t k = 0; column.quantity == IGNORED && k < sizeof vectors / sizeof *vectors; k++) {
        if (starts_with(name, vectors[k].prefix) &&
            direction_of(name + strlen(vectors[k].prefix)) < DIRECTIONS)
            column = (struct column){vectors[k].quantity,
                                     .direction = direction_of(name + strlen(vectors[k].prefix))};
    }
    column.imaginary = imaginary || ends_im;
    column.field_like = column.quantity == IGNORED && *name && strchr("beh", *name) &&
                        word_is_among(word_of(name + 1),
                                      "t f p th ph a az azim 1 2 3 s l long par perp pol rad ax");
    column.doubtful = column.quantity == IGNORED && *name == 'b' &&
                      !word_is_among(word_of(name), "b bmod bmod/hmod bnorm babs bmag btot btotal");
    return column;
}

/* COMSOL puts the physics in front of a name, as in mf.Bx, and may wrap that in real() or
 * imag(). */
static struct column column_named(const larmor_column *column)
{
    const char *label = column->label;
    const bool imaginary = starts_with(label, "imag(") || starts_with(label, "im(");
    const bool wrapped = imaginary || starts_with(label, "real(") || starts_with(label, "re(");
    char name[LONGEST_NAME + 1] = {0};
    size_t length = 0;
    for (const char *c = wrapped ? strchr(label, '(') + 1 : column->name;
         *c && !(wrapped && *c == ')'); c++) {
        if (*c == '.')
            length = 0;
        else if (!strchr(" _\"'", *c) && length < LONGEST_NAME)
            name[length++] = to_lower(*c);
    }
    name[length] = '\0';
    struct column found = classify(name, imaginary);
    found.name = column->name;
    const char *unit = wrapped && strchr(label, ')') ? strpbrk(strchr(label, ')'), "([") : NULL;
    found.unit = unit ? (struct word){unit + 1, strcspn(unit + 1, ")]")}
                      : word_of(wrapped ? "" : column->unit);
    return found;
}

static bool measures(const larmor_setup *setup, struct word unit, const char *si)
{
    return setup->scan_unit(unit.text, unit.length, si) > 0;
}

/* A column phi is a potential if it is in volts. It is the angle if it has the unit of one, or
 * comes before the field's columns. Otherwise it is ignored. */
static enum quantity meaning_of_phi(const larmor_setup *setup, const struct columns *before,
                                    struct word unit)
{
    if (measures(setup, unit, "V"))
        return QUANTITY_U;
    const bool early =
        columns_count(before, COORDINATE) + columns_count(before, IGNORED) == before->count;
    return early || measures(setup, unit, "rad") ? COORDINATE : IGNORED;
}

static void add_column(const larmor_setup *setup, const larmor_column *written,
                       struct columns *columns)
{
    struct column column = column_named(written);
    const struct word unit = column.unit;
    /* total or toroidal?. */
    column.doubtful |= spells(written->label, strlen(written->label), "b_t");
    if (column.quantity == COORDINATE && column.direction == ALONG_PHI)
        column.quantity = meaning_of_phi(setup, columns, unit);
    /* CST names a field's components x, y and z, and only their unit tells. */
    if (column.quantity == COORDINATE || column.quantity == SOME_VECTOR) {
        if (measures(setup, unit, "T") || measures(setup, unit, "V/m"))
            column.quantity = measures(setup, unit, "T") ? QUANTITY_B : QUANTITY_E;
        else if (measures(setup, unit, "A/m"))
            column.quantity = MAGNETISING;
    }
    if (column.quantity == SOME_SCALAR && measures(setup, unit, "V"))
        column.quantity = QUANTITY_U;
    if (column.quantity == QUANTITY_FLOW && unit.length && !measures(setup, unit, "m/s"))
        column.quantity = IGNORED;
    if (columns->count < MOST_COLUMNS)
        columns->column[columns->count++] = column;
}

const larmor_header *columns_find(struct cursor from, struct columns *columns)
{
    static const char *const names[] = {"x",  "y",  "z",  "r",  "rho", "phi", "theta", "Bx", "By",
                                        "Bz", "Br", "Ex", "Ey", "Ez",  "Er",  "U",     "V"};
    const larmor_header *header = from.setup->read_header(from.setup, from.text, from.at, names,
                                                          sizeof names / sizeof *names);
    for (size_t k = 0; header && k < header->count; k++)
        add_column(from.setup, &header->columns[k], columns);
    return header;
}

bool columns_read(const larmor_setup *setup, const char *line, struct columns *columns)
{
    const size_t length = strcspn(line, "\n");
    char *copy = setup->borrow(setup, length + 1);
    if (!copy)
        return false;
    memcpy(copy, line, length);
    const larmor_text text = {"columns", copy, length};
    return columns_find((struct cursor){setup, &text, copy}, columns);
}

bool columns_have(const struct columns *columns, enum quantity quantity, enum direction direction)
{
    for (size_t k = 0; k < columns->count; k++)
        if (columns->column[k].quantity == quantity && columns->column[k].direction == direction)
            return true;
    return false;
}

size_t columns_count(const struct columns *columns, enum quantity quantity)
{
    size_t count = 0;
    for (size_t k = 0; k < columns->count; k++)
        count += columns->column[k].quantity == quantity;
    return count;
}
