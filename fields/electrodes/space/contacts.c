/* Finds contacts by bisection: a face is halved until each patch of it is clear of the other part,
 * or a point of it touches that part. */
#include "contacts.h"

#include "facets.h"

#define CONTACT 1e-6 /* nearer than this, two parts touch; a mesh has about seven digits */

enum {
    SAMPLES = 9,   /* points at which a tile is tested for free space */
    BANDS = 8,     /* patches into which a revolved edge is first cut, along u and along v */
    PATIENCE = 400 /* the most samples of one face; a long narrow gap would need any number */
};

/* One face of a part, parametrized by u and v from 0 to 1: a revolved edge or a triangle. */
struct search {
    const struct geometry *geometry;
    const larmor_part *part;
    struct edge edge;
    struct tile triangle;
    size_t other;
    int looks;
    larmor_vec3 place;
};

struct patch {
    double middle[2], half[2];
    double reach[2]; /* a bound on its extent from its middle, along u and v */
    double gap;
    larmor_vec3 x;
};

static larmor_vec3 face_at(const struct search *search, double u, double v)
{
    return search->part->form == LARMOR_FORM_TRIANGLES
               ? tile_at(&search->triangle, u, v)
               : facets_revolve(search->geometry, search->part, edge_at(&search->edge, v),
                                2 * LARMOR_PI * u);
}

static void look(struct search *search, struct patch *patch)
{
    const double u = patch->middle[0];
    const double v = patch->middle[1];
    const larmor_vec3 x = patch->x = face_at(search, u, v);
    patch->reach[0] = 1.5 * distance_between(face_at(search, u + patch->half[0], v), x);
    patch->reach[1] = 1.1 * distance_between(face_at(search, u, v + patch->half[1]), x);
    patch->gap = geometry_clearance(search->geometry, search->other, x,
                                    2 * (patch->reach[0] + patch->reach[1] + CONTACT));
    search->looks--;
}

static bool touches(struct search *search, const struct patch *patch)
{
    search->place = patch->x;
    if (patch->gap <= CONTACT)
        return true;
    if (patch->gap > patch->reach[0] + patch->reach[1] || search->looks <= 0)
        return false;
    const size_t k = patch->reach[1] > patch->reach[0];
    struct patch halves[] = {*patch, *patch};
    for (size_t n = 0; n < 2; n++) {
        halves[n].half[k] /= 2;
        halves[n].middle[k] += n ? halves[n].half[k] : -halves[n].half[k];
        look(search, &halves[n]);
    }
    const bool second = halves[1].gap < halves[0].gap;
    return touches(search, &halves[second]) || touches(search, &halves[!second]);
}

static bool part_touches(struct search *search)
{
    const larmor_part *part = search->part;
    const size_t bands = part->form == LARMOR_FORM_TRIANGLES ? 1 : BANDS;
    const double half = 0.5 / (double)bands;
    for (size_t n = 0; n < part->count * bands * bands; n++) {
        const size_t face = n / (bands * bands);
        struct patch patch = {
            {half * (double)(2 * (n % bands) + 1), half * (double)(2 * (n / bands % bands) + 1)},
            .half = {half, half}};
        for (size_t k = 0; bands == 1 && k < 4; k++)
            search->triangle.corner[k] = geometry_scale(
                search->geometry, larmor_vec_of(part->corners + 9 * face + 3 * (k < 3 ? k : 2)));
        if (bands > 1)
            search->edge = facets_edge(&part->edges[face]);
        search->looks = PATIENCE;
        look(search, &patch);
        if (touches(search, &patch))
            return true;
    }
    return false;
}

bool contacts_find(struct geometry *geometry)
{
    for (size_t a = 0; a < geometry->parts; a++) {
        for (size_t b = 0; b < geometry->parts; b++) {
            struct search search = {geometry, geometry->part[a], .other = b};
            if (!geometry_are_joined(geometry, a, b) && part_touches(&search) &&
                !geometry_join(geometry, a, b, search.place))
                return false;
        }
    }
    return true;
}

