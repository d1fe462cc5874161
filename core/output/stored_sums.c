/* Writes and reads the sums of histograms over time, and the tables of results of a sweep. */
#include "output/stored_sums.h"

#include <stdlib.h>

#define BINS_TAG "time_spent"
#define SWEEP_TAG "sweep"

struct tag {
    char text[TAG_BYTES];
};

static struct tag tag_of_pile(size_t k)
{
    struct tag tag;
    snprintf(tag.text, sizeof tag.text, SWEEP_TAG ".%zu", k);
    return tag;
}

static bool put_results(struct chunk_writer *writer, struct results *results, struct error *error)
{
    struct pile *piles[MOST_PILES];
    const size_t count = results_list_piles(results, piles);
    bool ok = chunks_put_words(writer, SWEEP_TAG,
                               (uint64_t[]){results->finished, results->first_iteration}, 2, error);
    for (size_t k = 0; ok && k < count; k++)
        ok = chunks_put_words(writer, tag_of_pile(k).text, piles[k]->values,
                              piles[k]->count * piles[k]->width, error);
    return ok;
}

bool stored_sums_write(struct chunk_writer *writer, const struct engine *engine,
                       struct results *results, struct error *error)
{
    const struct cluster *cluster = engine->plan.cluster;
    const bool root = !cluster_rank(cluster);
    if (engine->plan.scenario->sweep.count &&
        !cluster_agree(cluster, !root || put_results(writer, results, error), error))
        return false;
    if (!plan_sums_time(&engine->plan))
        return true;
    const uint64_t filled = cluster_sum(cluster, bins_count_filled(&engine->time_spent));
    struct bins_cursor cursor = {&engine->time_spent, 0};
    return cluster_agree(cluster,
                         !root || chunks_open(writer, BINS_TAG, filled * BIN_WORDS * WORD, error),
                         error) &&
           cluster_agree(cluster,
                         cluster_funnel(cluster,
                                        (struct funnel){bins_produce, &cursor, chunks_put, writer},
                                        error),
                         error);
}

/* Seeks to a chunk whose entries have `width` words each, and counts the entries. */
static bool find_entries(const struct chunk_reader *reader, const char *tag, size_t width,
                         size_t *entries)
{
    const struct chunk *chunk = chunks_find(reader, tag);
    *entries = chunk ? (size_t)(chunk->bytes / WORD / width) : 0;
    return chunk && chunk->bytes == *entries * width * WORD && chunks_seek(reader, chunk->offset);
}

bool stored_sums_read_results(const struct chunk_reader *reader, const struct scenario *scenario,
                              struct results *results, bool root, struct error *error)
{
    struct pile *piles[MOST_PILES];
    const size_t count = root ? results_list_piles(results, piles) : 0;
    uint64_t words[2];
    size_t entries = 0;
    if (!find_entries(reader, SWEEP_TAG, 2, &entries) || entries != 1 ||
        !chunks_get_words(reader, words, 2) || words[0] >= scenario->sweep.combinations)
        return false;
    results->finished = words[0];
    results->first_iteration = words[1];
    struct pile told_here = results->repeats.told;
    results->repeats.told = (struct pile){.width = told_here.width};
    bool ok = true;
    for (size_t k = 0; ok && k < count; k++)
        ok = find_entries(reader, tag_of_pile(k).text, piles[k]->width, &entries) &&
             pile_grow(piles[k], entries, error) &&
             chunks_get_words(reader, piles[k]->values, entries * piles[k]->width);
    ok = ok && (!root || results_are_whole(results, scenario));
    if (ok)
        repeats_resume(&results->repeats, &told_here);
    free(told_here.values);
    return ok;
}

bool stored_sums_read_bins(const struct chunk_reader *reader, struct bins *bins)
{
    size_t entries = 0;
    bool ok = find_entries(reader, BINS_TAG, BIN_WORDS, &entries);
    for (uint64_t words[BIN_WORDS]; ok && entries; entries--)
        ok = chunks_get_words(reader, words, BIN_WORDS) && bins_take(bins, words);
    return ok;
}
