/* Looks for unlikely starts, forgotten units and repeated seeds. */
#include "source/likely_mistakes.h"

#include "source/doubts.h"
#include "source/file_warnings.h"

#include <float.h>
#include <inttypes.h>
#include <larmor/earth.h>

#define GAMMA_PRECISION 1e-6
#define UNEVEN 1e-3 /* the gyrophase matters if B changes by this fraction over a gyroradius */

/* The scenario under review, and where its warnings go. */
struct review {
    const struct scenario *scenario;
    const struct model *model;
    const struct notifier *notifier;
};

/* The relative error of gamma that comes from the last bit of the velocity. */
static double error_of_gamma(double gamma)
{
    return gamma * gamma * DBL_EPSILON;
}

/* A guiding centre's row shows itself by an energy that includes a gyration which its velocity
 * lacks. */
static bool is_a_center(const struct group *group, const struct start *start, double gamma)
{
    if (!group->file.energies || group->varies_species || group->at_center)
        return false;
    const double kinetic = larmor_dot(start->u, start->u) / (1 + gamma);
    const double missing =
        group->file.energies[group_row(group, start->id)] / group->source.species.mass - kinetic -
        start->U;
    const larmor_vec3 across = larmor_cross(start->u, start->B);
    return missing > 1e-3 * kinetic + 1e-9 * fabs(start->U) &&
           larmor_dot(across, across) < 0.1 * missing * larmor_dot(start->B, start->B);
}

/* Whether the default gyrophase biases a group that is spread over an uneven field. */
static bool default_phase_matters(const struct group *group, struct field_sum *sum,
                                  const struct start *start)
{
    const struct particle_source *source = &group->source;
    const bool one_place = particle_source_is_at_a_point(source) &&
                           !scans_vary(group->scans, offsetof(struct particle_source, position),
                                       sizeof source->position);
    if (source->velocity.spread != SPREAD_PITCHED || source->velocity.phase_given ||
        group->at_center || one_place || group->count == 1)
        return false;
    const double square = larmor_dot(start->B, start->B);
    const larmor_vec3 center =
        larmor_add_scaled(start->x, source->species.mass / (source->species.charge * square),
                          larmor_cross(start->u, start->B));
    return larmor_norm(larmor_subtract(field_sum_at(sum, center, start->t).B, start->B)) >
           UNEVEN * sqrt(square);
}

void mistakes_examine(const struct scenario *scenario, struct field_sum *sum,
                      const struct start *start, struct start_mistakes *mistakes)
{
    const uint64_t id = start->id;
    const larmor_vec3 x = start->x;
    const struct group *group = groups_find(&scenario->particles, id);
    const double gamma = larmor_gamma(start->u, scenario_inverse_c2(scenario));
    const bool from_velocity = (distribution_is_by_components(&group->source.velocity) &&
                                !group->file.holds_u && !group->file.markers) ||
                               group->source.velocity.size_kind == SIZE_IS_SPEED;
    const bool made[START_MISTAKES] = {
        [MISTAKE_PLACE] =
            fields_start_warning(sum->fields, sum->field_count, (double[]){x.x, x.y, x.z}),
        [MISTAKE_GAMMA] = from_velocity && error_of_gamma(gamma) > GAMMA_PRECISION,
        [MISTAKE_CENTER] = is_a_center(group, start, gamma),
        [MISTAKE_ENERGY] = group->file.unsure_energy && start->U != 0,
        [MISTAKE_PHASE] =
            (!mistakes->of[MISTAKE_PHASE].count || id < mistakes->of[MISTAKE_PHASE].id) &&
            default_phase_matters(group, sum, start),
    };
    static const bool none[START_MISTAKES];
    if (memcmp(made, none, sizeof made) == 0)
        return;
    for (size_t k = 0; k < START_MISTAKES; k++) {
        if (!made[k])
            continue;
        struct start_mistakes own = {0};
        own.of[k] = (struct doubtful_starts){1, id, {x.x, x.y, x.z}, gamma};
        mistakes_merge(mistakes, &own);
    }
}

