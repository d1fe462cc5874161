/* The sign and the 2 pi of psi: O. Sauter and S. Yu. Medvedev, "Tokamak coordinate conventions:
 * COCOS", Comput. Phys. Commun. 184 (2013). */
#include "../shared/constants.h"
#include "equilibrium.h"

enum {
    RAYS = LARMOR_BATCH,
    STRIDES = 200,
    BISECTIONS = 30
};

struct samples {
    larmor_scalars r, z, psi, by_r, by_z;
    larmor_marks marks[RAYS];
};

static void sample(const struct spline *psi, struct samples *at)
{
    memset(at->marks, 0, sizeof at->marks);
    spline_evaluate(
        LARMOR_ISA_BASELINE, psi,
        &(struct spline_query){
            RAYS, {at->r, at->z}, at->marks, {at->psi}, .gradient = {{at->by_r, at->by_z}}});
}

/* Finds psi on the axis and on the boundary from the grid, because the header's two values are
 * swapped in some files. */
static void find_levels(const struct equilibrium *equilibrium, const struct spline *psi,
                        struct convention *convention)
{
    const struct polygon *boundary = &equilibrium->boundary;
    struct samples at;
    for (size_t i = 0; i < RAYS; i++) {
        const bool on_boundary = i && boundary->count >= 3;
        at.r[i] =
            on_boundary ? boundary->corner[i * boundary->count / RAYS][0] : equilibrium->axis_r;
        at.z[i] =
            on_boundary ? boundary->corner[i * boundary->count / RAYS][1] : equilibrium->axis_z;
    }
    sample(psi, &at);
    double mean = 0;
    for (size_t i = 1; i < RAYS; i++)
        mean += at.marks[i] ? (double)NAN : at.psi[i] / (RAYS - 1);
    const double *stated = equilibrium->stated_psi;
    const double far = stated[fabs(stated[1] - at.psi[0]) > fabs(stated[0] - at.psi[0])];
    convention->psi_axis = at.marks[0] ? (double)NAN : at.psi[0];
    /* Where the header agrees with the grid, the header's value is the more exact. */
    convention->psi_boundary =
        boundary->count >= 3 && fabs(mean - far) > 0.02 * fabs(mean - at.psi[0]) ? mean : far;
}

/* Integrates round the surface whose normalized flux is `share`, with psi taken per radian. Gives
 * the safety factor for F = 1, and the enclosed current. Both are NaN if the surface leaves the
 * grid. */
static void integrate(const struct equilibrium *equilibrium, const struct spline *psi,
                      const struct convention *convention, double share, double *q, double *current)
{
    const double span = convention->psi_boundary - convention->psi_axis;
    const double stride =
        fmax(equilibrium->r.high - equilibrium->r.low, equilibrium->z.high - equilibrium->z.low) /
        (double)STRIDES;
    double inner[RAYS] = {0};
    double step[RAYS];
    struct samples at;
    for (size_t i = 0; i < RAYS; i++)
        step[i] = stride;
    for (int n = 0; n < STRIDES + BISECTIONS; n++) {
        for (size_t i = 0; i < RAYS; i++) {
            at.r[i] =
                equilibrium->axis_r + (inner[i] + step[i]) * cos(2 * PI * (double)i / (double)RAYS);
            at.z[i] =
                equilibrium->axis_z + (inner[i] + step[i]) * sin(2 * PI * (double)i / (double)RAYS);
        }
        sample(psi, &at);
        for (size_t i = 0; i < RAYS; i++) {
            const bool inside = !at.marks[i] && (at.psi[i] - convention->psi_axis) / span < share;
            inner[i] += inside ? step[i] : 0;
            step[i] /= inside && step[i] == stride ? 1 : 2;
        }
    }
    *q = *current = 0;
    for (size_t i = 0; i < RAYS; i++) {
        const double outward = (at.r[i] - equilibrium->axis_r) * at.by_r[i] +
                               (at.z[i] - equilibrium->axis_z) * at.by_z[i];
        const bool found = fabs((at.psi[i] - convention->psi_axis) / span - share) < 1e-3;
        const double length = found ? inner[i] * inner[i] / fabs(outward) / at.r[i] / (double)RAYS
                                    : (double)NAN; /* dl/(2 pi R |grad psi|) */
        *q += length;
        *current += 2 * PI * length * (at.by_r[i] * at.by_r[i] + at.by_z[i] * at.by_z[i]) / MU0;
    }
}

/* Returns 1 if psi is per radian, 2 pi if it is the whole flux, or NaN if neither fits. `test` gets
 * the name of the test that decided, and `evidence` its ratio, which is ideally 1. */
