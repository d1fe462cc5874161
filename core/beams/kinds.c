/* The charges, masses and Particle Data Group numbers of the known kinds of particle. */
#include "beams/kinds.h"

#include "base/names.h"
#include "base/units.h"

#include <math.h>

#define MEV (1e6 * ELEMENTARY_CHARGE / (LIGHT_SPEED * LIGHT_SPEED))
#define SAME_MASS 3e-4 /* relative; H- and the antiproton differ by 1e-3 */
#define ELECTRON_MASS 9.1093837139e-31
#define MUON_MASS 1.883531627e-28
#define PROTON_MASS 1.67262192595e-27

/* CODATA 2022. */
const struct species named_species[NAMED_SPECIES] = {
    {"electron", -ELEMENTARY_CHARGE, ELECTRON_MASS},
    {"positron", ELEMENTARY_CHARGE, ELECTRON_MASS},
    {"muon", -ELEMENTARY_CHARGE, MUON_MASS},
    {"antimuon", ELEMENTARY_CHARGE, MUON_MASS},
    {"proton", ELEMENTARY_CHARGE, PROTON_MASS},
    {"antiproton", -ELEMENTARY_CHARGE, PROTON_MASS},
    {"neutron", 0, 1.67492750056e-27},
    {"deuteron", ELEMENTARY_CHARGE, 3.3435837768e-27},
    {"triton", ELEMENTARY_CHARGE, 5.0073567512e-27},
    {"alpha", 2 * ELEMENTARY_CHARGE, 6.6446573450e-27},
};

static const double named_codes[NAMED_SPECIES] = {11,    -11,  13,         -13,        2212,
                                                  -2212, 2112, 1000010020, 1000010030, 1000020040};

/* The Review of Particle Physics, 2024, and CODATA 2022. */
static const struct {
    struct species species;
    double code;
} others[] = {
    {{"pion+", ELEMENTARY_CHARGE, 139.57039 * MEV}, 211},
    {{"pion-", -ELEMENTARY_CHARGE, 139.57039 * MEV}, -211},
    {{"kaon+", ELEMENTARY_CHARGE, 493.677 * MEV}, 321},
    {{"kaon-", -ELEMENTARY_CHARGE, 493.677 * MEV}, -321},
    {{"helion", 2 * ELEMENTARY_CHARGE, 5.0064127862e-27}, 1000020030},
    {{"H-", -ELEMENTARY_CHARGE, PROTON_MASS + 2 * ELECTRON_MASS}, 0},
    {{"H2+", ELEMENTARY_CHARGE, 2 * PROTON_MASS + ELECTRON_MASS}, 0},
};

static struct species kind_at(size_t k)
{
    return k < NAMED_SPECIES ? named_species[k] : others[k - NAMED_SPECIES].species;
}

static double code_at(size_t k)
{
    return k < NAMED_SPECIES ? named_codes[k] : others[k - NAMED_SPECIES].code;
}

enum {
    KINDS = NAMED_SPECIES + COUNT_OF(others)
};

struct species species_of_code(double code)
{
    for (size_t k = 0; code != 0 && k < KINDS; k++)
        if (code_at(k) == code)
            return kind_at(k);
    return (struct species){NULL, (double)NAN, (double)NAN};
}

struct species species_of_type(const char *type)
{
    for (size_t k = 0; k < KINDS; k++)
        if (name_equal(kind_at(k).name, type))
            return kind_at(k);
    return (struct species){NULL, (double)NAN, (double)NAN};
}

const char *species_type(struct species species)
{
    for (size_t k = 0; k < KINDS; k++) {
        const struct species known = kind_at(k);
        if (fabs(species.mass / known.mass - 1) < SAME_MASS &&
            fabs(species.charge - known.charge) < 0.01 * ELEMENTARY_CHARGE)
            return known.name;
    }
    return NULL;
}
