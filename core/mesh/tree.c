/* Each node's triangles are split at their median, along the axis on which they spread most. */
#include "mesh/tree.h"

enum {
    LEAF = 4 /* triangles, at most */
};

struct item {
    float middle[3];
    uint32_t index;
};

static const struct tree_box empty = {{HUGE_VALF, HUGE_VALF, HUGE_VALF},
                                      {-HUGE_VALF, -HUGE_VALF, -HUGE_VALF}};

static void widen(struct tree_box *box, const float *low, const float *high)
{
    for (int k = 0; k < 3; k++) {
        box->low[k] = low[k] < box->low[k] ? low[k] : box->low[k];
        box->high[k] = high[k] > box->high[k] ? high[k] : box->high[k];
    }
}

/* Hoare's selection. The pivots are pseudo-random, so that no order of the triangles makes it
 * slow. */
static void split_at_median(struct item *item, size_t count, int axis)
{
    const ptrdiff_t median = (ptrdiff_t)count / 2;
    uint64_t random = count;
    for (ptrdiff_t first = 0, last = (ptrdiff_t)count - 1; first < last;) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        const float pivot =
            item[first + (ptrdiff_t)(((random >> 32) * (uint64_t)(last - first + 1)) >> 32)]
                .middle[axis];
        ptrdiff_t i = first;
        ptrdiff_t j = last;
        while (i <= j) {
            while (item[i].middle[axis] < pivot)
                i++;
            while (pivot < item[j].middle[axis])
                j--;
            if (i > j)
                break;
            const struct item moved = item[i];
            item[i++] = item[j];
            item[j--] = moved;
        }
        first = j < median ? i : first;
        last = median < i ? j : last;
    }
}

static void fill_leaf(const struct tree *tree, struct tree_box *box, const struct item *item,
                      size_t count)
{
    for (size_t n = 0; n < 3 * count; n++) {
        const larmor_vec3 x = tree->triangle[item[n / 3].index].corner[n % 3];
        const float rounded[] = {(float)x.x, (float)x.y, (float)x.z};
        widen(box, rounded, rounded);
    }
    for (int k = 0; k < 3; k++) {
        box->low[k] -= FLT_EPSILON * fabsf(box->low[k]) + FLT_MIN;
        box->high[k] += FLT_EPSILON * fabsf(box->high[k]) + FLT_MIN;
    }
}

static void build(const struct tree *tree, size_t node, struct item *item, size_t count)
{
    struct tree_box *box = &tree->box[node];
    struct tree_box middles = *box = empty;
    if (count <= LEAF) {
        fill_leaf(tree, box, item, count);
        return;
    }
    int axis = 0;
    for (size_t n = 0; n < count; n++)
        widen(&middles, item[n].middle, item[n].middle);
    for (int k = 1; k < 3; k++)
        axis = middles.high[k] - middles.low[k] > middles.high[axis] - middles.low[axis] ? k : axis;
    split_at_median(item, count, axis);
    build(tree, 2 * node, item, count / 2);
    build(tree, 2 * node + 1, item + count / 2, count - count / 2);
    for (size_t child = 2 * node; child <= 2 * node + 1; child++)
        widen(box, tree->box[child].low, tree->box[child].high);
}

static bool has_area(const struct triangle *triangle, double skin)
{
    const larmor_vec3 *corner = triangle->corner;
    return 2 * triangle_area(triangle) > skin *
                                             (larmor_norm(larmor_subtract(corner[1], corner[0])) +
                                              larmor_norm(larmor_subtract(corner[2], corner[0]))) /
                                             4;
}

bool tree_create(struct tree *tree, const struct triangle *triangles, size_t count, double skin,
                 struct arena *arena, struct error *error)
{
    struct arena scratch = {0};
    struct item *item = arena_array(&scratch, count, sizeof *item, error);
    size_t leaves = 1;
    *tree = (struct tree){.triangle = triangles};
    for (size_t n = 0; item && n < count; n++) {
        const larmor_vec3 x = triangle_middle(&triangles[n]);
        if (has_area(&triangles[n], skin))
            item[tree->count++] = (struct item){{(float)x.x, (float)x.y, (float)x.z}, (uint32_t)n};
    }
    while (LEAF * leaves < tree->count)
        leaves *= 2;
    tree->order = arena_array(arena, tree->count, sizeof *tree->order, error);
    tree->box = arena_array(arena, 2 * leaves, sizeof *tree->box, error);
    const bool ok = item && tree->order && tree->box;
    if (ok)
        build(tree, 1, item, tree->count);
    for (size_t n = 0; ok && n < tree->count; n++)
        tree->order[n] = item[n].index;
    arena_free(&scratch);
    return ok;
}

/* Boxes are tested against the curve's chord. They are widened by `radius`, which covers `level`
 * and the curve's bulge. */
struct search {
    const struct tree *tree;
    const struct curve *curve;
    double level, radius;
    double start[3], inverse[3]; /* the chord's start, and 1 over each of its components */
    bool (*visit)(void *data, size_t index);
    void *data;
};

static bool meets(const struct search *search, const struct tree_box *box)
{
    double from = 0;
    double to = 1;
    for (int k = 0; k < 3; k++) {
        const double low =
            ((double)box->low[k] - search->radius - search->start[k]) * search->inverse[k];
        const double high =
            ((double)box->high[k] + search->radius - search->start[k]) * search->inverse[k];
        from = larmor_max(from, low < high ? low : high);
        to = -larmor_max(-to, low < high ? -high : -low);
    }
    return from <= to;
}

static bool descend(const struct search *search, size_t node, size_t first, size_t count)
{
    const struct tree *tree = search->tree;
    if (!meets(search, &tree->box[node]))
        return false;
    if (count > LEAF)
        return descend(search, 2 * node, first, count / 2) ||
               descend(search, 2 * node + 1, first + count / 2, count - count / 2);
    for (const uint32_t *index = tree->order + first; count; count--, index++)
        if (triangle_may_be_near(&tree->triangle[*index], search->curve, search->level) &&
            (!search->visit || search->visit(search->data, *index)))
            return true;
    return false;
}

bool tree_search(const struct tree *tree, const struct curve *curve, double level,
                 bool (*visit)(void *data, size_t index), void *data)
{
    const larmor_vec3 start = *curve->point;
    const larmor_vec3 chord = larmor_subtract(curve->point[curve->degree], start);
    double bulge = 0;
    for (int k = 1; k < curve->degree; k++)
        bulge = larmor_max(bulge, larmor_norm(larmor_subtract(
                                      curve->point[k],
                                      larmor_add_scaled(start, (double)k / curve->degree, chord))));
    const struct search search = {
        tree,
        curve,
        level,
        level + bulge + curve_grain(curve),
        {start.x, start.y, start.z},
        {1 / (chord.x + 1e-200), 1 / (chord.y + 1e-200), 1 / (chord.z + 1e-200)},
        visit,
        data};
    return descend(&search, 1, 0, tree->count);
}