static double infer_turn(const struct equilibrium *equilibrium, const struct spline *psi,
                         const struct convention *convention, const char **test, double *evidence)
{
    const size_t middle = (equilibrium->r.count - 1) / 2;
    double q = 0;
    double current = 0;
    integrate(equilibrium, psi, convention, (double)middle / (double)(equilibrium->r.count - 1), &q,
              &current);
    *test = "q at half flux";
    *evidence = fabs(equilibrium->q[middle] / (q * equilibrium->F[middle]));
    double margin = 1.3;
    if (!(fabs(log(*evidence)) < log(margin) || fabs(log(*evidence / (2 * PI))) < log(margin))) {
        integrate(equilibrium, psi, convention, 0.9, &q, &current);
        *test = "the current by Ampere's law";
        *evidence = fabs(current / equilibrium->current);
        margin = 2;
    }
    const double turn = *evidence > sqrt(2 * PI) ? 2 * PI : 1;
    *evidence /= turn;
    return fabs(log(*evidence)) < log(margin) ? turn : (double)NAN;
}

static void warn_of_doubts(const larmor_setup *setup, const struct equilibrium *equilibrium,
                           bool chosen)
{
    const size_t nw = equilibrium->r.count;
    if (equilibrium->stated_B * equilibrium->F[nw - 1] < 0)
        setup->warn(
            setup,
            "bcentr and fpol have opposite signs, and the file cannot say which is right; the "
            "toroidal field follows fpol [toroidal-sign]");
    const char *label = find_in_line(equilibrium->text->data, "cocos");
    double stated = 0;
    if (!chosen && label && setup->scan_number(label + strspn(label, " =:_"), &stated) &&
        fmod(stated, 2) == 0)
        setup->warn(
            setup,
            "the file's label says COCOS %g, in which phi runs clockwise; if that is so, give "
            "\"cocos: %g\", which reverses B [cocos]",
            stated, stated);
    size_t flat = 0;
    for (size_t i = nw; i < nw * equilibrium->z.count; i++)
        flat += equilibrium->psi[i] == equilibrium->psi[i - 1] &&
                equilibrium->psi[i] == equilibrium->psi[i - nw];
    if (10 * flat > nw * equilibrium->z.count)
        setup->warn(
            setup,
            "psi is constant over %zu%% of the grid, so orbits that leave the plasma there have no "
            "meaning; end them with a stop [flat-psi]",
            100 * flat / (nw * equilibrium->z.count));
}

bool convention_find(const larmor_setup *setup, const struct equilibrium *equilibrium,
                     const struct spline *psi, struct convention *convention)
{
    find_levels(equilibrium, psi, convention);
    const double product = equilibrium->current * (convention->psi_boundary - convention->psi_axis);
    const char *test = NULL;
    double evidence = 0;
    const double turn = infer_turn(equilibrium, psi, convention, &test, &evidence);
    const double inferred = fabs(product) > 0 ? copysign(1 / turn, product) : (double)NAN;
    const larmor_value *cocos = setup->value(setup, "cocos");
    warn_of_doubts(setup, equilibrium, cocos->given);
    if (cocos->given) {
        const int64_t last = cocos->integer % 10;
        const double own = ((last - 1) % 4 < 2 ? 1 : -1) / (cocos->integer > 10 ? 2 * PI : 1);
        if (fabs(own - inferred) > 0.01)
            setup->warn(setup,
                        "COCOS %d does not fit the file, whose current and q suggest COCOS %d or "
                        "%d; it is used as asked [cocos]",
                        (int)cocos->integer, (product > 0 ? 1 : 3) + (turn > 1 ? 10 : 0),
                        (product > 0 ? 2 : 4) + (turn > 1 ? 10 : 0));
        convention->toroidal = last % 2 ? 1 : -1;
        convention->poloidal = convention->toroidal * own;
        return true;
    }
    if (isnan(inferred))
        return setup->refuse(
            setup, "file",
            "the sign and the 2 pi of psi cannot be inferred, because %s; give \"cocos\" "
            "(1 if Bz = -(1/R) dpsi/dR, 3 for the other sign; 11 or 13 if psi is the whole flux)",
            fabs(product) > 0 ? "neither q nor the current fits psi"
                              : "the file has no plasma current or no magnetic axis");
    convention->toroidal = 1;
    convention->poloidal = inferred;
    setup->note(setup,
                "%s: inferred COCOS %d: sigma_Bp = %+d from Ip and psi, and psi in %s from %s "
                "(ratio %.3f). phi is "
                "taken as anticlockwise from above; an even \"cocos\" reverses B",
                equilibrium->text->path, (product > 0 ? 1 : 3) + (turn > 1 ? 10 : 0),
                product > 0 ? 1 : -1, turn > 1 ? "Wb" : "Wb/rad", test, evidence);
    return true;
}
