/* The International Geomagnetic Reference Field, B = -grad V, with
 *
 *     V = a sum (a/r)^(n+1) (g cos m phi + h sin m phi) P_n^m(cos theta).
 *
 * The solid harmonics C + iS = (a/r)^(n+1) P_n^m exp(i m phi) follow from recurrences in x, y and
 * z, and the gradient of each is a sum of those of the next degree: Montenbruck and Gill, Satellite
 * Orbits, section 3.2. No angle appears, so the poles are like any other point. */
#include "../shared/quads.h"
#include "reader.h"

#include <larmor/cost.h>
#include <larmor/earth.h>
#include <larmor/warnings.h>

#define RADIUS 6371.2e3
#define NANO 1e-9

/* m: a point on the axis is moved this far off it, so that phi has a direction. */
#define NEAREST_AXIS 1e-30

enum {
    COMPONENTS = 3,
    SUMS = 2 * COMPONENTS,       /* B, and its derivative along z */
    DEGREES = HIGHEST_DEGREE + 3 /* each derivative adds one */
};

/* A harmonic of order m and degree n is that with n = m times a real q(n), where
 *
 *     q(m) = 1,   q(n + 1) = (a z/r^2) q(n) - fall (a/r)^2 q(n - 1).
 *
 * It adds of[k][0] C + of[k][1] S to sum k. */
struct term {
    double fall;
    double of[SUMS][2];
};

struct igrf {
    int degree;                         /* of B's terms, which is one more than the model's */
    struct term term[DEGREES][DEGREES]; /* [order][degree] */
    larmor_cost cost;
    larmor_extension extensions[3];
};

/* The points inverted to a x/r^2, and a/r. */
struct inverted {
    larmor_vectors x;
    larmor_scalars ratio;
};

LARMOR_INLINE void put_four(const quad *sum, size_t first, larmor_vectors *out)
{
    *(quad *)&out->x[first] = sum[0];
    *(quad *)&out->y[first] = sum[1];
    *(quad *)&out->z[first] = sum[2];
}

/* Sums four points at once, so that the sums of one order stay in registers. With slopes, it leaves
 * dB/dphi in slopes[1] and dB/dz in slopes[2]. */
LARMOR_INLINE void sum_four(const struct igrf *igrf, bool with_slopes, const struct inverted *at,
                            size_t first, larmor_vectors *B, larmor_vectors *slopes)
{
    const int degree = igrf->degree + with_slopes;
    const size_t sums = with_slopes ? SUMS : COMPONENTS;
    const quad x = *(const quad *)&at->x.x[first];
    const quad y = *(const quad *)&at->x.y[first];
    const quad z = *(const quad *)&at->x.z[first];
    const quad zero = {0};
    quad C = *(const quad *)&at->ratio[first];
    quad S = zero;
    const quad square = C * C;
    quad sum[SUMS] = {{0}};
    quad by_phi[COMPONENTS] = {{0}};
    for (int m = 0; m <= degree; m++) {
        const struct term *term = &igrf->term[m][m];
        const struct term *last = &igrf->term[m][degree];
        quad of[SUMS][2]; /* starts with the term n = m, whose q is 1 */
#pragma GCC unroll 12
        for (size_t k = 0; k < 2 * sums; k++)
            of[k / 2][k % 2] = zero + term->of[k / 2][k % 2];
        quad q = z;
        quad before = square;
        while (term < last) {
            term++;
#pragma GCC unroll 12
            for (size_t k = 0; k < 2 * sums; k++)
                of[k / 2][k % 2] += term->of[k / 2][k % 2] * q;
            const quad next = z * q - term->fall * before;
            before = square * q;
            q = next;
        }
#pragma GCC unroll 6
        for (size_t k = 0; k < sums; k++)
            sum[k] += C * of[k][0] + S * of[k][1];
#pragma GCC unroll 3
        for (size_t k = 0; k < COMPONENTS; k++)
            by_phi[k] += (double)m * (C * of[k][1] - S * of[k][0]);
        const quad turned = x * S + y * C;
        C = x * C - y * S;
        S = turned;
    }
    put_four(sum, first, B);
    if (with_slopes) {
        put_four(by_phi, first, &slopes[1]);
        put_four(sum + COMPONENTS, first, &slopes[2]);
    }
}

LARMOR_INLINE larmor_vec3 off_axis(larmor_vec3 x)
{
    return larmor_vec(fabs(x.x) + fabs(x.y) < NEAREST_AXIS ? NEAREST_AXIS : x.x, x.y, x.z);
}

