/* Which column is what, and in which unit. What the file does not say, the user must. */
#include "map.h"

static const char *const quantity_names[QUANTITIES] = {"B", "E", "U"};
static const char *const quantity_units[QUANTITIES] = {"T", "V/m", "V"};
static const char *const direction_names[DIRECTIONS] = {"x", "y", "z", "r", "phi"};

struct search {
    const struct header *header;
    const larmor_setup *setup;
    struct meaning *meaning;
    size_t kept[MOST_COLUMNS]; /* the table's columns */
    size_t kept_count;
    bool lacks_quantity, lacks_length, lacks_unit, has_units;
};

#define REFUSE(search, ...) CURSOR_REFUSE(&(search)->header->names, __VA_ARGS__)

static bool find_components(struct search *search, enum quantity quantity, const char *name,
                            struct reading *reading)
{
    const struct columns *columns = &search->header->columns;
    const bool round = search->meaning->axisymmetric;
    const bool scalar = quantity == QUANTITY_U || quantity == SOME_SCALAR;
    const enum direction wanted[] = {round ? ALONG_R : ALONG_X, round ? ALONG_PHI : ALONG_Y,
                                     ALONG_Z};
    *reading = (struct reading){true, {SIZE_MAX, SIZE_MAX, SIZE_MAX}, {0}};
    for (size_t k = 0; k < (scalar ? 1 : 3); k++) {
        for (size_t c = 0; c < columns->count; c++) {
            if (columns->column[c].quantity != quantity ||
                (!scalar && columns->column[c].direction != wanted[k]))
                continue;
            if (reading->slot[k] != SIZE_MAX)
                return REFUSE(
                    search,
                    "two columns give %s%s; choose one with \"columns\", writing - for the other",
                    name, scalar ? "" : direction_names[wanted[k]]);
            reading->slot[k] = search->kept_count;
            search->kept[search->kept_count++] = c;
        }
        if (reading->slot[k] == SIZE_MAX && (scalar || wanted[k] != ALONG_PHI))
            return REFUSE(
                search,
                "there is no column %s%s; name the columns in order with \"columns\", as in "
                "\"x y z Bx By Bz\", \"x y z U\" or, about the z axis, \"r z Br Bz\"",
                name, scalar ? "" : direction_names[wanted[k]]);
    }
    for (size_t c = 0; !scalar && reading->slot[1] == SIZE_MAX && c < columns->count; c++)
        if (columns->column[c].quantity == quantity
                ? columns->column[c].direction == ALONG_Y
                : columns->column[c].doubtful && quantity == QUANTITY_B)
            return REFUSE(search,
                          "column %zu may be %sphi, or something else; name the columns in order "
                          "with \"columns\", writing - for one to pass over",
                          c + 1, name);
    return true;
}

/* 0 if the unit is unknown, as Opera's placeholder LENGU is. */
static double size_of(const larmor_setup *setup, struct word unit, const char *si)
{
    if (spells(unit.text, unit.length, "mm") && strcmp(si, "m") == 0)
        return 1e-3; /* no map is in megametres */
    return unit.length ? setup->scan_unit(unit.text, unit.length, si) : 0;
}

/* In a header of capitals, MT is more likely mT than megatesla. */
static bool may_have_lost_its_case(struct word unit, const char *si)
{
    for (size_t i = 0; i < unit.length; i++)
        if (unit.text[i] >= 'a')
            return false;
    return unit.length > 1 && strchr("MP", *unit.text) && strcmp(si, "m") != 0;
}

