/* Assigns a map's columns to the position and the fields. */
#include "meaning.h"

#include "offer.h"
#include "scales.h"

#define NAME_THEM                                                                                  \
    "name the columns in order with \"columns\", as in \"x y z Bx By Bz\", \"x y z U\" or, about " \
    "the z axis, \"r z Br Bz\", writing - for one to pass over"

struct search {
    const struct header *header;
    const larmor_setup *setup;
    struct meaning *meaning;
    /* The file's columns that are read, in the order of their slots. */
    size_t kept[MOST_COLUMNS + 3];
    size_t kept_count;
    bool planar, in_vacuum;
    bool lacks_quantity, lacks_length, lacks_unit, has_units;
    struct word capitals; /* a unit that is lacking only because its letter case is in doubt */
};

#define REFUSE(search, ...) CURSOR_REFUSE(&(search)->header->names, __VA_ARGS__)

static size_t keep(struct search *search, size_t column)
{
    search->kept[search->kept_count] = column;
    return search->header->table ? column : search->kept_count++;
}

static const struct column *column_in(const struct search *search, size_t slot)
{
    return &search->header->columns.column[search->header->table ? slot : search->kept[slot]];
}

/* Gives a slot to each component of the quantity that has a column. */
static bool find_components(struct search *search, enum quantity quantity, const char *name,
                            bool round, bool imaginary, struct reading *reading)
{
    const struct columns *columns = &search->header->columns;
    const bool scalar = quantity == QUANTITY_U || quantity == SOME_SCALAR;
    const enum direction wanted[] = {round ? ALONG_R : ALONG_X, round ? ALONG_PHI : ALONG_Y,
                                     ALONG_Z};
    *reading = (struct reading){true, round, {NO_SLOT, NO_SLOT, NO_SLOT}, {1, 1, 1}};
    for (size_t k = 0; k < (scalar ? 1 : 3); k++) {
        for (size_t c = 0; c < columns->count; c++) {
            if (columns->column[c].quantity != quantity ||
                columns->column[c].imaginary != imaginary ||
                (!scalar && columns->column[c].direction != wanted[k]))
                continue;
            if (reading->slot[k] != NO_SLOT)
                return REFUSE(
                    search,
                    "two columns give %s%s; choose one with \"columns\", writing - for the other",
                    name, scalar ? "" : direction_name(round, k));
            reading->slot[k] = keep(search, c);
        }
    }
    return true;
}

static bool has(const struct reading *reading, size_t k)
{
    return reading->slot[k] != NO_SLOT;
}

static bool has_any(const struct reading *reading)
{
    return has(reading, 0) || has(reading, 1) || has(reading, 2);
}

/* A component may be absent only if the map has no coordinate along it, or is planar. A phi
 * component may always be absent. */
static bool check_components(const struct search *search, enum quantity quantity, const char *name,
                             const struct reading *reading)
{
    const struct columns *columns = &search->header->columns;
    const struct reading *position = &search->meaning->position;
    const bool any = has_any(reading);
    if (quantity == QUANTITY_U || quantity == SOME_SCALAR)
        return any || REFUSE(search, "there is no column U; " NAME_THEM);
    for (size_t k = 0; k < 3; k++)
        if (!has(reading, k) &&
            (!any || (!search->planar && (has(position, k) || (k == 2 && position->round)) &&
                      (k != 1 || !reading->round))))
            return REFUSE(
                search, "there is no column %s%s%s; " NAME_THEM, name,
                direction_name(reading->round, k),
                position->round || has(position, 2)
                    ? ""
                    : ", and a field in the midplane alone does not tell what it is above");
    for (size_t c = 0; c < columns->count && !(has(reading, 0) && has(reading, 1)); c++) {
        const struct column *column = &columns->column[c];
        const bool other_frame =
            column->direction != ALONG_Z && (column->direction >= ALONG_R) != reading->round;
        if (column->quantity == quantity ? other_frame : column->doubtful && quantity == QUANTITY_B)
            return REFUSE(search,
                          "column %zu may be %s%s, or something else; name the columns in order "
                          "with \"columns\", writing - for one to pass over",
                          c + 1, name, direction_name(reading->round, has(reading, 1) ? 0 : 1));
    }
    return true;
}

/* Where nothing gives a unit, a normalized run takes the numbers as they are. */
static void settle_factor(struct search *search, const char *parameter, double *factor,
                          bool *lacking)
{
    search->has_units |= *factor > 0 && !search->setup->value(search->setup, parameter)->given;
    *lacking |= *factor == 0 && search->setup->si;
    *factor = *factor > 0 ? *factor : 1;
}

