/* Makes and reads the table of guesses. Each section has its own grid in R and Z round the plasma.
 * Many points are mapped forward from flux coordinates, and each node, inside the plasma or
 * outside, takes one step of Newton's method from the nearest of them. */
#include "guess.h"

#include "../shared/constants.h"

#include <larmor/vectormath.h>

/* A point further from the grid's middle than this fraction of its side is surely outside. */
#define NEAR_GRID 0.6

enum {
    SIDE = 56,  /* nodes */
    BORDER = 4, /* nodes beyond the plasma, on each side */
    REACH = 5,  /* nodes to each side of a mapped point that may start from it */
    RINGS = 32,
    LEAST_SECTIONS = 64
};

struct section {
    double middle[2], half[2]; /* of the plasma, in R and Z */
    double per_length[2];      /* cells per metre */
    bool crossed;
    float node[SIDE][SIDE][2];
};

struct making {
    larmor_isa isa;
    const struct table *table;
    const struct guess *guess;
    double sign;
};

/* R or Z as a position on the section's grid, in cells. */
LARMOR_INLINE double on_grid(const struct section *section, size_t k, double x)
{
    return (SIDE - 1) / 2.0 + (x - section->middle[k]) * section->per_length[k];
}

static void serve_nodes(const struct places *places, size_t i, struct section *section,
                        float (*nearest)[SIDE])
{
    double at[2];
    for (size_t k = 0; k < 2; k++) {
        at[k] = on_grid(section, k, places->of[k][VALUE][i]);
        section->crossed |= !(at[k] > 0 && at[k] < SIDE - 1);
    }
    if (section->crossed)
        return;
    const int last[] = {(int)fmin(at[R] + (double)REACH, SIDE - 1),
                        (int)fmin(at[Z] + (double)REACH, SIDE - 1)};
    for (int row = (int)fmax(at[Z] - (double)REACH, 0); row <= last[Z]; row++) {
        for (int column = (int)fmax(at[R] - (double)REACH, 0); column <= last[R]; column++) {
            const double off[] = {(column - at[R]) / section->per_length[R],
                                  (row - at[Z]) / section->per_length[Z]};
            const float square = (float)(off[R] * off[R] + off[Z] * off[Z]);
            if (square >= nearest[row][column])
                continue;
            const larmor_vec3 found = places_step(places, i, places->of[R][VALUE][i] + off[R],
                                                  places->of[Z][VALUE][i] + off[Z]);
            nearest[row][column] = square;
            section->node[row][column][0] = (float)found.x;
            section->node[row][column][1] = (float)found.y;
        }
    }
}

static void fill_section(void *data, size_t index)
{
    const struct making *making = data;
    struct section *section = &making->guess->section[index];
    struct places places;
    float nearest[SIDE][SIDE];
    for (size_t n = 0; n < (size_t)SIDE * SIDE; n++) {
        nearest[n / SIDE][n % SIDE] = HUGE_VALF;
        section->node[n / SIDE][n % SIDE][0] = section->node[n / SIDE][n % SIDE][1] = NAN;
    }
    const double phi = making->guess->period * (double)index / (double)making->guess->cells;
    places_map_ring(making->isa, making->table, 1, phi, &places);
    for (size_t k = 0; k < 2; k++) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (size_t i = 0; i < LARMOR_BATCH; i++) {
            low = fmin(low, places.of[k][VALUE][i]);
            high = fmax(high, places.of[k][VALUE][i]);
        }
        section->middle[k] = (high + low) / 2;
        section->half[k] = (high - low) / 2;
        section->per_length[k] = ((SIDE - 1) / 2.0 - (double)BORDER) / section->half[k];
    }
    for (int ring = RINGS; ring > 0; ring--) {
        places_map_ring(making->isa, making->table, (double)ring / (double)RINGS, phi, &places);
        for (size_t i = 0; i < LARMOR_BATCH; i++) {
            section->crossed |=
                !(making->sign * places_area(&places, i) > 0 && places.of[R][VALUE][i] > 0);
            serve_nodes(&places, i, section, nearest);
        }
    }
}

