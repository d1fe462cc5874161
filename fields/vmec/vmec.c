/* An equilibrium of VMEC. With s = rho^2, and chi the integral of iota over s,
 *
 *     A = flux (s grad(theta + lambda) - chi grad(phi))

 *
 * B = curl A needs only R, Z, lambda and iota, so it has no divergence and lies in the surfaces.
 * With psi' = signgs phi/(2 pi) and J = R (dR/dtheta dZ/ds - dR/ds dZ/dtheta),
 *
 *     B^theta = psi' (iota - dlambda/dphi)/J      B^phi = psi' (1 + dlambda/dtheta)/J */
#include "../shared/constants.h"
#include "../shared/cursor.h"
#include "../shared/flux_potential.h"
#include "guess.h"
#include "vectors.h"

#include <larmor/boundaries.h>
#include <larmor/cost.h>
#include <larmor/warnings.h>

#define BOUNDARY "s = 1"
/* A point whose guessed s is below this is inside, with no need for a search. */
#define WELL_INSIDE 0.7

struct vmec {
    struct table table;
    struct guess guess;
    struct spline chi;
    struct flux_potential potential;
    double flux;      /* the toroidal flux per radian, with the Jacobian's sign */
    double edge_flux; /* as the file has it */
    double edge_chi;
    larmor_marks beyond;
};

static void find(const struct vmec *self, const larmor_points *points, enum detail detail,
                 struct places *places)
{
    guess_places(&self->guess, points, places);
    places_find(points->isa, &self->table, detail, places);
    for (size_t i = 0; i < points->count; i++)
        points->marks[i] |= isnan(places->a[i]) ? self->beyond : 0;
}

static double s_of(const struct places *places, size_t i)
{
    return places->a[i] * places->a[i] + places->b[i] * places->b[i];
}

static void magnetic_gradient(const void *instance, const larmor_points *points, larmor_vectors *B,
                              larmor_vectors *slopes)
{
    const struct vmec *self = instance;
    struct places places;
    find(self, points, slopes ? SECOND : FIRST, &places);
    vectors_magnetic(points, &places, self->flux, B, slopes);
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    magnetic_gradient(self, points, B, NULL);
}

static void vector_potential(const void *instance, const larmor_points *points, larmor_vectors *A)
{
    const struct vmec *self = instance;
    struct places places;
    find(self, points, FIRST, &places);
    for (size_t i = 0; i < points->count; i++) {
        const double s = s_of(&places, i);
        larmor_scalars *lambda = places.of[LAMBDA];
        larmor_set(
            A, i,
            larmor_scale(self->flux,
                         larmor_vec(s * lambda[BY_R][i], s * (1 + lambda[BY_T][i]),
                                    s * lambda[BY_P][i] - flux_function_at(&self->chi, s, NULL))));
    }
    vectors_from_covariant(points, &places, A);
}

static void electric(const void *instance, const larmor_points *points, double *U,
                     larmor_vectors *E)
{
    const struct vmec *self = instance;
    struct places places;
    find(self, points, FIRST, &places);
    for (size_t i = 0; i < points->count; i++) {
        const double s = s_of(&places, i);
        double rate = self->edge_chi;
        double slope = 0;
        const double label =
            self->potential.toroidal ? s : flux_function_at(&self->chi, s, &rate) / self->edge_chi;
        U[i] = flux_function_at(&self->potential.U, label, &slope);
        slope *= self->potential.toroidal ? 1 : rate / self->edge_chi;
        larmor_set(E, i, larmor_vec(-2 * sqrt(s) * slope, 0, 0));
    }
    vectors_from_covariant(points, &places, E);
}

/* Only the points near the boundary are searched for. */
static void domain(const void *instance, const larmor_points *points)
{
    const struct vmec *self = instance;
    struct places places;
    size_t index[LARMOR_BATCH];
    size_t count = 0;
    guess_places(&self->guess, points, &places);
    for (size_t i = 0; i < points->count; i++)
        if (!(s_of(&places, i) < WELL_INSIDE))
            index[count++] = i;
    places.count = (count + LARMOR_LANES - 1) / LARMOR_LANES * LARMOR_LANES;
    double *const arrays[] = {places.r, places.phi, places.z, places.a, places.b};
    for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
        for (size_t n = 0; n < places.count; n++)
            arrays[k][n] = arrays[k][n < count ? index[n] : 0];
    places_find(points->isa, &self->table, IN_PLANE, &places);
    for (size_t n = 0; n < count; n++)
        points->marks[index[n]] |= isnan(places.a[n]) ? self->beyond : 0;
}

enum scalar {
    SCALAR_S,
    SCALAR_RHO,
    SCALAR_THETA,
    SCALAR_THETA_STAR,
    SCALAR_FLUX,
    SCALAR_PSI
};

#define TOROIDAL_SCALARS                                                                           \
    {"s", NULL}, {"rho", NULL}, {"theta", "rad"}, {"theta_star", "rad"},                           \
    {                                                                                              \
        "flux", "Wb"                                                                               \
    }
static const larmor_named_scalar without_psi[] = {TOROIDAL_SCALARS, {0}};
static const larmor_named_scalar with_psi[] = {TOROIDAL_SCALARS, {"psi", NULL}, {0}};