/* Sets *factor to 0 if nothing gives the unit. */
static bool find_unit(struct search *search, struct word own, struct word general,
                      const char *parameter, const char *si, double *factor)
{
    const larmor_setup *setup = search->setup;
    const larmor_value *given = setup->value(setup, parameter);
    const double stated = may_have_lost_its_case(own, si) ? 0 : size_of(setup, own, si);
    if (stated < 0)
        return REFUSE(search,
                      "a column is in %.*s, where %s or its like is needed; name the right ones "
                      "with \"columns\"",
                      (int)own.length, own.text, si);
    const bool placeholder = !own.length || (own.length == 5 && to_lower(own.text[4]) == 'u');
    *factor = stated > 0 ? stated : placeholder ? fmax(0, size_of(setup, general, si)) : 0;
    search->has_units |= *factor > 0;
    if (!given->given)
        return true;
    *factor = size_of(setup, (struct word){given->text, strlen(given->text)}, si);
    if (*factor <= 0)
        return setup->refuse(setup, parameter, "\"%.40s\" is not a unit like %s; give one",
                             given->text, si);
    return stated == 0 || fabs(stated / *factor - 1) < 1e-9 ||
           setup->refuse(setup, parameter,
                         "the file says that a column is in %.*s; remove \"%s\", or use \"scale\"",
                         (int)own.length, own.text, parameter);
}

static bool find_units(struct search *search, struct reading *reading, struct word general,
                       const char *parameter, const char *si, bool *lacking)
{
    for (size_t k = 0; k < 3; k++) {
        if (reading->slot[k] == SIZE_MAX)
            continue;
        const struct word own = search->header->columns.column[search->kept[reading->slot[k]]].unit;
        if (!find_unit(search, own, general, parameter, si, &reading->factor[k]))
            return false;
        *lacking |= reading->factor[k] == 0 && search->setup->si;
        reading->factor[k] = reading->factor[k] > 0 ? reading->factor[k] : 1;
    }
    return true;
}

static bool find_quantities(struct search *search)
{
    const struct columns *columns = &search->header->columns;
    const larmor_value *chosen = search->setup->value(search->setup, "quantity");
    size_t found = 0;
    for (enum quantity q = QUANTITY_B; q < QUANTITIES; q++) {
        const enum quantity unnamed = q == QUANTITY_U ? SOME_SCALAR : SOME_VECTOR;
        const bool named = columns_count(columns, q);
        /* With a potential, E is its gradient, which keeps the energy. */
        if (chosen->given ? strcmp(chosen->text, quantity_names[q]) != 0
                          : !named || (q == QUANTITY_E && columns_count(columns, QUANTITY_U)))
            continue;
        struct reading *reading = &search->meaning->quantity[q];
        if (!find_components(search, named ? q : unnamed, quantity_names[q], reading) ||
            !find_units(search, reading, search->header->unit[q], "field_unit", quantity_units[q],
                        &search->lacks_unit))
            return false;
        found++;
    }
    if (found > 1 && search->lacks_unit)
        return REFUSE(search,
                      "there are two quantities, and no units; list the file once for each, with "
                      "\"quantity\" and \"field_unit\"");
    if (!found && columns_count(columns, MAGNETISING))
        return REFUSE(
            search,
            "the file has H, which is not B; export B, or in a vacuum name H's columns as B's "
            "with \"columns\", and give \"field_unit: T\" and \"scale: 1.25663706e-6\"");
    if (!found && !columns_count(columns, SOME_VECTOR) && !columns_count(columns, SOME_SCALAR))
        return REFUSE(
            search,
            "no column is B, E or a potential; name the columns in order with \"columns\", as "
            "in \"x y z Bx By Bz\" or \"r z U\", writing - for one to pass over");
    search->lacks_quantity = !found;
    search->lacks_unit |= !found && search->setup->si && !search->header->unit[QUANTITY_B].length &&
                          !search->setup->value(search->setup, "field_unit")->given;
    return true;
}