/* Turns dB/dphi and dB/dz into Cartesian slopes. The derivative away from the axis follows from
 * them, since B has no curl and no divergence. */
LARMOR_INLINE void complete_slopes(const larmor_points *points, larmor_vectors *slopes)
{
    const larmor_vectors *places = points->x;
    LARMOR_FOR_EACH (i, points->count) {
        const larmor_vec3 x = off_axis(larmor_get(places, i));
        const double inverse = 1 / sqrt(x.x * x.x + x.y * x.y);
        const larmor_vec3 out = {inverse * x.x, inverse * x.y, 0};
        const larmor_vec3 round = {-out.y, out.x, 0};
        const larmor_vec3 by_round = larmor_scale(inverse, larmor_get(&slopes[1], i));
        const larmor_vec3 by_z = larmor_get(&slopes[2], i);
        larmor_vec3 by_out = larmor_add_scaled(larmor_scale(larmor_dot(by_round, out), round),
                                               -larmor_dot(by_round, round) - by_z.z, out);
        by_out.z = larmor_dot(by_z, out);
        larmor_set(&slopes[0], i,
                   larmor_add_scaled(larmor_scale(out.x, by_out), round.x, by_round));
        larmor_set(&slopes[1], i,
                   larmor_add_scaled(larmor_scale(out.y, by_out), round.y, by_round));
    }
}

LARMOR_KERNEL(sum_terms,
              (const struct igrf *igrf, const larmor_points *points, larmor_vectors *B,
               larmor_vectors *slopes),
              (igrf, points, B, slopes))
{
    const larmor_vectors *places = points->x;
    struct inverted at;
    LARMOR_FOR_EACH (i, points->count) {
        const larmor_vec3 x = larmor_get(places, i);
        const double square = RADIUS * RADIUS / larmor_dot(x, x);
        larmor_set(&at.x, i, larmor_scale(square / RADIUS, larmor_pick(slopes, off_axis(x), x)));
        at.ratio[i] = sqrt(square);
    }
    for (size_t first = 0; first < points->count; first += 4) {
        if (slopes)
            sum_four(igrf, true, &at, first, B, slopes);
        else
            sum_four(igrf, false, &at, first, B, NULL);
    }
    if (slopes)
        complete_slopes(points, slopes);
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    sum_terms(points->isa, self, points, B, NULL);
}

static void magnetic_gradient(const void *self, const larmor_points *points, larmor_vectors *B,
                              larmor_vectors *slopes)
{
    sum_terms(points->isa, self, points, B, slopes);
}

static void add_term(double *of, double factor, double of_C, double of_S)
{
    of[0] += factor * of_C;
    of[1] += factor * of_S;
}

/* Adds -a size d(g C + h S)/d(axis) to the sum numbered `sum`, where `of` has the g and h of degree
 * n and order m. */
static void add_slope(struct igrf *igrf, size_t sum, size_t axis, int n, int m, double size,
                      const double *of)
{
    const double g = of[0];
    const double h = m ? of[1] : 0;
    if (axis == 2) {
        add_term(igrf->term[m][n + 1].of[sum], size * (n - m + 1), g, h);
        return;
    }
    add_term(igrf->term[m + 1][n + 1].of[sum], m ? size / 2 : size, axis ? -h : g, axis ? g : h);
    if (m)
        add_term(igrf->term[m - 1][n + 1].of[sum], size / 2 * (n - m + 2) * (n - m + 1),
                 axis ? -h : -g, axis ? g : -h);
}

static void add_coefficients(struct igrf *igrf, int n, int m, double g, double h)
{
    double schmidt = m ? 2 : 1;
    for (int k = n - m + 1; k <= n + m; k++)
        schmidt /= k;
    for (size_t axis = 0; axis < COMPONENTS; axis++)
        add_slope(igrf, axis, axis, n, m, NANO * sqrt(schmidt), (const double[]){g, h});
}

static void add_slopes_of_B(struct igrf *igrf)
{
    for (int n = 0; n <= igrf->degree; n++)
        for (int m = 0; m <= n; m++)
            for (size_t k = 0; k < COMPONENTS; k++)
                add_slope(igrf, COMPONENTS + k, 2, n, m, -1 / RADIUS, igrf->term[m][n].of[k]);
}

