/* Samples a scalar in a plane, chooses levels, and traces their contours to the domain's edge. */
#include "plot/contours.h"

#include "base/names.h"
#include "loader/field_sum.h"
#include "plot/axis_bins.h"
#include "plot/axis_units.h"
#include "plot/result_file.h"

enum {
    NODES = 3 * LARMOR_BATCH, /* along each axis: about one for two pixels */
    INNER_LEVELS = 8,         /* the most levels of a named scalar below its median */
    MOST_LEVELS = 24,
    HALVINGS = 24 /* bisections to find the domain's edge within a cell */
};

/* A potential may be singular, so its levels ignore this fraction of the samples at each
 * extreme. */
#define EXTREME_SHARE 0.02

struct grid {
    struct sketch *sketch;
    struct field_sum *sum;
    const struct stops *stops;
    const char *scalar; /* NULL for the potential */
    double t;
    struct range range[2];
    double (*value)[NODES]; /* NaN where there is none */
    bool (*outside)[NODES]; /* whether each node is outside the field's domain */
};

bool contours_choose(const char **name, const char *asked, const struct model *model,
                     bool beneath_orbits, struct error *error)
{
    const char *names[LIMIT_COLUMNS];
    size_t count = 0;
    for (size_t k = 0; k < model->field_count; k++)
        for (const larmor_named_scalar *scalar = model->fields[k]->field.named_scalars;
             scalar && scalar->name && count + 2 < COUNT_OF(names); scalar++)
            names[count++] = scalar->name;
    if (model_has_electric(model) && (asked || beneath_orbits))
        names[count++] = "U";
    names[count++] = "none";
    const size_t which = asked ? name_find(asked, names, count) : 0;
    *name = which + 1 < count ? names[which] : NULL;
    if (which < count)
        return true;
    error_set(error, LARMOR_BAD_INPUT, NOWHERE, "the field has no contours of \"%.60s\"", asked);
    name_suggest(error, "", names, count);
    return false;
}

static larmor_vec3 place_of(const struct grid *grid, double i, double j)
{
    larmor_vec3 x = {0, 0, 0};
    for (int k = 0; k < 2; k++) {
        const struct range range = grid->range[k];
        x = larmor_add_scaled(x, range.low + (range.high - range.low) * (k ? j : i) / (NODES - 1),
                              grid->sketch->canvas.along[k]);
    }
    return x;
}

/* Samples a batch of nodes along line j. A named scalar marks the points where profiles do not
 * apply, such as a private flux region. Those marks are dropped, since the scalar still has
 * contours there, and the separatrix runs along that region's edge. */
static void sample_batch(struct grid *grid, size_t first, int j)
{
    larmor_vectors x;
    larmor_scalars value;
    _Alignas(larmor_scalars) larmor_marks marks[LARMOR_BATCH] = {0};
    const struct field_query at = {LARMOR_BATCH, grid->t, &x, marks, NULL};
    for (size_t i = 0; i < LARMOR_BATCH; i++)
        larmor_set(&x, i, place_of(grid, (double)(first + i), j));
    if (grid->scalar) {
        field_sum_scalar(grid->sum, grid->scalar, &at, value);
        memset(marks, 0, sizeof marks);
        field_sum_evaluate(grid->sum, PART_DOMAIN, &at, NULL, NULL);
    } else {
        field_sum_evaluate(grid->sum, PART_POTENTIAL, &at, value, NULL);
    }
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        if (stops_in_part(grid->stops, larmor_get(&x, i)))
            value[i] = (double)NAN;
        grid->outside[j][first + i] = marks[i];
        grid->value[j][first + i] =
            isfinite(value[i]) && (grid->scalar || !marks[i]) ? value[i] : (double)NAN;
    }
}

static bool is_outside(const struct grid *grid, larmor_vec3 x)
{
    return field_sum_at(grid->sum, x, grid->t).outside;
}

/* Cuts a piece of a contour where it leaves the domain. False if none of it is left. */
static bool clip(const struct grid *grid, larmor_vec3 *ends)
{
    const bool outside[] = {is_outside(grid, ends[0]), is_outside(grid, ends[1])};
    if (outside[0] == outside[1])
        return !outside[0];
    larmor_vec3 in = ends[outside[0]];
    larmor_vec3 out = ends[outside[1]];
    for (int n = 0; n < HALVINGS; n++) {
        const larmor_vec3 middle = larmor_scale(0.5, larmor_add(in, out));
        *(is_outside(grid, middle) ? &out : &in) = middle;
    }
    ends[outside[1]] = in;
    return true;
}

