/* The quantities of a whole orbit: turns, bounces and connection lengths. Each is derived from
 * operands, some of which keep a history along the orbit. */
#include "quantity/circuits.h"

#include "base/names.h"

#include <math.h>

#define LASTING_TURNS 1.5

static double difference(const double *of)
{
    return of[0] - of[1];
}

static double slope(const double *of)
{
    return (of[0] - of[1]) / (of[2] - of[3]);
}

static double bounces(const double *tally)
{
    return fmax(fabs(*tally) - 1, 0);
}

static double trapped(const double *tally)
{
    return bounces(tally) > 0;
}

/* The two legs of a banana take different times, so only whole periods count. */
static double bounce_rate(const double *of)
{
    return floor((bounces(of) - 1) / 2) / fabs(of[1] - of[2]);
}

/* A particle's motion along B swings as it gyrates, and so may change its sign many times at a
 * bounce. A sign counts once the other has not been seen for LASTING_TURNS gyrations. */
static double lasting_sign(const double *of)
{
    const double lead = fmax(of[0], 0) - fmax(of[1], 0);
    return copysign(fmax(fabs(lead) - LASTING_TURNS * of[2], 0), lead);
}

static double first(const double *of)
{
    return of[0];
}

static double sum(const double *of)
{
    return of[0] + of[1];
}

#define TOROIDAL "toroidal winding", "first_toroidal winding"
#define POLOIDAL "poloidal winding", "first_poloidal winding"
#define TALLY "bounce tally"
#define TIMES "latest bounce time", "first bounce time"
#define TURNS "latest bounce turns", "first bounce turns"
#define BEHIND "length behind"

/* clang-format off */
const struct circuit circuits[] = {
    {"toroidal_turns", NULL, OF_ANY, ORIGIN_DERIVED, {TOROIDAL}, .derive = difference,
     .meaning = "signed turns round the z axis since the start"},
    {"poloidal_turns", NULL, OF_ANY, ORIGIN_DERIVED, {POLOIDAL}, .derive = difference,
     .meaning = "signed turns of theta_star, or else of theta; a step must be under half a turn"},
    {"rotational_transform", NULL, OF_ANY, ORIGIN_DERIVED, {POLOIDAL, TOROIDAL}, .derive = slope,
     .meaning = "poloidal_turns over toroidal_turns"},
    {"bounces", NULL, OF_PARTICLES, ORIGIN_DERIVED, {TALLY}, .derive = bounces,
     .meaning = "how often the mean v_parallel has changed sign, by collisions too"},
    {"trapped", NULL, OF_PARTICLES, ORIGIN_DERIVED, {TALLY}, .derive = trapped,
     .meaning = "1 after the first bounce, and 0 before"},
    {"bounce_frequency", "Hz", OF_PARTICLES, ORIGIN_DERIVED, {TALLY, TIMES}, .derive = bounce_rate,
     .meaning = "whole periods of two bounces, over their time; NaN before the third bounce"},
    {"precession_frequency", "Hz", OF_PARTICLES, ORIGIN_DERIVED, {TURNS, TIMES}, .derive = slope,
     .meaning = "the centre's toroidal turns in those periods, over their time"},
    {"connection_length", "m", OF_LINES, ORIGIN_DERIVED, {"whole length", BEHIND}, .derive = sum,
     .meaning = "a field line's length between its two ends; NaN unless it ends both ways"},
    {"length_behind", "m", OF_LINES, ORIGIN_DERIVED, {BEHIND}, .derive = first,
     .meaning = "the part of that length behind the start"},
    {BEHIND, NULL, OF_ANY, .origin = ORIGIN_BEHIND},
    {"poloidal winding", NULL, OF_ANY, ORIGIN_WINDING, .operand = {POLOIDAL_ANGLE}},
    {CENTER_WINDING, NULL, OF_ANY, ORIGIN_DERIVED,
     {"toroidal winding", "turns to the centre"}, .derive = sum},
    {CLEAR_PITCH, NULL, OF_ANY, ORIGIN_DERIVED,
     {"max_time along B", "max_time against B", "time of a gyration"}, .derive = lasting_sign},
    {TALLY, NULL, OF_ANY, ORIGIN_REVERSALS, .operand = {CLEAR_PITCH}},
    {"first bounce time", NULL, OF_ANY, ORIGIN_AT_REVERSAL, .operand = {TALLY, "t"}},
    {"latest bounce time", NULL, OF_ANY, ORIGIN_AT_REVERSAL, {TALLY, "t"}, .latest = true},
    {"first bounce turns", NULL, OF_ANY, ORIGIN_AT_REVERSAL, .operand = {TALLY, CENTER_WINDING}},
    {"latest bounce turns", NULL, OF_ANY, ORIGIN_AT_REVERSAL, {TALLY, CENTER_WINDING},
     .latest = true},
    {0},
};
/* clang-format on */

const struct circuit *circuit_find(const char *name)
{
    for (const struct circuit *row = circuits; row->name; row++)
        if (name_equal(name, row->name))
            return row;
    return NULL;
}
