/* Compares the potentials on both sides of each edge that a particle has crossed. */
#include "estimate/potential_jumps.h"

#include "stepping/chord.h"

/* Two distances from an edge, as shares of the chord. A smooth change is a hundred times larger
 * over FAR than over NEAR, and a jump is the same. */
#define NEAR 1e-9
#define FAR 1e-7
/* The smallest jump that counts, relative to the kinetic energy or the speed. */
#define MATTERS 1e-4

enum {
    MOST_EDGES = 8 /* between two looks */
};

struct change {
    double of_U, of_A;
};

static struct change change_across(const struct chord *chord, double share, double width)
{
    const larmor_vec3 x = larmor_add_scaled(chord->x, share, chord->way);
    const double t = chord->t + share * chord->h;
    struct reading sides[] = {{.x = larmor_add_scaled(x, -width, chord->way)},
                              {.x = larmor_add_scaled(x, width, chord->way)}};
    field_sum_read(chord->sum, t, sides, 2);
    chord->sum->reads_A = true;
    const larmor_vec3 of_A = larmor_subtract(field_sum_at(chord->sum, x, t + width * chord->h).A,
                                             field_sum_at(chord->sum, x, t - width * chord->h).A);
    chord->sum->reads_A = false;
    return (struct change){fabs(sides[1].U - sides[0].U), larmor_norm(of_A)};
}

void potential_jumps_find(struct field_sum *sum, struct gaps *gaps, const struct observation *seen,
                          double charge_to_mass)
{
    const struct chord chord = {sum,     gaps->x,           larmor_subtract(seen->x, gaps->x),
                                gaps->t, seen->t - gaps->t, NEAR / 10};
    const struct station end = chord_station_at(&chord, 1);
    const double speed = fmax(gaps->speed, larmor_norm(seen->v));
    struct station edge = chord_station_at(&chord, 0);
    for (int n = 0; n < MOST_EDGES && isnan(gaps->jumped) && fabs(edge.piece - end.piece) > 0;
         n++) {
        edge = chord_find_change(&chord, edge, end);
        const struct change near = change_across(&chord, edge.share, NEAR);
        const struct change far = change_across(&chord, edge.share, FAR);
        if ((near.of_U > far.of_U / 2 &&
             fabs(charge_to_mass) * near.of_U > MATTERS * speed * speed / 2) ||
            (near.of_A > far.of_A / 2 && fabs(charge_to_mass) * near.of_A > MATTERS * speed))
            gaps->jumped = chord.t + edge.share * chord.h;
    }
}
