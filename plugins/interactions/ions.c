/* Reads names of ions, such as deuteron, C, He3 or W+44. */
#include "ions.h"

#include "constants.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#define MOST_STRIPPED 18 /* a heavier element keeps some electrons in a fusion plasma */

/* Masses are in u: that of the bare nucleus for the first five, and the atomic weight for
 * the rest. */
static const struct element {
    const char *symbol, *name, *other;
    int Z;
    double mass;
} elements[] = {
    {"H", "hydrogen", "proton", 1, 1.0072764666},
    {"D", "deuterium", "deuteron", 1, 2.0135532125},
    {"T", "tritium", "triton", 1, 3.0155007160},
    {"He", "helium", "alpha", 2, 4.0015061791},
    {"He3", "helium3", "helion", 2, 3.0149322469},
    {"Li", "lithium", "", 3, 6.94},
    {"Be", "beryllium", "", 4, 9.012},
    {"B", "boron", "", 5, 10.81},
    {"C", "carbon", "", 6, 12.011},
    {"N", "nitrogen", "", 7, 14.007},
    {"O", "oxygen", "", 8, 15.999},
    {"F", "fluorine", "", 9, 18.998},
    {"Ne", "neon", "", 10, 20.180},
    {"Al", "aluminium", "aluminum", 13, 26.982},
    {"Si", "silicon", "", 14, 28.085},
    {"Ar", "argon", "", 18, 39.95},
    {"Ti", "titanium", "", 22, 47.867},
    {"Fe", "iron", "", 26, 55.845},
    {"Ni", "nickel", "", 28, 58.693},
    {"Cu", "copper", "", 29, 63.546},
    {"Kr", "krypton", "", 36, 83.798},
    {"Mo", "molybdenum", "", 42, 95.95},
    {"Xe", "xenon", "", 54, 131.29},
    {"W", "tungsten", "", 74, 183.84},
};

static bool spells(const char *text, size_t length, const char *name)
{
    return length && strlen(name) == length && strncasecmp(text, name, length) == 0;
}

/* A symbol must begin with its capital, so that n or b is not taken for an element. */
static const struct element *find_element(const char *text, size_t length)
{
    for (size_t k = 0; k < sizeof elements / sizeof *elements; k++)
        if ((spells(text, length, elements[k].symbol) && *text == *elements[k].symbol) ||
            spells(text, length, elements[k].name) || spells(text, length, elements[k].other))
            return &elements[k];
    return NULL;
}

static bool read_ion(const larmor_setup *setup, size_t item, struct component *ion)
{
    const char *text = setup->value(setup, "ions")->texts[item];
    const size_t length = strcspn(text, "+");
    const struct element *element = find_element(text, length);
    if (!element)
        return setup->refuse_at(setup, "ions", item, 0,
                                "\"%.40s\" is no known ion; name one such as deuteron, triton, "
                                "proton, alpha, He3, C, Ne or tungsten, with any charge as in W+44",
                                text);
    char *end = NULL;
    const long charge = text[length] ? strtol(text + length + 1, &end, 10) : element->Z;
    if (charge < 1 || charge > element->Z || (end && *end))
        return setup->refuse_at(
            setup, "ions", item, length,
            "the charge of %s is a whole number from 1 to %d; write it as in %s+1", element->name,
            element->Z, element->symbol);
    if (!end && element->Z > MOST_STRIPPED)
        return setup->refuse_at(setup, "ions", item, 0,
                                "%s is seldom fully stripped; give its charge, as in %s+%d",
                                element->name, element->symbol, element->Z * 3 / 5);
    *ion = (struct component){element->mass * ATOMIC_MASS, (double)charge * ELEMENTARY_CHARGE,
                              setup->value(setup, "ions")->reals[item]};
    return true;
}

bool mixture_read(const larmor_setup *setup, struct mixture *mixture)
{
    const size_t count = setup->value(setup, "ions")->count;
    double shares = 0;
    double charges = 0;
    if (count > MOST_IONS)
        return setup->refuse(setup, "ions", "there are more than the limit of %d ions; list fewer",
                             MOST_IONS);
    mixture->of[0] = (struct component){ELECTRON_MASS, -ELEMENTARY_CHARGE, 1};
    mixture->count = 1 + count;
    for (size_t k = 1; k <= count; k++) {
        if (!read_ion(setup, k - 1, &mixture->of[k]))
            return false;
        shares += mixture->of[k].share;
        charges += mixture->of[k].share * mixture->of[k].charge / ELEMENTARY_CHARGE;
    }
    if (!(shares > 0))
        return setup->refuse(setup, "ions",
                             "a neutral plasma needs ions; give their shares, as in {deuteron: 1}");
    if (fabs(shares - 1) > 1e-3)
        setup->note(setup, "the shares of the ions sum to %g, and are scaled to 1", shares);
    for (size_t k = 1; k <= count; k++)
        mixture->of[k].share /= charges;
    return true;
}
