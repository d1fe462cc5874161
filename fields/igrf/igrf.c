/* The International Geomagnetic Reference Field, B = -grad V, with
 *
 *     V = a sum (a/r)^(n+1) (g cos m phi + h sin m phi) P_n^m(cos theta).
 *
 * The solid harmonics C + iS = (a/r)^(n+1) P_n^m exp(i m phi) follow from recurrences in x, y and
 * z, and the gradient of each is a sum of those of the next degree: Montenbruck and Gill, Satellite
 * Orbits, section 3.2. No angle appears, so the poles are like any other point. */
#include "reader.h"

#define RADIUS 6371.2e3
#define NANO 1e-9

/* B has C times one vector, and S times the other. */
struct term {
    larmor_vec3 of_C, of_S;
};

struct igrf {
    int degree; /* of the terms, which is one more than the model's */
    struct term term[HIGHEST_DEGREE + 2][HIGHEST_DEGREE + 2]; /* [order][degree] */
};

struct harmonics {
    larmor_scalars C, S;
};

LARMOR_KERNEL(sum_terms, (const struct igrf *igrf, const larmor_points *points, larmor_vectors *B),
              (igrf, points, B))
{
    const larmor_vectors *x = points->x;
    const size_t count = points->count;
    larmor_vectors scaled; /* a x / r^2 */
    larmor_scalars square; /* (a/r)^2 */
    struct harmonics diagonal;
    struct harmonics now;
    struct harmonics before;
    LARMOR_FOR_EACH (i, count) {
        square[i] = RADIUS * RADIUS / larmor_dot(larmor_get(x, i), larmor_get(x, i));
        larmor_set(&scaled, i, larmor_scale(square[i] / RADIUS, larmor_get(x, i)));
        diagonal.C[i] = sqrt(square[i]);
        diagonal.S[i] = 0;
        larmor_set(B, i, larmor_vec(0, 0, 0));
    }
    for (int m = 0; m <= igrf->degree; m++) {
        LARMOR_FOR_EACH (i, count) {
            now.C[i] = diagonal.C[i];
            now.S[i] = diagonal.S[i];
            before.C[i] = before.S[i] = 0;
            diagonal.C[i] = (2 * m + 1) * (scaled.x[i] * now.C[i] - scaled.y[i] * now.S[i]);
            diagonal.S[i] = (2 * m + 1) * (scaled.x[i] * now.S[i] + scaled.y[i] * now.C[i]);
        }
        for (int n = m; n <= igrf->degree; n++) {
            const struct term term = igrf->term[m][n];
            const double rise = (2.0 * n + 1) / (n + 1 - m);
            const double fall = (double)(n + m) / (n + 1 - m);
            LARMOR_FOR_EACH (i, count) {
                const double C = now.C[i];
                const double S = now.S[i];
                larmor_set(B, i,
                           larmor_add_scaled(larmor_add_scaled(larmor_get(B, i), C, term.of_C), S,
                                             term.of_S));
                now.C[i] = rise * scaled.z[i] * C - fall * square[i] * before.C[i];
                now.S[i] = rise * scaled.z[i] * S - fall * square[i] * before.S[i];
                before.C[i] = C;
                before.S[i] = S;
            }
        }
    }
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    sum_terms(points->isa, self, points, B);
}

static void add_term(struct term *term, double factor, larmor_vec3 of_C, larmor_vec3 of_S)
{
    *term = (struct term){larmor_add_scaled(term->of_C, factor, of_C),
                          larmor_add_scaled(term->of_S, factor, of_S)};
}

static void add_coefficients(struct igrf *igrf, int n, int m, double g, double h)
{
    double schmidt = m ? 2 : 1;
    for (int k = n - m + 1; k <= n + m; k++)
        schmidt /= k;
    const double size = NANO * sqrt(schmidt);
    add_term(&igrf->term[m][n + 1], size * (n - m + 1), larmor_vec(0, 0, g), larmor_vec(0, 0, h));
    add_term(&igrf->term[m + 1][n + 1], m ? size / 2 : size, larmor_vec(g, -h, 0),
             larmor_vec(h, g, 0));
    if (m)
        add_term(&igrf->term[m - 1][n + 1], size / 2 * (n - m + 2) * (n - m + 1),
                 larmor_vec(-g, -h, 0), larmor_vec(-h, g, 0));
}

/* A decimal year, or YYYY-MM-DD at its start. */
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

static const char *doubt_start(LARMOR_UNUSED const void *self, const double *x)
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
    warn_unless_si(setup);
    field->self = igrf;
    field->doubt_start = doubt_start;
    field->magnetic = magnetic;
    return true;
}

static const larmor_parameter parameters[] = {
    {"file", LARMOR_TYPE_FILE, .required = true,
     .help = "the coefficients: igrfNNcoeffs.txt, or an .shc file"},
    {"date", LARMOR_TYPE_TEXT, .required = true, .help = "a decimal year, or YYYY-MM-DD"},
    {"degree", LARMOR_TYPE_INTEGER, .range = "[1, inf)",
     .help = "the highest degree to use; by default all, and 1 is the tilted dipole"},
    {0},
};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "igrf",
    .description =
        "Earth's main field from IGRF coefficients, in Earth-fixed Cartesian coordinates",
    .parameters = parameters,
    .create_field = create,
};
