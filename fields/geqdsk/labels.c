/* The flux labels, as named scalars, and the electric potential that is a function of one
 * of them. */
#include "instance.h"

struct labels {
    struct flux flux;
    larmor_scalars psi;         /* from 0 on the axis to 1 on the boundary; NaN off the grid */
    bool private[LARMOR_BATCH]; /* psi is below 1, but there is no plasma */
};

/* Close to an X-point the enlarged boundary takes in some of the private region. That part is
 * recognised by its normalized flux, which falls with the distance from the axis. */
static void find_labels(const struct geqdsk *self, const larmor_points *points, struct labels *at)
{
    const struct convention *convention = &self->convention;
    const double span = convention->psi_boundary - convention->psi_axis;
    const double *z = points->x->z;
    const struct flux *flux = &at->flux;
    magnetic_find_flux(self, points, &at->flux);
    for (size_t i = 0; i < points->count; i++) {
        const double share = (flux->psi[i] - convention->psi_axis) / span;
        const double outward = ((flux->r[i] - self->axis[0]) * flux->by_r[i] +
                                (z[i] - self->axis[1]) * flux->by_z[i]) *
                               span;
        at->psi[i] = share < 0 && !flux->vacuum[i] ? 0 : share;
        at->private[i] =
            share < 1 &&
            (flux->vacuum[i] || (self->axis[0] > self->least_r && share > 0.9 && outward < 0));
    }
}

/* The normalized toroidal flux s, and ds/dpsi. It is undefined beyond the boundary, so there
 * s = psi. */
static double s_at(const struct geqdsk *self, double psi, double *slope)
{
    *slope = 1;
    if (!(psi < 1))
        return psi;
    const double flux = flux_function_at(&self->toroidal, psi, slope);
    *slope /= self->edge_toroidal;
    return flux / self->edge_toroidal;
}

enum scalar {
    SCALAR_PSI,
    SCALAR_FLUX,
    SCALAR_THETA,
    SCALAR_S,
    SCALAR_RHO
};

#define POLOIDAL_SCALARS                                                                           \
    {"psi", NULL}, {"flux", "Wb"},                                                                 \
    {                                                                                              \
        "theta", "rad"                                                                             \
    }
static const larmor_named_scalar without_s[] = {POLOIDAL_SCALARS, {0}};
static const larmor_named_scalar with_s[] = {POLOIDAL_SCALARS, {"s", NULL}, {"rho", NULL}, {0}};

static void named_scalar(const void *instance, const larmor_points *points, size_t which,
                         double *value)
{
    const struct geqdsk *self = instance;
    struct labels at;
    double ignored = 0;
    find_labels(self, points, &at);
    for (size_t i = 0; i < points->count; i++) {
        if (which == SCALAR_THETA)
            value[i] = atan2(points->x->z[i] - self->axis[1], at.flux.r[i] - self->axis[0]);
        else if (which == SCALAR_PSI || isnan(at.psi[i]))
            value[i] = at.psi[i];
        else
            value[i] = which == SCALAR_FLUX ? at.flux.psi[i] : s_at(self, at.psi[i], &ignored);
        value[i] = which == SCALAR_RHO ? sqrt(value[i]) : value[i];
        points->marks[i] |= at.private[i] && which != SCALAR_THETA ? LARMOR_MARK_OUTSIDE : 0;
    }
}

/* The private region has the potential of the boundary. */
static void electric(const void *instance, const larmor_points *points, double *U,
                     larmor_vectors *E)
{
    const struct geqdsk *self = instance;
    const double span = self->convention.psi_boundary - self->convention.psi_axis;
    struct labels at;
    find_labels(self, points, &at);
    for (size_t i = 0; i < points->count; i++) {
        const double psi = at.private[i] ? 1 : at.psi[i];
        double rate = 1;
        double slope = 0;
        U[i] = flux_potential_at(&self->potential,
                                 self->potential.toroidal ? s_at(self, psi, &rate) : psi, &slope);
        const double by_flux = at.private[i] ? 0 : -slope * rate / span;
        const double radial = by_flux * at.flux.by_r[i] / at.flux.r[i];
        larmor_set(E, i,
                   larmor_vec(radial * points->x->x[i], radial * points->x->y[i],
                              by_flux * at.flux.by_z[i]));
    }
}

/* E jumps where the potential's table ends, at the private region, and at the boundary if the label
 * is s. */
static void piece(const void *instance, const larmor_points *points, double *number)
{
    const struct geqdsk *self = instance;
    struct labels at;
    find_labels(self, points, &at);
    for (size_t i = 0; i < points->count; i++)
        number[i] = at.private[i] || at.psi[i] > self->potential.last
                        ? 2
                        : self->potential.toroidal && at.psi[i] > 1;
}

/* Integrates q to give the toroidal flux. A q that is missing or diverges on the boundary, as
 * beside an X-point, is replaced by the value before it. */
static bool fit_toroidal(const larmor_setup *setup, const struct equilibrium *equilibrium,
                         struct geqdsk *self)
{
    const size_t count = equilibrium->r.count;
    double *q = setup->borrow(setup, count * sizeof *q);
    for (size_t i = 0; q && i < count; i++) {
        q[i] = fabs(equilibrium->q[i]);
        if (i + 1 == count && !(q[i] > 0 && q[i] < 3 * q[i - 1]))
            q[i] = q[i - 1];
        if (!(q[i] > 0 && q[i] < 1e4))
            return true;
    }
    if (!q || !flux_function_create(setup, (struct axis){count, NULL, 0, 1}, q, &self->toroidal))
        return false;
    self->edge_toroidal = flux_function_integrate(&self->toroidal);
    return true;
}

bool labels_create(const larmor_setup *setup, const struct equilibrium *equilibrium,
                   struct geqdsk *self, larmor_field *field)
{
    if (!fit_toroidal(setup, equilibrium, self))
        return false;
    field->named_scalars = self->edge_toroidal > 0 ? with_s : without_s;
    field->named_scalar = named_scalar;
    if (!setup->value(setup, "potential")->given)
        return true;
    field->electric = electric;
    field->piece = piece;
    return flux_potential_read(setup, &self->potential) &&
           (!self->potential.toroidal || self->edge_toroidal > 0 ||
            setup->refuse(setup, "potential",
                          "the equilibrium has no q from which to find the toroidal flux; give the "
                          "potential against psi"));
}
