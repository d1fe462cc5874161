/* From a final file: the hits on a wall, against the angle round the z axis and the distance along
 * the wall. With --bins it shows their weight per unit area. */
#include "plot/binning.h"
#include "plot/scatter.h"
#include "plot/walls.h"

/* A hit counts as on a wall if it is nearer than this fraction of the wall's length. The chords
 * that stand for a sphere miss it by a fifth of that. */
#define ON_WALL 1e-3

enum {
    TRIED_HITS = 2000 /* about so many hits are tried on each wall, to choose the wall */
};

static bool is_hit(const struct endings *endings, const struct ending *ending)
{
    const struct outcome *outcome = &endings->outcome[ending->outcome];
    return outcome->shown && outcome_is_hit(outcome);
}

/* NaN for a place that is not on the wall. */
static double distance_along(const struct wall *wall, const double *x)
{
    const struct range range = wall_range(wall);
    double gap = 0;
    const double distance = wall_distance(wall, hypot(x[0], x[1]), x[2], &gap);
    return gap <= ON_WALL * (range.high - range.low) ? distance : (double)NAN;
}

/* The wall that has most of the hits. The endings must hold nothing but hits. */
static const struct wall *choose_wall(const struct wall *walls, const struct endings *endings)
{
    const struct wall *best = NULL;
    size_t most = 0;
    for (; walls; walls = walls->next) {
        size_t hits = 0;
        for (size_t i = 0; i < endings->count; i += endings->count / TRIED_HITS + 1)
            hits += isnan(distance_along(walls, endings->ending[i].point.at)) ? 0 : 1;
        best = hits > most ? walls : best;
        most = hits > most ? hits : most;
    }
    return best;
}

/* Keeps only the hits on the wall, with their places in the picture. */
static bool unroll(struct figure *figure, struct endings *endings, const struct wall *wall)
{
    const size_t hits = endings->count;
    bool present[MOST_OUTCOMES] = {false};
    double all = 0;
    double elsewhere = 0;
    endings->count = 0;
    for (size_t i = 0; i < hits; i++) {
        struct ending ending = endings->ending[i];
        double *at = ending.point.at;
        const double distance = distance_along(wall, at);
        all += ending.point.weight;
        elsewhere += isnan(distance) ? ending.point.weight : 0;
        at[0] = atan2(at[1], at[0]);
        at[1] = distance;
        present[ending.outcome] |= !isnan(distance);
        if (!isnan(distance))
            endings->ending[endings->count++] = ending;
    }
    for (size_t k = 0; k < endings->outcomes; k++)
        endings->outcome[k].shown = present[k];
    return elsewhere == 0 ||
           figure_note(figure, "%.3g%% of the hits%s are not on %s", 100 * elsewhere / all,
                       endings->weighted ? ", by weight," : "", wall->name);
}

/* Marks the top, the bottom and the outer side of a closed wall, or the half height of an open one.
 * A flat top or bottom is marked at its middle. */
static void add_landmarks(struct panel *panel, const struct wall *wall)
{
    static const char *const names[] = {"top", "bottom"};
    const struct range range = wall_range(wall);
    const struct wall_corner *end = wall->corner + wall->corners;
    for (int k = 0; wall->closed && k < 2; k++) {
        const double sign = k ? -1 : 1;
        double best = -HUGE_VAL;
        struct range level = EMPTY_RANGE;
        for (const struct wall_corner *corner = wall->corner; corner < end; corner++)
            best = fmax(best, sign * corner->z);
        for (const struct wall_corner *corner = wall->corner; corner < end; corner++)
            if (sign * corner->z >= best - SAME_VALUE * (range.high - range.low))
                level = range_with(level, corner->distance);
        panel->landmark[panel->landmarks++] =
            (struct landmark){names[k], level.low / 2 + level.high / 2};
    }
    panel->landmark[panel->landmarks++] =
        (struct landmark){wall->closed ? "outer side" : "half height", 0};
}

static bool add_loads(struct figure *figure, struct plot_inputs inputs,
                      const struct endings *endings, const struct wall *wall, struct panel blank)
{
    blank.axis[SHADE] = (struct axis){
        "value", endings->weighted ? "weight" : "particles", endings->weighted ? "weight" : NULL,
        .remark = inputs.scenario->si ? " per m\xc2\xb2" : " per unit of area"};
    if (!binning_add_images(figure, inputs, endings, blank,
                            (const struct range[]){blank.axis[0].span, blank.axis[1].span}))
        return false;
    for (const struct panel *panel = figure->panels; panel; panel = panel->next) {
        const struct axis_bins *bins = panel->image->bins;
        for (size_t j = 0; j < bins[1].count; j++) {
            const double area =
                wall_area(wall, (struct range){bins[1].edge[j], bins[1].edge[j + 1]});
            for (size_t i = 0; i < bins[0].count; i++)
                panel->image->value[j * bins[0].count + i] /=
                    area * (fmin(bins[0].edge[i + 1], M_PI) - fmax(bins[0].edge[i], -M_PI));
        }
    }
    return true;
}

static bool add_hits(struct figure *figure, struct plot_inputs inputs, struct endings *endings)
{
    const size_t count = endings->count;
    struct range heights = EMPTY_RANGE;
    struct wall *walls = NULL;
    endings->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_hit(endings, &endings->ending[i])) {
            heights = range_with(heights, endings->ending[i].point.at[2]);
            endings->ending[endings->count++] = endings->ending[i];
        }
    }
    if (!endings->count)
        return true;
    if (!walls_find(&walls, figure, inputs.scenario, inputs.builder->model, heights))
        return false;
    const struct wall *wall = choose_wall(walls, endings);
    if (!wall)
        return error_input(figure->error, ((struct place){inputs.file->path, 0, 0}),
                           "no particle ends on a wall that is the same all round the z axis; "
                           "check that the scenario is this run's, or draw two columns, as in "
                           "--kind phi:z");
    struct panel blank = {
        .axis = {{"phi", .span = {-M_PI, M_PI}},
                 {"distance",
                  arena_format(&figure->arena, figure->error, "distance along %s", wall->name), "x",
                  .span = wall_range(wall)}}};
    add_landmarks(&blank, wall);
    if (!blank.axis[1].label || !unroll(figure, endings, wall))
        return false;
    if (inputs.options->bins)
        return add_loads(figure, inputs, endings, wall, blank);
    struct panel *panel = figure_add_panel(figure, blank);
    return panel && scatter_add(endings, figure, panel, inputs, (const int[]){0, 1, 0});
}

bool plot_wall(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    (void)variant;
    if (!inputs.builder)
        return error_input(figure->error, NOWHERE,
                           "the wall's shape is not in the file; give the run's scenario with "
                           "--scenario");
    if (inputs.options->bins && inputs.options->color)
        return error_input(
            figure->error, NOWHERE,
            "with --bins the colours show the load on the wall; remove it or --color");
    struct endings endings;
    const bool ok =
        endings_read(&endings, figure, inputs, (const char *const[]){"x", "y", "z"}, 3) &&
        inputs_need_model(inputs) && add_hits(figure, inputs, &endings);
    endings_free(&endings);
    return ok;
}
