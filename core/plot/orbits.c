/* Orbits, sections, and any column against another. */
#include "base/bounds.h"
#include "plot/tracks.h"

#include <larmor/kernel.h>

#include <string.h>

static const char *const coordinates[] = {"x", "y", "z"};

/* The point that is furthest from `origin`, measured across `along` unless that is zero. */
static larmor_vec3 furthest(const struct panel *panel, larmor_vec3 origin, larmor_vec3 along)
{
    larmor_vec3 best = {0, 0, 0};
    double most = 0;
    for (const struct series *series = panel->series; series; series = series->next) {
        for (size_t i = 0; i < series->count; i++) {
            const larmor_vec3 r = larmor_subtract(larmor_vec_of(series->points[i].at), origin);
            const double distance =
                larmor_norm(larmor_norm(along) > 0 ? larmor_cross(r, along) : r);
            best = distance > most ? r : best;
            most = fmax(most, distance);
        }
    }
    return best;
}

static void flatten_point(struct point *point, double right, double up)
{
    *point = (struct point){{right, up, 0, point->at[SHADE]}, point->weight};
}

static void project(struct panel *panel, larmor_vec3 right, larmor_vec3 up)
{
    for (struct series *series = panel->series; series; series = series->next) {
        for (struct point *point = series->points; point < series->points + series->count;
             point++) {
            const larmor_vec3 r = larmor_vec_of(point->at);
            flatten_point(point, larmor_dot(r, right), larmor_dot(r, up));
        }
    }
    panel->axis[2].name = NULL;
}

/* Whether the points gather on a few half-planes round the z axis, as at several angles of a
 * section. */
static bool lie_on_half_planes(const struct panel *panel)
{
    double angles[LIMIT_ANGLES];
    size_t count = 0;
    size_t points = 0;
    for (const struct series *series = panel->series; series; series = series->next) {
        for (size_t i = 0; i < series->count; i++, points++) {
            const double phi = atan2(series->points[i].at[1], series->points[i].at[0]);
            size_t k = 0;
            while (k < count && !(fabs(remainder(phi - angles[k], 2 * M_PI)) < 1e-9))
                k++;
            if (k == LIMIT_ANGLES)
                return false;
            if (k == count)
                angles[count++] = phi;
        }
    }
    return 2 * count <= points;
}

static void fold_round_axis(struct panel *panel)
{
    for (struct series *series = panel->series; series; series = series->next)
        for (struct point *point = series->points; point < series->points + series->count; point++)
            flatten_point(point, hypot(point->at[0], point->at[1]), point->at[2]);
    panel->axis[0].name = "r";
    panel->axis[1].name = "z";
    panel->axis[2].name = NULL;
}

/* Shows the points in their own plane if they have one, and else from above. */
static void flatten(struct panel *panel, bool section)
{
    const struct series *first = panel->series;
    while (first && !first->count)
        first = first->next;
    const larmor_vec3 origin = first ? larmor_vec_of(first->points->at) : larmor_vec(0, 0, 0);
    const larmor_vec3 along = furthest(panel, origin, larmor_vec(0, 0, 0));
    larmor_vec3 normal = larmor_cross(along, furthest(panel, origin, along));
    normal = larmor_scale(1 / larmor_norm(normal), normal);
    const larmor_vec3 units[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, normal};
    bool flat[] = {true, true, true, isfinite(normal.x)};
    for (const struct series *series = panel->series; series; series = series->next)
        for (size_t i = 0; i < 4 * series->count; i++)
            flat[i % 4] &=
                fabs(larmor_dot(larmor_subtract(larmor_vec_of(series->points[i / 4].at), origin),
                                units[i % 4])) <= 1e-9 * larmor_norm(along);
    if (section && !(flat[0] || flat[1] || flat[2] || flat[3]) && lie_on_half_planes(panel)) {
        fold_round_axis(panel);
        return;
    }
    if (flat[3] && !flat[0] && !flat[1] && !flat[2]) {
        larmor_vec3 right = larmor_cross(units[2], normal);
        right = larmor_scale(1 / larmor_norm(right), right);
        const larmor_vec3 up = larmor_cross(normal, right);
        project(panel, larmor_scale(larmor_dot(right, origin) < 0 ? -1 : 1, right), up);
        panel->axis[0].name = "horizontal";
        panel->axis[0].label = "horizontal distance in the plane";
        panel->axis[1].name = "upward";
        panel->axis[1].label = "upward distance in the plane";
        return;
    }
    const size_t right = flat[0] && !flat[1] && !flat[2] ? 1 : 0;
    const size_t up = !flat[2] && (flat[0] || flat[1]) ? 2 : 1;
    project(panel, units[right], units[up]);
    panel->axis[0].name = coordinates[right];
    panel->axis[1].name = coordinates[up];
}

static bool plot_in_space(struct figure *figure, struct plot_inputs inputs, const char *axes,
                          bool as_dots)
{
    struct panel *panel = figure_add_panel(figure, (struct panel){.equal_axes = true});
    for (size_t k = 0; panel && k < (*axes ? strlen(axes) : 3); k++)
        panel->axis[k].name = !*axes           ? coordinates[k]
                              : axes[k] == 'r' ? "r"
                                               : coordinates[axes[k] - 'x'];
    if (!panel || !tracks_add(figure, panel, inputs, as_dots))
        return false;
    if (!*axes)
        flatten(panel, as_dots);
    return true;
}

bool plot_orbits(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    return plot_in_space(figure, inputs, variant, false);
}

bool plot_section(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    return plot_in_space(figure, inputs, variant, true);
}

bool plot_columns(struct figure *figure, struct plot_inputs inputs, const char *variant)
{
    const char *names[2];
    struct panel *panel =
        variant_columns(figure, variant, names)
            ? figure_add_panel(figure,
                               (struct panel){.axis = {{.name = names[0]}, {.name = names[1]}}})
            : NULL;
    return panel && tracks_add(figure, panel, inputs, false);
}
