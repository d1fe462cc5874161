/* Chooses the quantities to take from a table: those that "quantity" lists, or else all that can be
 * read. */
#include "offer.h"

static bool is_only_azimuthal(const struct columns *columns, enum quantity quantity)
{
    return columns_have(columns, quantity, ALONG_PHI) &&
           !columns_have(columns, quantity, ALONG_R) && !columns_have(columns, quantity, ALONG_Z);
}

static bool is_cavity(const struct columns *columns)
{
    const enum quantity magnetic = columns_count(columns, QUANTITY_B) ? QUANTITY_B : MAGNETISING;
    return !columns_count(columns, QUANTITY_U) &&
           ((columns_have(columns, QUANTITY_E, ALONG_R) && is_only_azimuthal(columns, magnetic)) ||
            (columns_have(columns, magnetic, ALONG_R) && is_only_azimuthal(columns, QUANTITY_E)));
}

/* Whether an optional vector can be used: it needs a component along each coordinate, and a
 * unit. */
static bool is_readable(const struct header *header, enum quantity quantity)
{
    const larmor_setup *setup = header->names.setup;
    const struct columns *columns = &header->columns;
    double given = 0;
    bool readable = unit_given(setup, "field_unit", quantity_unit(quantity), &given);
    for (const struct column *at = columns->column; at < columns->column + columns->count; at++) {
        if (at->quantity == COORDINATE && at->direction != ALONG_PHI)
            readable &= columns_have(columns, quantity, at->direction);
        if (at->quantity == quantity && setup->si && given == 0)
            readable &= unit_size(setup, at->unit, quantity_unit(quantity)) > 0;
    }
    return readable;
}

static void take_all(const struct header *header, struct offer *offer)
{
    const larmor_setup *setup = header->names.setup;
    const char *path = header->names.text->path;
    enum quantity *taken = offer->columns;
    const bool electric = taken[QUANTITY_E] == QUANTITY_E || taken[QUANTITY_U] == QUANTITY_U;
    for (enum quantity q = QUANTITY_B; q < QUANTITIES; q++)
        if (taken[q] != q && !(taken[q] == MAGNETISING && (offer->in_vacuum || !electric)))
            taken[q] = IGNORED;
    if (taken[QUANTITY_B] == IGNORED && columns_count(&header->columns, MAGNETISING) && electric)
        setup->warn(setup,
                    "%s also has H, which is passed over; export B in its place, or give the "
                    "\"frequency\" of an RF map, or give \"quantity\" to say that you want no more "
                    "[map-part-unused]",
                    path);
    if (taken[QUANTITY_E] != IGNORED && taken[QUANTITY_U] != IGNORED &&
        !is_readable(header, QUANTITY_E)) {
        taken[QUANTITY_E] = IGNORED;
        setup->note(setup, "the E in %s lacks a unit or a component, so E is taken from U alone",
                    path);
    }
    if (taken[QUANTITY_FLOW] == IGNORED ||
        (taken[QUANTITY_B] != IGNORED && is_readable(header, QUANTITY_FLOW)))
        return;
    taken[QUANTITY_FLOW] = IGNORED;
    if (!electric && taken[QUANTITY_B] != IGNORED)
        setup->warn(
            setup,
            "%s has a flow that lacks a unit or a component, so E = -u x B is left out; add "
            "its unit to \"field_unit\", or give \"quantity: B\" [map-part-unused]",
            path);
}

static bool accept_the_rest(const struct header *header, const struct offer *offer)
{
    const larmor_setup *setup = header->names.setup;
    const struct columns *columns = &header->columns;
    for (const struct column *at = columns->column; at < columns->column + columns->count; at++) {
        if (!at->field_like || at->quantity != IGNORED)
            continue;
        const enum quantity like = to_lower(*at->name) == 'e' ? QUANTITY_E : QUANTITY_B;
        if (offer->columns[like] != IGNORED &&
            (columns_have(columns, like, ALONG_Y) || columns_have(columns, like, ALONG_PHI)))
            continue;
        if (columns_have(columns, COORDINATE, ALONG_R) &&
            columns_have(columns, QUANTITY_E, ALONG_R))
            return CURSOR_REFUSE(&header->names,
                                 "the column \"%.40s\" may be a field round the axis, or something "
                                 "else; name the columns in order with \"columns\", as in \"r z Er "
                                 "Ez Hphi\", writing - for one to pass over",
                                 at->name);
        setup->warn(setup,
                    "the column \"%.40s\" of %s may be a field, but is passed over; name all the "
                    "columns with \"columns\", writing - for one that is not [map-part-unused]",
                    at->name, header->names.text->path);
    }
    return true;
}

bool offer_find(const struct header *header, struct offer *offer)
{
    const larmor_setup *setup = header->names.setup;
    const struct columns *columns = &header->columns;
    *offer = (struct offer){.has_unnamed = columns_count(columns, SOME_VECTOR) ||
                                           columns_count(columns, SOME_SCALAR),
                            .is_cavity = is_cavity(columns)};
    offer->in_vacuum = offer->is_cavity || setup->value(setup, "frequency")->real > 0;
    for (enum quantity q = QUANTITY_B; q < QUANTITIES; q++)
        offer->columns[q] = columns_count(columns, q) ? q
                            : q == QUANTITY_U         ? SOME_SCALAR
                                                      : SOME_VECTOR;
    if (offer->columns[QUANTITY_B] != QUANTITY_B && !offer->has_unnamed &&
        (columns_count(columns, MAGNETISING) > !offer->in_vacuum))
        offer->columns[QUANTITY_B] = MAGNETISING;
    if (!setup->value(setup, "quantity")->given) {
        take_all(header, offer);
        return accept_the_rest(header, offer);
    }
    size_t unnamed = 0;
    for (enum quantity q = QUANTITY_B; q < QUANTITIES; q++) {
        offer->columns[q] = quantity_is_listed(setup, q) ? offer->columns[q] : IGNORED;
        unnamed += offer->columns[q] == SOME_VECTOR;
    }
    return unnamed < 2 || !offer->has_unnamed ||
           setup->refuse(setup, "quantity",
                         "the file has one vector with no name, so it cannot be "
                         "two; name the columns with \"columns\"");
}