/* Moves the recurrences' leading factors, 2m + 1 for the order and (2n + 1)/(n + 1 - m) for the
 * degree, into the terms. */
static void absorb_factors(struct igrf *igrf)
{
    double first = 1;
    for (int m = 0; m <= igrf->degree + 1; m++) {
        double factor = first;
        first *= 2 * m + 1;
        for (int n = m; n <= igrf->degree + 1; n++) {
            struct term *term = &igrf->term[m][n];
            term->fall = (n + m) * (n - m) / (4.0 * n * n - 1);
            for (size_t k = 0; k < SUMS; k++) {
                term->of[k][0] *= factor;
                term->of[k][1] *= factor;
            }
            factor *= (2.0 * n + 1) / (n + 1 - m);
        }
    }
}

/* Reads a decimal year, or YYYY-MM-DD as the start of that day. */
static bool read_date(const larmor_setup *setup, double *year)
{
    static const int lengths[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    const char *end = setup->scan_number(setup->value(setup, "date")->text, year);
    if (end && !*end)
        return true;
    double month = 0;
    double day = 0;
    end = end && *end == '-' ? setup->scan_number(end + 1, &month) : NULL;
    end = end && *end == '-' ? setup->scan_number(end + 1, &day) : NULL;
    const bool leap = fmod(*year, 4) == 0 && (fmod(*year, 100) != 0 || fmod(*year, 400) == 0);
    if (!end || *end || !is_whole(*year, 1000, 9999) || !is_whole(month, 1, 12) ||
        !is_whole(day, 1, lengths[(int)month - 1] + (month == 2 && leap)))
        return setup->refuse(
            setup, "date",
            "this is not a date; write a decimal year such as 2025.5, or 2025-07-02");
    for (int before = 0; before < (int)month - 1; before++)
        day += lengths[before] + (before == 1 && leap);
    *year += (day - 1) / (365 + leap);
    return true;
}

static const char *start_warning(LARMOR_UNUSED const void *self, const double *x)
{
    return larmor_norm(larmor_vec_of(x)) < RADIUS / 2
               ? "that is far inside the Earth; a position is in metres from its centre, so add km"
               : NULL;
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    struct igrf *igrf = setup->allocate(setup, sizeof *igrf);
    struct coefficients *model = setup->borrow(setup, sizeof *model);
    double year = 0;
    if (!igrf || !model || !read_date(setup, &year) || !coefficients_read(setup, year, model))
        return false;
    const larmor_value *cut = setup->value(setup, "degree");
    igrf->degree =
        1 + (cut->given && cut->integer < model->degree ? (int)cut->integer : model->degree);
    for (int n = 1; n < igrf->degree; n++)
        for (int m = 0; m <= n; m++)
            add_coefficients(igrf, n, m, model->g[n][m], model->h[n][m]);
    add_slopes_of_B(igrf);
    absorb_factors(igrf);
    warn_unless_si(setup);
    igrf->cost.work = igrf->degree * igrf->degree / 25.0;
    igrf->extensions[0] = (larmor_extension){LARMOR_COST, &igrf->cost};
    static const larmor_earth unmoved = {false};
    igrf->extensions[1] = (larmor_extension){LARMOR_EARTH, &unmoved};
    field->extensions = igrf->extensions;
    field->self = igrf;
    field->start_warning = start_warning;
    field->magnetic = magnetic;
    field->magnetic_gradient = magnetic_gradient;
    return true;
}

static const larmor_parameter parameters[] = {
    {"file", LARMOR_TYPE_FILE, .required = true,
     .help = "the model's coefficients: igrfNNcoeffs.txt, or an .shc file"},
    {"date", LARMOR_TYPE_TEXT, .required = true,
     .help = "the date at which the model is evaluated: a decimal year, or YYYY-MM-DD"},
    {"degree", LARMOR_TYPE_INTEGER, .range = "[1, inf)",
     .help = "the highest degree of spherical harmonics to use, where 1 is the tilted dipole; by "
             "default all that the file has"},
    {0},
};

static const larmor_warning warnings[] = {
    {"low-degree", "the file's coefficients end below degree 10, so it may be cut short"},
    {0},
};
static const larmor_extension extensions[] = {{LARMOR_WARNINGS, warnings}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "igrf",
    .description =
        "Earth's main field from IGRF coefficients, in Earth-fixed Cartesian coordinates",
    .parameters = parameters,
    .create_field = create,
    .extensions = extensions,
};
