/* Finds why a particle cannot start, and words the error. */
#include "engine/refusals.h"

#include <inttypes.h>

enum refusal refusal_find(const struct draw *draw, double t, larmor_vec3 u, bool lacks_B)
{
    const struct scenario *scenario = draw->scenario;
    const struct distribution *velocity = &draw->source->velocity;
    const double span = scenario->time.end - scenario->time.start;
    if (t != scenario->time.start &&
        !(span > 0 ? t > scenario->time.start && t < scenario->time.end
                   : t < scenario->time.start && t > scenario->time.end))
        return REFUSAL_TIME;
    if (draw->source->species.charge == 0 &&
        (velocity->size_kind == SIZE_IS_RIGIDITY || !scenario->traced->is_particle ||
         draw->group->at_center))
        return REFUSAL_NEUTRAL;
    if (isnan(velocity->a[0] + draw->source->thermal.axis[0]))
        return REFUSAL_DIRECTION;
    if (lacks_B && draw_needs_field(draw))
        return REFUSAL_NO_FIELD;
    if (draw_goes_by_energy(draw) && isnan(u.x))
        return REFUSAL_ENERGY;
    return (scenario->relativistic ? isnan(u.x)
                                   : scenario->si && larmor_norm(u) >= scenario->light_speed)
               ? REFUSAL_SPEED
               : REFUSAL_NONE;
}

static bool explain_place(const struct group *group, const struct refused *report,
                          struct error *error)
{
    struct particle_source room;
    const struct particle_source *source = group_source(group, report->row.id, &room);
    const char *scalar = particle_source_scalar(source);
    const struct scalar_range seen = report->seen;
    if (source->density)
        error_set(error, LARMOR_BAD_INPUT, source->density->place,
                  "the density is zero everywhere in the volume, or all but a millionth of it, ");
    else
        error_set(error, LARMOR_BAD_INPUT, source->surface.place,
                  "no smooth surface %s = %.9g has room on both of its sides in the volume, ",
                  scalar, source->surface.value);
    if (seen.least <= seen.most)
        error_append(error,
                     "where %s runs from %.3g to %.3g; give it %s that range, or a "
                     "\"volume\" that lies closer round the births",
                     scalar, seen.least, seen.most,
                     source->density ? "values in" : "a value well within");
    else
        error_append(error, "since the field has no %s there; check the volume's place and units",
                     scalar);
    return false;
}

bool refusal_explain(const struct engine_plan *plan, const struct refused *report,
                     struct error *error)
{
    const struct scenario *scenario = plan->scenario;
    const struct instance *method = plan->method;
    const struct row *row = &report->row;
    const struct group *group = groups_find(&scenario->particles, row->id);
    if (report->refusal == REFUSAL_PLACE)
        return explain_place(group, report, error);
    if (report->refusal == REFUSAL_TIME)
        return error_input(error, group->place,
                           "particle %" PRIu64 " is to start at t = %.9g, which is not within the "
                           "run, from %.9g to %.9g; change its \"start_time\", or the time's "
                           "\"start\" or \"end\"",
                           row->id, row->t, scenario->time.start, scenario->time.end);
    const larmor_vec3 u = larmor_scale(row->gamma, larmor_vec_of(row->v));
    error_set(error, LARMOR_BAD_INPUT,
              report->refusal == REFUSAL_METHOD ? method->place : group->place,
              "particle %" PRIu64 " cannot start at (%g, %g, %g)", row->id, row->x[0], row->x[1],
              row->x[2]);
    if (report->refusal == REFUSAL_METHOD)
        error_append(error, ", where U = %g and H0 = %g: %s",
                     row->energy - groups_species(&scenario->particles, row->id).mass *
                                       larmor_dot(u, u) / (1 + row->gamma),
                     row->energy,
                     method->method.start_fault ? method->method.start_fault
                                                : "the method refuses it; try another");
    else if (report->refusal == REFUSAL_ENERGY)
        error_append(
            error,
            ": its row's energy, less qU, is below that of its motion along B; use the field and "
            "the species of the run that wrote the file, or give kinetic_energy and pitch");
    else if (report->refusal == REFUSAL_NO_FIELD && (group->at_center || group->file.markers))
        error_append(error, ": B is zero there, so it has no guiding centre and no pitch; give its "
                            "own position and velocity");
    else if (report->refusal == REFUSAL_NO_FIELD && group->source.thermal.follows_B)
        error_append(error, ": B is zero there, so its two temperatures or its drift have no "
                            "direction; give an \"axis\"");
    else if (report->refusal == REFUSAL_NO_FIELD)
        error_append(error,
                     ": B is zero there, so a pitch angle has no meaning; give a \"direction\"");
    else if (report->refusal == REFUSAL_DIRECTION)
        error_append(error,
                     ": a scan gives it a direction or an axis of [0, 0, 0]%s; avoid that value",
                     group->source.beam.given ? ", or a direction along the beam's x_axis" : "");
    else if (report->refusal == REFUSAL_NEUTRAL)
        error_append(error, ": %s neutral, so it has no %s; avoid that value",
                     group->scans ? "a scan makes it" : "it is",
                     scenario->traced->is_particle && !group->at_center ? "rigidity"
                                                                        : "guiding centre");
    else if (group->source.thermal.kappa > 0 && !scenario->relativistic)
        error_append(error,
                     ": the tail of its kappa gives it a speed of %.3g c; end the tail with a "
                     "\"cutoff\", or add \"relativistic: true\"",
                     larmor_norm(u) / scenario->light_speed);
    else if (scenario->relativistic)
        error_append(error,
                     ": its speed is c = %.9g or more; lower it, or give an \"energy\", or in a "
                     "file px, py and pz",
                     scenario->light_speed);
    else
        error_append(
            error,
            ": its speed is %.3g c; lower it, or give an \"energy\" with \"relativistic: true\"",
            larmor_norm(u) / scenario->light_speed);
    return false;
}
