/* Finds the label's column, and converts it where that is exact. */
#include "profile-labels.h"

#include <math.h>
#include <strings.h>

/* A normalized flux beyond this is refused; it is far out in the scrape-off layer. */
#define LARGEST_FLUX 3
/* A column psi that goes beyond this gives a warning. */
#define LIKELY_FLUX 1.3

/* A column called `name`, raised to `power`, gives the scalar `of`. */
struct spelling {
    const char *of, *name;
    double power;
    const char *origin;
};

#define NORMALIZED "the normalized poloidal flux"
#define POLOIDAL_ROOT "the square of rho_pol"
#define TOROIDAL_ROOT "the root of the normalized toroidal flux"

static const struct spelling spellings[] = {
    {"psi", "psin", 1, NORMALIZED},      {"psi", "psinorm", 1, NORMALIZED},
    {"psi", "psi", 1, NORMALIZED},       {"psi", "rhopol", 2, POLOIDAL_ROOT},
    {"psi", "rhop", 2, POLOIDAL_ROOT},   {"psi", "sqrtpsi", 2, POLOIDAL_ROOT},
    {"rho", "rhotor", 1, TOROIDAL_ROOT}, {"s", "rhotor", 2, "the square of rho_tor"},
};

static bool refuse_other(const struct profile_file *file, const char *of)
{
    static const char *const others[] = {"rho", "rhotor", "s", "psi", "psin", "rhopol"};
    const larmor_setup *setup = file->setup;
    struct series other = {0};
    size_t k = 0;
    for (; k < sizeof others / sizeof *others && !other.count; k++)
        if (!profile_file_read(file, others[k], &other))
            return false;
    if (other.count)
        return setup->refuse_in(
            setup, file->text, other.heading.at,
            "these profiles are against \"%s\", which is not the field's \"%s\", and one flux "
            "label is never taken for another; "
            "name theirs with \"of\", or add a column \"%s\"%s",
            others[k - 1], of, of,
            strcasecmp(of, "psi") == 0
                ? ", or if this is the root of the poloidal flux, call it rho_pol"
                : "");
    return setup->refuse_in(
        setup, file->text, file->text->data,
        "these profiles have no column \"%s\"; add it, or name their coordinate with \"of\"", of);
}

/* Scales polflux to run from 0 to 1. That needs rows from the axis to the boundary, which GACODE's
 * rho, the root of the normalized toroidal flux, shows. */
static bool normalize_flux(const struct profile_file *file, const struct series *rho,
                           struct series *flux)
{
    const double first = flux->values[0];
    const double last = flux->values[flux->count - 1];
    if (rho->count != flux->count ||
        !(fabs(rho->values[0]) < 1e-3 && fabs(rho->values[rho->count - 1] - 1) < 1e-3))
        return file->setup->refuse_in(file->setup, file->text,
                                      rho->count ? rho->heading.at : flux->heading.at,
                                      "rho does not run from 0 to 1 beside polflux, so the flux at "
                                      "the boundary is unknown; give a table with a column psi");
    if (!(fabs(last - first) > 0))
        return file->setup->refuse_in(
            file->setup, file->text, flux->heading.at,
            "polflux is empty, and rho is of the toroidal flux; give a table with a column psi");
    for (size_t n = 0; n < flux->count; n++)
        flux->values[n] = (flux->values[n] - first) / (last - first) + 0;
    return true;
}

static void raise_to(struct series *label, double power)
{
    for (size_t n = 0; n < label->count; n++)
        label->values[n] = copysign(pow(fabs(label->values[n]), power), label->values[n]);
}

static bool read_of_gacode(const struct profile_file *file, const char *of, struct series *label,
                           const char **origin)
{
    struct series rho;
    if (!profile_file_read(file, "rho", &rho) || !profile_file_read(file, "polflux", label))
        return false;
    if (strcasecmp(of, "psi") == 0 && label->count) {
        *origin = "polflux over its last value";
        return normalize_flux(file, &rho, label);
    }
    const bool squared = strcasecmp(of, "s") == 0;
    if (!rho.count || !(squared || strcasecmp(of, "rho") == 0))
        return refuse_other(file, of);
    *label = rho;
    *origin = squared ? "the square of the file's rho" : TOROIDAL_ROOT;
    raise_to(label, squared ? 2 : 1);
    return true;
}

static bool convert(const struct profile_file *file, const char *of, const char *unit,
                    struct series *label)
{
    const larmor_setup *setup = file->setup;
    if (strcmp(label->heading.unit, "1") == 0 || strcmp(label->heading.unit, "-") == 0)
        label->heading.unit = "";
    const double size = unit ? profile_file_unit(file, label, unit) : *label->heading.unit ? 0 : 1;
    if (isnan(size))
        return false;
    if (!(size > 0))
        return setup->refuse_in(
            setup, file->text, label->heading.at,
            "this column is in %.40s, and the field's \"%s\" is %s%s; give it so",
            label->heading.unit, of, unit ? "in " : "normalized, with no unit", unit ? unit : "");
    for (size_t n = 0; n < label->count; n++) {
        label->values[n] *= size;
        if (strcasecmp(of, "psi") == 0 &&
            (label->values[n] < -1e-6 || label->values[n] > LARGEST_FLUX))
            return setup->refuse_in(setup, file->text, label->lines[n],
                                    "psi is %g here, but it is the flux from 0 on the axis to 1 on "
                                    "the boundary; normalize it",
                                    label->values[n]);
    }
    return true;
}

/* A column that is called just psi may well be in Wb. */
static void doubt_flux(const larmor_setup *setup, const struct series *label)
{
    const double largest = fmax(label->values[0], label->values[label->count - 1]);
    if (largest > LIKELY_FLUX && largest <= LARGEST_FLUX)
        setup->warn(setup,
                    "psi in these profiles goes up to %.3g, and is taken as 1 on the boundary; "
                    "normalize it, or if it is normalized, call it psi_N [unnormalized-flux]",
                    largest);
}

static bool read_of_table(const struct profile_file *file, const char *of, struct series *label,
                          const char **origin)
{
    for (const struct spelling *row = spellings;
         row < spellings + sizeof spellings / sizeof *spellings; row++) {
        if (strcasecmp(of, row->of) != 0)
            continue;
        if (!profile_file_read(file, row->name, label))
            return false;
        raise_to(label, row->power);
        *origin = row->origin;
        if (label->count && strcmp(row->name, "psi") == 0)
            doubt_flux(file->setup, label);
        if (label->count)
            return true;
    }
    char name[64] = "";
    for (size_t n = 0, length = 0; of[n] && length + 1 < sizeof name; n++)
        if (of[n] != '_')
            name[length++] = (char)(of[n] >= 'A' && of[n] <= 'Z' ? of[n] - 'A' + 'a' : of[n]);
    *origin = "the column of that name";
    return profile_file_read(file, name, label) && (label->count || refuse_other(file, of));
}

bool profile_label_read(const struct profile_file *file, const char *of, const char *unit,
                        struct series *label, const char **origin)
{
    *label = (struct series){0};
    if (file->format == FORMAT_TABLE)
        return read_of_table(file, of, label, origin) && convert(file, of, unit, label);
    if (file->format != FORMAT_P_FILE)
        return read_of_gacode(file, of, label, origin);
    *origin = "psinorm, " NORMALIZED;
    return strcasecmp(of, "psi") == 0 ||
           file->setup->refuse(file->setup, "of",
                               "a p-file is against " NORMALIZED
                               ", and not \"%s\"; give \"of: psi\", or a table with that column",
                               of);
}
