/* Checks the profiles, converts their units, and looks them up. */
#include "plasma.h"

#include "constants.h"
#include "profile-labels.h"

#include <float.h>

#define HOTTEST 1e-11        /* J: 60 MeV, so a larger temperature lacks its unit */
#define RELATIVISTIC 8.2e-15 /* J: a tenth of an electron's rest energy */
#define THINNEST 1e4         /* per m^3, as between galaxies */
/* A profile whose flux label begins below this fraction of its end is extended to the axis. */
#define NEAR_AXIS 0.05

static const char *const names[PLASMA_VALUES] = {"ne", "Te", "Ti"};
static const char *const lower_names[PLASMA_VALUES] = {"ne", "te", "ti"};

/* The size in SI of a column's unit. It is 0 or less if the unit is unknown or has the wrong
 * dimension, or if a temperature has none, and NaN after a refusal. */
static double size_of(const struct profile_file *file, const struct series *series, size_t which)
{
    if (which == PLASMA_NE)
        return profile_file_unit(file, series, "m^-3");
    if (!*series->heading.unit)
        return 0;
    const double kelvin = profile_file_unit(file, series, "K");
    return kelvin <= 0 ? profile_file_unit(file, series, "J") : kelvin * BOLTZMANN;
}

static bool keep_values(const struct profile_file *file, const struct series *series, size_t which,
                        double *values)
{
    const larmor_setup *setup = file->setup;
    const double size = size_of(file, series, which);
    double largest = 0;
    if (isnan(size))
        return false;
    if (!(size > 0 && isfinite(size)))
        return setup->refuse_in(
            setup, file->text, series->heading.at, "%s %s; give it as in %s [%s]", names[which],
            *series->heading.unit ? "has no unit of its kind" : "must state its unit", names[which],
            which == PLASMA_NE ? "1e19 m^-3" : "keV");
    for (size_t n = 0; n < series->count; n++) {
        values[n] = size * series->values[n];
        largest = fmax(largest, values[n]);
        if (!(values[n] >= 0 && isfinite(values[n])))
            return setup->refuse_in(setup, file->text, series->lines[n],
                                    "%s is %s in this row; give zero or more, or remove the row",
                                    names[which], values[n] < 0 ? "negative" : "missing");
    }
    return largest >= (which == PLASMA_NE ? THINNEST : DBL_MIN) ||
           setup->refuse_in(setup, file->text, series->heading.at,
                            "%s is at most %g%s, so there is no plasma; check the values and their "
                            "unit, as in %s",
                            names[which], largest, which == PLASMA_NE ? " per m^3" : "",
                            which == PLASMA_NE ? "ne [1e19 m^-3]" : "[keV]");
}

/* Stores a profile in rising order of its label. In the file, the label may strictly rise or
 * strictly fall. */
static bool keep_profile(const struct profile_file *file, const struct series *label,
                         const struct series *series, size_t which, struct plasma *plasma)
{
    const larmor_setup *setup = file->setup;
    const size_t count = series->count;
    const double *at = series->own_label ? series->own_label : label->values;
    const char *const *lines = series->own_label ? series->lines : label->lines;
    if (count < 2 || (!series->own_label && label->count != count))
        return setup->refuse_in(setup, file->text, series->heading.at,
                                "%s has %zu rows; it needs two or more, and one for each of %s",
                                names[which], count, plasma->of);
    const bool falls = at[count - 1] < at[0];
    double *kept = setup->allocate(setup, 2 * count * sizeof *kept);
    double *values = setup->borrow(setup, count * sizeof *values);
    if (!kept || !values || !keep_values(file, series, which, values))
        return false;
    for (size_t n = 0; n < count; n++) {
        if (!isfinite(at[n]) || (n && !(falls ? at[n] < at[n - 1] : at[n] > at[n - 1])))
            return setup->refuse_in(setup, file->text, lines[n],
                                    "%s is missing or out of order in this row; sort the rows, and "
                                    "give each value once",
                                    plasma->of);
        kept[falls ? count - 1 - n : n] = at[n];
        kept[count + (falls ? count - 1 - n : n)] = values[n];
    }
    const bool from_axis = !plasma->axis && *kept >= 0 && *kept < NEAR_AXIS * kept[count - 1];
    plasma->profile[which] =
        (struct profile){count, kept, kept + count, .from = from_axis ? 0 : *kept};
    return true;
}

static bool choose_label(const larmor_setup *setup, struct plasma *plasma, const char **unit)
{
    const larmor_value *of = setup->value(setup, "of");
    const char *name = of->given ? of->text : "psi";
    const larmor_named_scalar *scalar = larmor_surroundings_of(setup)->scalar(setup, name);
    plasma->of = scalar ? scalar->name : name;
    if (!scalar && strlen(name) == 1 && strchr("xyzr", *name))
        plasma->axis = *name;
    *unit = scalar ? scalar->unit : "m";
    return scalar || plasma->axis ||
           setup->refuse(setup, of->given ? "of" : "file",
                         "the field has no scalar \"%.40s\" for the profiles to be against; give "
                         "\"of\" as one that it has, or as x, y, z or r",
                         name);
}

