/* Draws positions, velocities and start times. */
#include "source/draw.h"

#include "source/beam.h"
#include "source/centers.h"
#include "source/size.h"
#include "source/thermal.h"
#include "surface/box.h"
#include "surface/earth.h"

#include <float.h>

#define ROW_PRECISION 1e-5 /* relative; another program may have rounded a row's numbers */

/* Each purpose has its own random stream, so that a change to one leaves the others' draws
 * alone. */
enum purpose {
    FOR_POSITION,
    FOR_VELOCITY,
    FOR_TIME,
    FOR_BEAM
};

static struct random stream_of(const struct group *group, uint64_t id, enum purpose purpose)
{
    return random_stream(group->seed, id - group->first_id, purpose);
}

static const double *row_of(const struct draw *draw)
{
    return draw->group->file.rows + 6 * group_row(draw->group, draw->id);
}

static larmor_vec3 draw_vector(const struct distribution *from, struct random *random)
{
    double value[3];
    for (int k = 0; k < 3; k++) {
        value[k] = from->a[k];
        if (from->spread == SPREAD_UNIFORM)
            value[k] += (from->b[k] - from->a[k]) * random_uniform(random);
        else if (from->spread == SPREAD_NORMAL)
            value[k] += from->b[k] * random_normal(random);
    }
    return larmor_vec_of(value);
}

static larmor_vec3 draw_by_scalar(const struct draw *draw, struct field_sum *sum,
                                  struct random *random, struct scalar_range *seen)
{
    const struct particle_source *source = draw->source;
    const char *scalar = particle_source_scalar(source);
    size_t which = 0;
    const struct shape volume =
        source->position.spread == SPREAD_FIELD
            ? box_of(fields_find_scalar(sum->fields, sum->field_count, scalar, &which)->bounds)
            : source->region;
    struct birth_search search = {sum, scalar, &volume, draw->scenario->time.start, random, seen};
    *seen = (struct scalar_range){HUGE_VAL, -HUGE_VAL};
    if (source->density)
        return search_by_density(&search, source->density);
    search.t = draw_start_time(draw->scenario, draw->id);
    return search_on_surface(&search, source->surface.value);
}

static struct ray draw_ray(const struct draw *draw)
{
    struct random random = stream_of(draw->group, draw->id, FOR_BEAM);
    return beam_draw(draw->source, draw->scenario, &random);
}

static larmor_vec3 draw_place(const struct draw *draw, struct field_sum *sum,
                              struct scalar_range *seen)
{
    struct random random = stream_of(draw->group, draw->id, FOR_POSITION);
    const struct distribution *from = &draw->source->position;
    const struct shape *region = &draw->source->region;
    const double *a = from->a;
    if (draw->group->file.rows)
        return larmor_vec_of(row_of(draw));
    if (particle_source_scalar(draw->source))
        return draw_by_scalar(draw, sum, &random, seen);
    if (from->spread == SPREAD_CYLINDRICAL)
        return larmor_vec(a[0] * cos(a[1]), a[0] * sin(a[1]), a[2]);
    if (from->spread == SPREAD_GEODETIC)
        return earth_place(a);
    if (from->spread == SPREAD_DISC)
        return shape_fill_annulus(region, 0, region->size[0], &random);
    if (from->spread == SPREAD_RING)
        return shape_fill_annulus(region, region->size[0] - *a / 2, region->size[0] + *a / 2,
                                  &random);
    return from->spread == SPREAD_VOLUME ? region->kind->fill(region, &random)
                                         : draw_vector(from, &random);
}

larmor_vec3 draw_position(const struct draw *draw, struct field_sum *sum, struct scalar_range *seen)
{
    const larmor_vec3 x = draw_place(draw, sum, seen);
    return draw->source->beam.given ? larmor_add(x, draw_ray(draw).offset) : x;
}

static larmor_vec3 tilt(const struct draw *draw, const struct reading *at, double cosine,
                        double sine, double phase)
{
    return draw->group->at_center ? centers_direction(at->x, at->B, cosine, sine, phase)
                                  : direction_tilt(at->B, cosine, sine, phase);
}

static double draw_cosine(const struct particle_source *source, struct random *random)
{
    const struct distribution pitch = {source->pitch_spread, .a = {source->velocity.a[0]},
                                       .b = {source->pitch_other}};
    double cosine = 2;
    while (fabs(cosine) > 1)
        cosine = draw_vector(&pitch, random).x;
    return cosine;
}

