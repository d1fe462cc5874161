/* Expands a profile off the axis, by the series in profile.h. The derivatives come from
 * least-squares polynomials over windows of the profile. In a fine table, rounding and noise would
 * swamp them, so the windows are widened until the fourth derivative has settled. */
#include "profile.h"

#include "../shared/constants.h"

#define MOST_SMOOTHING 1e-3 /* the rms distance of the fits from the data, over the peak */
#define OVER_NOISE 2        /* or this many times the residual of the narrowest window */
/* A profile should end below this share of its peak. */
#define FADED 0.05
/* A wider window is taken only if it lowers the rms fourth derivative below this share. */
#define SETTLED 0.8

enum {
    TERMS = 7, /* of a polynomial */
    ORDERS = 5,
    LEAST_HALF_WINDOW = 4,
    RADII = 9
};

struct profile {
    size_t count;
    const double *z;
    double *f;
    double size;
};

/* In powers of (z - centre) / half_width. */
struct polynomial {
    double centre, half_width;
    double term[TERMS];
};

struct derivatives {
    double (*of)[ORDERS]; /* at each node */
    double roughness;     /* the rms of the fourth derivative */
    double residual;
};

/* Least squares by Givens rotations, a row at a time. The last column is the right side. */
static void add_equation(double (*triangle)[TERMS + 1], size_t terms, double *row)
{
    for (size_t k = 0; k < terms; k++) {
        const double length = sqrt(triangle[k][k] * triangle[k][k] + row[k] * row[k]);
        const double cosine = length > 0 ? triangle[k][k] / length : 1;
        const double sine = length > 0 ? row[k] / length : 0;
        for (size_t j = k; j <= TERMS; j++) {
            const double upper = cosine * triangle[k][j] + sine * row[j];
            row[j] = cosine * row[j] - sine * triangle[k][j];
            triangle[k][j] = upper;
        }
    }
}

static struct polynomial fit_around(const struct profile *profile, size_t middle, size_t half)
{
    const size_t count = 2 * half + 1 < profile->count ? 2 * half + 1 : profile->count;
    const size_t latest = profile->count - count;
    const size_t first = middle < half ? 0 : middle - half < latest ? middle - half : latest;
    const size_t terms = count < TERMS ? count : TERMS;
    const double *z = profile->z + first;
    struct polynomial fit = {(z[0] + z[count - 1]) / 2, (z[count - 1] - z[0]) / 2, {0}};
    double triangle[TERMS][TERMS + 1] = {{0}};
    for (size_t i = 0; i < count; i++) {
        double row[TERMS + 1] = {1, [TERMS] = profile->f[first + i] / profile->size};
        for (size_t k = 1; k < terms; k++)
            row[k] = row[k - 1] * (z[i] - fit.centre) / fit.half_width;
        add_equation(triangle, terms, row);
    }
    for (size_t k = terms; k-- > 0;) {
        double rest = triangle[k][TERMS];
        for (size_t j = k + 1; j < terms; j++)
            rest -= triangle[k][j] * fit.term[j];
        fit.term[k] = rest / triangle[k][k];
    }
    return fit;
}

/* Adds the polynomial's value and derivatives at z, times the weight. */
static void add_derivatives(struct polynomial fit, double z, double weight, double *sum)
{
    const double s = (z - fit.centre) / fit.half_width;
    for (size_t order = 0; order < ORDERS; order++) {
        double value = 0;
        for (size_t k = TERMS; k-- > 0;)
            value = value * s + fit.term[k];
        sum[order] += weight * value;
        for (size_t k = 0; k < TERMS; k++)
            fit.term[k] = k + 1 < TERMS ? (double)(k + 1) * fit.term[k + 1] / fit.half_width : 0;
    }
}

/* Wide windows are fitted only at some nodes, and blended between those, so that the cost does not
 * grow with the width. The results are in units of the profile's size. */
static void differentiate(const struct profile *profile, size_t half, struct derivatives *result)
{
    const size_t last = profile->count - 1;
    struct polynomial before = fit_around(profile, 0, half);
    result->roughness = result->residual = 0;
    for (size_t from = 0, to = 0; from < last; from = to) {
        to = from + half / 3 < last ? from + half / 3 : last;
        const struct polynomial after = fit_around(profile, to, half);
        for (size_t i = from; i < to + (to == last); i++) {
            const double share =
                (profile->z[i] - profile->z[from]) / (profile->z[to] - profile->z[from]);
            double *at = memset(result->of[i], 0, sizeof *result->of);
            add_derivatives(before, profile->z[i], 1 - share, at);
            add_derivatives(after, profile->z[i], share, at);
            result->roughness += at[4] * at[4];
            result->residual += pow(at[0] - profile->f[i] / profile->size, 2);
        }
        before = after;
    }
    result->roughness = sqrt(result->roughness / (double)profile->count);
    result->residual = sqrt(result->residual / (double)profile->count);
}

