/* Draws points evenly in a volume, and chooses among them by a scalar.
 *
 * For a surface, the point whose scalar is nearest to the value is chosen. The choice depends on
 * the scalar alone, so the point has exactly the right distribution on its own, neighbouring
 * surface, whatever that surface's shape and number of pieces. Newton's method then moves it onto
 * the wanted surface. The neighbour lies on either side equally often, so the error is of second
 * order in the gap.
 *
 * Near an X-point or an edge the gap must be narrower, so more points are drawn until the scalar is
 * nearly linear across it. That is tested at the next nearest points, the *witnesses*. Testing the
 * chosen point itself would bias the births against such regions.
 *
 * At 0.999 of the way to a separatrix, the cumulative distribution is right to about 0.3%. On the
 * separatrix the volume gathers at the X-point without bound, so the sample is only rough. */
#include "source/search.h"

/* As fractions of the volume's size: the step of the finite differences, and the Newton step that
 * counts as converged. The latter is above the noise of a scalar that a field finds by
 * iteration. */
#define DIFFERENCE 1e-7
#define SETTLED 1e-9
/* The largest relative change of the gradient between a witness and the surface. At the chosen
 * point it is then about a tenth of this, and the error of the distribution is the square of
 * that. */
#define MOST_CHANGE 0.15

enum {
    CANDIDATES = 16,      /* places that are tried at once by a density */
    MOST_TRIED = 1 << 22, /* for one birth */
    /* With these two, the gap holds about 1/3000 of the volume, and at most 1/45 of the volume on
     * the smaller side of the surface. */
    LEAST_TRIED = 2048,
    LEAST_ON_A_SIDE = 32,
    WITNESSES = 8,
    /* Points after which the witnesses are ignored, as a separatrix always fails. */
    MOST_DOUBTED = 1 << 17,
    MOST_STEPS = 30 /* Newton's; a smooth scalar needs three or four */
};

static const larmor_vec3 nowhere = {(double)NAN, (double)NAN, (double)NAN};

struct places {
    larmor_vectors x;
    larmor_scalars scalar;
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH];
};

static void evaluate(const struct birth_search *search, size_t count, struct places *places)
{
    memset(places->marks, 0, count * sizeof *places->marks);
    field_sum_scalar(search->sum, search->scalar,
                     &(struct field_query){count, search->t, &places->x, places->marks, NULL},
                     places->scalar);
}

static void try_places(const struct birth_search *search, size_t count, struct places *places)
{
    for (size_t i = 0; i < count; i++)
        larmor_set(&places->x, i, search->volume->kind->fill(search->volume, search->random));
    evaluate(search, count, places);
    struct scalar_range seen = *search->seen;
    for (size_t i = 0; i < count; i++) {
        const double scalar = places->marks[i] ? (double)NAN : places->scalar[i];
        seen.least = scalar < seen.least ? scalar : seen.least;
        seen.most = scalar > seen.most ? scalar : seen.most;
    }
    *search->seen = seen;
}

/* Von Neumann's rejection. */
larmor_vec3 search_by_density(const struct birth_search *search, const struct density *density)
{
    struct places places;
    for (size_t tried = 0; tried < MOST_TRIED; tried += CANDIDATES) {
        try_places(search, CANDIDATES, &places);
        for (size_t i = 0; i < CANDIDATES; i++)
            if (!places.marks[i] &&
                random_uniform(search->random) < density_at(density, places.scalar[i]))
                return larmor_get(&places.x, i);
    }
    return nowhere;
}

/* The places that have been tried for one birth on a surface. */
struct tally {
    double value;
    size_t tried, below, above;
    struct place_by_gap {
        double gap; /* |scalar - value| */
        larmor_vec3 x;
    } nearest[1 + WITNESSES];
    double size; /* of the volume, roughly */
};

/* Inserts a point into the sorted list of the nearest, in place of the last. */
static void rank(struct tally *tally, struct place_by_gap place)
{
    size_t k = WITNESSES;
    for (; k > 0 && place.gap < tally->nearest[k - 1].gap; k--)
        tally->nearest[k] = tally->nearest[k - 1];
    tally->nearest[k] = place;
}

