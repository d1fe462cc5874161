/* Finds which components a mirror flips, and whether the data agree. */
#include "mirrors.h"

#include "../../shared/constants.h"
#include "reflection.h"

static const char *const parameters[] = {"mirror_x", "mirror_y", "mirror_z"};

/* The reflection in the plane normal to Cartesian axis k. If the field is tangent to the plane, its
 * normal component changes sign. If the field is normal to it, the other two components do, and so
 * does a potential. */
static struct reflection reflection_for(const struct lattice *lattice, size_t k, bool normal)
{
    struct reflection reflection = {.axis = lattice->round && k == 0 ? 1 : k};
    if (lattice->round && k < 2) {
        const double *node = lattice->node[1];
        const double last = node[lattice->count[1] - 1];
        const double first_plane = k ? 0 : PI / 2;
        const double below = first_plane + PI * round((node[0] - first_plane) / PI);
        const double above = first_plane + PI * round((last - first_plane) / PI);
        reflection.plane = fabs(below - node[0]) <= fabs(above - last) ? below : above;
    }
    bool flips[3];
    for (size_t c = 0; c < 3; c++)
        flips[c] = lattice->quantity == QUANTITY_U ? normal : (c == reflection.axis) != normal;
    reflection_set_flips(&reflection, lattice, flips);
    return reflection;
}

/* The potential's largest slope across the plane, relative to its steepest slope along that axis.
 * It is extrapolated from the three nearest nodes, and reduced by the uncertainty of that
 * extrapolation. */
static double slope_on_plane(const struct lattice *lattice, const struct reflection *reflection,
                             struct side side)
{
    const size_t k = reflection->axis;
    const double *x = lattice->node[k];
    const size_t stride = lattice_stride(lattice, k);
    const size_t near = side.above ? 0 : lattice->count[k] - 2;
    const size_t next = side.above ? 1 : near - 1;
    const double way = (x[near] + x[near + 1] - 2 * reflection->plane) /
                       (x[next] + x[next + 1] - x[near] - x[near + 1]);
    double steepest = 0;
    double across = 0;
    for (size_t node = 0; node < lattice_nodes(lattice); node++) {
        const size_t i = lattice_index(lattice, node, k);
        if (i + 1 == lattice->count[k])
            continue;
        const double *U = lattice_at(lattice, node);
        const double slope = (U[stride] - *U) / (x[i + 1] - x[i]);
        steepest = fmax(steepest, fabs(slope));
        if (i == near) {
            const double *further = side.above ? U + stride : U - stride;
            const double change = (further[stride] - *further) / (x[next + 1] - x[next]) - slope;
            across = fmax(across, fabs(slope - way * change) - fabs(change));
        }
    }
    return across / steepest;
}

/* Whether a quantity is normal to the mirror plane. In an RF map with an E, the user's "normal" or
 * "tangent" describes E, and B is the opposite. A flow is always tangent. */
static bool crosses_plane(const struct content *content, enum quantity quantity, bool told_normal)
{
    if (quantity == QUANTITY_B && (content->frequency > 0 || content->is_cavity) &&
        content_find(content, QUANTITY_E))
        return !told_normal;
    return told_normal && quantity != QUANTITY_FLOW;
}

/* In an axisymmetric field, Bphi comes from other currents than the poloidal field, so it may have
 * the other parity. In a tokamak Bphi is even in z, though the poloidal field is normal to the
 * midplane. */
static bool has_even_toroidal_field(const struct lattice *lattice, struct side side)
{
    if (!lattice->round || lattice->count[1] > 1 || lattice->mode || lattice->alone ||
        lattice->quantity != QUANTITY_B || lattice->count[2] < 2)
        return false;
    const size_t nr = lattice->count[0];
    const double *end = lattice_at(lattice, side.end * nr);
    const double *next = lattice_at(lattice, (side.above ? 1 : side.end - 1) * nr);
    double on_plane = 0;
    double largest = 0;
    for (size_t i = 0; i < nr; i++) /* extrapolated to the plane */
        on_plane =
            fmax(on_plane, fabs(end[3 * i + 1] - side.gap * (next[3 * i + 1] - end[3 * i + 1])));
    for (size_t node = 0; node < lattice_nodes(lattice); node++)
        largest = fmax(largest, fabs(lattice_at(lattice, node)[1]));
    return on_plane > MISFIT * largest && largest > 1e-6 * lattice_size(lattice);
}

