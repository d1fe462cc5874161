/* Mirrors a map in (r, z) to negative r, and tests that it is a field about an axis. */
#include "axis.h"

#include "reflection.h"

/* For a map that has nodes at negative r: the largest distance by which the mirror image of such a
 * value lies outside the two values around it at positive r. */
static double misfit_across_axis(const struct lattice *lattice, const struct reflection *reflection)
{
    const double *r = lattice->node[0];
    const size_t count = lattice->count[0];
    double misfit = 0;
    for (size_t i = 0, j = count - 2; i < count && r[i] <= 0; i++) {
        while (j && r[j] > -r[i])
            j--;
        const bool exact = fabs(r[j] + r[i]) <= 1e-6 * (r[j + 1] - r[j]);
        for (size_t line = 0; - r[i] <= r[count - 1] && line < lattice_nodes(lattice);
             line += count) {
            for (size_t c = 0; c < lattice_components(lattice); c++) {
                const double image =
                    (reflection->flips[c] ? -1 : 1) * lattice_at(lattice, line + i)[c];
                const double a = lattice_at(lattice, line + j)[c];
                const double b = lattice_at(lattice, line + j + !exact)[c];
                misfit = fmax(misfit, fabs(image - (a + b) / 2) - fabs(a - b) / 2);
            }
        }
    }
    return misfit;
}

bool axis_continue_through(const struct content *content, struct lattice *lattice)
{
    const larmor_setup *setup = content->file.setup;
    const bool odd = lattice->mode % 2 != 0; /* half a turn changes the sign of an odd mode */
    const bool across = quantity_is_scalar(lattice->quantity) ? odd : !odd;
    struct reflection reflection = {0};
    reflection_set_flips(&reflection, lattice, (bool[]){across, across, odd});
    const struct side side = reflection_side(lattice, 0, 0);
    const bool crosses = side.gap < 0 && !side.touches;
    if (!side.above && !crosses)
        return CURSOR_REFUSE(&content->file, "the radius is negative in every row; export the "
                                             "half-plane on the other side of the axis");
    const double misfit = crosses        ? misfit_across_axis(lattice, &reflection)
                          : side.touches ? reflection_misfit(lattice, 0, &reflection)
                                         : 0;
    const bool contradicted = misfit > MISFIT * lattice_size(lattice);
    if (contradicted && (crosses || content->guessed_radius))
        return CURSOR_REFUSE(&content->file,
                             "this is no field about the z axis: its rows at %s differ from one by "
                             "up to %.2g %s. A magnet's "
                             "midplane does not tell the field above it, so export a volume; or if "
                             "the field is the same in every "
                             "such plane, give \"planar: true\"",
                             crosses ? "negative radius" : "zero radius", misfit,
                             quantity_unit(lattice->quantity));
    if (contradicted)
        setup->warn(setup,
                    "on its axis, %s has a transverse %s of up to %.2g %s, which is taken as 0; "
                    "check that the field is axisymmetric [map-symmetry]",
                    content->file.text->path, quantity_name(lattice->quantity), misfit,
                    quantity_unit(lattice->quantity));
    if (content->guessed_radius && !setup->value(setup, "columns")->given)
        setup->note(
            setup,
            "%s has only X and Z, so it is taken as a field about the z axis, with X the radius",
            content->file.text->path);
    return !side_is_near(side) || reflection_apply(setup, lattice, &reflection);
}
