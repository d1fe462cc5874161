/* Finds the Jacobian J of a step by central differences of order 6. Each nearby start has the
 * method's state set anew, so J is of the map from x and u alone.
 *
 * The volume is kept if det J = 1. The symplectic form of two changes a and b is
 *
 *     a.u . b.x - b.u . a.x + B . (a.x cross b.x)
 *
 * and its defect is the largest change over the step, for unit changes of u and of x/h, over
 * |h| (1 + |h B|). */
#include "study/defects.h"

/* of the differences: a fraction of the speed, and of the distance of one step */
#define SPACING 0x1p-7

enum {
    DIMENSION = 6,
    OFFSETS = 6,
    MIDDLE = DIMENSION * OFFSETS /* the lane that is not moved */
};

static const double offsets[OFFSETS] = {1, -1, 2, -2, 3, -3};
static const double weights[OFFSETS] = {3 / 4.0,  -3 / 4.0, -3 / 20.0,
                                        3 / 20.0, 1 / 60.0, -1 / 60.0};

/* Row k is the image of a unit change along axis k. Positions are divided by h. */
typedef double jacobian[DIMENSION][DIMENSION];

static double determinant(jacobian a)
{
    double product = 1;
    for (size_t k = 0; k < DIMENSION; k++) {
        for (size_t row = k + 1; row < DIMENSION; row++) {
            const bool swaps = fabs(a[row][k]) > fabs(a[k][k]);
            for (size_t n = 0; swaps && n < DIMENSION; n++) {
                const double kept = a[k][n];
                a[k][n] = a[row][n];
                a[row][n] = -kept;
            }
            const double factor = a[row][k] == 0 ? 0 : a[row][k] / a[k][k];
            for (size_t n = k; n < DIMENSION; n++)
                a[row][n] -= factor * a[k][n];
        }
        product *= a[k][k];
    }
    return product;
}

static double form(const double *a, const double *b, larmor_vec3 turn)
{
    return larmor_dot(larmor_vec_of(a + 3), larmor_vec_of(b)) -
           larmor_dot(larmor_vec_of(b + 3), larmor_vec_of(a)) +
           larmor_dot(turn, larmor_cross(larmor_vec_of(a), larmor_vec_of(b)));
}

/* h B at the particle that is not moved. */
static larmor_vec3 turn_at(struct pack *pack, double t, double h)
{
    larmor_vectors B;
    pack->batch.magnetic(&pack->batch, t, pack->batch.x, &B);
    return larmor_scale(h, larmor_get(&B, MIDDLE));
}

static void spread_starts(struct pack *pack, double h, double spacing)
{
    const struct layout *layout = &pack->particles->layout;
    while (pack->live <= MIDDLE)
        pack_borrow(pack, pack, pack->entries, 0);
    for (size_t lane = 0; lane < MIDDLE; lane++)
        pack->entries[RECORD_X + lane / OFFSETS][lane] +=
            offsets[lane % OFFSETS] * spacing * (lane < MIDDLE / 2 ? h : 1);
    pack_pad(pack);
    memset(pack->entries + RECORD_STATE, 0,
           (layout->control - RECORD_STATE) * sizeof *pack->entries);
}

static struct defects measure(struct pack *pack, double h)
{
    const larmor_method *method = pack->method;
    const double t = pack->start_time[0];
    const struct reading at = field_sum_at(pack->field.sum, larmor_get(pack->batch.x, 0), t);
    const double spacing =
        SPACING * fmax(larmor_norm(larmor_get(pack->batch.v, 0)),
                       fabs(h * pack->field.charge_to_mass[0]) * larmor_norm(at.E));
    spread_starts(pack, h, spacing);
    const larmor_vec3 before = turn_at(pack, t, h);
    if (method->start)
        method->start(method->self, &pack->batch, t);
    method->step(method->self, &pack->batch, t, h);
    const larmor_vec3 after = turn_at(pack, t + h, h);
    if (!(spacing > 0) || !pack_is_healthy(pack))
        return (struct defects){(double)NAN, (double)NAN};
    jacobian J = {{0}};
    jacobian unit = {{0}};
    for (size_t lane = 0; lane < MIDDLE; lane++)
        for (size_t n = 0; n < DIMENSION; n++)
            J[lane / OFFSETS][n] +=
                weights[lane % OFFSETS] *
                (pack->entries[RECORD_X + n][lane] - pack->entries[RECORD_X + n][MIDDLE]) /
                (spacing * (n < 3 ? h : 1));
    double worst = 0;
    for (size_t a = 0; a < DIMENSION; a++) {
        unit[a][a] = 1;
        for (size_t b = 0; b < a; b++)
            worst = fmax(worst, fabs(form(J[a], J[b], after) - form(unit[a], unit[b], before)));
    }
    return (struct defects){fabs(determinant(J) - 1), worst / (1 + larmor_norm(before))};
}

bool defects_find(const struct engine_plan *plan, struct defects *defects, struct error *error)
{
    static const uint64_t first = 0;
    *defects = (struct defects){(double)NAN, (double)NAN};
    if (plan_is_adaptive(plan) || !plan->scenario->traced->is_particle)
        return true;
    struct engine_plan one = *plan;
    struct engine engine;
    one.ids = &first;
    one.count = 1;
    struct pack *pack = engine_create(&engine, &one, error)
                            ? pack_new(&engine.plan, &engine.particles, true, &engine.arena, error)
                            : NULL;
    if (pack && engine.particles.active_count) {
        pack_load(pack, 0, 1);
        *defects = measure(pack, engine.timeline.h);
    }
    engine_free(&engine);
    return pack;
}
