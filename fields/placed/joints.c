/* Examines the joints between copies. It samples the base on a few lines that are parallel to the
 * period and miss any axis of symmetry. */
#include "joints.h"

#define JUMP 0.02 /* the largest relative jump of the field at a joint that gives no warning */
#define WIDEST_GAP 0.26 /* of a period: a narrower gap may be a periodic map's missing last cell */
/* The relative spread between the lines within which a rise is one constant. */
#define EVEN_RISE 1e-3

struct line {
    larmor_scalars U;
    larmor_vectors field[2]; /* E and B */
    larmor_marks marks[LARMOR_BATCH];
};

/* Samples LARMOR_LANES points from `low` to `high`. The first and the last are the fraction `inset`
 * of that length from the ends. `shift` moves the line sideways. */
static void read_line(const larmor_setup *setup, const larmor_field *base,
                      const struct copies *copies, double shift, double inset, void *scratch,
                      struct line *line)
{
    double aside[] = {0.113 * copies->length, 0.071 * copies->length, 0.047 * copies->length};
    for (size_t k = 0; k < 3; k++) {
        aside[k] *= 1 + shift;
        if (base->bounds && isfinite(base->bounds->max[k] - base->bounds->min[k]))
            aside[k] = base->bounds->min[k] + (0.62 - 0.03 * (double)k + shift) *
                                                  (base->bounds->max[k] - base->bounds->min[k]);
    }
    larmor_vectors x;
    const larmor_vec3 through = larmor_vec_of(aside);
    for (size_t i = 0; i < LARMOR_LANES; i++) {
        const double share = inset + (1 - 2 * inset) * (double)i / (LARMOR_LANES - 1);
        const double along = copies->low + share * (copies->high - copies->low);
        larmor_set(&x, i,
                   larmor_add_scaled(through, along - larmor_dot(through, copies->direction),
                                     copies->direction));
    }
    memset(line, 0, sizeof *line);
    const larmor_points points = {LARMOR_LANES, setup->isa, 0, &x, line->marks, scratch, NULL};
    if (base->electric)
        base->electric(base->self, &points, line->U, &line->field[0]);
    if (base->magnetic)
        base->magnetic(base->self, &points, &line->field[1]);
}

static bool has_ends(const struct line *line)
{
    return !line->marks[0] && !line->marks[LARMOR_LANES - 1];
}

/* The difference between the fields at the line's two ends, or else the smaller of those two, over
 * the largest field on the line. It gives the larger of the results for E and for B. */
static double at_ends(const struct line *line, bool difference)
{
    double most = 0;
    for (const larmor_vectors *field = line->field; has_ends(line) && field < line->field + 2;
         field++) {
        const larmor_vec3 ends[] = {larmor_get(field, 0), larmor_get(field, LARMOR_LANES - 1)};
        double largest = 0;
        for (size_t i = 0; i < LARMOR_LANES; i++)
            largest = larmor_max(largest, line->marks[i] ? 0 : larmor_norm(larmor_get(field, i)));
        most = larmor_max(most, (difference ? larmor_norm(larmor_subtract(ends[0], ends[1]))
                                            : fmin(larmor_norm(ends[0]), larmor_norm(ends[1]))) /
                                    largest);
    }
    return most;
}

/* The rise of U from one end of a copy to the other. It is 0 unless all the lines agree, since only
 * then can one constant join the copies. */
static double find_rise(const larmor_setup *setup, const larmor_field *base,
                        const struct copies *copies, void *scratch)
{
    static const double shifts[] = {0, -0.1, -0.21, 0.07};
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    double range = 0;
    for (size_t k = 0; k < sizeof shifts / sizeof *shifts; k++) {
        struct line line;
        read_line(setup, base, copies, shifts[k], 0, scratch, &line);
        for (size_t i = 0; has_ends(&line) && i < LARMOR_LANES; i++)
            range = fmax(range, line.marks[i] ? 0 : fabs(line.U[i]));
        low = has_ends(&line) ? fmin(low, line.U[LARMOR_LANES - 1] - line.U[0]) : low;
        high = has_ends(&line) ? fmax(high, line.U[LARMOR_LANES - 1] - line.U[0]) : high;
    }
    const double rise = (low + high) / 2;
    return high - low <= EVEN_RISE * fabs(rise) && fabs(rise) > 1e-12 * range ? rise : 0;
}

bool joints_examine(const larmor_setup *setup, const larmor_field *base, struct copies *copies)
{
    void *scratch = setup->borrow(setup, base->scratch_size);
    const double gap = 1 - (copies->high - copies->low) / copies->length;
    struct line line;
    if (!scratch)
        return false;
    read_line(setup, base, copies, 0, 2 * FIT, scratch, &line);
    if (gap <= FIT && base->electric && !(base->traits & LARMOR_TRAIT_TIME_DEPENDENT))
        copies->rise = find_rise(setup, base, copies, scratch);
    if (copies->cut && !setup->value(setup, "cell_start")->given && at_ends(&line, true) > JUMP)
        setup->warn(setup,
                    "the base is repeated from %g to %g along the period, and differs at these two "
                    "ends, so the field jumps; give \"count\" to add whole copies, or say where "
                    "the cell begins with \"cell_start\" [jump-between-copies]",
                    copies->low, copies->high);
    if (gap > FIT && gap < WIDEST_GAP && base->interpolated && at_ends(&line, false) > 10 * JUMP)
        setup->warn(
            setup,
            "the map ends at full strength, so each period has a slab %g thick with no field; "
            "if the map is a periodic box that lacks its last node, give it \"periodic\" in "
            "place of this period [jump-between-copies]",
            gap * copies->length);
    return true;
}
