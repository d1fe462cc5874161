/* B, its gradient and the domain. With psi and F as splines,
 *
 *     B_R = k (1/R) dpsi/dZ      B_Z = -k (1/R) dpsi/dR      B_phi = F(psi)/R
 *
 * has no divergence, whatever the splines' error. Outside the plasma F keeps its last value. One
 * kernel does all the stages for PIECE points at a time, with the degree as a constant. */
#include "instance.h"

#include "../shared/cylinder.h"
#include "../shared/quads.h"

/* The work arrays for up to PIECE points of a batch, from `first` on. */
struct piece {
    /* `share`: the position within the cell. */
    _Alignas(larmor_scalars) double r[PIECE], share[2][PIECE];
    double by_r[PIECE], by_z[PIECE], by_rr[PIECE], by_rz[PIECE], by_zz[PIECE]; /* of psi */
    double psi[PIECE], flux[PIECE]; /* `flux` is psi normalized from 0 to 1, on which F depends */
    larmor_marks vacuum[PIECE];
    double factor[(SPLINE_HIGHEST + 1) * (SPLINE_HIGHEST + 1)][PIECE];
    uint64_t cell[PIECE];
    size_t first, count;
    bool wide; /* the coefficients are fetched for eight points at a time, not four */
};

/* A value, its slope, and half of its second derivative. */
struct jet {
    double value, slope, bend;
};

/* One step of Horner's rule, after n others. */
LARMOR_INLINE struct jet horner(struct jet sum, double s, double factor, size_t n)
{
    return (struct jet){n > 0 ? sum.value * s + factor : factor,
                        n > 1 ? sum.slope * s + sum.value : sum.value,
                        n > 2 ? sum.bend * s + sum.slope : sum.slope};
}

LARMOR_INLINE struct jet polynomial_at(size_t degree, double (*factor)[PIECE], size_t i, double s)
{
    struct jet sum = {0};
#pragma GCC unroll 8
    for (size_t n = 0; n <= degree; n++)
        sum = horner(sum, s, factor[degree - n][i], n);
    return sum;
}

LARMOR_INLINE bool is_on_grid(const struct piece *piece, size_t i)
{
    return (fabs(piece->share[0][i] - 0.5) <= 0.5 + SPLINE_EDGE) &
           (fabs(piece->share[1][i] - 0.5) <= 0.5 + SPLINE_EDGE);
}

/* Tests LARMOR_LANES points exactly, since their cells may not be wholly inside the grid and the
 * regions. */
LARMOR_INLINE void mark_block(const struct geqdsk *self, const larmor_points *points,
                              bool with_plasma, size_t block, struct piece *piece)
{
    larmor_marks *marks = points->marks + piece->first + block;
    LARMOR_FOR_EACH (i, LARMOR_LANES)
        marks[i] |= is_on_grid(piece, block + i) ? 0 : LARMOR_MARK_OUTSIDE;
    regions_mark(points->isa, &self->regions, LARMOR_LANES, piece->r + block,
                 points->x->z + piece->first + block,
                 (larmor_marks *const[]){marks, with_plasma ? piece->vacuum + block : NULL});
}

LARMOR_INLINE void locate(const struct geqdsk *self, const larmor_points *points, bool with_plasma,
                          struct piece *piece)
{
    const struct patches psi = self->psi_patches;
    const double least = self->least_r;
    const larmor_vectors *x = points->x;
    const size_t first = piece->first;
    const size_t count = piece->count;
    LARMOR_FOR_EACH (i, count) {
        const larmor_vec3 at = larmor_get(x, first + i);
        const double r = piece->r[i] = larmor_max(sqrt(at.x * at.x + at.y * at.y), least);
        const double column = patches_cell(&psi, 0, r, &piece->share[0][i]);
        const double row = patches_cell(&psi, 1, at.z, &piece->share[1][i]);
        piece->cell[i] = index_of(row * psi.cells[0] + column);
        piece->vacuum[i] = 0;
    }
    for (size_t block = 0; block < count; block += LARMOR_LANES) {
        unsigned doubts = 0;
#pragma GCC unroll 8
        for (size_t lane = 0; lane < LARMOR_LANES; lane++)
            doubts |= self->doubts[piece->cell[block + lane]];
        if (doubts & (with_plasma ? UINT8_MAX : 1U << REGION_WALL))
            mark_block(self, points, with_plasma, block, piece);
    }
}

