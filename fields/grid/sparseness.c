/* Warns if snapshots are too far apart. The error of the polynomial in time is estimated as its
 * difference from the polynomial of the next degree. It is compared with the field, or with the
 * field's change during the run if that is much smaller, so that a static background hides
 * nothing. That is done for the whole map, and again for each component at each sampled place and
 * time, so that a larger change elsewhere hides nothing either. */
#include "sparseness.h"

#include "../shared/degree.h"
#include "sample.h"
#include "stencil.h"

#include <stdio.h>

#define MOST_ERROR 0.01
#define OVER_CHANGE 3.0 /* the error is relative to at most this many times the change */
#define ROUNDING 1e-4   /* of the field: a smaller error may be the data's rounding */
/* The limits at one place. The second is for an error that is found from under five snapshots,
 * which at a flat inflection of a smooth field reaches 3.7%. */
#define MOST_LOCAL_ERROR 0.02
#define MOST_AT_LOW_DEGREE 0.04
#define OVER_SIZE 2.0 /* at one place, since a component may stay near zero by chance */
#define FAINT 1e-5    /* of the whole map's largest field: a smaller error counts nowhere */

enum {
    WINDOW = 7 /* snapshots, over which the change at one place is measured */
};

struct sizes {
    double error, field, change; /* sums of squares */
    double peak;                 /* of the field */
    /* The largest error that is too large for its own place: its size, its share, and its time. */
    double local, local_share, local_time;
};

/* The values at a batch of points, in consecutive snapshots. */
struct window {
    const struct snapshot *first;
    size_t count;
    larmor_vectors force[WINDOW];
    larmor_marks beyond[WINDOW][LARMOR_BATCH];
};

/* The sampled vector, or the gradient of a potential. */
static larmor_vec3 force_of(const struct sampled *read, enum quantity quantity, size_t i)
{
    return quantity == QUANTITY_U
               ? larmor_vec(read->slopes[0].x[i], read->slopes[1].x[i], read->slopes[2].x[i])
               : larmor_get(&read->value, i);
}

static void read_snapshot(const struct map *map, size_t index, struct sample *sample,
                          enum quantity quantity, larmor_vectors *force, larmor_marks *beyond)
{
    struct sampled read;
    store_touch(map->store, index);
    sample->snapshot = &map->snapshot[index];
    sample_read(sample, quantity, 0, &read);
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        beyond[i] = read.marks[i];
        larmor_set(force, i, force_of(&read, quantity, i));
    }
}

/* Reads the snapshots round the run of `count` from `first` on. */
static void read_window(const struct map *map, size_t first, size_t count, struct sample *sample,
                        enum quantity quantity, struct window *window)
{
    window->count = map->snapshots < WINDOW ? map->snapshots : WINDOW;
    const size_t centred = first + count / 2 < WINDOW / 2 ? 0 : first + count / 2 - WINDOW / 2;
    const size_t latest = map->snapshots - window->count;
    const size_t from = centred < latest ? centred : latest;
    window->first = &map->snapshot[from];
    for (size_t k = 0; k < window->count; k++)
        read_snapshot(map, from + k, sample, quantity, &window->force[k], window->beyond[k]);
}

static double component_of(larmor_vec3 a, size_t c)
{
    return c == 0 ? a.x : c == 1 ? a.y : a.z;
}

/* What an error in component c at point i is compared with, or NaN if a snapshot lacks the point.
 * Near an extreme the change grows as the square of the time, so that of a short series is scaled
 * up. A cubic is held to more: to the component's size, and to its change without the trend, which
 * would hide a ripple. */
static double local_scale(const struct window *window, size_t i, size_t c, bool is_cubic)
{
    const size_t last = window->count - 1;
    const double rise = component_of(larmor_get(&window->force[last], i), c) -
                        component_of(larmor_get(&window->force[0], i), c);
    const double trend = is_cubic ? rise / (window->first[last].time - window->first->time) : 0;
    double size = 0;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (size_t k = 0; k <= last; k++) {
        if (window->beyond[k][i])
            return (double)NAN;
        const double value = component_of(larmor_get(&window->force[k], i), c);
        const double rest = value - trend * (window->first[k].time - window->first->time);
        size = larmor_max(size, fabs(value));
        low = rest < low ? rest : low;
        high = larmor_max(high, rest);
    }
    const double lengthening = (WINDOW - 1) / (double)last;
    return fmin(is_cubic ? OVER_SIZE * size : HUGE_VAL,
                OVER_CHANGE * lengthening * lengthening * (high - low));
}

/* If there are too few snapshots for the next degree, the error is found for one degree less, and
 * extrapolated as a power. */
static double at_full_degree(const struct map *map, size_t count, double share)
{
    return fmin(1,
                count > map->degree + 1 ? share : pow(share, (double)count / (double)(count - 1)));
}