void mistakes_merge(struct start_mistakes *whole, const struct start_mistakes *part)
{
    for (size_t k = 0; k < START_MISTAKES; k++) {
        const uint64_t count = whole->of[k].count + part->of[k].count;
        if (part->of[k].count && (!whole->of[k].count || part->of[k].id < whole->of[k].id))
            whole->of[k] = part->of[k];
        whole->of[k].count = count;
    }
}

static void warn_of_starts(const struct review *review, const struct start_mistakes *mistakes)
{
    const struct groups *groups = &review->scenario->particles;
    const double *x = mistakes->of[MISTAKE_PLACE].x;
    const double gamma = mistakes->of[MISTAKE_GAMMA].gamma;
    if (mistakes->of[MISTAKE_PLACE].count)
        notify_warning(review->notifier, WARNING_UNLIKELY_START,
                       groups_find(groups, mistakes->of[MISTAKE_PLACE].id)->place,
                       "particle %" PRIu64 "%s starts at (%g, %g, %g): %s",
                       mistakes->of[MISTAKE_PLACE].id,
                       mistakes->of[MISTAKE_PLACE].count > 1 ? ", like others," : "", x[0], x[1],
                       x[2], model_start_warning(review->model, x));
    if (mistakes->of[MISTAKE_SIDE].count)
        notify_warning(review->notifier, WARNING_UNLIKELY_START,
                       groups_find(groups, mistakes->of[MISTAKE_SIDE].id)->place,
                       "particle %" PRIu64 " starts on a sheet, and neither its velocity nor the "
                       "field says on which side; give it a velocity, or start it a little off",
                       mistakes->of[MISTAKE_SIDE].id);
    if (mistakes->of[MISTAKE_CENTER].count)
        notify_warning(review->notifier, WARNING_CENTERS_IN_FILE,
                       groups_find(groups, mistakes->of[MISTAKE_CENTER].id)->place,
                       "particle %" PRIu64
                       " starts along B, with less energy than its row states. If the "
                       "rows are guiding centres, their velocities lack the gyration, so add \"at: "
                       "center\"; if not, remove the column energy",
                       mistakes->of[MISTAKE_CENTER].id);
    const struct group *unsure = groups_find(groups, mistakes->of[MISTAKE_ENERGY].id);
    if (mistakes->of[MISTAKE_ENERGY].count)
        notify_warning(review->notifier, WARNING_FILE_MISMATCH, unsure->place,
                       "U is not zero where particle %" PRIu64
                       " starts, and the column \"energy\" is taken %s qU; to be plain, give "
                       "kinetic_energy and pitch",
                       mistakes->of[MISTAKE_ENERGY].id,
                       unsure->file.markers ? "to be kinetic, though Larmor's own includes"
                                            : "to include");
    if (mistakes->of[MISTAKE_PHASE].count)
        notify_warning(review->notifier, WARNING_DEFAULT_GYROPHASE,
                       groups_find(groups, mistakes->of[MISTAKE_PHASE].id)->place,
                       "the default gyrophase follows the Cartesian axes, so from place to place "
                       "these particles have their centres on other sides; "
                       "add \"at: center\", or give \"gyrophase\" as random or as an angle");
    if (mistakes->of[MISTAKE_GAMMA].count)
        notify_warning(review->notifier, WARNING_SPEED_NEAR_C,
                       groups_find(groups, mistakes->of[MISTAKE_GAMMA].id)->place,
                       "particle %" PRIu64
                       " is so near c that its velocity holds gamma = %.6g only to %.1g "
                       "of itself; give an \"energy\", or a file with px, py and pz, as \"columns: "
                       "[momentum]\" writes them",
                       mistakes->of[MISTAKE_GAMMA].id, gamma, error_of_gamma(gamma));
}

