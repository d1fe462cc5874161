/* Reads the `time` key. */
#include "scenario/time_span.h"

#define MOST_TOLERANCE 0.1

enum {
    START,
    END,
    MAX_STEP,
    STEP, /* these three exclude each other */
    PER_GYRATION,
    TOLERANCE,
    KEYS
};
static const char *const keys[KEYS] = {"start",    "end", "max_step", "step", "steps_per_gyration",
                                       "tolerance"};

bool span_read_tolerance(const struct reader *reader, const struct node *node, const char *name,
                         double *tolerance)
{
    if (!read_positive(reader, node, name, NULL, tolerance))
        return false;
    if (node && *tolerance < LEAST_TOLERANCE)
        return error_input(reader->error, node->place,
                           "a tolerance of %g is below the round-off of a step; give %g or more",
                           *tolerance, LEAST_TOLERANCE);
    return !node || *tolerance <= MOST_TOLERANCE ||
           error_input(reader->error, node->place,
                       "a tolerance is a relative error, and %g would leave no orbit; give %g or "
                       "less, such as 1e-8",
                       *tolerance, MOST_TOLERANCE);
}

/* Keeps at most one of step, steps_per_gyration and tolerance. If --set replaces the file's
 * tolerance by a step, the file's max_step goes with it. */
static bool accept_step_keys(const struct reader *reader, const struct node **found,
                             bool needs_step)
{
    const bool had_tolerance = found[TOLERANCE];
    for (size_t first = STEP; first < KEYS; first++)
        for (size_t second = first + 1; second < KEYS; second++)
            if (!read_either(reader, keys, found, first, second))
                return false;
    if (had_tolerance && !found[TOLERANCE] && found[MAX_STEP] && found[MAX_STEP]->place.line)
        found[MAX_STEP] = NULL;
    return !found[MAX_STEP] || found[TOLERANCE] || !needs_step ||
           error_input(reader->error, found[MAX_STEP]->place,
                       "\"max_step\" limits the steps that a tolerance chooses; give \"tolerance\" "
                       "and no step, or remove it");
}

bool span_read(const struct reader *reader, const struct node *node, bool needs_step,
               struct time_span *time)
{
    const struct node *found[KEYS];
    if (!read_keys(reader, node, "time", keys, KEYS, found) ||
        !accept_step_keys(reader, found, needs_step))
        return false;
    if (found[PER_GYRATION] && !reader->traced->has_particle)
        return error_input(reader->error, found[PER_GYRATION]->place,
                           "a field line has no gyration; give \"tolerance: 1e-8\", or a length as "
                           "\"step\"");
    const char *unit = reader->traced->time_unit;
    const struct node *way = NULL;
    for (size_t k = STEP; k < KEYS; k++)
        way = found[k] ? found[k] : way;
    time->place = found[MAX_STEP] ? found[MAX_STEP]->place : way ? way->place : node->place;
    return read_require(reader, node, "time", found[END], "end: 100") &&
           (!needs_step ||
            read_require(reader, node, "time", way,
                         "step: 0.01, or steps_per_gyration: 50, or tolerance: 1e-8")) &&
           read_real(reader, found[START], "start", unit, &time->start) &&
           read_real(reader, found[END], "end", unit, &time->end) &&
           read_positive(reader, found[PER_GYRATION], "steps_per_gyration", NULL,
                         &time->steps_per_gyration) &&
           span_read_tolerance(reader, found[TOLERANCE], "tolerance", &time->tolerance) &&
           read_positive(reader, found[MAX_STEP], "max_step", unit, &time->max_step) &&
           read_real(reader, found[STEP], "step", unit, &time->step) &&
           (!found[STEP] || time->step > 0 ||
            read_refuse(reader, found[STEP], "step",
                        "a positive number (to run backward, put \"end\" before \"start\")"));
}
