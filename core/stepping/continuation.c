/* Extrapolates the field to points just outside its domain. */
#include "stepping/continuation.h"

enum {
    /* Node k lies (k + 1)/4 of the way from the point back to its anchor, so node 3 is the
     * anchor. */
    NODES = LARMOR_LANES,
    ANCHOR = 3,
    USED = 3 /* a parabola: higher degrees amplify the roughness of a map */
};

/* Chooses up to USED consecutive nodes that are inside the domain, as near to the point as
 * possible, and gives their Lagrange weights at the point. Returns the first of them; *count is 0
 * if there is none. */
static size_t choose_nodes(const larmor_marks *outside, double *weights, size_t *count)
{
    size_t first = ANCHOR;
    while (first < NODES && outside[first])
        first++;
    while (first && !outside[first - 1])
        first--;
    for (*count = 0; *count < USED && first + *count < NODES && !outside[first + *count];)
        ++*count;
    for (size_t j = 0; j < *count; j++) {
        weights[j] = 1;
        for (size_t k = 0; k < *count; k++)
            weights[j] *= k == j ? 1 : (double)(first + k + 1) / ((double)k - (double)j);
    }
    return first;
}

static void fill_point(struct field_sum *sum, enum field_part part, const struct field_query *at,
                       size_t i, larmor_vec3 anchor, double *U, larmor_vectors *vectors)
{
    larmor_vectors x;
    larmor_vectors values;
    larmor_scalars values_U;
    _Alignas(larmor_scalars) larmor_marks outside[NODES] = {0};
    const larmor_vec3 way = larmor_subtract(larmor_get(at->x, i), anchor);
    for (size_t k = 0; k < NODES; k++)
        larmor_set(&x, k, larmor_add_scaled(anchor, ((double)ANCHOR - (double)k) / 4, way));
    field_sum_evaluate(
        sum, part,
        &(struct field_query){NODES, at->times ? at->times[i] : at->t, &x, outside, NULL},
        U ? values_U : NULL, vectors ? &values : NULL);
    double weights[USED];
    size_t count = 0;
    const size_t first = choose_nodes(outside, weights, &count);
    double scalar = count ? 0 : (double)NAN;
    larmor_vec3 vector = {scalar, scalar, scalar};
    for (size_t j = 0; j < count; j++) {
        scalar += U ? weights[j] * values_U[first + j] : 0;
        if (vectors)
            vector = larmor_add_scaled(vector, weights[j], larmor_get(&values, first + j));
    }
    if (U)
        U[i] = scalar;
    if (vectors)
        larmor_set(vectors, i, vector);
}

static bool is_as_first(const larmor_vectors *a, size_t i)
{
    return a->x[i] == a->x[0] && a->y[i] == a->y[0] && a->z[i] == a->z[0];
}

void continuation_fill(struct field_sum *sum, enum field_part part, const struct field_query *at,
                       const larmor_vectors *anchor, double *U, larmor_vectors *vectors)
{
    for (size_t i = 0; i < at->count; i++) {
        if (!at->marks[i])
            continue;
        /* Lanes that only pad the batch repeat lane 0, so they can copy its result. */
        if (!i || !is_as_first(at->x, i) || !is_as_first(anchor, i) ||
            (at->times && at->times[i] != at->times[0])) {
            fill_point(sum, part, at, i, larmor_get(anchor, i), U, vectors);
            continue;
        }
        if (U)
            U[i] = U[0];
        if (vectors)
            larmor_set(vectors, i, larmor_get(vectors, 0));
    }
}
