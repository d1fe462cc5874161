/* Marks the cells that the mesh may enter, and finds each cell's distance from those, by the method
 * of P. Felzenszwalb and D. Huttenlocher, Theory of Computing 8 (2012) 415. */
#include "mesh/clearance.h"

#define LEAST_CELLS 3e4
#define MOST_CELLS 6e6
#define CELLS_FOR_TRIANGLE 100
#define HALF_DIAGONAL 0.8661 /* of a cell */
#define FAR 1e9F             /* an infinite squared distance, in cells */

enum {
    MOST_ALONG = 1024
};

/* Zeroes `square` for the cells that the mesh may enter, within a cube whose side is a power of
 * two. */
static void mark_block(const struct clearance *clearance, const struct tree *tree, const int *first,
                       int side, float *square)
{
    const int *count = clearance->count;
    if (first[0] >= count[0] || first[1] >= count[1] || first[2] >= count[2])
        return;
    const double half = (side - 1) / 2.0;
    const struct curve middle = {
        0,
        {larmor_add_scaled(clearance->low, clearance->cell,
                           larmor_vec(first[0] + half, first[1] + half, first[2] + half))}};
    if (!tree_search(tree, &middle, HALF_DIAGONAL * side * clearance->cell, NULL, NULL))
        return;
    if (side == 1)
        square[(first[2] * count[1] + first[1]) * count[0] + first[0]] = 0;
    for (int k = 0; side > 1 && k < 8; k++)
        mark_block(clearance, tree,
                   (int[]){first[0] + (k & 1) * side / 2, first[1] + (k >> 1 & 1) * side / 2,
                           first[2] + (k >> 2) * side / 2},
                   side / 2, square);
}

/* The distance transform along one line: square[i] becomes the least of square[j] + (i - j)^2. */
static void spread(float *square, size_t stride, int count)
{
    int apex[MOST_ALONG] = {0}; /* of each parabola of the lower envelope */
    double height[MOST_ALONG];
    double from[MOST_ALONG];
    int parabolas = 0;
    for (int i = 0; i < count; i++) {
        const double own = (double)square[(size_t)i * stride];
        double meeting = -HUGE_VAL;
        if (!(own < (double)FAR))
            continue;
        for (; parabolas; parabolas--) {
            const int last = apex[parabolas - 1];
            meeting = (own - height[parabolas - 1]) / (2 * (i - last)) + (i + last) / 2.0;
            if (meeting > from[parabolas - 1])
                break;
        }
        apex[parabolas] = i;
        height[parabolas] = own;
        from[parabolas++] = meeting;
    }
    for (int i = 0, k = 0; parabolas && i < count; i++) {
        while (k + 1 < parabolas && from[k + 1] < i)
            k++;
        square[(size_t)i * stride] = (float)(height[k] + (i - apex[k]) * (i - apex[k]));
    }
}

static size_t lay_out(struct clearance *clearance, const struct tree *tree)
{
    const struct tree_box *box = &tree->box[1];
    const double wanted =
        fmin(fmax(CELLS_FOR_TRIANGLE * (double)tree->count, LEAST_CELLS), MOST_CELLS);
    double side[3];
    double cells = HUGE_VAL;
    for (int k = 0; k < 3; k++)
        side[k] = (double)box->high[k] - (double)box->low[k];
    clearance->low = larmor_vec((double)box->low[0], (double)box->low[1], (double)box->low[2]);
    clearance->cell = fmax(side[0], fmax(side[1], side[2])) / (MOST_ALONG - 2);
    while (cells > wanted) {
        clearance->cell *= 1.05;
        cells = 1;
        for (int k = 0; k < 3; k++)
            cells *= clearance->count[k] = (int)(side[k] / clearance->cell) + 2;
    }
    clearance->per_cell = 1 / clearance->cell;
    return (size_t)cells;
}

bool clearance_create(struct clearance *clearance, const struct tree *tree, struct arena *arena,
                      struct error *error)
{
    const size_t cells = lay_out(clearance, tree);
    struct arena scratch = {0};
    float *square = arena_array(&scratch, cells, sizeof *square, error);
    clearance->distance = square ? arena_array(arena, cells, 1, error) : NULL;
    if (!clearance->distance) {
        arena_free(&scratch);
        return false;
    }
    for (size_t n = 0; n < cells; n++)
        square[n] = FAR;
    mark_block(clearance, tree, (int[]){0, 0, 0}, MOST_ALONG, square);
    for (size_t k = 0, stride = 1; k < 3; stride *= (size_t)clearance->count[k++])
        for (size_t slab = 0; slab < cells; slab += stride * (size_t)clearance->count[k])
            for (size_t n = 0; n < stride; n++)
                spread(square + slab + n, stride, clearance->count[k]);
    for (size_t n = 0; n < cells; n++)
        clearance->distance[n] = (uint8_t)fmin(
            fmax(sqrt((double)square[n]) - HALF_DIAGONAL, 0) / CLEARANCE_UNIT, UINT8_MAX);
    arena_free(&scratch);
    return true;
}