/* Gathers the polynomial coefficients of each point's cell into `factor`. */
LARMOR_INLINE void fetch(const double *factor, size_t terms, struct piece *piece)
{
    for (size_t i = 0, count = piece->wide ? piece->count : 0; i < count; i += 8) {
        const quad *cell[8];
        for (size_t k = 0; k < 8; k++)
            cell[k] = (const quad *)(factor + piece->cell[i + k] * terms);
#pragma GCC unroll 16
        for (size_t q = 0; q < terms / 4; q++)
            quads_transpose_eight(cell, q, &piece->factor[4 * q], i);
    }
    for (size_t i = 0, count = piece->wide ? 0 : piece->count; i < count; i += 4) {
        const quad *cell[4];
        for (size_t k = 0; k < 4; k++)
            cell[k] = (const quad *)(factor + piece->cell[i + k] * terms);
#pragma GCC unroll 16
        for (size_t q = 0; q < terms / 4; q++)
            quads_transpose((quad[]){cell[0][q], cell[1][q], cell[2][q], cell[3][q]},
                            &piece->factor[4 * q], i);
    }
}

LARMOR_INLINE void sum_psi(const struct geqdsk *self, size_t degree, bool with_slopes,
                           struct piece *piece)
{
    const double per_r = self->psi_patches.per_cell[0];
    const double per_z = self->psi_patches.per_cell[1];
    LARMOR_FOR_EACH (i, piece->count) {
        struct jet psi = {0}; /* these three go along Z */
        struct jet by_r = {0};
        struct jet by_rr = {0};
#pragma GCC unroll 8
        for (size_t n = 0; n <= degree; n++) {
            const struct jet row = polynomial_at(
                degree, &piece->factor[(degree - n) * (degree + 1)], i, piece->share[0][i]);
            psi = horner(psi, piece->share[1][i], row.value, n);
            by_r = horner(by_r, piece->share[1][i], row.slope, n);
            by_rr = horner(by_rr, piece->share[1][i], row.bend, n);
        }
        piece->psi[i] = psi.value;
        piece->by_r[i] = per_r * by_r.value;
        piece->by_z[i] = per_z * psi.slope;
        if (with_slopes) {
            piece->by_rr[i] = 2 * per_r * per_r * by_rr.value;
            piece->by_rz[i] = per_r * per_z * by_r.slope;
            piece->by_zz[i] = 2 * per_z * per_z * psi.bend;
        }
    }
}

/* Replaces each point's cell and share[0] by those of its flux in the spline of F. */
LARMOR_INLINE void locate_flux(const struct geqdsk *self, struct piece *piece)
{
    const struct patches F = self->F_patches;
    const double axis = self->convention.psi_axis;
    const double per_flux = 1 / (self->convention.psi_boundary - axis);
    LARMOR_FOR_EACH (i, piece->count) {
        const double share = (piece->psi[i] - axis) * per_flux;
        piece->flux[i] = ((share < 1) & (piece->vacuum[i] == 0)) ? larmor_max(0, share) : 1;
    }
    LARMOR_FOR_EACH (i, piece->count)
        piece->cell[i] = index_of(patches_cell(&F, 0, piece->flux[i], &piece->share[0][i]));
}

LARMOR_INLINE void assemble(const struct geqdsk *self, size_t degree, const larmor_vectors *x,
                            struct piece *piece, larmor_vectors *B, larmor_vectors *slopes)
{
    const double k = self->convention.poloidal;
    const double per_psi =
        self->F_patches.per_cell[0] / (self->convention.psi_boundary - self->convention.psi_axis);
    const double least = self->least_r;
    const size_t first = piece->first;
    LARMOR_FOR_EACH (i, piece->count) {
        const larmor_vec3 at = larmor_get(x, first + i);
        const struct jet F = polynomial_at(degree, piece->factor, i, piece->share[0][i]);
        const double inverse = 1 / piece->r[i];
        const larmor_vec3 round =
            larmor_scale(inverse, larmor_vec(k * piece->by_z[i], F.value, -k * piece->by_r[i]));
        larmor_set(B, first + i, cylinder_turned(round, at.x * inverse, at.y * inverse));
        if (!slopes)
            continue;
        const double F_slope = piece->flux[i] * (1 - piece->flux[i]) > 0 ? per_psi * F.slope : 0;
        const larmor_vec3 RB_by_r = {k * piece->by_rz[i], F_slope * piece->by_r[i],
                                     -k * piece->by_rr[i]};
        const larmor_vec3 RB_by_z = {k * piece->by_zz[i], F_slope * piece->by_z[i],
                                     -k * piece->by_rz[i]};
        larmor_vec3 by[] = {larmor_scale(inverse, larmor_subtract(RB_by_r, round)),
                            {0, 0, 0},
                            larmor_scale(inverse, RB_by_z)};
        cylinder_turn_slopes_at(at, inverse, piece->r[i] <= least, round, by);
        larmor_set(&slopes[0], first + i, by[0]);
        larmor_set(&slopes[1], first + i, by[1]);
        larmor_set(&slopes[2], first + i, by[2]);
    }
}