/* The error at point i, or a larger one that symmetry hides in a series of four or five snapshots,
 * which has only one highest difference. */
static larmor_vec3 with_hidden(const struct window *window, size_t i, larmor_vec3 error)
{
    double times[WINDOW] = {0};
    double values[WINDOW] = {0};
    double larger[3];
    for (size_t c = 0; c < 3; c++) {
        for (size_t k = 0; k < window->count; k++) {
            times[k] = window->first[k].time;
            values[k] = component_of(larmor_get(&window->force[k], i), c);
        }
        larger[c] =
            fmax(fabs(component_of(error, c)), degree_hidden_error(times, values, window->count));
    }
    return larmor_vec(larger[0], larger[1], larger[2]);
}

/* Compares the polynomials through `count` snapshots and through one fewer. */
static void add_batch(const struct map *map, size_t first, size_t count, struct sample *sample,
                      enum quantity quantity, struct sizes *sizes)
{
    const struct snapshot *snapshot = &map->snapshot[first];
    const double t = (snapshot[(count - 2) / 2].time + snapshot[count / 2].time) / 2;
    double weights[2][STENCIL + 1] = {{0}};
    struct window window;
    larmor_vectors far;
    larmor_marks beyond_far[LARMOR_BATCH];
    stencil_weigh(snapshot, count - 1, t, weights[0]);
    stencil_weigh(snapshot, count, t, weights[1]);
    read_window(map, first, count, sample, quantity, &window);
    read_snapshot(map, first < map->snapshots - first - count ? map->snapshots - 1 : 0, sample,
                  quantity, &far, beyond_far);
    const bool is_cubic = count > STENCIL;
    const size_t offset = (size_t)(snapshot - window.first);
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        larmor_vec3 error = {0, 0, 0};
        larmor_vec3 field = {0, 0, 0};
        larmor_marks beyond = 0;
        for (size_t k = 0; k < count && k <= STENCIL; k++) {
            const larmor_vec3 force = larmor_get(&window.force[offset + k], i);
            error = larmor_add_scaled(error, weights[1][k] - weights[0][k], force);
            field = larmor_add_scaled(field, weights[1][k], force);
            beyond |= window.beyond[offset + k][i];
        }
        if (beyond)
            continue;
        if (count == map->snapshots && count >= STENCIL)
            error = with_hidden(&window, i, error);
        const larmor_vec3 change =
            beyond_far[i] ? field : larmor_subtract(field, larmor_get(&far, i));
        sizes->error += larmor_dot(error, error);
        sizes->field += larmor_dot(field, field);
        sizes->change += larmor_dot(change, change);
        sizes->peak = larmor_max(sizes->peak, larmor_norm(field));
        for (size_t c = 0; c < 3; c++) {
            const double own = fabs(component_of(error, c));
            if (!(own > sizes->local && own > ROUNDING * larmor_norm(field)))
                continue;
            const double share = own / local_scale(&window, i, c, is_cubic);
            if (!isnan(share) && at_full_degree(map, count, share) >
                                     (is_cubic ? MOST_LOCAL_ERROR : MOST_AT_LOW_DEGREE)) {
                sizes->local = own;
                sizes->local_share = at_full_degree(map, count, share);
                sizes->local_time = t;
            }
        }
    }
}

/* Returns whether it has warned of this quantity. */
static bool warn_of_error(const larmor_setup *setup, const struct map *map, enum quantity quantity)
{
    const size_t count = map->degree + 1 + (map->snapshots > map->degree + 1);
    struct sample sample = {setup->isa, &map->frame, map->snapshot, .taken = 0};
    struct sizes sizes = {0};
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
    const double scale = fmin(sizes.field, OVER_CHANGE * OVER_CHANGE * sizes.change);
    const double overall = sqrt(sizes.error) > ROUNDING * sqrt(sizes.field)
                               ? at_full_degree(map, count, sqrt(sizes.error / scale))
                               : 0;
    char where[80] = "";
    if (overall <= MOST_ERROR) {
        if (!(sizes.local > FAINT * sizes.peak))
            return false;
        (void)snprintf(where, sizeof where, " of its change in some places, as near t = %.4g%s",
                       sizes.local_time, setup->si ? " s" : "");
    }
    setup->warn(setup,
                "the snapshots are too far apart for how fast %s changes, so between them it is "
                "off by about %.0f%% or more%s; write them more often, or take one as static with "
                "\"frozen_at\" [map-sparse-in-time]",
                quantity_name(quantity), 100 * (*where ? sizes.local_share : overall), where);
    return true;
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
    for (enum quantity quantity = QUANTITY_B; quantity <= QUANTITY_FLOW; quantity++)
        if (warn_of_error(setup, map, quantity))
            break;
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