/* An imaginary part with no unit has that of the real one. */
static bool find_factors(struct search *search, enum quantity q, const struct reading *real,
                         struct reading *reading)
{
    const struct header *header = search->header;
    const larmor_setup *setup = search->setup;
    bool lacking = false;
    for (size_t k = 0, seen = 0; k < 3; k++) {
        if (!has(reading, k))
            continue;
        const struct column *column = column_in(search, reading->slot[k]);
        if (real && has(real, k) && !column->unit.length) {
            reading->factor[k] = real->factor[k];
            continue;
        }
        if (!scale_of_value(header, q, column, search->in_vacuum, &reading->factor[k]))
            return false;
        if (reading->factor[k] == 0 && scale_may_have_lost_case(column->unit, quantity_unit(q)))
            search->capitals = column->unit;
        settle_factor(search, "field_unit", &reading->factor[k], &lacking);
        if (!seen++ && !column->unit.length && !column->was_H && column->quantity != MAGNETISING)
            scale_compare(
                header, "field_unit",
                setup->scan_unit(header->unit[q].text, header->unit[q].length, quantity_unit(q)),
                reading->factor[k], quantity_unit(q));
        reading->factor[k] *= header->factor[q];
    }
    search->lacks_unit |= lacking;
    return true;
}

static bool find_quantity(struct search *search, enum quantity q, enum quantity named)
{
    const struct reading *position = &search->meaning->position;
    struct reading *real = &search->meaning->quantity[q];
    struct reading *imaginary = &search->meaning->imaginary[q];
    const bool round = position->round && (!has(position, 1) ||
                                           columns_have(&search->header->columns, named, ALONG_R));
    if (!find_components(search, named, quantity_name(q), round, false, real) ||
        !find_components(search, named, quantity_name(q), round, true, imaginary))
        return false;
    struct reading either = *real;
    for (size_t k = 0; k < 3; k++)
        either.slot[k] = has(real, k) ? real->slot[k] : imaginary->slot[k];
    imaginary->present = has_any(imaginary);
    const bool only_azimuthal = round && has(&either, 1) && !has(&either, 0) && !has(&either, 2);
    return ((search->in_vacuum && only_azimuthal) ||
            check_components(search, named, quantity_name(q), &either)) &&
           find_factors(search, q, NULL, real) && find_factors(search, q, real, imaginary);
}

static bool refuse_capitals(const struct search *search)
{
    const struct word unit = search->capitals;
    return REFUSE(search,
                  "the letter case of the unit %.*s is in doubt, as its first letter may stand for "
                  "a small one; give \"field_unit\" as it is meant, such as %c%.*s",
                  (int)unit.length, unit.text, to_lower(*unit.text), (int)unit.length - 1,
                  unit.text + 1);
}

static bool find_quantities(struct search *search)
{
    const larmor_setup *setup = search->setup;
    struct offer offer;
    if (!offer_find(search->header, &offer))
        return false;
    search->meaning->is_cavity = offer.is_cavity;
    search->in_vacuum = offer.in_vacuum;
    size_t found = 0;
    for (enum quantity q = QUANTITY_B; q < QUANTITIES; q++) {
        if (offer.columns[q] != IGNORED && !find_quantity(search, q, offer.columns[q]))
            return false;
        found += offer.columns[q] != IGNORED;
    }
    if (search->lacks_unit && search->capitals.length &&
        (found > 1 || !setup->value(setup, "peak")->given))
        return refuse_capitals(search);
    if (found > 1 && search->lacks_unit)
        return REFUSE(search, "there are two quantities, and no units; give \"field_unit\" for "
                              "each, as in [T, V/m]");
    if (!found && !offer.has_unnamed)
        return REFUSE(search, "no column is B, E or a potential; " NAME_THEM);
    search->lacks_quantity = !found;
    search->lacks_unit |= !found && setup->si && !search->header->unit[QUANTITY_B].length &&
                          !setup->value(setup, "field_unit")->given;
    search->lacks_unit &= !setup->value(setup, "peak")->given;
    return true;
}

static bool has_corners(const struct header *header)
{
    return larmor_norm(larmor_subtract(header->corners[1], header->corners[0])) > 0;
}

/* The size of the unit of one of the lengths. */
static double length_factor(const struct reading *position)
{
    return position->factor[has(position, 0) ? 0 : has(position, 1) && !position->round ? 1 : 2];
}

