/* What a map can hold. */
#ifndef GRID_QUANTITY_H
#define GRID_QUANTITY_H

#include "../shared/cursor.h"

enum quantity {
    QUANTITY_B,
    QUANTITY_E,
    QUANTITY_U,
    QUANTITY_FLOW,  /* the velocity u of a plasma, in which E = -u x B */
    QUANTITY_METAL, /* 1 on an electrode and else 0, on the same nodes as the potential */
    QUANTITIES,
    /* Other things that a table's column can be. */
    SOME_VECTOR = QUANTITIES,
    SOME_SCALAR,
    COORDINATE,
    MAGNETISING, /* H, which is not B */
    IGNORED
};

static inline const char *quantity_name(enum quantity quantity)
{
    static const char *const names[QUANTITIES] = {"B", "E", "U", "flow", "metal"};
    return names[quantity < QUANTITIES ? quantity : QUANTITY_U];
}

static inline const char *quantity_unit(enum quantity quantity)
{
    static const char *const units[QUANTITIES] = {"T", "V/m", "V", "m/s", "1"};
    return units[quantity < QUANTITIES ? quantity : QUANTITY_U];
}

static inline bool quantity_is_scalar(enum quantity quantity)
{
    return quantity == QUANTITY_U || quantity == QUANTITY_METAL;
}

/* Whether the parameter "quantity" lists it. */
static inline bool quantity_is_listed(const larmor_setup *setup, enum quantity quantity)
{
    const larmor_value *listed = setup->value(setup, "quantity");
    bool found = false;
    for (size_t k = 0; k < listed->count; k++)
        found |= strcmp(listed->texts[k], quantity_name(quantity)) == 0;
    return found;
}

/* A quantity is wanted unless the parameter "quantity" is given and leaves it out. */
static inline bool quantity_is_wanted(const larmor_setup *setup, enum quantity quantity)
{
    return !setup->value(setup, "quantity")->given || quantity_is_listed(setup, quantity);
}

/* Whether the quantity may be looked for under its usual names. That is not so if the user names an
 * array for it. E, U and the flow all give E, so naming one of them rules out the others. */
static inline bool quantity_may_be_guessed(const larmor_setup *setup, enum quantity quantity)
{
    bool named = false;
    for (enum quantity q = QUANTITY_B; q <= QUANTITY_FLOW; q++)
        named |= (q == QUANTITY_B) == (quantity == QUANTITY_B) &&
                 setup->value(setup, quantity_name(q))->given;
    return !named && quantity_is_wanted(setup, quantity);
}

static inline const char *direction_name(bool round, size_t k)
{
    return k == 2 ? "z" : round ? (k ? "phi" : "r") : (k ? "y" : "x");
}

#endif
