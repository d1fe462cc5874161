/* A run's results, as <larmor/larmor.h> gives them. The particles of a sweep's finished runs are in
 * the course's results, and those of the present run are in the engine. */
#include "api/handles.h"

#include <inttypes.h>

static void take_kept(larmor_run *run, uint64_t id)
{
    const struct pile *final = &run->course.results.final;
    const struct stops *stops = &run->course.whole->stops;
    const double *row = pile_row(final, (size_t)id);
    const uint64_t outcome = pile_whole(row[final->width - 1]);
    run->particle = (larmor_particle){id,
                                      row[1],
                                      {row[2], row[3], row[4]},
                                      {row[5], row[6], row[7]},
                                      row[8],
                                      row[9],
                                      (larmor_status)pile_whole(row[FINAL_COLUMNS - 1]),
                                      outcome < stops->name_count ? stops->names[outcome] : NULL};
}

const larmor_particle *larmor_run_particle(larmor_run *run, uint64_t id)
{
    const struct engine *engine = &run->course.engine;
    const struct scenario *scenario = engine->plan.scenario;
    const uint64_t first = scenario_first_id(scenario) + engine->particles.first_id;
    if (id < run->course.results.final.count) {
        take_kept(run, id);
        return &run->particle;
    }
    if (id < first || id - first >= engine->particles.count || !engine->segment.timeline)
        return NULL;
    const struct row row = engine_row(engine, (size_t)(id - first));
    const struct stop *stop = rows_stop(scenario, &row);
    run->particle = (larmor_particle){.id = id,
                                      .t = row.t,
                                      .energy = row.energy,
                                      .modified_energy = row.modified_energy,
                                      .status = row.status,
                                      .stop = stop ? scenario->stops.names[stop->name] : NULL};
    memcpy(run->particle.position, row.x, sizeof row.x);
    memcpy(run->particle.velocity, row.v, sizeof row.v);
    return &run->particle;
}

const char *const *larmor_run_columns(const larmor_run *run)
{
    return run->columns;
}

larmor_result larmor_run_particles(larmor_run *run, uint64_t first, size_t count, double *values)
{
    struct error *error = &run->context->error;
    const struct engine *engine = &run->course.engine;
    const struct pile *final = &run->course.results.final;
    const size_t width = run->course.results.final_headings.count;
    const uint64_t before = scenario_first_id(engine->plan.scenario);
    const uint64_t all = before + (engine->segment.timeline ? engine->particles.count : 0);
    if (first > all || count > all - first) {
        error_set(error, LARMOR_BAD_INPUT, NOWHERE,
                  "the run has only %" PRIu64 " particles; ask for fewer", all);
        return error->result;
    }
    for (; count && first < final->count; first++, count--, values += width)
        memcpy(values, pile_row(final, (size_t)first), width * sizeof *values);
    return !count || row_arrays_of_particles(engine, (size_t)(first - before), count, values, error)
               ? LARMOR_OK
               : error->result;
}

bool larmor_run_statistics(const larmor_run *run, larmor_comparison_receiver *receiver, void *data)
{
    const struct results *results = &run->course.results;
    const struct headings *headings = &results->statistics_headings;
    larmor_cell cells[MOST_HEADINGS];
    for (size_t row = 0; row < results->statistics.count; row++) {
        for (size_t k = 0; k < headings->count; k++) {
            const struct heading *heading = &headings->heading[k];
            const double value = pile_row(&results->statistics, row)[k];
            cells[k] = (larmor_cell){heading->name,
                                     heading->texts ? heading_text(heading, value) : NULL, value};
        }
        receiver(data, cells, headings->count);
    }
    return headings->count;
}

const larmor_histogram *larmor_run_histogram(larmor_run *run, size_t index)
{
    struct results *results = &run->course.results;
    return index < results->histograms ? histogram_show(&results->histogram[index]) : NULL;
}
