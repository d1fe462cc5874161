/* Finds which arrays hold which quantity, by the names that the user gives or else by the usual
 * ones. */
#include "roles.h"

#include "../units.h"

#include <stdio.h>

enum {
    LONGEST_NAME = 40
};

static const char *const spellings[] = {
    [QUANTITY_B] = "b mag bfield magneticfield cellcenteredb bcc magneticfluxdensity",
    [QUANTITY_E] = "e efield electricfield",
    [QUANTITY_U] = "potential voltage electricpotential",
    [QUANTITY_FLOW] = "u v vel velocity flow"};

/* The endings that may follow the name of a vector, as in Bx, B_phi or Bx1. */
static const struct ending {
    const char *spellings;
    size_t component;
    enum {
        CARTESIAN,
        CYLINDRICAL,
        ANY_AXES,
        NUMBERED
    } kind;
} endings[] = {{"x", 0, CARTESIAN},   {"y", 1, CARTESIAN},
               {"r", 0, CYLINDRICAL}, {"phi theta t", 1, CYLINDRICAL},
               {"z", 2, ANY_AXES},    {"1 x1", 0, NUMBERED},
               {"2 x2", 1, NUMBERED}, {"3 x3", 2, NUMBERED}};

/* Writes a name in lower case and without separators, and returns its length. Of a path it keeps
 * the last part, or the last two if the last is a single letter, as in B/x. */
static size_t simplify(const char *name, char *simple)
{
    const char *start = strrchr(name, '/') ? strrchr(name, '/') : name;
    for (start -= start > name && strlen(start) <= 2; start > name && *start != '/';)
        start--;
    size_t length = 0;
    for (; *start && length < LONGEST_NAME; start++)
        if (!strchr("/_- ", *start))
            simple[length++] = to_lower(*start);
    simple[length] = '\0';
    return length;
}

/* NULL unless there is an array, and it is named like a component of the quantity. */
static const struct ending *ending_of(const struct stored *array, enum quantity quantity)
{
    char name[LONGEST_NAME + 1];
    const size_t length = array ? simplify(array->name, name) : 0;
    for (size_t split = 1; split < length; split++)
        for (size_t k = 0; k < sizeof endings / sizeof *endings; k++)
            if (word_is_among((struct word){name, split}, spellings[quantity]) &&
                word_is_among((struct word){name + split, length - split}, endings[k].spellings))
                return &endings[k];
    return NULL;
}

static bool claim(const struct collection *collection, enum quantity quantity,
                  const struct stored *array, const struct stored **place)
{
    if (*place)
        return CURSOR_REFUSE(
            &collection->file, "both %.60s and %.60s may be %s; give the name as \"%s\"",
            (*place)->name, array->name, quantity_name(quantity), quantity_name(quantity));
    *place = array;
    return true;
}

/* A rough test, for some index of length 2 or 3. It keeps an energy named e from being taken as
 * E. */
static bool may_be_vector(const struct collection *collection, const struct stored *array)
{
    bool found = false;
    for (size_t k = collection->node[0] ? 3 : 0; array->rank > 1 && k < array->rank; k++)
        found |= array->shape[k] == 2 || array->shape[k] == 3;
    return found;
}

static bool guess_vector(const struct collection *collection, enum quantity quantity,
                         const struct stored *array, struct role *role)
{
    char name[LONGEST_NAME + 1];
    const size_t length = simplify(array->name, name);
    if (word_is_among((struct word){name, length}, spellings[quantity]))
        return !may_be_vector(collection, array) ||
               claim(collection, quantity, array, &role->whole);
    const struct ending *ending = ending_of(array, quantity);
    if (!ending)
        return true;
    role->round |= ending->kind == CYLINDRICAL;
    role->numbered |= ending->kind == NUMBERED;
    return claim(collection, quantity, array, &role->part[ending->component]);
}

/* If there is an array W, then U and V are components of a flow. If there is a B, then phi may be
 * the potential of gravity. */
