/* Finds a piece of the field that a step has passed over.
 *
 * The step's chord is searched for the places where the number of the piece changes. */
#include "stepping/hidden_pieces.h"

#include "stepping/chord.h"
#include "surface/curve.h"

/* A piece that is crossed in fewer than this many of the shortest steps counts as a mere edge. */
#define LEAST_STEPS 100
#define LEAST_SHARE (64 * DBL_EPSILON) /* the finest share of a step that the search can resolve */

/* The middle of the first piece that lies wholly within the chord, or infinity. Two changes of
 * piece that are within round-off of each other count as one edge. */
static double first_middle(const struct chord *chord)
{
    const struct station start = chord_station_at(chord, 0);
    const struct station end = chord_station_at(chord, 1);
    if (!(fabs(start.piece - end.piece) > 0))
        return HUGE_VAL;
    const double edge = chord_find_change(chord, start, end).share;
    const struct station within = chord_station_at(chord, fmin(edge + chord->grain, 1));
    return fabs(within.piece - end.piece) > 0
               ? (edge + chord_find_change(chord, within, end).share) / 2
               : HUGE_VAL;
}

/* Searches the step's chord, and then time alone at the starting position: a pulse in time can be
 * resolved even if the particle moves by less than round-off during it. */
double hidden_piece_find(const struct pack *pack, size_t lane, double direction, double least_step)
{
    const larmor_vec3 start = larmor_get(pack_vectors(pack->saved, RECORD_X), lane);
    const larmor_vec3 way = larmor_subtract(larmor_get(pack->batch.x, lane), start);
    const double of_time = fmax(LEAST_STEPS * least_step / pack->pace[lane], LEAST_SHARE);
    struct chord chord = {pack->field.sum,
                          start,
                          way,
                          pack->origin[lane],
                          direction * pack->pace[lane],
                          fmax(of_time, grain_at(start) / larmor_norm(way))};
    const double middle = first_middle(&chord);
    if (!chord.sum->timed || chord.grain == of_time)
        return middle;
    chord.way = larmor_vec(0, 0, 0);
    chord.grain = of_time;
    return fmin(middle, first_middle(&chord));
}