/* A number without a unit is in SI, and for these keys that is seldom what the user means. */
static void warn_of_units(const struct review *review)
{
    const struct scenario *scenario = review->scenario;
    const struct notifier *notifier = review->notifier;
    const struct time_span *time = &scenario->time;
    size_t temperatures = 0;
    size_t mixtures = 0;
    size_t charges = 0;
    const bool physical = scenario->si && scenario->traced->has_particle;
    for (size_t g = 0; physical && g < scenario->particles.count; g++) {
        const struct group *group = &scenario->particles.group[g];
        if (group->source.velocity.bare && !temperatures++)
            notify_warning(notifier, WARNING_MISSING_UNIT, group->place,
                           distribution_is_thermal(&group->source.velocity)
                               ? "a temperature with no unit is taken in kelvin; add K or eV"
                               : "a rigidity with no unit is taken in volts; add V or GV");
        const bool mixed_time = group->source.start_time.mixes_units;
        if ((mixed_time || group->source.velocity.mixes_units) && !mixtures++)
            notify_warning(
                notifier, WARNING_MISSING_UNIT, group->place,
                "in the distribution of the \"%s\", one number has a unit, and the other "
                "has none and is taken in SI; give each its own",
                mixed_time ? "start_time" : "velocity");
        if (fabs(group->source.species.charge) >= 1 && !charges++)
            notify_warning(
                notifier, WARNING_MISSING_UNIT, group->place,
                "this species has %g coulombs and %g kg; for an ion, write {charge: 1 e, mass: "
                "2 u}",
                group->source.species.charge, group->source.species.mass);
    }
    for (size_t g = 0, angles = 0; g < scenario->particles.count; g++)
        if (scenario->particles.group[g].source.velocity.bare_angle && !angles++)
            notify_warning(
                notifier, WARNING_MISSING_UNIT, scenario->particles.group[g].place,
                "a pitch angle or a gyrophase with no unit is taken in radians; add deg or rad");
    if (time->end != time->start && time->step > 2 * span_length(time))
        notify_warning(notifier, WARNING_STEP_BEYOND_RUN, time->place,
                       "the step, %g, is longer than the whole run; check its value and unit",
                       time->step);
}

static void warn_of_moved_earth(const struct review *review)
{
    const struct groups *groups = &review->scenario->particles;
    const struct instance *at = review->model->instances;
    size_t g = 0;
    while (at && !(larmor_earth_of(&at->field) && larmor_earth_of(&at->field)->moved))
        at = at->next;
    while (g < groups->count && groups->group[g].source.position.spread != SPREAD_GEODETIC)
        g++;
    if (at && g < groups->count)
        notify_warning(
            review->notifier, WARNING_EARTH_MOVED, groups->group[g].place,
            "the Earth's field is turned or moved, but this latitude and longitude are not, "
            "so the station is in the wrong place; leave the Earth as it is, and turn the "
            "other fields into its axes");
}

static void tell_of_shape(const struct review *review, const struct shape *shape)
{
    if (shape->remarks)
        table_tell(shape->remarks, review->notifier);
}

void mistakes_tell(const struct scenario *scenario, const struct model *model,
                   const struct notifier *notifier, const struct start_mistakes *mistakes)
{
    const struct review *review = &(struct review){scenario, model, notifier};
    const struct groups *groups = &review->scenario->particles;
    size_t unseeded = 0;
    warn_of_units(review);
    warn_of_moved_earth(review);
    for (const struct group *group = groups->group; group < groups->group + groups->count;
         group++) {
        if (particle_source_is_random(&group->source) && !group->seeded && ++unseeded == 2)
            notify_warning(
                review->notifier, WARNING_SAME_SEED, group->place,
                "this group draws the same random numbers as an earlier one; give each its own "
                "\"seed\"");
        if (group->file.name)
            file_warnings_tell(scenario, model, group, notifier);
        tell_of_shape(review, &group->source.region);
        doubts_tell(scenario, group, notifier);
    }
    for (size_t k = 0; k < scenario->stops.count; k++)
        tell_of_shape(review, &scenario->stops.stop[k].barrier.shape);
    warn_of_starts(review, mistakes);
}
