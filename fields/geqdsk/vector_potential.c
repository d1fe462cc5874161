/* A vector potential that is axisymmetric:
 *
 *     A_phi = -k psi/R      A_Z = -F(1) ln(R) - G(R, Z)
 *
 * G is the integral of (F - F(1))/R along R. On a grid that reaches R = 0, psi is measured from its
 * value there. */
#include "instance.h"

enum {
    PARTS = 4 /* intervals in each cell, for Simpson's rule */
};

static void vector_potential(const void *instance, const larmor_points *points, larmor_vectors *A)
{
    const struct geqdsk *self = instance;
    const larmor_vectors *x = points->x;
    const double edge = self->edge_F;
    const double origin = self->psi_at_centre;
    struct flux flux;
    const double *r = flux.r;
    larmor_scalars G = {0};
    magnetic_find_flux(self, points, &flux);
    if (self->G.nodes)
        spline_evaluate(
            points->isa, &self->G,
            &(struct spline_query){points->count, {r, x->z}, points->marks, .value = {G}});
    for (size_t i = 0; i < points->count; i++) {
        const double round = -self->convention.poloidal * (flux.psi[i] - origin) / (r[i] * r[i]);
        larmor_set(A, i, larmor_vec(-round * x->y[i], round * x->x[i], -edge * log(r[i]) - G[i]));
    }
}

/* Sets G in one column of nodes from the column before, for up to a batch of Z nodes from `first`
 * on. */
static void integrate_cell(const struct geqdsk *self, const larmor_field *field, larmor_isa isa,
                           size_t column, size_t first)
{
    const struct spline *G = &self->G;
    const size_t rows =
        G->axis[1].count - first < LARMOR_BATCH ? G->axis[1].count - first : LARMOR_BATCH;
    const double edge = self->edge_F;
    const double low = axis_node(G->axis, column - 1);
    const double part = (axis_node(G->axis, column) - low) / (double)PARTS;
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH] = {0};
    larmor_vectors x;
    larmor_vectors B;
    larmor_scalars rise = {0};
    const larmor_points points = {(rows + LARMOR_LANES - 1) / LARMOR_LANES * LARMOR_LANES, isa,
                                  .x = &x, marks};
    for (int n = 0; n <= PARTS; n++) {
        const double r = fmax(low + n * part, self->least_r);
        for (size_t i = 0; i < points.count; i++)
            larmor_set(&x, i, larmor_vec(r, 0, axis_node(&G->axis[1], first + (i < rows ? i : 0))));
        field->magnetic(self, &points, &B);
        for (size_t i = 0; i < rows; i++)
            rise[i] += (n % PARTS ? 2 + 2 * (n % 2) : 1) * part / 3 * (B.y[i] - edge / r);
    }
    for (size_t i = 0; i < rows; i++) {
        const size_t node = (first + i) * G->stride[1] + column;
        *spline_value(G, node, 0) = *spline_value(G, node - 1, 0) + rise[i];
    }
}

bool vector_potential_create(const larmor_setup *setup, const struct equilibrium *equilibrium,
                             struct geqdsk *self, larmor_field *field)
{
    size_t cells = 0;
    field->vector_potential = vector_potential;
    if (!(self->F.range > 0))
        return true;
    if (!spline_create(setup, &self->G, (struct axis[]){equilibrium->r, equilibrium->z}, 2, 1))
        return false;
    for (size_t first = 0; first < equilibrium->z.count; first += LARMOR_BATCH)
        for (size_t column = 1; column < equilibrium->r.count; column++)
            integrate_cell(self, field, setup->isa, column, first);
    return spline_fit(setup, &self->G, &cells);
}
