/* Words the warnings for what particle_file.c has noted while reading. */
#include "source/file_warnings.h"

static void warn_of_times(const struct scenario *scenario, const struct model *model,
                          const struct group *group, const struct notifier *notifier)
{
    const struct particle_file *file = &group->file;
    const double start = scenario->time.start;
    const double grain = 1e-12 * fmax(fabs(file->earliest), fabs(file->latest));
    if (group->source.start_time.spread != SPREAD_WITH_RUN)
        return;
    if (file->latest - file->earliest > grain)
        notify_warning(
            notifier, WARNING_FILE_TIMES, group->place,
            "the times in \"%s\" differ, from %g to %g, but every row starts at t = %g; add "
            "\"start_time: file\", or keep the rows of one time, or remove the column t",
            file->name, file->earliest, file->latest, start);
    else if ((model->traits & LARMOR_TRAIT_TIME_DEPENDENT) && fabs(file->latest - start) > grain)
        notify_warning(
            notifier, WARNING_FILE_TIMES, group->place,
            "the rows of \"%s\" are for t = %.15g, but they start at t = %g, when the field is "
            "another; give that as the time's \"start\", or remove the column t",
            file->name, file->latest, start);
}

void file_warnings_tell(const struct scenario *scenario, const struct model *model,
                        const struct group *group, const struct notifier *notifier)
{
    const struct particle_file *file = &group->file;
    table_tell(&file->remarks, notifier);
    if (file->note)
        notify_note(notifier, group->place, "in \"%s\", %s", file->name, file->note);
    if (file->like_astra)
        notify_warning(
            notifier, WARNING_FILE_MISMATCH, group->place,
            "the rows of \"%s\" have far less pz than the first, as ASTRA's have, which count z "
            "and pz from that row; if it is ASTRA's, remove its header",
            file->name);
    if (file->survivors.other_ending)
        notify_warning(
            notifier, WARNING_MIXED_ENDINGS, group->place,
            "row %zu of \"%s\" ended in another way than the first, yet all start again; "
            "name the stops or statuses to go on with, as in \"only: done\"",
            file->survivors.other_ending, file->name);
    if (file->of_sweep)
        notify_warning(
            notifier, WARNING_POOLED_SWEEP, group->place,
            "\"%s\" has the rows of several runs of a sweep, which all start together, so "
            "their weights add up; write it from a run of one value, with --set",
            file->name);
    if (file->weight_column && (file->is_beam ? file->weights_differ : file->ours) &&
        !group->weighting.given)
        notify_warning(notifier, WARNING_DROPPED_WEIGHTS, group->place,
                       "the particles of \"%s\" have weights, but here they all count alike; add "
                       "\"weight: file\", or \"weight: 1\"",
                       file->name);
    else if (file->weight_column && !group->weighting.of_row)
        notify_note(notifier, group->place,
                    "the column \"%s\" of \"%s\" is not used, so its rows all count alike; to "
                    "use it, add \"weight: file\"",
                    file->weight_column, file->name);
    if (file->bare_degrees)
        notify_warning(notifier, WARNING_MISSING_UNIT, group->place,
                       "phi in \"%s\" has no unit, and is taken in radians though it passes a "
                       "whole turn; write phi [deg] or phi [rad]",
                       file->name);
    if (file->other_species)
        notify_warning(
            notifier, WARNING_FILE_SPECIES, group->place,
            "row %zu of \"%s\" has a mass or a charge of its own, but every row gets the group's "
            "species; give \"species: file\" for each row's own, or remove those columns",
            file->other_species, file->name);
    if (file->other_momentum)
        notify_warning(
            notifier, WARNING_FILE_MISMATCH, group->place,
            "in row %zu of \"%s\", the momentum is not that of the velocity for this species, so "
            "the velocities are used; remove the columns that you do not mean",
            file->other_momentum, file->name);
    else if (file->other_gamma)
        notify_warning(
            notifier, WARNING_FILE_MISMATCH, group->place,
            "in row %zu of \"%s\", gamma is not that of the %s", file->other_gamma, file->name,
            file->holds_u ? "momentum, which is used; check the species"
                          : "velocity, which is used; if the velocity has too few digits, give "
                            "px, py and pz, as \"columns: [momentum]\" writes them");
    warn_of_times(scenario, model, group, notifier);
}