static bool is_potential(const struct collection *collection, const struct stored *array,
                         bool has_B)
{
    char name[LONGEST_NAME + 1];
    const size_t length = simplify(array->name, name);
    const bool letter = strcmp(array->name, "U") == 0 || strcmp(array->name, "V") == 0;
    if (collection->node[0] && array->rank > 3)
        return false;
    return word_is_among((struct word){name, length}, spellings[QUANTITY_U]) ||
           (letter && !collection_find(collection, "W")) ||
           (strcmp(name, "phi") == 0 && array->rank > 1 && !has_B);
}

static bool is_used(const struct roles *roles, const struct stored *array)
{
    bool used = false;
    for (const struct role *role = roles->of; role <= &roles->of[QUANTITY_FLOW]; role++)
        used |= array == role->whole || array == role->part[0] || array == role->part[1] ||
                array == role->part[2];
    return used;
}

static bool guess_role(const struct collection *collection, enum quantity quantity,
                       struct roles *roles)
{
    const struct role *magnetic = &roles->of[QUANTITY_B];
    const struct stored *B = role_first(magnetic);
    struct role *role = &roles->of[quantity];
    role->guessed = true;
    for (const struct stored *array = collection->array;
         array < collection->array + collection->count; array++) {
        const bool lacks_components = B && array->rank < B->rank + !magnetic->whole;
        if (is_used(roles, array) ||
            (quantity == QUANTITY_FLOW && (!B || (lacks_components && strlen(array->name) == 1))))
            continue;
        if (quantity == QUANTITY_U ? is_potential(collection, array, B) &&
                                         !claim(collection, quantity, array, &role->whole)
                                   : !guess_vector(collection, quantity, array, role))
            return false;
    }
    return true;
}

/* Looks for B unless the user names it, and for the sources of E unless the user names one of
 * them. */
static bool guess(const struct collection *collection, struct roles *roles)
{
    static const enum quantity order[] = {QUANTITY_B, QUANTITY_E, QUANTITY_FLOW, QUANTITY_U};
    const larmor_setup *setup = collection->file.setup;
    for (size_t n = 0; n < sizeof order / sizeof *order; n++)
        if (quantity_may_be_guessed(setup, order[n]) && !guess_role(collection, order[n], roles))
            return false;
    return true;
}

static bool take_named(const struct collection *collection, enum quantity quantity,
                       struct role *role)
{
    const larmor_setup *setup = collection->file.setup;
    const char *parameter = quantity_name(quantity);
    const larmor_value *names = setup->value(setup, parameter);
    if (names->count > 1 && (names->count != 3 || quantity == QUANTITY_U))
        return setup->refuse(
            setup, parameter, "give the name of one array%s",
            quantity == QUANTITY_U
                ? ""
                : ", or one for each of the three components, with - for one that is zero");
    for (size_t k = 0; k < names->count; k++) {
        const struct stored *array = collection_find(collection, names->texts[k]);
        char list[400];
        collection_list(collection, list, sizeof list);
        if (!array && (names->count == 1 || strcmp(names->texts[k], "-") != 0))
            return setup->refuse(setup, parameter,
                                 "%s has no array of numbers named \"%.100s\"; it has %s",
                                 collection->file.text->path, names->texts[k], list);
        *(names->count == 1 ? &role->whole : &role->part[k]) = array;
    }
    return true;
}

const struct stored *roles_first(const struct roles *roles)
{
    for (size_t q = 0; q <= QUANTITY_FLOW; q++)
        if (role_first(&roles->of[q]))
            return role_first(&roles->of[q]);
    return NULL;
}

