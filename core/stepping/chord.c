/* Locates a change of piece on a chord, by testing LARMOR_LANES points in each round. */
#include "stepping/chord.h"

static void find_pieces(const struct chord *chord, struct station *stations)
{
    larmor_vectors x;
    larmor_scalars times;
    larmor_scalars pieces;
    _Alignas(larmor_scalars) larmor_marks outside[LARMOR_LANES] = {0};
    for (size_t i = 0; i < LARMOR_LANES; i++) {
        larmor_set(&x, i, larmor_add_scaled(chord->x, stations[i].share, chord->way));
        times[i] = chord->t + stations[i].share * chord->h;
    }
    field_sum_evaluate(chord->sum, PART_PIECE,
                       &(struct field_query){LARMOR_LANES, chord->t, &x, outside, times}, pieces,
                       NULL);
    for (size_t i = 0; i < LARMOR_LANES; i++)
        stations[i].piece = pieces[i];
}

struct station chord_find_change(const struct chord *chord, struct station from, struct station to)
{
    while (to.share - from.share > chord->grain) {
        struct station stations[LARMOR_LANES];
        for (size_t i = 0; i < LARMOR_LANES; i++)
            stations[i].share =
                from.share + (to.share - from.share) * (double)(i + 1) / (LARMOR_LANES + 1);
        find_pieces(chord, stations);
        size_t same = 0;
        while (same < LARMOR_LANES && stations[same].piece == from.piece)
            same++;
        from = same ? stations[same - 1] : from;
        to = same < LARMOR_LANES ? stations[same] : to;
    }
    return to;
}

struct station chord_station_at(const struct chord *chord, double share)
{
    struct station stations[LARMOR_LANES] = {{share, 0}};
    find_pieces(chord, stations);
    return stations[0];
}
