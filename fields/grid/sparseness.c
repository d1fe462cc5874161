/* Warns if snapshots are too far apart. The error of the polynomial in time is estimated as its
 * difference from the polynomial of the next degree. It is compared with the field, or with the
 * field's change during the run if that is much smaller, so that a static background hides
 * nothing. */
#include "sparseness.h"

#include "sample.h"
#include "stencil.h"

#define MOST_ERROR 0.01
#define OVER_CHANGE 3.0 /* the error is relative to at most this many times the change */
#define ROUNDING 1e-4   /* of the field: a smaller error may be the data's rounding */

/* Sums of squares. */
struct sizes {
    double error, field, change;
};

/* The sampled vector, or the gradient of a potential. */
static larmor_vec3 force_of(const struct sampled *read, enum quantity quantity, size_t i)
{
    return quantity == QUANTITY_U
               ? larmor_vec(read->slopes[0].x[i], read->slopes[1].x[i], read->slopes[2].x[i])
               : larmor_get(&read->value, i);
}

static void add_snapshot(const struct map *map, size_t index, struct sample *sample,
                         enum quantity quantity, const double *weights, larmor_vectors *sums,
                         larmor_marks *beyond)
{
    struct sampled read;
    store_touch(map->store, index);
    sample->snapshot = &map->snapshot[index];
    sample_read(sample, quantity, 0, &read);
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        beyond[i] |= read.marks[i];
        for (size_t n = 0; n < 3; n++)
            larmor_set(&sums[n], i,
                       larmor_add_scaled(larmor_get(&sums[n], i), weights[n],
                                         force_of(&read, quantity, i)));
    }
}

/* Compares the polynomials through `count` snapshots and through one fewer. */
static void add_batch(const struct map *map, size_t first, size_t count, struct sample *sample,
                      enum quantity quantity, struct sizes *sizes)
{
    const struct snapshot *snapshot = &map->snapshot[first];
    const double t = (snapshot[(count - 2) / 2].time + snapshot[count / 2].time) / 2;
    const size_t far = first < map->snapshots - first - count ? map->snapshots - 1 : 0;
    double weights[2][STENCIL + 1] = {{0}};
    larmor_vectors sums[3] = {0};
    larmor_marks beyond[2][LARMOR_BATCH] = {{0}};
    stencil_weigh(snapshot, count - 1, t, weights[0]);
    stencil_weigh(snapshot, count, t, weights[1]);
    for (size_t k = 0; k < count && k <= STENCIL; k++)
        add_snapshot(map, first + k, sample, quantity,
                     (double[]){weights[1][k] - weights[0][k], weights[1][k], 0}, sums, beyond[0]);
    add_snapshot(map, far, sample, quantity, (double[]){0, 0, 1}, sums, beyond[1]);
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        const larmor_vec3 error = larmor_get(&sums[0], i);
        const larmor_vec3 field = larmor_get(&sums[1], i);
        const larmor_vec3 change =
            beyond[1][i] ? field : larmor_subtract(field, larmor_get(&sums[2], i));
        sizes->error += beyond[0][i] ? 0 : larmor_dot(error, error);
        sizes->field += beyond[0][i] ? 0 : larmor_dot(field, field);
        sizes->change += beyond[0][i] ? 0 : larmor_dot(change, change);
    }
}

/* The relative error for one quantity. If there are too few snapshots for the next degree, the
 * error is found for one degree less, and extrapolated as a power. */
static double error_in_time(const larmor_setup *setup, const struct map *map,
                            enum quantity quantity)
{
    const bool has_spare = map->snapshots > map->degree + 1;
    const size_t count = map->degree + 1 + has_spare;
    struct sample sample = {setup->isa, &map->frame, map->snapshot, .taken = 0};
    struct sizes sizes = {0, 0, 0};
    /* Every run of `count` snapshots gets a batch of points, or several if the runs are few. */
    const size_t runs = map->snapshots + 1 - count;
    const size_t each = (SAMPLES / LARMOR_BATCH + runs - 1) / runs;
    for (size_t batch = 0; count > 2 && batch < runs * each; batch++) {
        const size_t first = batch / each;
        sample.taken %= SAMPLES;
        const struct term *term = snapshot_find(&map->snapshot[first + count / 2], quantity);
        if (term && sample_next(&sample, term))
            add_batch(map, first, count, &sample, quantity, &sizes);
    }
    if (!(sqrt(sizes.error) > ROUNDING * sqrt(sizes.field)))
        return 0;
    const double error =
        sqrt(sizes.error / fmin(sizes.field, OVER_CHANGE * OVER_CHANGE * sizes.change));
    return fmin(1, has_spare ? error : pow(error, (double)count / (double)(count - 1)));
}

/* The furthest that an end of the grid moves from one snapshot to the next, in cells. */
static double find_move(const struct map *map)
{
    double move = 0;
    for (const struct snapshot *at = map->snapshot + 1; at < map->snapshot + map->snapshots; at++) {
        for (size_t k = 0; k < map->frame.dimensions; k++) {
            const struct axis *now = &at->term->spline.axis[k];
            const struct axis *before = &at[-1].term->spline.axis[k];
            const double cell = (now->high - now->low) / (double)(now->count - 1);
            move = fmax(move,
                        fmax(fabs(now->low - before->low), fabs(now->high - before->high)) / cell);
        }
    }
    return move;
}

void sparseness_check(const larmor_setup *setup, const struct map *map)
{
    const bool zero = strcmp(setup->value(setup, "outside")->text, "zero") == 0;
    const double move = find_move(map);
    double error = 0;
    enum quantity quantity = QUANTITY_B;
    while (quantity <= QUANTITY_FLOW && (error = error_in_time(setup, map, quantity)) <= MOST_ERROR)
        quantity++;
    if (error > MOST_ERROR)
        setup->warn(
            setup,
            "the snapshots are too far apart for how fast %s changes, so between them it is "
            "off by about %.0f%% or more; write them more often, or take one as static with "
            "\"frozen_at\" [map-sparse-in-time]",
            quantity_name(quantity), 100 * error);
    if (move > 0.99)
        (zero ? setup->warn : setup->note)(setup,
                                           "the grid moves by up to %.3g cells between snapshots, "
                                           "so within %zu times that of its ends "
                                           "%s; write them more often%s%s",
                                           move, map->degree,
                                           zero ? "there is no field" : "a particle is outside",
                                           map->degree > 1 ? ", or give \"time_degree: 1\"" : "",
                                           zero ? " [map-sparse-in-time]" : "");
}