static bool find_derivatives(const larmor_setup *setup, const struct profile *profile,
                             struct derivatives *best)
{
    struct derivatives wider = {.of = setup->borrow(setup, profile->count * sizeof *wider.of)};
    best->of = setup->borrow(setup, profile->count * sizeof *best->of);
    if (!wider.of || !best->of)
        return false;
    differentiate(profile, LEAST_HALF_WINDOW, best);
    const double tolerated = fmax(MOST_SMOOTHING, OVER_NOISE * best->residual);
    for (size_t half = LEAST_HALF_WINDOW; 2 * half < profile->count;) {
        half += half / 2;
        differentiate(profile, half, &wider);
        if (!(wider.residual < tolerated && wider.roughness < SETTLED * best->roughness))
            break;
        const struct derivatives spare = *best;
        *best = wider;
        wider = spare;
    }
    return true;
}

/* Replaces the second, third and fourth derivatives by g, g' and h of profile.h. */
static void add_retardation(const struct profile *profile, double k,
                            const struct derivatives *derivatives)
{
    for (size_t i = 0; k > 0 && i < profile->count; i++) {
        double *d = derivatives->of[i];
        d[4] += k * k * (2 * d[2] + k * k * d[0]);
        d[3] += k * k * d[1];
        d[2] += k * k * d[0];
    }
}

/* The radius up to which the series holds: where the term in r^4 reaches 1% of the peak, or those
 * in r^3, r^2 and r reach 5%, 25% and 50%. */
static double radius_of_series(const struct profile *profile, const struct derivatives *derivatives)
{
    static const double most[ORDERS] = {0, 2 * 0.5, 4 * 0.25, 16 * 0.05, 64 * 0.01};
    double radius = profile->z[profile->count - 1] - profile->z[0];
    for (size_t order = 1; order < ORDERS; order++) {
        double largest = 0;
        for (size_t i = 0; i < profile->count; i++)
            largest = fmax(largest, fabs(derivatives->of[i][order]));
        radius = fmin(radius, pow(most[order] / largest, 1 / (double)order));
    }
    return radius;
}

/* With "outside: zero", a particle that leaves the expanded region feels no field, and is not
 * stopped. */
static void warn_of_edges(const struct content *content, const struct lattice *lattice,
                          const struct profile *profile, double radius)
{
    const larmor_setup *setup = content->file.setup;
    const double end = fmax(fabs(profile->f[0]), fabs(profile->f[profile->count - 1]));
    if (strcmp(setup->value(setup, "outside")->text, "zero") != 0)
        return;
    if (lattice->quantity != QUANTITY_U && end > FADED * profile->size)
        setup->warn(setup,
                    "the profile in %s ends at %.0f%% of its peak, so the focusing by its fringe "
                    "is missing; continue it until it has faded, unless that end is a cathode "
                    "[profile-cut-short]",
                    content->file.text->path, 100 * end / profile->size);
    if (!setup->value(setup, "radius")->given)
        setup->warn(setup,
                    "beyond r = %.3g m the profile in %s gives no field; stop the particles there, "
                    "and give that as \"radius\" [profile-radius]",
                    radius, content->file.text->path);
}

static bool take_profile(const struct content *content, const struct lattice *lattice,
                         struct profile *profile)
{
    const larmor_setup *setup = content->file.setup;
    const size_t axial = lattice_components(lattice) - 1;
    *profile = (struct profile){lattice->count[2], lattice->node[2],
                                setup->borrow(setup, lattice->count[2] * sizeof(double)),
                                lattice_size(lattice)};
    if (!profile->f)
        return false;
    for (size_t i = 0; i < profile->count; i++) {
        const double *value = lattice_at(lattice, i);
        profile->f[i] = value[axial];
        if (!isfinite(value[axial]) || (axial && hypot(value[0], value[1]) > 0.05 * profile->size))
            return CURSOR_REFUSE(
                &content->file, "at z = %g m this profile %s", profile->z[i],
                isfinite(value[axial])
                    ? "points across the axis, so the field is not axisymmetric; export a "
                      "volume, or give \"planar: true\" if it depends on z alone"
                    : "has no value; complete that row, or remove it");
    }
    if (!(profile->size > 0))
        profile->size = 1;
    return true;
}