/* Marching squares: the level passes between the cell's edges that it cuts, taken in pairs. */
static void draw_cell(const struct grid *grid, int i, int j, double level)
{
    static const int corner[][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    struct canvas *canvas = &grid->sketch->canvas;
    double value[5];
    int outside = 0;
    larmor_vec3 ends[2];
    for (int n = 0; n < 5; n++) {
        value[n] = grid->value[j + corner[n][1]][i + corner[n][0]] - level;
        outside += n < 4 && grid->outside[j + corner[n][1]][i + corner[n][0]];
    }
    if (outside == 4 || isnan(value[0] + value[1] + value[2] + value[3]))
        return;
    for (int n = 0, cuts = 0; n < 4; n++) {
        if ((value[n] < 0) == (value[n + 1] < 0))
            continue;
        const double share = value[n] / (value[n] - value[n + 1]);
        ends[cuts++ % 2] =
            place_of(grid, i + corner[n][0] + share * (corner[n + 1][0] - corner[n][0]),
                     j + corner[n][1] + share * (corner[n + 1][1] - corner[n][1]));
        if (cuts % 2 || (outside && !clip(grid, ends)))
            continue;
        canvas->begin(canvas);
        canvas->point(canvas, ends[0]);
        canvas->point(canvas, ends[1]);
    }
}

static void draw_level(const struct grid *grid, double level)
{
    for (int cell = 0; cell < (NODES - 1) * (NODES - 1); cell++)
        draw_cell(grid, cell % (NODES - 1), cell / (NODES - 1), level);
}

/* Levels are whole multiples of the step. */
struct levels {
    double step, first, last;
};

/* A flux goes on rising far beyond the plasma, so levels spread over its whole range would leave
 * few inside. The step is therefore also judged from the range below the median. */
static struct levels choose_levels(const struct grid *grid, double *values)
{
    size_t count = 0;
    for (int n = 0; n < NODES * NODES; n++)
        if (!grid->outside[n / NODES][n % NODES] && !isnan(grid->value[n / NODES][n % NODES]))
            values[count++] = grid->value[n / NODES][n % NODES];
    if (!count)
        return (struct levels){0, 1, 0};
    sort_values(values, count);
    size_t skipped = grid->scalar ? 0 : (size_t)(EXTREME_SHARE * (double)count);
    skipped = values[skipped] < values[count - 1 - skipped] ? skipped : 0;
    const double low = values[skipped];
    const double high = values[count - 1 - skipped];
    const double step =
        round_step(fmax((high - low) / (double)MOST_LEVELS,
                        grid->scalar ? (values[count / 2] - low) / (double)INNER_LEVELS : 0));
    if (!isnormal(step) || high - low <= SAME_VALUE * fabs(high))
        return (struct levels){0, 1, 0};
    /* A level at the very end of the range would trace the round-off on an electrode. */
    return (struct levels){step, floor(low / step + 0.01) + 1, ceil(high / step - 0.01) - 1};
}

static const char *describe(const struct grid *grid, const struct catalog *catalog,
                            const char *name, struct levels levels, bool timed)
{
    static const char *const planes[] = {"x = 0", "y = 0", "z = 0"};
    const struct sketch *sketch = grid->sketch;
    struct figure *figure = sketch->figure;
    const struct scale scale =
        axis_units_choose(catalog, name, levels.step * fmax(fabs(levels.first), fabs(levels.last)));
    const double step = levels.step / scale.size;
    const char *space = *scale.name ? " " : "";
    if (grid->scalar)
        return arena_format(&figure->arena, figure->error, "%s, in steps of %g%s%s", name, step,
                            space, scale.name);
    return arena_format(
        &figure->arena, figure->error, "U at %s%s, from %g to %g%s%s in steps of %g",
        sketch->canvas.radial ? "phi = 0" : planes[3 - sketch->axis[0] - sketch->axis[1]],
        timed ? " at the start" : "", levels.first * step + 0.0, levels.last * step + 0.0, space,
        scale.name, step);
}

/* A scalar without a unit is taken to be normalized, so its level 1 stands out. */
void contours_draw(struct sketch *sketch, const struct model *model, const struct catalog *catalog,
                   const char *name)
{
    struct figure *figure = sketch->figure;
    const larmor_named_scalar *scalar = model_find_scalar(model, name);
    const bool timed = model->traits & LARMOR_TRAIT_TIME_DEPENDENT;
    struct grid grid = {sketch,
                        field_sum_of_model(model, &figure->arena, figure->error),
                        &catalog->scenario->stops,
                        scalar ? name : NULL,
                        catalog->scenario->time.start,
                        {sketch->panel->axis[0].frame, sketch->panel->axis[1].frame},
                        arena_array(&figure->arena, NODES, sizeof *grid.value, figure->error),
                        arena_array(&figure->arena, NODES, sizeof *grid.outside, figure->error)};
    double *values = arena_array(&figure->arena, NODES, sizeof *grid.value, figure->error);
    sketch->failed |= !grid.sum || !grid.value || !grid.outside || !values;
    if (!grid.sum || !grid.value || !grid.outside || !values)
        return;
    for (int j = 0; j < NODES; j++)
        for (size_t first = 0; first < NODES; first += LARMOR_BATCH)
            sample_batch(&grid, first, j);
    const struct levels levels = choose_levels(&grid, values);
    const bool normalized = scalar && !scalar->unit;
    if (levels.first > levels.last)
        return;
    sketch->style = (struct series){.label = describe(&grid, catalog, name, levels, timed),
                                    .style = STYLE_HAIRLINE,
                                    .colour = scalar ? 5 : COLOUR_GREY,
                                    .unframed = true};
    for (int n = 0; n <= MOST_LEVELS && levels.first + n <= levels.last; n++)
        if (!normalized || fabs((levels.first + n) * levels.step - 1) > SAME_VALUE)
            draw_level(&grid, (levels.first + n) * levels.step);
    if (!normalized)
        return;
    sketch->style.label = arena_format(&figure->arena, figure->error, "%s = 1", name);
    sketch->style.style = STYLE_LINE;
    sketch->style.colour = COLOUR_SLATE;
    draw_level(&grid, 1);
}