bool roles_find(const struct collection *collection, struct roles *roles)
{
    const larmor_setup *setup = collection->file.setup;
    const larmor_value *listed = setup->value(setup, "quantity");
    *roles = (struct roles){0};
    for (enum quantity q = QUANTITY_B; q <= QUANTITY_FLOW; q++)
        if (quantity_is_wanted(setup, q) && !take_named(collection, q, &roles->of[q]))
            return false;
    if (!guess(collection, roles))
        return false;
    const bool is_bare = collection->count == 1 && !*collection->array->name;
    for (enum quantity q = QUANTITY_B; q <= QUANTITY_FLOW; q++) {
        if (!quantity_is_listed(setup, q) || role_first(&roles->of[q]))
            continue;
        if (!is_bare || listed->count > 1)
            return setup->refuse(setup, "quantity",
                                 "no array of %s is known as %s; give its name as \"%s\"",
                                 collection->file.text->path, quantity_name(q), quantity_name(q));
        *roles = (struct roles){0};
        roles->of[q].whole = collection->array;
    }
    if (roles_first(roles))
        return true;
    char list[400];
    collection_list(collection, list, sizeof list);
    return is_bare ? CURSOR_REFUSE(
                         &collection->file,
                         "the file does not say what its array is; give \"quantity\" (B, E or U)")
                   : CURSOR_REFUSE(&collection->file,
                                   "no array is named like B, E or a potential; give a "
                                   "name as \"B\", \"E\", \"U\" or \"flow\". It has %s",
                                   list);
}

bool roles_check_components(const struct collection *collection, const struct role *role,
                            enum quantity quantity, bool round)
{
    const larmor_setup *setup = collection->file.setup;
    const char *axes = round ? "r, phi and z" : "x, y and z";
    for (size_t c = 0; !role->whole && c < 3; c++) {
        const struct ending *ending = ending_of(role->part[c], quantity);
        if (!ending || ending->kind != (round ? CARTESIAN : CYLINDRICAL))
            continue;
        if (role->guessed)
            return CURSOR_REFUSE(&collection->file,
                                 "by its name, %.60s is a %s component, but on these axes the "
                                 "components must be along %s; convert them, or if they are so "
                                 "already, list their three names as \"%s\"",
                                 role->part[c]->name, round ? "Cartesian" : "cylindrical", axes,
                                 quantity_name(quantity));
        setup->warn(setup,
                    "in %s, %.60s is taken as the component along %s, despite its name; on these "
                    "axes the components must be along %s [map-header]",
                    collection->file.text->path, role->part[c]->name, direction_name(round, c),
                    axes);
        break;
    }
    return true;
}

static void append(char *text, size_t size, const char *before, const char *word)
{
    (void)snprintf(text + strlen(text), size - strlen(text), "%s%.60s", before, word);
}

void roles_report(const struct collection *collection, const struct roles *roles)
{
    const larmor_setup *setup = collection->file.setup;
    char taken[300] = "";
    char passed[300] = "";
    bool plain = true;
    for (enum quantity q = QUANTITY_B; q <= QUANTITY_FLOW; q++) {
        const struct role *role = &roles->of[q];
        const struct stored *first = role_first(role);
        if (!first || !role->guessed)
            continue;
        append(taken, sizeof taken, *taken ? "; " : "", quantity_name(q));
        append(taken, sizeof taken, " is ", first->name);
        for (size_t k = 1; !role->whole && k < 3; k++)
            if (role->part[k] && role->part[k] != first)
                append(taken, sizeof taken, ", ", role->part[k]->name);
        plain &= strcmp(first->name, quantity_name(q)) == 0;
        if (!role->whole && !(role->part[0] && (role->part[1] || role->round) && role->part[2]))
            setup->warn(
                setup,
                "%s lacks a component of %s, which is taken as zero; name the three as \"%s\", "
                "with - for one that is [map-part-missing]",
                collection->file.text->path, quantity_name(q), quantity_name(q));
    }
    for (size_t k = 0; k < collection->count; k++)
        if (collection->array[k].rank > 1 && !starts_with(collection->array[k].name, "vtk") &&
            !is_used(roles, &collection->array[k]))
            append(passed, sizeof passed,
                   *passed  ? ", "
                   : *taken ? ". These are passed over: "
                            : "these are passed over: ",
                   collection->array[k].name);
    if (!plain || (*passed && !setup->value(setup, "quantity")->given))
        setup->note(setup, "in %s, %s%s", collection->file.text->path, taken, passed);
}
