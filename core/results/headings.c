/* Names the columns of the statistics and of the final rows. */
#include "results/headings.h"

#include "base/names.h"
#include "base/statuses.h"
#include "results/row_arrays.h"

struct list {
    struct headings *headings;
    struct arena *arena;
    struct error *error;
    bool ok;
};

static struct heading *add(struct list *list, const char *before, const char *name,
                           const char *after)
{
    struct heading *heading = &list->headings->heading[list->headings->count++];
    heading->name = arena_format(list->arena, list->error, "%s%s%s", before, name, after);
    heading->whole = !*before && (strcmp(name, "id") == 0 || strcmp(name, "count") == 0);
    list->ok &= heading->name != NULL;
    return heading;
}

/* An `ending` column holds the index of a text: of a status, or for `stop` of an outcome. */
static void add_column(struct list *list, const struct stops *stops, const char *name, bool ending)
{
    struct heading *heading = add(list, "", name, "");
    if (ending && name_equal(name, "status")) {
        heading->texts = status_names;
        heading->text_count = STATUSES;
    } else if (ending) {
        const char **texts =
            arena_array(list->arena, stops_outcomes(stops), sizeof *texts, list->error);
        list->ok &= texts != NULL;
        for (size_t k = 0; texts && k < stops_outcomes(stops); k++) {
            texts[k] = arena_text(list->arena, stops_outcome_name(stops, k), list->error);
            list->ok &= texts[k] != NULL;
        }
        heading->texts = texts;
        heading->text_count = stops_outcomes(stops);
    }
}

static bool accept_names(const struct headings *headings, struct place place, struct error *error)
{
    for (size_t k = 0; k < headings->count; k++)
        for (size_t before = 0; before < k; before++)
            if (name_equal(headings->heading[before].name, headings->heading[k].name))
                return error_input(error, place,
                                   "the statistics would have two columns \"%s\"; give that "
                                   "quantity or scan another name",
                                   headings->heading[k].name);
    return true;
}

bool headings_of_statistics(const struct catalog *catalog, struct headings *headings,
                            struct arena *arena, struct error *error)
{
    static const char *const always[] = {"count", "weight", "fraction", "fraction_error"};
    static const char *const planes[] = {"_x", "_y", "_z"};
    const struct scenario *scenario = catalog->scenario;
    const struct bound_statistics *bound = catalog->statistics;
    const size_t beam = scenario->output.statistics.beam;
    struct list list = {headings, arena, error, true};
    *headings =
        (struct headings){arena_array(arena, MOST_HEADINGS, sizeof(struct heading), error), 0};
    if (!headings->heading)
        return false;
    for (size_t k = 0; k < scenario->sweep.count; k++)
        add(&list, "", scenario->sweep.swept[k].name, "");
    for (size_t k = 0; k < bound->by.count; k++)
        add_column(&list, &scenario->stops, bound->by.column[k].name,
                   column_is_stop(&bound->by.column[k]));
    for (size_t k = 0; k < COUNT_OF(always); k++)
        add(&list, "", always[k], "");
    for (size_t k = 0; k < 2 * bound->of.count; k++)
        add(&list, k % 2 ? "std_" : "mean_", bound->of.column[k / 2].name, "");
    for (size_t k = 0; k < bound->of.count; k++)
        add(&list, "mean_", bound->of.column[k].name, "_error");
    for (size_t k = 0; k < 2 * bound->sum.count; k++)
        add(&list, "sum_", bound->sum.column[k / 2].name, k % 2 ? "_error" : "");
    for (size_t plane = 0; beam != NO_BEAM && plane < BEAM_PLANES; plane++)
        for (size_t k = 0; k < BEAM_COLUMNS; k++)
            add(&list, "", beam_column_names[k], planes[beam_axis(beam, plane)]);
    for (size_t k = 0; bound->cutoff && k < CUTOFF_COLUMNS; k++)
        add(&list, "", cutoff_column_names[k], "");
    return list.ok && accept_names(headings, scenario->output.statistics.node->place, error);
}

bool headings_of_final(const struct catalog *catalog, struct headings *headings,
                       struct arena *arena, struct error *error)
{
    const char *names[MOST_ROW_COLUMNS];
    const size_t count = output_column_names(&catalog->columns, LARMOR_OUTPUT_FINAL, names);
    const size_t always = FINAL_COLUMNS;
    struct list list = {headings, arena, error, true};
    *headings = (struct headings){arena_array(arena, count, sizeof(struct heading), error), 0};
    for (size_t k = 0; headings->heading && k < count; k++)
        add_column(&list, &catalog->scenario->stops, names[k],
                   k < always ? k + 1 == always
                              : column_is_stop(&catalog->columns.column[k - always]));
    return headings->heading && list.ok;
}
