/* Reads units as other programs spell them, and units with a factor, such as 2.5 cm. */
#include "units.h"

double unit_size(const larmor_setup *setup, struct word unit, const char *si)
{
    if (spells(unit.text, unit.length, "mm") && strcmp(si, "m") == 0)
        return strncmp(unit.text, "Mm", 2) == 0 ? 1e6 : 1e-3; /* some programs write MM */
    if (spells(unit.text, unit.length, "si"))
        return 1;
    if (spells(unit.text, unit.length, "gs") || spells(unit.text, unit.length, "kgs"))
        unit = word_of(unit.length == 2 ? "G" : "kG"); /* Gs is gauss, not gigaseconds */
    return unit.length ? setup->scan_unit(unit.text, unit.length, si) : 0;
}

/* A bare number is in SI. */
static double amount_of(const larmor_setup *setup, const char *text, const char *si)
{
    double number = 1;
    const char *unit = setup->scan_number(text, &number);
    unit = unit ? unit + strspn(unit, " *") : text;
    if (!(number > 0 && isfinite(number)))
        return 0;
    return *unit ? number * unit_size(setup, word_of(unit), si) : number;
}

bool unit_given(const larmor_setup *setup, const char *parameter, const char *si, double *size)
{
    const larmor_value *given = setup->value(setup, parameter);
    const char *const *texts = given->texts ? given->texts : &given->text;
    *size = 0;
    for (size_t k = 0; given->given && k < (given->texts ? given->count : 1); k++) {
        const double own = amount_of(setup, texts[k], si);
        if (own == 0 || !isfinite(own) || (own < 0 && !given->texts))
            return setup->refuse(setup, parameter, "\"%.40s\" is not a unit like %s; give one",
                                 texts[k], si);
        if (own > 0 && *size > 0)
            return setup->refuse(setup, parameter,
                                 "two of these could be the unit like %s; give one for each "
                                 "quantity, each with its unit, as in [5 nT, km/s]",
                                 si);
        *size = own > 0 ? own : *size;
    }
    return true;
}