static void try_more(const struct birth_search *search, struct tally *tally)
{
    struct places places;
    try_places(search, LARMOR_BATCH, &places);
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        const larmor_vec3 x = larmor_get(&places.x, i);
        const double gap = places.marks[i] ? (double)NAN : places.scalar[i] - tally->value;
        tally->below += gap < 0;
        tally->above += gap > 0;
        if (fabs(gap) < tally->nearest[WITNESSES].gap)
            rank(tally, (struct place_by_gap){fabs(gap), x});
        if (!tally->tried)
            tally->size =
                fmax(tally->size, larmor_norm(larmor_subtract(x, larmor_get(&places.x, 0))));
    }
    tally->tried += LARMOR_BATCH;
}

struct newton {
    larmor_vec3 gradient, step;
    bool marked;
};

static struct newton newton_at(const struct birth_search *search, const struct tally *tally,
                               larmor_vec3 x)
{
    struct places places;
    const double *at = places.scalar;
    const double h = DIFFERENCE * tally->size;
    for (size_t i = 0; i < LARMOR_LANES; i++)
        larmor_set(&places.x, i, larmor_add_scaled(x, h, larmor_vec(i == 1, i == 2, i == 3)));
    evaluate(search, LARMOR_LANES, &places);
    const larmor_vec3 gradient =
        larmor_scale(1 / h, larmor_vec(at[1] - at[0], at[2] - at[0], at[3] - at[0]));
    return (struct newton){
        gradient, larmor_scale((tally->value - at[0]) / larmor_dot(gradient, gradient), gradient),
        places.marks[0] != 0};
}

/* Whether the scalar is nearly linear from each witness to the surface. */
static bool is_resolved(const struct birth_search *search, const struct tally *tally)
{
    for (size_t k = 1; k <= WITNESSES; k++) {
        const larmor_vec3 x = tally->nearest[k].x;
        const struct newton from = newton_at(search, tally, x);
        if (!(larmor_norm(from.step) < tally->size))
            return false;
        const struct newton to = newton_at(search, tally, larmor_add(x, from.step));
        if (to.marked || !(larmor_norm(larmor_subtract(to.gradient, from.gradient)) <=
                           MOST_CHANGE * larmor_norm(from.gradient)))
            return false;
    }
    return true;
}

/* Returns false if `most` places are too few. */
static bool find_nearest(const struct birth_search *search, size_t most, struct tally *tally)
{
    for (size_t k = 0; k <= WITNESSES; k++)
        tally->nearest[k].gap = HUGE_VAL;
    for (size_t enough = LEAST_TRIED; tally->tried < most;) {
        try_more(search, tally);
        if (tally->tried < enough || tally->below < LEAST_ON_A_SIDE ||
            tally->above < LEAST_ON_A_SIDE)
            continue;
        if (tally->tried >= MOST_DOUBTED || is_resolved(search, tally))
            return true;
        enough = 3 * tally->tried;
    }
    return false;
}

/* NaN if it does not settle, as at a jump of the scalar, or settles on a marked place. */
static larmor_vec3 move_onto(const struct birth_search *search, const struct tally *tally)
{
    larmor_vec3 x = tally->nearest->x;
    for (int n = 0; n < MOST_STEPS; n++) {
        const struct newton newton = newton_at(search, tally, x);
        if (!(larmor_norm(newton.step) < tally->size))
            break;
        x = larmor_add(x, newton.step);
        if (larmor_norm(newton.step) <= SETTLED * tally->size)
            return newton.marked ? nowhere : x;
    }
    return nowhere;
}

larmor_vec3 search_on_surface(const struct birth_search *search, double value)
{
    larmor_vec3 x = nowhere;
    for (size_t left = MOST_TRIED; isnan(x.x);) {
        struct tally tally = {.value = value};
        if (!find_nearest(search, left, &tally))
            break;
        left -= tally.tried;
        x = move_onto(search, &tally);
    }
    return x;
}