static bool find_position(struct search *search)
{
    const struct header *header = search->header;
    const struct columns *columns = &header->columns;
    struct reading *position = &search->meaning->position;
    const bool ordered = header->declared == DECLARED_ORDER;
    const bool round = ordered ? !search->planar
                               : columns_have(columns, COORDINATE, ALONG_R) &&
                                     !(columns_have(columns, COORDINATE, ALONG_X) &&
                                       columns_have(columns, COORDINATE, ALONG_Y));
    if (!find_components(search, COORDINATE, "", round, false, position))
        return false;
    if (!ordered && !has(position, 2) && (round || !(has(position, 0) || has(position, 1))))
        return REFUSE(search, "there is no column %s; " NAME_THEM, round ? "z" : "x");
    bool lacking = false;
    bool stated = false;
    for (size_t k = 0; k < 3; k++) {
        const struct word own =
            has(position, k) ? column_in(search, position->slot[k])->unit : word_of("");
        if (round && k == 1) {
            if (has(position, k) && !scale_of_angle(header, own, &position->factor[k]))
                return false;
        } else if (has(position, k) || ordered) {
            if (!scale_of_length(header, own, &position->factor[k]))
                return false;
            settle_factor(search, "length_unit", &position->factor[k], &lacking);
            stated |= own.length > 0;
        }
    }
    if (!stated)
        scale_compare(
            header, "length_unit",
            search->setup->scan_unit(header->length_unit.text, header->length_unit.length, "m"),
            length_factor(position), "m");
    search->lacks_length = lacking && !has_corners(header);
    return true;
}

/* Finds the unit of length from the header's corners. The file's first three columns, which are the
 * position, are in the table from `slot` on. */
static bool infer_length(const struct search *search, size_t slot)
{
    const larmor_table *table = search->meaning->table;
    struct reading *position = &search->meaning->position;
    const double unit = scale_from_corners(
        search->header, larmor_vec_of(table->values + slot),
        larmor_vec_of(table->values + (table->rows - 1) * table->columns + slot));
    if (search->setup->value(search->setup, "length_unit")->given) {
        scale_compare(search->header, "length_unit", unit, length_factor(position), "m");
        return true;
    }
    for (size_t k = 0; k < 3; k++)
        position->factor[k] = position->round && k == 1 ? position->factor[k] : unit;
    return unit > 0 ||
           REFUSE(search, "the rows do not run from the header's Min to its Max in any usual unit; "
                          "give \"length_unit\"");
}

static bool check_rows(const struct search *search)
{
    const struct header *header = search->header;
    const larmor_table *table = search->meaning->table;
    const struct cursor at = {search->setup, search->meaning->text, table->lines[table->rows - 1]};
    return header->promised_rows <= 0 || header->promised_rows == (double)table->rows ||
           CURSOR_REFUSE(
               &at,
               "the file ends after %zu rows, but its header promises %.0f; it is cut short or the "
               "count is wrong, so export it again",
               table->rows, header->promised_rows);
}

/* Reads the rows. If statements follow them, it reads from a copy of the text that ends with the
 * rows. */
static bool read_table(struct search *search)
{
    const struct header *header = search->header;
    const larmor_setup *setup = search->setup;
    const larmor_text *whole = search->meaning->text = header->names.text;
    if (header->end) {
        const size_t length = (size_t)(header->end - whole->data);
        char *data = setup->borrow(setup, length + 1);
        larmor_text *part = setup->borrow(setup, sizeof *part);
        if (!data || !part)
            return false;
        *part = (larmor_text){whole->path, memcpy(data, whole->data, length), length};
        search->meaning->text = part;
    }
    const larmor_text *text = search->meaning->text;
    search->meaning->table =
        header->table ? header->table
                      : setup->read_table(setup, text, text->data + (header->rows - whole->data),
                                          header->columns.count, search->kept, search->kept_count);
    return search->meaning->table;
}

bool meaning_find(const struct header *header, struct meaning *meaning)
{
    const larmor_setup *setup = header->names.setup;
    struct search search = {header, setup, meaning,
                            .planar = setup->value(setup, "planar")->boolean};
    *meaning = (struct meaning){0};
    if (!find_position(&search) || !find_quantities(&search))
        return false;
    if (search.lacks_quantity || search.lacks_length || search.lacks_unit)
        return REFUSE(
            &search,
            "the file does not say all that it means; give the field%s%s%s%s beside \"file\"",
            search.lacks_quantity ? " \"quantity\" (B, E or U)," : "",
            search.lacks_length ? " \"length_unit\" (such as m or mm)," : "",
            search.lacks_unit ? " \"field_unit\" (such as T, G, V or V/m)," : "",
            search.lacks_unit && header->columns.count == 2
                ? " or for that \"peak\" (ASTRA's MaxB or MaxE),"
                : "");
    if (search.has_units)
        warn_unless_si(setup);
    const size_t first_corner = search.kept_count;
    const bool inferred = has_corners(header) && header->columns.count >= 3;
    for (size_t c = 0; inferred && c < 3; c++)
        keep(&search, c);
    return read_table(&search) && check_rows(&search) &&
           (!inferred || infer_length(&search, first_corner));
}
