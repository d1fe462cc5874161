/* From a final file: where particles ended, and when. */
#include "plot/scatter.h"
#include "plot/thinner.h"

enum {
    POINTS = 2500
};

bool plot_hits(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    (void)variant;
    struct endings endings;
    bool ok = endings_read(&endings, figure, inputs, (const char *const[]){"x", "y", "z"}, 3);
    for (int k = 1; ok && k <= 2; k++) {
        struct panel *panel = figure_add_panel(
            figure, (struct panel){.axis = {{.name = "x"}, {.name = k == 1 ? "y" : "z"}},
                                   .equal_axes = true});
        ok = panel && scatter_add(&endings, figure, panel, inputs, (const int[]){0, k, 0});
    }
    endings_free(&endings);
    return ok;
}

/* The rows of one file and part, in the order of their times. */
struct run_rows {
    const struct ending *ending;
    size_t count;
    double start, end; /* of the run; the start is NaN if it is unknown */
    bool backward;
};

/* Finds the run's start, end and direction in time. A final file does not record the start, so
 * without a scenario it is taken to be 0, if that comes before the first ending. */
static void find_span(const struct endings *endings, const struct scenario *scenario,
                      struct run_rows *rows)
{
    const double first = rows->ending->point.at[0];
    const double last = rows->ending[rows->count - 1].point.at[0];
    rows->end = (double)NAN;
    for (size_t i = 0; i < rows->count; i++)
        if (outcome_is_status(&endings->outcome[rows->ending[i].outcome], "done"))
            rows->end = rows->ending[i].point.at[0];
    rows->backward = scenario           ? scenario->time.end < scenario->time.start
                     : isnan(rows->end) ? last <= 0
                                        : rows->end < last;
    rows->end = !isnan(rows->end) ? rows->end : rows->backward ? first : last;
    rows->start = scenario                                                   ? scenario->time.start
                  : first == last || (rows->backward ? last < 0 : first > 0) ? 0
                                                                             : (double)NAN;
}

/* Adds the cumulative fraction against time, of the outcomes whose bits are set in `counted`. */
static bool add_staircase(struct figure *figure, struct panel *panel, const struct run_rows *rows,
                          unsigned counted, struct series series)
{
    struct thinner thinner = {0};
    double total = 0;
    double lost = 0;
    for (size_t i = 0; i < rows->count; i++)
        total += rows->ending[i].point.weight;
    bool ok = thinner_add(&thinner, (struct point){.at = {rows->start, 0}}, POINTS, figure->error);
    for (size_t i = 0; i < rows->count; i++) {
        const struct ending *ending = &rows->ending[rows->backward ? rows->count - 1 - i : i];
        for (int step = 0; ok && counted >> ending->outcome & 1 && step < 2; step++) {
            lost += step * ending->point.weight;
            ok = thinner_add(&thinner, (struct point){.at = {ending->point.at[0], lost / total}},
                             POINTS, figure->error);
        }
    }
    ok = ok &&
         thinner_add(&thinner, (struct point){.at = {rows->end, lost / total}}, POINTS,
                     figure->error) &&
         (total == 0 || thinner_finish(&thinner, figure, panel, series));
    thinner_free(&thinner);
    return ok;
}

/* One curve for each outcome if the file names its stops, and else one for all. */
static bool add_run(struct figure *figure, struct plot_inputs inputs, const struct endings *endings,
                    struct outcome_panels *panels, struct run_rows rows)
{
    struct ending which = *rows.ending;
    const bool apart = result_file_has(&inputs.file[which.run], "stop");
    unsigned all = 0;
    find_span(endings, inputs.scenario, &rows);
    for (which.outcome = 0; which.outcome < endings->outcomes; which.outcome++) {
        const struct outcome *outcome = &endings->outcome[which.outcome];
        if (!outcome->shown || !outcome_is_hit(outcome))
            continue;
        all |= 1U << which.outcome;
        if (!apart)
            continue;
        struct series series = {
            .label = outcome->label, .colour = outcome->colour, .pale = which.run % 2};
        panels->blank.axis[1].label =
            endings->weighted ? "fraction of the weight" : "fraction of the particles";
        struct panel *panel = endings_panel(endings, inputs, panels, which, &series);
        if (!panel || !add_staircase(figure, panel, &rows, 1U << which.outcome, series))
            return false;
    }
    if (apart && all)
        return true;
    struct series series = {.colour = (int)which.run};
    which.outcome = 0;
    struct panel *panel = endings_panel(endings, inputs, panels, which, &series);
    return panel && add_staircase(figure, panel, &rows, all, series);
}

static bool accept_stops(struct figure *figure, struct plot_inputs inputs)
{
    bool all_are_losses = true;
    for (size_t k = 0; inputs.scenario && k < inputs.scenario->stops.count; k++)
        all_are_losses &= inputs.scenario->stops.stop[k].loss;
    for (size_t run = 0; !all_are_losses && run < inputs.count; run++)
        if (!result_file_has(&inputs.file[run], "stop"))
            return error_input(figure->error, ((struct place){inputs.file[run].path, 1, 0}),
                               "some stops are no loss, and this file does not say which one each "
                               "particle reached; add \"stop\" to output.columns");
    return true;
}

bool plot_lost(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    (void)variant;
    struct endings endings;
    bool ok = endings_read(&endings, figure, inputs, (const char *const[]){"t"}, 1) &&
              accept_stops(figure, inputs);
    const struct axis side = {"fraction", .label = endings.weighted ? "fraction of the weight lost"
                                                                    : "fraction lost"};
    struct outcome_panels panels = {.blank = {.axis = {{.name = "t"}, side}, .padded = true}};
    endings_sort(&endings, false);
    for (size_t first = 0, end = 0; ok && first < endings.count; first = end) {
        end = endings_block_end(&endings, first);
        ok = add_run(figure, inputs, &endings, &panels,
                     (struct run_rows){endings.ending + first, .count = end - first});
    }
    endings_free(&endings);
    return ok;
}
