/* Sums the loads from the final rows, in the order of the ids. */
#include "results/loads.h"

#include "engine/resources.h"
#include "quantity/kinetic.h"

enum {
    COUNT,
    WEIGHT, /* each of these two is followed by the sum of its squares */
    POWER = WEIGHT + 2,
    SUMS = POWER + 2
};

const char *const load_names[LOADS] = {"area",       "count",           "weight",
                                       "power",      "particle_flux",   "particle_flux_error",
                                       "power_flux", "power_flux_error"};

static const char *about_placed(const struct scenario *scenario)
{
    return scenario->stops.placed
               ? " (of a placed field's parts, only a polygon that is not moved off that axis)"
               : "";
}

bool loads_create(struct loads *loads, const struct engine *engine, struct arena *arena,
                  struct error *error)
{
    const struct scenario *scenario = engine->plan.scenario;
    const struct place place = scenario->output.loads->place;
    loads->sums.width = SUMS;
    loads->particles = (double)scenario->particles.particles;
    for (size_t k = 0; k < scenario->sweep.count; k++)
        if (scenario->sweep.swept[k].of_stop)
            return error_input(
                error, place,
                "loads are for walls that stay as they are, and this sweep changes a "
                "stop; run each value by itself, or remove \"loads\"");
    if (!loaded_walls_find(&loads->walls, scenario, engine->plan.model, arena, error))
        return false;
    if (!loads->walls.count)
        return error_input(error, place,
                           "there is no wall for these loads; add a stop that is a mesh or a "
                           "polygon round the z axis%s, or use a field that has a limiter",
                           about_placed(scenario));
    return resources_accept_bytes(&engine->plan,
                                  (double)scenario->sweep.combinations *
                                      (double)loads->walls.elements * (double)SUMS * sizeof(double),
                                  place, "the loads", "use a coarser wall, or a shorter sweep",
                                  error);
}

struct summing {
    const struct scenario *scenario;
    const struct loaded_walls *walls;
    double *sums;
    /* The totals on the walls, and of the particles lost elsewhere. */
    double landed[SUMS], elsewhere[SUMS];
    double shielded; /* the number that end on a field's own wall */
};

static void add(double *sums, double weight, double power)
{
    const double terms[SUMS] = {1, weight, weight * weight, power, power * power};
    for (size_t k = 0; k < SUMS; k++)
        sums[k] += terms[k];
}

static bool add_rows(void *data, const struct row *rows, size_t count,
                     LARMOR_UNUSED struct error *error)
{
    struct summing *summing = data;
    const struct scenario *scenario = summing->scenario;
    for (const struct row *row = rows; row < rows + count; row++) {
        const size_t element = loaded_walls_locate(summing->walls, scenario, row);
        const double weight = groups_weight(&scenario->particles, row->id);
        const double power = weight * row_kinetic_energy(scenario, row);
        if (element < summing->walls->elements) {
            add(summing->sums + element * SUMS, weight, power);
            add(summing->landed, weight, power);
            summing->shielded +=
                summing->walls->wall[loaded_walls_element(summing->walls, element).wall].stop ==
                NO_STOP;
        } else if (rows_is_lost(scenario, row)) {
            add(summing->elsewhere, weight, power);
        }
    }
    return true;
}

/* Whether a sweep has moved an outline of the field away from where the first run had it. */
static bool have_moved(const struct loaded_walls *first, const struct engine_plan *plan)
{
    struct arena arena = {0};
    struct error ignored;
    struct loaded_walls now = {0};
    bool moved = loaded_walls_find(&now, plan->scenario, plan->model, &arena, &ignored) &&
                 (now.count != first->count || now.elements != first->elements);
    for (size_t k = 0; !moved && k < now.count; k++)
        moved = now.wall[k].corner && first->wall[k].corner &&
                larmor_norm(larmor_subtract(*now.wall[k].corner, *first->wall[k].corner)) > 0;
    arena_free(&arena);
    return moved;
}

bool loads_take(struct loads *loads, const struct engine *engine, struct error *error)
{
    const struct engine_plan *plan = &engine->plan;
    const bool root = !cluster_rank(plan->cluster);
    struct summing summing = {plan->scenario, &loads->walls,
                              .sums = root ? pile_grow(&loads->sums, loads->walls.elements, error)
                                           : NULL};
    if (!cluster_agree(plan->cluster, !root || summing.sums, error) ||
        !cluster_agree(plan->cluster, engine_send_final(engine, add_rows, &summing, error), error))
        return false;
    if (summing.shielded > 0 && loads->walls.wall->mesh)
        notify_warning(plan->notifier, WARNING_MESH_MISFIT, plan->scenario->output.loads->place,
                       "%.0f particles end on the field's own wall before they can reach the mesh; "
                       "switch that "
                       "off, as with \"limiter: false\", or ignore this if both are meant",
                       summing.shielded);
    const size_t measure = summing.elsewhere[POWER] > 0 ? POWER : COUNT;
    if (summing.elsewhere[COUNT] > 0 && have_moved(&loads->walls, plan))
        notify_warning(plan->notifier, WARNING_LOST_ELSEWHERE, plan->scenario->output.loads->place,
                       "the loads lack %.0f particles, since the sweep has moved the field's wall; "
                       "run each value by itself",
                       summing.elsewhere[COUNT]);
    else if (summing.elsewhere[COUNT] > 0)
        notify_warning(
            plan->notifier, WARNING_LOST_ELSEWHERE, plan->scenario->output.loads->place,
            "the loads lack %.0f particles, with %.3g%% of the %s, which end at the field's "
            "edge or at a stop that takes no loads. Only a mesh or a polygon round the z axis "
            "takes them%s; give the field room beyond the wall, or that stop \"loss: false\"",
            summing.elsewhere[COUNT],
            100 * summing.elsewhere[measure] /
                (summing.elsewhere[measure] + summing.landed[measure]),
            measure == POWER ? "power lost" : "losses", about_placed(plan->scenario));
    return true;
}

/* The errors are standard errors of a sum over all the run's particles, of which most add zero. */
void loads_read(const struct loads *loads, size_t row, double *values)
{
    const double *sums = pile_row(&loads->sums, row);
    const double area = loaded_walls_element(&loads->walls, row % loads->walls.elements).area;
    values[LOAD_AREA] = area;
    values[LOAD_COUNT] = sums[COUNT];
    for (size_t k = 0; k < 2; k++) {
        const double *own = sums + (k ? POWER : WEIGHT);
        double *flux = values + (k ? LOAD_POWER_FLUX : LOAD_PARTICLE_FLUX);
        values[k ? LOAD_POWER : LOAD_WEIGHT] = own[0];
        flux[0] = own[0] > 0 ? own[0] / area : 0;
        flux[1] =
            own[0] > 0 ? sqrt(fmax(own[1] - own[0] * own[0] / loads->particles, 0)) / area : 0;
    }
}
