/* Finds the bin of each row, and adds to its sums. */
#include "sums/bins.h"

#include "base/byte_order.h"
#include "base/digest.h"
#include "base/random.h"

/* A value within this share of the axis's range from an edge counts as on the edge. A value that is
 * meant to be there, as at a stop or in a scan, is so only to round-off. */
#define END_SLACK 1e-9
#define MOST_SLACK 1e-6 /* but the slack at an inner edge is at most this share of a bin */
#define OFF_AXIS SIZE_MAX

static const struct outputs *outputs_of(const struct bins *bins)
{
    return &bins->catalog->scenario->output;
}

double bins_plan(struct bins *bins, const struct catalog *catalog, bool over_time, bool deferred)
{
    *bins = (struct bins){catalog, .over_time = over_time};
    for (size_t k = 0; k < outputs_of(bins)->histograms; k++) {
        const struct histogram_request *request = &outputs_of(bins)->histogram[k];
        bins->first[k] = bins->count;
        bins->count +=
            request->over_time == over_time ? (request->bins + EXTRA_BINS) * SUBSAMPLES : 0;
    }
    return (double)bins->count *
           (double)(sizeof *bins->sum +
                    (deferred ? sizeof *bins->waiting + sizeof *bins->touched : 0));
}

bool bins_allocate(struct bins *bins, bool deferred, struct arena *arena, struct error *error)
{
    bins->sum = arena_aligned(arena, bins->count, sizeof *bins->sum, error);
    if (!deferred)
        return bins->sum;
    bins->waiting = arena_aligned(arena, bins->count, sizeof *bins->waiting, error);
    bins->touched = arena_array(arena, bins->count, sizeof *bins->touched, error);
    return bins->sum && bins->waiting && bins->touched;
}

/* Each block of SUBSAMPLES consecutive ids has one id in each subsample, so that every subsample
 * gets its share of every group. The order within a block is rotated at random, so as not to be in
 * phase with a scan. */
static size_t subsample_of(uint64_t id)
{
    return (size_t)((id + random_bits(&(struct random){id / SUBSAMPLES})) % SUBSAMPLES);
}

/* A value on an edge belongs to the bin above, except on the last edge. */
static size_t find_bin(const struct bound_axis *axis, double value)
{
    const double from = axis->edges[0];
    const double to = axis->edges[axis->bins];
    if (axis->quantity->properties & WRAPS && !(value >= from && value <= to))
        value -= 2 * M_PI * floor((value - from) / (2 * M_PI) + END_SLACK);
    const double share =
        axis->logarithmic ? log(value / from) / log(to / from) : (value - from) / (to - from);
    if (!(share >= -END_SLACK && share <= 1 + END_SLACK))
        return OFF_AXIS;
    const double bins = (double)axis->bins;
    const double place = share * bins + fmin(END_SLACK * bins, MOST_SLACK);
    return place < 1 ? 0 : place >= bins ? axis->bins - 1 : (size_t)place;
}

static size_t place_of(const struct bound_histogram *histogram, const struct evaluation *evaluation,
                       size_t i)
{
    size_t place = 0;
    for (size_t k = 0; k < histogram->request->axes; k++) {
        const struct bound_axis *axis = &histogram->axis[k];
        const size_t bin = find_bin(axis, evaluation_of(evaluation, axis->quantity)[i]);
        if (bin == OFF_AXIS)
            return histogram->request->bins + k;
        place = place * axis->bins + bin;
    }
    return place;
}

static void add_to_histogram(struct bins *bins, size_t which, const struct evaluation *evaluation,
                             const struct row *rows, const double *amounts, size_t count)
{
    const struct bound_histogram *histogram = &bins->catalog->histogram[which];
    const struct histogram_request *request = histogram->request;
    const struct stops *stops = &bins->catalog->scenario->stops;
    struct exact_sum *sums = bins->waiting ? bins->waiting : bins->sum;
    size_t index[LARMOR_BATCH];
    double terms[LARMOR_BATCH];
    for (size_t i = 0; i < count; i++) {
        size_t place = place_of(histogram, evaluation, i);
        const bool chosen =
            !request->only || request->only[stops_outcome(stops, rows[i].status, rows[i].stop)];
        terms[i] = chosen ? amounts[i] *
                                (histogram->sum ? evaluation_of(evaluation, histogram->sum)[i] : 1)
                          : 0;
        if (!isfinite(terms[i])) {
            terms[i] = place < request->bins ? amounts[i] : 0;
            place = request->bins + BIN_UNDEFINED;
        }
        index[i] = bins->first[which] + place * SUBSAMPLES + subsample_of(rows[i].id);
        __builtin_prefetch(&sums[index[i]], 1);
    }
    for (size_t i = 0; i < count; i++) {
        struct exact_sum part;
        exact_sum_of(terms[i], &part);
        if (exact_sum_add(&sums[index[i]], &part) && bins->waiting)
            bins->touched[bins->touched_count++] = index[i];
    }
}

