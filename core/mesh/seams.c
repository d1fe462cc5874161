/* Matches edges and corners by hashes of their coordinates. */
#include "mesh/seams.h"

#include "base/digest.h"

#define CELL 32 /* a cell's side in gaps; large, so that few corners are near a cell's face */

static uint64_t digest_of(larmor_vec3 x)
{
    const double parts[] = {x.x + 0, x.y + 0, x.z + 0}; /* -0 is 0 */
    uint64_t digest = DIGEST_START;
    for (int k = 0; k < 3; k++)
        digest = digest_word(digest_word(digest, larmor_bits(parts[k])), 0);
    return digest;
}

bool seams_are_closed(const struct triangles *list)
{
    uint64_t unpaired = 0;
    for (const struct triangle *one = list->triangle; one < list->triangle + list->count; one++) {
        const uint64_t ends[] = {digest_of(one->corner[0]), digest_of(one->corner[1]),
                                 digest_of(one->corner[2])};
        for (int k = 0; k < 3; k++)
            unpaired ^=
                ends[k] == ends[(k + 1) % 3] ? 0 : digest_word(ends[k] + ends[(k + 1) % 3], 0);
    }
    return !unpaired;
}

/* A hash table of the corners that were not moved, keyed by their cells in a cubic grid. */
struct welding {
    struct triangle *triangle;
    uint32_t *slot; /* 1 more than a corner's index, or 0 */
    size_t mask;
    double gap;
};

static larmor_vec3 *corner_of(const struct welding *welding, size_t index)
{
    return &welding->triangle[index / 3].corner[index % 3];
}

/* The cell of x, after a move by `shift` gaps along each axis. Many corners lie on the coordinate
 * planes, so those planes pass through the middles of cells. */
static larmor_vec3 cell_of(const struct welding *welding, larmor_vec3 x, double shift)
{
    const double scale = 1 / (CELL * welding->gap);
    shift = 0.5 + shift / CELL;
    return larmor_vec(floor(x.x * scale + shift), floor(x.y * scale + shift),
                      floor(x.z * scale + shift));
}

/* The slot of a corner within the gap of x, or else the empty slot for this cell. */
static uint32_t *find_slot(const struct welding *welding, larmor_vec3 cell, larmor_vec3 x)
{
    for (size_t k = digest_of(cell);; k++) {
        uint32_t *slot = &welding->slot[k & welding->mask];
        if (!*slot)
            return slot;
        const larmor_vec3 off = larmor_subtract(*corner_of(welding, *slot - 1), x);
        if (fabs(off.x) <= welding->gap && fabs(off.y) <= welding->gap &&
            fabs(off.z) <= welding->gap)
            return slot;
    }
}

static void weld_corner(const struct welding *welding, size_t index)
{
    larmor_vec3 *x = corner_of(welding, index);
    const larmor_vec3 low = cell_of(welding, *x, -1);
    const larmor_vec3 high = cell_of(welding, *x, 1);
    const int straddled = (low.x != high.x) | (low.y != high.y) << 1 | (low.z != high.z) << 2;
    for (int k = 0; k <= straddled; k++) {
        const larmor_vec3 cell = {k & 1 ? high.x : low.x, k & 2 ? high.y : low.y,
                                  k & 4 ? high.z : low.z};
        const uint32_t found = k & ~straddled ? 0 : *find_slot(welding, cell, *x);
        if (found) {
            *x = *corner_of(welding, found - 1);
            return;
        }
    }
    *find_slot(welding, cell_of(welding, *x, 0), *x) = (uint32_t)index + 1;
}

bool seams_weld(struct triangles *list, double gap, double *furthest, struct error *error)
{
    struct arena arena = {0};
    size_t slots = 1;
    while (slots < 4 * list->count)
        slots *= 2;
    const struct welding welding = {
        list->triangle, arena_array(&arena, slots, sizeof(uint32_t), error), slots - 1, gap};
    const bool ok = welding.slot;
    for (size_t index = 0; ok && index < 3 * list->count; index++) {
        const larmor_vec3 before = *corner_of(&welding, index);
        weld_corner(&welding, index);
        *furthest = larmor_max(*furthest,
                               larmor_norm(larmor_subtract(*corner_of(&welding, index), before)));
    }
    arena_free(&arena);
    return ok;
}
