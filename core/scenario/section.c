/* Reads a section: a plane, half-planes round the z axis, or a level of a quantity. */
#include "scenario/section.h"

#include "base/bounds.h"

enum {
    FILE_KEY,
    POINT,
    NORMAL,
    PHI,
    OF,
    VALUE,
    KEYS
};
static const char *const keys[KEYS] = {"file", "point", "normal", "phi", "of", "value"};

static bool read_plane(const struct reader *reader, const struct node *const *found,
                       struct section *section)
{
    double point[3] = {0};
    double normal[3] = {0};
    struct plane *plane = arena_array(reader->arena, 1, sizeof *plane, reader->error);
    if (!plane || !read_vector(reader, found[POINT], "point", "m", point) ||
        !read_unit_vector(reader, found[NORMAL], "normal", normal))
        return false;
    *plane = (struct plane){larmor_vec_of(point), larmor_vec_of(normal)};
    *section = (struct section){plane, .planes = 1};
    return true;
}

/* Refuses a list such as [0, 2, 4], which is hardly meant in radians, and repeated angles. */
static bool accept_angle(const struct reader *reader, const struct node *node, const double *phi,
                         size_t k)
{
    const struct node *item = items_at(node, k);
    if (fabs(phi[k]) > 2 * M_PI * (1 + 1e-9))
        return read_refuse(reader, item, "phi",
                           "within one turn; a bare number is in radians, so add deg");
    if (node->kind == NODE_LIST && is_bare_whole_number(item))
        return read_refuse(reader, item, "phi",
                           "given with deg or rad, since a bare number is in radians");
    for (size_t other = 0; other < k; other++)
        if (fabs(remainder(phi[k] - phi[other], 2 * M_PI)) < 1e-12)
            return error_input(reader->error, item->place,
                               "this is the same half-plane as an earlier angle; remove it");
    return true;
}

static bool read_angles(const struct reader *reader, const struct node *node,
                        struct section *section)
{
    const size_t count = items_count(node);
    if (count > LIMIT_ANGLES)
        return error_input(reader->error, node->place,
                           "there are more than the limit of %d angles; list fewer", LIMIT_ANGLES);
    struct plane *plane = arena_array(reader->arena, count, sizeof *plane, reader->error);
    double *phi = arena_array(reader->arena, count, sizeof *phi, reader->error);
    if (!plane || !phi ||
        !(node->kind == NODE_LIST ? read_reals : read_real)(reader, node, "phi", "rad", phi))
        return false;
    for (size_t k = 0; k < count; k++) {
        if (!accept_angle(reader, node, phi, k))
            return false;
        plane[k].normal = larmor_vec(-sin(phi[k]), cos(phi[k]), 0);
    }
    *section = (struct section){plane, count, .phi = phi};
    return true;
}

bool section_read(const struct reader *reader, const struct node *node, struct section *section,
                  const struct node **file)
{
    static const size_t exclusive[][2] = {{NORMAL, PHI}, {POINT, PHI},    {NORMAL, OF}, {POINT, OF},
                                          {PHI, OF},     {NORMAL, VALUE}, {PHI, VALUE}};
    const struct node *found[KEYS];
    const char *name = NULL;
    if (!read_keys(reader, node, "section", keys, KEYS, found))
        return false;
    for (size_t k = 0; k < COUNT_OF(exclusive); k++)
        if (!read_either(reader, keys, found, exclusive[k][0], exclusive[k][1]))
            return false;
    *file = found[FILE_KEY];
    if (!reader->host.takes_rows &&
        !read_require(reader, node, "section", *file, "file: section.csv"))
        return false;
    if (found[PHI])
        return read_angles(reader, found[PHI], section);
    if (!found[OF] && !found[VALUE])
        return read_require(reader, node, "section", found[NORMAL],
                            "normal: [0, 0, 1], or phi: 0 deg, or of: vz") &&
               read_plane(reader, found, section);
    section->level = (struct level){found[OF], found[VALUE]};
    return read_require(reader, node, "section", found[OF], "of: vz") &&
           read_text(reader, found[OF], "of", &name);
}