void bins_add(struct bins *bins, struct evaluation *evaluation, const struct row *rows,
              const double *durations, size_t count)
{
    const struct catalog *catalog = bins->catalog;
    const struct groups *groups = &catalog->scenario->particles;
    double amounts[LARMOR_BATCH];
    evaluation_of_rows(evaluation, bins->over_time ? &catalog->for_time : &catalog->for_ends, rows,
                       count);
    for (size_t i = 0; i < count; i++)
        amounts[i] = (groups->weighted ? groups_weight(groups, rows[i].id) : 1) *
                     (durations ? durations[i] : 1);
    for (size_t k = 0; k < outputs_of(bins)->histograms; k++)
        if (outputs_of(bins)->histogram[k].over_time == bins->over_time)
            add_to_histogram(bins, k, evaluation, rows, amounts, count);
}

void bins_settle(struct bins *bins)
{
    for (size_t k = 0, count = bins->touched_count; k < count; k++) {
        struct exact_sum *waiting = &bins->waiting[bins->touched[k]];
        (void)exact_sum_add(&bins->sum[bins->touched[k]], waiting);
        *waiting = (struct exact_sum){.top = 0};
    }
    bins->touched_count = 0;
}

uint64_t bins_count_filled(const struct bins *bins)
{
    uint64_t filled = 0;
    for (size_t k = 0; k < bins->count; k++)
        filled += bins->sum[k].top != 0;
    return filled;
}

size_t bins_produce(void *cursor, void *piece)
{
    struct bins_cursor *at = cursor;
    uint64_t *words = piece;
    size_t count = 0;
    for (; at->next < at->bins->count && count + BIN_WORDS <= CLUSTER_MESSAGE / sizeof *words;
         at->next++) {
        const struct exact_sum *sum = &at->bins->sum[at->next];
        if (!sum->top)
            continue;
        words[count++] = little_endian(at->next);
        words[count++] = little_endian((uint64_t)sum->top);
        for (size_t k = 0; k < EXACT_LEVELS; k++)
            words[count++] = little_endian((uint64_t)sum->level[k]);
    }
    return count * sizeof *words;
}

bool bins_take(struct bins *bins, const uint64_t *words)
{
    if (words[0] >= bins->count || words[1] > EXACT_TOP)
        return false;
    struct exact_sum part = {.top = (int32_t)words[1]};
    memcpy(part.level, words + 2, sizeof part.level);
    (void)exact_sum_add(&bins->sum[words[0]], &part);
    return true;
}

static bool take_piece(void *bins, const void *piece, size_t size,
                       LARMOR_UNUSED struct error *error)
{
    const uint64_t *words = piece;
    for (size_t at = 0; at < size / sizeof *words; at += BIN_WORDS) {
        uint64_t one[BIN_WORDS];
        for (size_t k = 0; k < BIN_WORDS; k++)
            one[k] = little_endian(words[at + k]);
        (void)bins_take(bins, one);
    }
    return true;
}

void bins_gather(struct bins *bins, const struct cluster *cluster)
{
    struct bins_cursor cursor = {bins, cluster_rank(cluster) ? 0 : bins->count};
    struct error none;
    (void)cluster_funnel(cluster, (struct funnel){bins_produce, &cursor, take_piece, bins}, &none);
}

/* The error follows from how far each subsample is from its expected value: one with a share p of
 * the particles should have the share p of the total. */
void bins_read(const struct bins *bins, size_t histogram, size_t bin, double *value, double *error)
{
    const struct exact_sum *sums = &bins->sum[bins->first[histogram] + bin * SUBSAMPLES];
    const uint64_t particles = bins->catalog->scenario->particles.particles;
    const uint64_t each = particles / SUBSAMPLES;
    struct exact_sum whole = {.top = 0};
    double parts[SUBSAMPLES];
    double largest = 0;
    for (size_t k = 0; k < SUBSAMPLES; k++) {
        (void)exact_sum_add(&whole, &sums[k]);
        parts[k] = exact_sum_value(&sums[k]);
        largest = fmax(largest, fabs(parts[k]));
    }
    *value = exact_sum_value(&whole);
    double scatter = 0;
    double freedom = 1;
    for (uint64_t id = each * SUBSAMPLES; largest > 0 && id < (each + 1) * SUBSAMPLES; id++) {
        const double share = (double)(each + (id < particles)) / (double)particles;
        const double off = (parts[subsample_of(id)] - share * *value) / largest;
        scatter += off * off;
        freedom -= share * share;
    }
    *error = particles > 1 ? largest * sqrt(scatter / freedom) : (double)NAN;
}