/* The sides of a tile that no other part covers at a point: 1 for the front, plus 2 for the back.
 * Of two surfaces that coincide, only that of the first part has free sides. */
static unsigned free_sides(const struct geometry *geometry, const struct tile *tile, larmor_vec3 x)
{
    const size_t own = (size_t)tile->part;
    const double step = 1.5 * tile->slack + 4 * CONTACT;
    unsigned sides = 3;
    for (size_t k = 0; sides && k < geometry->parts; k++) {
        if (k == own || !geometry_are_joined(geometry, k, own))
            continue;
        for (unsigned side = 1; side <= 2; side++) {
            const larmor_vec3 beside =
                larmor_add_scaled(x, side == 1 ? step : -step, tile_normal(tile));
            sides &= geometry_clearance(geometry, k, beside, step) < 0 ? ~side : 3;
        }
        if (k < own && geometry_clearance(geometry, k, x, step) <= tile->slack + CONTACT)
            sides = 0;
    }
    return sides;
}

/* The sides of a tile that its own part does not cover. A part that is thinner than the tile's
 * slack counts as a sheet. */
static unsigned own_sides(const struct geometry *geometry, const struct tile *tile)
{
    const size_t own = (size_t)tile->part;
    const larmor_vec3 x = tile_at(tile, 0.5, 0.5);
    const double step = 2 * tile->slack + 4 * CONTACT;
    unsigned sides = 0;
    for (unsigned side = 1; side <= 2; side++) {
        const larmor_vec3 beside =
            larmor_add_scaled(x, side == 1 ? step : -step, tile_normal(tile));
        sides |= geometry_clearance(geometry, own, beside, step) > 0 ? side : 0;
    }
    return sides ? sides : 3;
}

static larmor_vec3 sample_of(const struct tile *tile, int k)
{
    return tile_at(tile, 0.02 + 0.48 * (k % 3), 0.02 + 0.48 * floor(k / 3.0));
}

/* Whether an earlier tile of its own part lies there, as where two bodies of a mesh overlap. */
static bool is_taken(const struct tile *tile, larmor_vec3 x, const struct tile *earlier,
                     size_t count)
{
    const double near = fmin(CONTACT, 1e-3 * fmin(tile_width(tile, 0), tile_width(tile, 1)));
    const larmor_vec3 normal = tile_normal(tile);
    while (count-- > 0 && earlier[count].part == tile->part) {
        const larmor_vec3 *corner = earlier[count].corner;
        if (fabs(larmor_dot(larmor_subtract(corner[0], x), normal)) < CONTACT &&
            fabs(larmor_dot(larmor_subtract(corner[2], x), normal)) < CONTACT &&
            larmor_norm(larmor_cross(tile_offset(&earlier[count], x), normal)) < near)
            return true;
    }
    return false;
}

static bool is_repeated(const struct tile *tile, const struct tile *earlier, size_t count)
{
    bool covered = true;
    for (int k = 0; covered && k < SAMPLES; k++)
        covered = is_taken(tile, sample_of(tile, (k + SAMPLES / 2) % SAMPLES), earlier, count);
    return covered;
}

/* A tile that is only partly covered is kept, since a charged surface within metal does no harm. */
size_t contacts_expose(const struct geometry *geometry, struct tile *tiles, size_t count)
{
    size_t kept = 0;
    for (size_t n = 0; n < count; n++) {
        struct tile tile = tiles[n];
        const unsigned own = own_sides(geometry, &tile);
        unsigned sides = 0;
        for (int k = 0; k < SAMPLES && sides != own; k++)
            sides |= own & free_sides(geometry, &tile, sample_of(&tile, k));
        if (!sides || is_repeated(&tile, tiles, kept))
            continue;
        if (sides == 2)
            tile_flip(&tile);
        tile.sheet = sides == 3;
        tiles[kept++] = tile;
    }
    return kept;
}