static larmor_vec3 draw_direction(const struct draw *draw, const struct reading *at,
                                  struct random *random)
{
    const struct distribution *from = &draw->source->velocity;
    if (from->spread == SPREAD_DIRECTED || from->spread == SPREAD_ARRIVING) {
        const larmor_vec3 axis = from->spread == SPREAD_DIRECTED ? larmor_vec_of(from->a)
                                                                 : earth_heading(at->x, from->a);
        return from->cone > 0 ? direction_in_cone(axis, 2 * pow(sin(from->cone / 2), 2), random)
                              : axis;
    }
    const double phase =
        from->spread == SPREAD_PITCHED ? from->a[1] : 2 * M_PI * random_uniform(random);
    if (distribution_has_pitch(from) && !from->by_cosine)
        return tilt(draw, at, cos(from->a[0]), sin(from->a[0]), phase);
    const double cosine =
        from->by_cosine ? draw_cosine(draw->source, random) : 2 * random_uniform(random) - 1;
    const double sine = sqrt((1 - cosine) * (1 + cosine));
    return from->by_cosine ? tilt(draw, at, cosine, sine, phase)
                           : direction_tilt(larmor_vec(0, 0, 1), cosine, sine, phase);
}

/* Returns |gamma v|. */
static double draw_size(const struct draw *draw, struct random *random)
{
    const struct particle_source *source = draw->source;
    const double inverse_c2 = scenario_inverse_c2(draw->scenario);
    if (source->velocity.spread == SPREAD_MAXWELLIAN)
        return thermal_draw_size(source->velocity.size / source->species.mass, inverse_c2, random);
    const struct distribution range = {source->size_spread, .a = {source->velocity.size},
                                       .b = {source->size_other}};
    double size = -1;
    while (size < 0)
        size = range.spread == SPREAD_POWER_LAW
                   ? size_draw_power_law(source->size_index, *range.a, *range.b, random)
                   : draw_vector(&range, random).x;
    return size_to_u(source, size, inverse_c2);
}

static larmor_vec3 of_marker(const struct draw *draw, const struct reading *at,
                             struct random *random)
{
    const double *row = row_of(draw);
    const double per_mass = row[3] / draw->source->species.mass;
    return larmor_scale(size_of_energy(per_mass, scenario_inverse_c2(draw->scenario)),
                        tilt(draw, at, cos(row[4]), sin(row[4]),
                             isnan(row[5]) ? 2 * M_PI * random_uniform(random) : row[5]));
}

/* For a guiding centre's row: its velocity gives the motion along B, and the rest of its kinetic
 * energy is gyration. */
static larmor_vec3 of_center(const struct draw *draw, const struct reading *at,
                             struct random *random)
{
    const struct particle_file *file = &draw->group->file;
    const struct species *species = &draw->source->species;
    const double inverse_c2 = scenario_inverse_c2(draw->scenario);
    const double potential = species->charge / species->mass * at->U;
    const double kinetic =
        file->energies[group_row(draw->group, draw->id)] / species->mass - potential;
    const double along = larmor_dot(larmor_vec_of(row_of(draw) + 3), at->B) / larmor_norm(at->B) *
                         (file->holds_u ? 1 : 1 + kinetic * inverse_c2);
    const double square = kinetic * (2 + kinetic * inverse_c2) - along * along;
    const bool possible = square >= -ROW_PRECISION * (along * along + fabs(potential));
    return tilt(draw, at, along, possible ? sqrt(fmax(square, 0)) : (double)NAN,
                2 * M_PI * random_uniform(random));
}

larmor_vec3 draw_velocity(const struct draw *draw, const struct reading *at)
{
    struct random random = stream_of(draw->group, draw->id, FOR_VELOCITY);
    const struct distribution *from = &draw->source->velocity;
    const struct particle_file *file = &draw->group->file;
    if (from->spread == SPREAD_THERMAL)
        return thermal_draw(draw->source, at->B, scenario_inverse_c2(draw->scenario), &random);
    if (!distribution_is_by_components(from)) {
        const double size = draw_size(draw, &random);
        if (draw->source->beam.given) {
            const struct ray ray = draw_ray(draw);
            return larmor_scale(size * ray.momentum, ray.direction);
        }
        return larmor_scale(size, draw_direction(draw, at, &random));
    }
    if (file->markers || draw_goes_by_energy(draw))
        return (file->markers ? of_marker : of_center)(draw, at, &random);
    const larmor_vec3 v = file->rows ? larmor_vec_of(row_of(draw) + 3) : draw_vector(from, &random);
    if (!draw->scenario->relativistic || file->holds_u)
        return v;
    const double beta = larmor_norm(v) / draw->scenario->light_speed;
    return larmor_scale(beta < 1 ? 1 / sqrt((1 - beta) * (1 + beta)) : (double)NAN, v);
}

double draw_own_start_time(const struct scenario *scenario, uint64_t id)
{
    const struct group *group = groups_find(&scenario->particles, id);
    const double start = scenario->time.start;
    if (group->source.start_time.spread == SPREAD_WITH_RUN)
        return start;
    struct particle_source room;
    struct random random = stream_of(group, id, FOR_TIME);
    const double t = group->file.times
                         ? group->file.times[group_row(group, id)]
                         : draw_vector(&group_source(group, id, &room)->start_time, &random).x;
    /* A time that differs from the run's start only by round-off is that start. */
    return fabs(t - start) <= 4 * DBL_EPSILON * fabs(start) ? start : t;
}