static void fill(const struct profile *profile, const struct derivatives *derivatives,
                 const struct lattice *lattice)
{
    for (size_t node = 0; node < RADII * profile->count; node++) {
        const double *d = derivatives->of[node / RADII];
        const double r = lattice->node[0][node % RADII];
        double *value = lattice_at(lattice, node);
        value[0] = profile->size * r * (r * r * d[3] / 16 - d[1] / 2);
        value[lattice_components(lattice) - 1] =
            profile->f[node / RADII] + profile->size * r * r * (r * r * d[4] / 64 - d[2] / 4);
    }
}

/* Adds the azimuthal field that an oscillating profile induces. For a complex amplitude, d/dt is a
 * factor of sign i w. */
static bool add_induced(struct content *content, const struct profile *profile,
                        const struct derivatives *derivatives, const struct lattice *lattice)
{
    const larmor_setup *setup = content->file.setup;
    const bool of_E = lattice->quantity == QUANTITY_E;
    struct lattice *induced = content_add(content);
    if (!induced)
        return false;
    content->sign = content->sign ? content->sign : 1;
    *induced = *lattice;
    induced->quantity = of_E ? QUANTITY_B : QUANTITY_E;
    induced->imaginary = !lattice->imaginary;
    induced->alone = true;
    induced->component = 1;
    const double factor = content->sign * (lattice->imaginary ? -2 : 2) * PI * content->frequency *
                          (of_E ? pow(setup->light_speed, -2) : -1);
    induced->whole_size = fabs(factor) * profile->size * lattice->node[0][RADII - 1] / 2;
    if (!lattice_make_room(setup, induced))
        return false;
    for (size_t node = 0; node < RADII * profile->count; node++) {
        const double r = lattice->node[0][node % RADII];
        induced->values[node] = factor * r *
                                (profile->f[node / RADII] / 2 -
                                 profile->size * r * r * derivatives->of[node / RADII][2] / 16);
    }
    return true;
}

bool profile_expand(struct content *content, struct lattice *lattice)
{
    const larmor_setup *setup = content->file.setup;
    const larmor_value *given = setup->value(setup, "radius");
    const bool induces = content->frequency > 0 && lattice->quantity <= QUANTITY_E;
    struct profile profile;
    struct derivatives derivatives;
    double *radii = setup->borrow(setup, RADII * sizeof *radii);
    if (!radii || !take_profile(content, lattice, &profile) ||
        !find_derivatives(setup, &profile, &derivatives))
        return false;
    add_retardation(&profile, induces ? 2 * PI * content->frequency / setup->light_speed : 0,
                    &derivatives);
    const double sound = radius_of_series(&profile, &derivatives);
    const double radius = given->given ? given->real : sound;
    for (size_t j = 0; j < RADII; j++)
        radii[j] = radius * (double)j / (RADII - 1);
    content->is_derived = true;
    lattice->round = true;
    lattice->count[0] = RADII;
    lattice->node[0] = radii;
    if (!lattice_make_room(setup, lattice) ||
        (induces && !add_induced(content, &profile, &derivatives, lattice)))
        return false;
    fill(&profile, &derivatives, lattice);
    if (derivatives.residual > MOST_SMOOTHING)
        setup->warn(setup,
                    "the profile in %s scatters by %.2g%% of its peak, so the field off the axis "
                    "is only rough; smooth it, or give a map in (r, z) [profile-noise]",
                    content->file.text->path, 100 * derivatives.residual);
    warn_of_edges(content, lattice, &profile, radius);
    if (radius > 1.005 * sound) /* as it is printed */
        setup->warn(setup,
                    "the series for the profile in %s holds only out to r = %.3g m, so the field "
                    "beyond may be wrong; "
                    "lower \"radius\", or give a map in (r, z) [profile-radius]",
                    content->file.text->path, sound);
    else
        setup->note(setup,
                    "%s is %s profile on the z axis, and is expanded out to r = %.3g m, "
                    "where the map ends",
                    content->file.text->path, content->frequency > 0 ? "an RF" : "a static",
                    radius);
    return true;
}