static double scalar_at(const struct vmec *self, const struct places *places, size_t which,
                        size_t i)
{
    const double s = s_of(places, i);
    switch (which) {
    case SCALAR_S:
        return s;
    case SCALAR_RHO:
        return sqrt(s);
    case SCALAR_THETA:
        return places->theta[i];
    case SCALAR_THETA_STAR:
        return remainder(places->theta[i] + places->of[LAMBDA][VALUE][i], 2 * PI);
    case SCALAR_FLUX:
        return self->edge_flux * s;
    default:
        return flux_function_at(&self->chi, s, NULL) / self->edge_chi;
    }
}

static void named_scalar(const void *self, const larmor_points *points, size_t which, double *value)
{
    struct places places;
    find(self, points, IN_PLANE, &places);
    for (size_t i = 0; i < points->count; i++)
        value[i] = scalar_at(self, &places, which, i);
}

enum {
    DRAWN_SECTIONS = 4 /* in a period */
};

/* Draws cross-sections of the boundary. */
static void outline(const void *instance, const larmor_pen *pen)
{
    const struct vmec *self = instance;
    const bool round = self->table.cells[PHI] == 1;
    const long sections = round ? 1 : DRAWN_SECTIONS * lround(2 * PI / self->table.period);
    struct places places;
    for (long k = 0; k < sections; k++) {
        const double phi = 2 * PI * (double)k / (double)sections;
        places_map_ring(LARMOR_ISA_BASELINE, &self->table, 1, phi, &places);
        pen->begin(pen, BOUNDARY, round);
        for (size_t n = 0; n <= LARMOR_BATCH; n++) {
            const double r = places.of[R][VALUE][n % LARMOR_BATCH];
            pen->point(pen, r * cos(phi), r * sin(phi), places.of[Z][VALUE][n % LARMOR_BATCH]);
        }
    }
}

/* The poloidal flux labels the surfaces only if iota keeps its sign. */
static bool fit_chi(const larmor_setup *setup, const struct wout *wout, struct vmec *self,
                    bool *labels)
{
    if (!table_fit_iota(setup, wout, &self->chi))
        return false;
    self->edge_chi = flux_function_integrate(&self->chi);
    *labels = true;
    for (size_t j = 1; j < wout->surfaces; j++)
        *labels &= wout->iota[j] * self->edge_chi > 1e-12;
    return true;
}

static bool create(const larmor_setup *setup, larmor_field *field)
{
    static const larmor_cost cost = {12, 1};
    static const larmor_extension offered[] = {{LARMOR_COST, &cost}, {0}};
    const bool charged = setup->value(setup, "potential")->given;
    struct vmec *self = setup->allocate(setup, sizeof *self);
    struct wout wout;
    bool has_psi = false;
    if (!self || !wout_read(setup, &wout) || !fit_chi(setup, &wout, self, &has_psi) ||
        (charged && !flux_potential_read(setup, &self->potential)))
        return false;
    if (charged && !self->potential.toroidal && !has_psi)
        return setup->refuse(setup, "potential",
                             "iota is 0 somewhere, so the poloidal flux does not label these "
                             "surfaces; give the potential against s");
    if (!table_create(setup, &wout, &self->table) ||
        !guess_create(setup, &self->table, wout.sign, &self->guess))
        return false;
    self->edge_flux = wout.edge_flux;
    self->flux = wout.sign * wout.edge_flux / (2 * PI);
    self->beyond = larmor_boundary_mark(setup, BOUNDARY);
    warn_unless_si(setup);
    *field = (larmor_field){
        .self = self,
        .self_marking = true,
        .interpolated = true,
        .electric = charged ? electric : NULL,
        .magnetic = magnetic,
        .domain = domain,
        .magnetic_gradient = magnetic_gradient,
        .vector_potential = vector_potential,
        .named_scalars = has_psi ? with_psi : without_psi,
        .named_scalar = named_scalar,
        .bounds = &self->guess.bounds,
        .outline = outline,
        .extensions = offered,
    };
    return true;
}

static const larmor_parameter parameters[] = {
    {"file", LARMOR_TYPE_FILE, .required = true, .help = "a wout file of VMEC, in netCDF"},
    {"potential", LARMOR_TYPE_FILE,
     .help = "a table of the electric potential, with a column U and one of s, rho_tor, psi and "
             "rho_pol; by default there is no E"},
    {0},
};

static const larmor_warning warnings[] = {
    {"vmec-unconverged",
     "the file's error flag or residual force shows that VMEC had not converged"},
    FLUX_POTENTIAL_WARNING,
    {0},
};
static const char *const boundaries[] = {BOUNDARY, NULL};
static const larmor_extension extensions[] = {
    {LARMOR_WARNINGS, warnings}, {LARMOR_BOUNDARIES, boundaries}, {0}};

const larmor_plugin larmor_descriptor = {
    LARMOR_PLUGIN_HEADER,
    .kind = LARMOR_KIND_FIELD,
    .name = "vmec",
    .description = "A stellarator's or a tokamak's equilibrium from a wout file of VMEC",
    .parameters = parameters,
    .create_field = create,
    .extensions = extensions,
};