LARMOR_INLINE void sum_piece(const struct geqdsk *self, size_t degree, const larmor_vectors *x,
                             struct piece *piece, larmor_vectors *B, larmor_vectors *slopes)
{
    fetch(self->psi_patches.factor, (degree + 1) * (degree + 1), piece);
    if (slopes)
        sum_psi(self, degree, true, piece);
    else
        sum_psi(self, degree, false, piece);
    if (!B)
        return;
    locate_flux(self, piece);
    fetch(self->F_patches.factor, (degree + 4) / 4 * 4, piece);
    if (slopes)
        assemble(self, degree, x, piece, B, slopes);
    else
        assemble(self, degree, x, piece, B, NULL);
}

LARMOR_INLINE void keep_flux(const struct piece *piece, struct flux *flux)
{
    const size_t first = piece->first;
    LARMOR_FOR_EACH (i, piece->count) {
        flux->r[first + i] = piece->r[i];
        flux->psi[first + i] = is_on_grid(piece, i) ? piece->psi[i] : (double)NAN;
        flux->by_r[first + i] = piece->by_r[i];
        flux->by_z[first + i] = piece->by_z[i];
        flux->vacuum[first + i] = piece->vacuum[i];
    }
}

/* Gives `flux` or B, whichever is not NULL. It always marks the points outside the domain. */
LARMOR_KERNEL(evaluate,
              (const struct geqdsk *self, const larmor_points *points, struct flux *flux,
               larmor_vectors *B, larmor_vectors *slopes),
              (self, points, flux, B, slopes))
{
    const size_t degree = flux || B ? self->psi.degree : 0;
    struct piece piece;
    piece.wide = QUADS_ARE_JOINED(points->isa);
    for (piece.first = 0; piece.first < points->count; piece.first += PIECE) {
        piece.count = points->count - piece.first < PIECE ? points->count - piece.first : PIECE;
        locate(self, points, degree, &piece);
        if (degree == 3)
            sum_piece(self, 3, points->x, &piece, B, slopes);
        else if (degree == 5)
            sum_piece(self, 5, points->x, &piece, B, slopes);
        else if (degree)
            sum_piece(self, SPLINE_HIGHEST, points->x, &piece, B, slopes);
        if (flux)
            keep_flux(&piece, flux);
    }
}

void magnetic_find_flux(const struct geqdsk *self, const larmor_points *points, struct flux *flux)
{
    evaluate(points->isa, self, points, flux, NULL, NULL);
}

static void magnetic_gradient(const void *self, const larmor_points *points, larmor_vectors *B,
                              larmor_vectors *slopes)
{
    evaluate(points->isa, self, points, NULL, B, slopes);
}

static void magnetic(const void *self, const larmor_points *points, larmor_vectors *B)
{
    evaluate(points->isa, self, points, NULL, B, NULL);
}

static void domain(const void *self, const larmor_points *points)
{
    evaluate(points->isa, self, points, NULL, NULL, NULL);
}

/* The cells on the grid's rim also stand for all points beyond it. */
static bool find_doubts(const larmor_setup *setup, struct geqdsk *self)
{
    const struct axis *axis = self->psi.axis;
    const size_t columns = axis[0].count - 1;
    const size_t rows = axis[1].count - 1;
    self->doubts = setup->allocate(setup, rows * columns);
    for (size_t cell = 0; self->doubts && cell < rows * columns; cell++) {
        const size_t i = cell % columns;
        const size_t j = cell / columns;
        const double low[] = {axis_node(&axis[0], i), axis_node(&axis[1], j)};
        const double high[] = {axis_node(&axis[0], i + 1), axis_node(&axis[1], j + 1)};
        self->doubts[cell] = !i || !j || i + 1 == columns || j + 1 == rows
                                 ? UINT8_MAX
                                 : regions_doubt_box(&self->regions, low, high);
    }
    return self->doubts;
}

/* B is the gradient of psi over R, so where the grid reaches R = 0, round-off in that gradient must
 * be removed. There dpsi/dR vanishes by symmetry, and dpsi/dZ vanishes if psi is constant along the
 * axis, as it should be. */
static void clear_axis(const struct spline *psi, const struct patches *patches)
{
    const size_t taps = psi->degree + 1;
    const size_t columns = psi->axis[0].count - 1;
    for (size_t row = 0; row + 1 < psi->axis[1].count; row++) {
        double *factor = patches->factor + (row * columns + columns / 2) * patches->terms;
        for (size_t j = 0; j < taps; j++) {
            factor[j * taps + 1] = 0;
            if (j && fabs(factor[j * taps]) < 1e-12 * psi->range)
                factor[j * taps] = 0;
        }
    }
}

bool magnetic_create(const larmor_setup *setup, struct geqdsk *self, larmor_field *field)
{
    field->magnetic = magnetic;
    field->magnetic_gradient = magnetic_gradient;
    field->domain = domain;
    if (!find_doubts(setup, self) || !patches_create(setup, &self->psi, &self->psi_patches))
        return false;
    if (self->least_r > 0)
        clear_axis(&self->psi, &self->psi_patches);
    return patches_create(setup, &self->F, &self->F_patches);
}