bool guess_create(const larmor_setup *setup, const struct table *table, double sign,
                  struct guess *guess)
{
    guess->period = table->period;
    guess->cells =
        table->cells[PHI] > 1 ? (size_t)fmax((double)table->cells[PHI], LEAST_SECTIONS) : 1;
    guess->section = setup->allocate(setup, (guess->cells + 1) * sizeof *guess->section);
    if (!guess->section ||
        !setup->in_parallel(setup, "inverting the equilibrium", guess->cells, fill_section,
                            &(struct making){setup->isa, table, guess, sign}))
        return false;
    guess->section[guess->cells] = guess->section[0];
    guess->bounds = (larmor_box){{0, 0, HUGE_VAL}, {0, 0, -HUGE_VAL}};
    larmor_box *box = &guess->bounds;
    for (size_t k = 0; k < guess->cells; k++) {
        const struct section *section = &guess->section[k];
        if (section->crossed)
            return setup->refuse(
                setup, "file",
                "the flux surfaces cross each other near phi = %.3g deg, or turn the "
                "other way than signgs says; run VMEC again, to a smaller ftol",
                (double)k / (double)guess->cells * guess->period * 180 / PI);
        const double wider = 1.02; /* a margin, for the extent between the sections */
        box->max[0] = box->max[1] =
            fmax(box->max[0], section->middle[R] + wider * section->half[R]);
        box->min[0] = box->min[1] = -box->max[0];
        box->min[2] = fmin(box->min[2], section->middle[Z] - wider * section->half[Z]);
        box->max[2] = fmax(box->max[2], section->middle[Z] + wider * section->half[Z]);
    }
    return true;
}

/* a and b, at one node and at the next along R. */
typedef float pair __attribute__((vector_size(4 * sizeof(float)), aligned(4), may_alias));

LARMOR_INLINE pair between_rows(const struct section *section, int row, int column, float share)
{
    const pair low = *(const pair *)section->node[row][column];
    return low + share * (*(const pair *)section->node[row + 1][column] - low);
}

LARMOR_KERNEL(look_up,
              (const struct guess *guess, const larmor_points *points, struct places *places),
              (guess, points, places))
{
    const larmor_vectors *x = points->x;
    const double per_period = 1 / guess->period;
    const double cells = (double)guess->cells;
    larmor_scalars along;
    LARMOR_FOR_EACH (i, points->count) {
        places->r[i] = sqrt(x->x[i] * x->x[i] + x->y[i] * x->y[i]);
        places->phi[i] = atan2(x->y[i], x->x[i]);
        places->z[i] = x->z[i];
        const double periods = places->phi[i] * per_period;
        along[i] = -larmor_max(1e-9 - cells, -larmor_max(0, (periods - floor(periods)) * cells));
    }
    larmor_scalars at[2];
    for (size_t i = 0; i < points->count; i++) {
        const struct section *section = &guess->section[(int)along[i]];
        const double share = along[i] - (int)along[i];
        at[R][i] = (1 - share) * on_grid(section, R, places->r[i]) +
                   share * on_grid(section + 1, R, places->r[i]);
        at[Z][i] = (1 - share) * on_grid(section, Z, places->z[i]) +
                   share * on_grid(section + 1, Z, places->z[i]);
    }
    for (size_t i = 0; i < points->count; i++) {
        const bool near = fabs(at[R][i] - (double)SIDE / 2.0) < NEAR_GRID * (double)SIDE &&
                          fabs(at[Z][i] - (double)SIDE / 2.0) < NEAR_GRID * (double)SIDE;
        places->a[i] = (double)NAN;
        places->b[i] = near ? (double)NAN : 0;
        if (!(at[R][i] >= 0 && at[R][i] < SIDE - 1 && at[Z][i] >= 0 && at[Z][i] < SIDE - 1))
            continue;
        const struct section *section = &guess->section[(int)along[i]];
        const int row = (int)at[Z][i];
        const int column = (int)at[R][i];
        const pair before = between_rows(section, row, column, (float)(at[Z][i] - row));
        const pair after = between_rows(section + 1, row, column, (float)(at[Z][i] - row));
        const pair here = before + (float)(along[i] - (int)along[i]) * (after - before);
        const float share = (float)(at[R][i] - column);
        places->a[i] = (double)(here[0] + share * (here[2] - here[0]));
        places->b[i] = (double)(here[1] + share * (here[3] - here[1]));
    }
}

void guess_places(const struct guess *guess, const larmor_points *points, struct places *places)
{
    places->count = points->count;
    look_up(points->isa, guess, points, places);
}