static bool mirror_as_told(const struct content *content, struct lattice *lattice, size_t k)
{
    const larmor_setup *setup = content->file.setup;
    const char *kind = setup->value(setup, parameters[k])->text;
    const bool told_normal = strcmp(kind, "normal") == 0;
    const bool normal = crosses_plane(content, lattice->quantity, told_normal);
    struct reflection reflection = reflection_for(lattice, k, normal);
    const char *name = direction_name(false, k);
    if (lattice->count[reflection.axis] == 1 || content->mirror[k].stated)
        return setup->refuse(setup, parameters[k], "this map is %s; remove \"%s\"",
                             content->mirror[k].stated ? "mirrored there already"
                                                       : "the same on both sides already",
                             parameters[k]);
    const struct side side = reflection_side(lattice, reflection.axis, reflection.plane);
    if (!side_is_near(side))
        return setup->refuse(
            setup, parameters[k],
            "the map %s its plane %s = 0; export it from that plane on, or remove \"%s\"",
            side.gap < 0 ? "has rows on both sides of" : "does not reach", name, parameters[k]);
    if (!side.touches && normal && lattice->quantity == QUANTITY_U)
        return setup->refuse(
            setup, parameters[k],
            "the map lacks the potential of its plane %s = 0; export it from that plane on", name);
    if (normal && content->frequency == 0 && !content->is_cavity &&
        has_even_toroidal_field(lattice, side)) {
        reflection.flips[1] = false;
        setup->note(setup, "Bphi in %s does not vanish at z = 0, so it is the same on both sides",
                    content->file.text->path);
    }
    const double misfit = side.touches ? reflection_misfit(lattice, side.end, &reflection) : 0;
    if (misfit > MISFIT * lattice_size(lattice))
        return setup->refuse(
            setup, parameters[k],
            "the map's %s is not %s to the plane %s = 0, by up to %.2g %s; try \"%s\", or list the "
            "file once for each \"quantity\" if they differ%s",
            lattice->quantity == QUANTITY_U ? "E" : quantity_name(lattice->quantity),
            normal ? "normal" : "tangent", name, misfit, quantity_unit(lattice->quantity),
            told_normal ? "tangent" : "normal",
            lattice->round ? ", or for a torus give \"symmetry\"" : "");
    /* Only a warning, since an electrode in the plane makes such a kink too. */
    if (!normal && lattice->quantity == QUANTITY_U && lattice->count[reflection.axis] > 2 &&
        slope_on_plane(lattice, &reflection, side) > MISFIT)
        setup->warn(setup,
                    "the map's E is not tangent to the plane %s = 0, so its mirror has a sheet of "
                    "charge there; unless an electrode lies in that plane, try \"%s: normal\" "
                    "[map-symmetry]",
                    name, parameters[k]);
    return reflection_apply(setup, lattice, &reflection);
}

static bool mirror_as_stated(const struct content *content, struct lattice *lattice, size_t k)
{
    const struct mirror *mirror = &content->mirror[k];
    const struct cursor line = {content->file.setup, content->file.text, mirror->directive};
    struct reflection reflection = {k, .plane = mirror->in_first_plane ? lattice->node[k][0] : 0};
    reflection_set_flips(&reflection, lattice, mirror->flips[lattice->quantity]);
    const struct side side = reflection_side(lattice, k, reflection.plane);
    if (!side.above || !(side.touches || side.gap > 0))
        return CURSOR_REFUSE(&line, "this mirrors the map in z = 0, but it has rows below that "
                                    "plane; remove this line, or correct Z0");
    const double misfit = side.touches ? reflection_misfit(lattice, side.end, &reflection) : 0;
    if (misfit > MISFIT * lattice_size(lattice))
        line.setup->warn(line.setup,
                         "%s flips a component of %s that is up to %.2g %s on the plane of "
                         "\"%.7s\", so the field jumps there; check its \"flip\" [map-symmetry]",
                         line.text->path, quantity_name(lattice->quantity), misfit,
                         quantity_unit(lattice->quantity), line.at ? line.at : "mirror");
    return reflection_apply(line.setup, lattice, &reflection);
}

/* A map that ends at a plane on which just the normal component vanishes, or just the tangent ones,
 * is likely half of the field. */
static void suggest_mirror(const struct content *content, const struct lattice *lattice, size_t k)
{
    const larmor_setup *setup = content->file.setup;
    if (lattice->round || k == 2 || lattice->count[k] < 3 || lattice->quantity > QUANTITY_E ||
        lattice->whole_size > 0 || setup->value(setup, "periodic")->given)
        return;
    const struct side side = reflection_side(lattice, k, 0);
    const double size = side.touches ? lattice_size(lattice) : 0;
    struct reflection kinds[] = {reflection_for(lattice, k, false),
                                 reflection_for(lattice, k, true)};
    bool vanishes[2] = {false, false};
    for (size_t n = 0; side.touches && n < 2; n++)
        vanishes[n] = reflection_misfit(lattice, side.end, &kinds[n]) < 1e-3 * size;
    const bool normal = vanishes[1];
    if (vanishes[0] != vanishes[1] &&
        reflection_misfit(lattice, lattice->count[k] / 2, &kinds[normal]) > 1e-2 * size)
        setup->note(setup,
                    "%s ends at %s = 0, where %s is %s to that plane; if it is half of the "
                    "field, give \"%s: %s\"",
                    content->file.text->path, direction_name(false, k),
                    quantity_name(lattice->quantity), normal ? "normal" : "tangent", parameters[k],
                    crosses_plane(content, lattice->quantity, normal) ? "normal" : "tangent");
}

bool mirrors_apply(const struct content *content, struct lattice *lattice)
{
    const larmor_setup *setup = content->file.setup;
    for (size_t k = 0; k < 3; k++) {
        const bool told = setup->value(setup, parameters[k])->given;
        if (told ? !mirror_as_told(content, lattice, k)
                 : content->mirror[k].stated && !mirror_as_stated(content, lattice, k))
            return false;
        if (!told && !content->mirror[k].stated)
            suggest_mirror(content, lattice, k);
    }
    return true;
}