static bool read_file(const larmor_setup *setup, struct plasma *plasma)
{
    struct profile_file file;
    struct series label;
    const char *unit = NULL;
    const char *origin = NULL;
    const struct profile *first = NULL;
    if (!choose_label(setup, plasma, &unit) || !profile_file_open(&file, setup, plasma->of) ||
        !profile_label_read(&file, plasma->of, unit, &label, &origin))
        return false;
    for (size_t k = 0; k < PLASMA_VALUES; k++) {
        struct series series;
        if (setup->value(setup, names[k])->given)
            continue;
        if (!profile_file_read(&file, lower_names[k], &series))
            return false;
        if (!series.count)
            return setup->refuse_in(
                setup, file.text, file.text->data,
                "these profiles have no %s; add it, or give \"%s\" beside \"file\"", names[k],
                names[k]);
        if (!keep_profile(&file, &label, &series, k, plasma))
            return false;
        first = first ? first : &plasma->profile[k];
    }
    if (!first)
        return setup->refuse(
            setup, "file",
            "ne, Te and Ti are all given, so this file has no effect; remove it, or some of them");
    setup->note(setup,
                "the profiles are against %s, from %.4g to %.4g, which is %s; the ions' densities "
                "follow from ne and \"ions\"",
                plasma->of, *first->at, first->at[first->count - 1], origin);
    return true;
}

static void doubt_temperature(const larmor_setup *setup, const struct profile *Te)
{
    double hottest = Te->constant;
    for (size_t n = 0; n < Te->count; n++)
        hottest = fmax(hottest, Te->value[n]);
    if (hottest > RELATIVISTIC)
        setup->warn(setup,
                    "Te reaches %.3g keV, but these collisions are not relativistic; check its "
                    "unit [too-fast-to-collide]",
                    hottest / (1e3 * ELEMENTARY_CHARGE));
}

bool plasma_read(const larmor_setup *setup, struct plasma *plasma)
{
    const bool from_file = setup->value(setup, "file")->given;
    for (size_t k = 0; k < PLASMA_VALUES; k++) {
        const larmor_value *value = setup->value(setup, names[k]);
        plasma->profile[k].constant = value->real;
        if (!value->given && !from_file)
            return setup->refuse(
                setup, NULL,
                "the plasma lacks \"%s\"; give ne, Te and Ti, or a \"file\" of profiles", names[k]);
        if (k != PLASMA_NE && value->real > HOTTEST)
            return setup->refuse(setup, names[k],
                                 "a temperature with no unit is in joules; add eV or keV");
        if (k == PLASMA_NE && value->real > 0 && value->real < THINNEST)
            return setup->refuse(setup, names[k],
                                 "a density with no unit is per m^3; give it in full, as in 1e20");
    }
    if (!from_file && setup->value(setup, "of")->given)
        return setup->refuse(setup, "of",
                             "\"of\" is for a \"file\" of profiles; add one, or remove this");
    if (from_file && !read_file(setup, plasma))
        return false;
    doubt_temperature(setup, &plasma->profile[PLASMA_TE]);
    return true;
}

/* The last row whose label is at most `label`, but never the final row. */
static size_t find_row(const struct profile *profile, double label)
{
    size_t row = 0;
    for (size_t left = profile->count - 1; left > 1; left -= left / 2)
        row += profile->at[row + left / 2] <= label ? left / 2 : 0;
    return row;
}

static double look_up(const struct profile *profile, double label)
{
    if (!profile->count)
        return profile->constant;
    if (!(label >= profile->from && label <= profile->at[profile->count - 1]))
        return (double)NAN;
    const size_t row = find_row(profile, label);
    const double share =
        larmor_max(0, (label - profile->at[row]) / (profile->at[row + 1] - profile->at[row]));
    return (1 - share) * profile->value[row] + share * profile->value[row + 1];
}

/* Whether a label lies beyond an end at which the density has fallen to zero. A label that is NaN,
 * as in a private flux region, is beyond the upper end. */
static bool has_faded(const struct profile *ne, double label)
{
    if (!ne->count)
        return false;
    const size_t last = ne->count - 1;
    return label < ne->from ? ne->value[0] == 0 : !(label <= ne->at[last]) && ne->value[last] == 0;
}

void plasma_find(const struct plasma *plasma, const larmor_bodies *bodies, larmor_scalars *values)
{
    larmor_scalars label;
    if (plasma->of && !plasma->axis)
        bodies->scalar(bodies, plasma->of, label);
    for (size_t i = 0; i < bodies->count; i++) {
        const larmor_vec3 x = larmor_get(bodies->x, i);
        const double at = !plasma->of           ? 0
                          : !plasma->axis       ? label[i]
                          : plasma->axis == 'r' ? sqrt(x.x * x.x + x.y * x.y)
                          : plasma->axis == 'x' ? x.x
                          : plasma->axis == 'y' ? x.y
                                                : x.z;
        /* 0 times NaN is NaN, so one missing value makes all three NaN. */
        double poison = 0;
        for (size_t k = 0; k < PLASMA_VALUES; k++)
            poison += 0 * (values[k][i] = look_up(&plasma->profile[k], at));
        const bool faded = has_faded(&plasma->profile[PLASMA_NE], at);
        for (size_t k = 0; k < PLASMA_VALUES; k++)
            values[k][i] = faded ? 0 : values[k][i] + poison;
    }
}