/* Ansys writes its rows in metres or in the unit of its header, so compare the two. */
static bool infer_length(struct search *search)
{
    static const double units[] = {1, 1e-3, 1e-2, 1e-6, 1e-9, 0.0254, 2.54e-5};
    const larmor_table *table = search->meaning->table;
    const larmor_vec3 *corners = search->header->corners;
    const larmor_vec3 first = larmor_vec_of(table->values);
    const larmor_vec3 last = larmor_vec_of(table->values + (table->rows - 1) * table->columns);
    const double ratio = (larmor_norm(corners[0]) + larmor_norm(corners[1])) /
                         (larmor_norm(first) + larmor_norm(last));
    for (size_t k = 0; k < sizeof units / sizeof *units; k++) {
        if (fabs(log(ratio / units[k])) < 0.4) {
            for (size_t axis = 0; axis < 3; axis++)
                search->meaning->position.factor[axis] = units[k];
            return true;
        }
    }
    return REFUSE(search, "the rows do not run from the header's Min to its Max in any usual unit; "
                          "give \"length_unit\"");
}

static bool check_rows(const struct search *search, size_t first_imaginary)
{
    const struct header *header = search->header;
    const larmor_table *table = search->meaning->table;
    struct cursor at = header->names;
    for (size_t row = 0; row < table->rows; row++) {
        at.at = table->lines[row];
        for (size_t k = first_imaginary; k < table->columns; k++)
            if (fabs(table->values[row * table->columns + k]) > 0)
                return CURSOR_REFUSE(
                    &at,
                    "this field has an imaginary part, so it oscillates, and a map is static; to "
                    "take its real part alone, name the columns with \"columns\", writing - for "
                    "the others");
    }
    return header->promised_rows <= 0 || header->promised_rows == (double)table->rows ||
           CURSOR_REFUSE(
               &at,
               "the file ends after %zu rows, but its header promises %.0f; it is cut short or the "
               "count is wrong, so export it again",
               table->rows, header->promised_rows);
}

static bool find_position(struct search *search, bool *inferred)
{
    const struct header *header = search->header;
    struct meaning *meaning = search->meaning;
    bool has[DIRECTIONS + 1] = {false};
    for (size_t c = 0; c < header->columns.count; c++)
        has[header->columns.column[c].direction] |=
            header->columns.column[c].quantity == COORDINATE;
    meaning->axisymmetric =
        header->axis[0].count || (has[ALONG_R] && !(has[ALONG_X] && has[ALONG_Y]));
    *inferred = larmor_norm(larmor_subtract(header->corners[1], header->corners[0])) > 0 &&
                !search->setup->value(search->setup, "length_unit")->given;
    bool lacking = false;
    const bool ok = header->axis[0].count
                        ? find_unit(search, (struct word){"", 0}, header->length_unit,
                                    "length_unit", "m", meaning->position.factor)
                        : find_components(search, COORDINATE, "", &meaning->position) &&
                              find_units(search, &meaning->position, header->length_unit,
                                         "length_unit", "m", &lacking);
    search->lacks_length = lacking && !*inferred;
    return ok;
}

bool meaning_find(const struct header *header, struct meaning *meaning)
{
    const larmor_setup *setup = header->names.setup;
    struct search search = {header, setup, meaning, .kept_count = 0};
    bool inferred = false;
    *meaning = (struct meaning){0};
    if (!find_position(&search, &inferred) || !find_quantities(&search))
        return false;
    if (search.lacks_quantity || search.lacks_length || search.lacks_unit)
        return REFUSE(
            &search,
            "the file does not say all that it means; give the field%s%s%s beside \"file\"",
            search.lacks_quantity ? " \"quantity\" (B, E or U)," : "",
            search.lacks_length ? " \"length_unit\" (such as m or mm)," : "",
            search.lacks_unit ? " \"field_unit\" (such as T, G, V or V/m)," : "");
    if (search.has_units)
        warn_unless_si(setup);
    const size_t first_imaginary = search.kept_count;
    for (size_t c = 0; c < header->columns.count; c++)
        if (header->columns.column[c].quantity == IMAGINARY)
            search.kept[search.kept_count++] = c;
    meaning->table = setup->read_table(setup, header->names.text, header->rows,
                                       header->columns.count, search.kept, search.kept_count);
    return meaning->table && check_rows(&search, first_imaginary) &&
           (!inferred || infer_length(&search));
}
