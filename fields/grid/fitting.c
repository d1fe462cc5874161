/* Fits a spline to each lattice, and warns where it overshoots the data. */
#include "fitting.h"

#include "../shared/constants.h"
#include "holes.h"
#include "overshoot.h"

#include <stdio.h>

#define MOST_OVERSHOOT 0.01 /* of the data's range */
#define ROUNDING 1e-4 /* of the field's size: a smaller overshoot may be the data's rounding */
/* An untested error above these shares of the field gives a note, and a warning. */
#define NOTED_ERROR 1e-3
#define MOST_ERROR 0.01

enum {
    LARGE_MAP = 1 << 20 /* values, which take 64 MiB in Hermite's form */
};

static bool is_angle(const struct frame *frame, size_t k)
{
    return frame->round && frame->axis[k] == 1;
}

static const char *axis_name(const struct frame *frame, size_t k)
{
    return frame->about_x && k ? "x" : direction_name(frame->round, frame->axis[k]);
}

static bool make_axis(const larmor_setup *setup, const double *found, size_t count, double factor,
                      struct axis *axis)
{
    double *node = setup->allocate(setup, count * sizeof *node);
    if (!node)
        return false;
    for (size_t i = 0; i < count; i++)
        node[i] = factor * found[i];
    const struct axis even = *axis = (struct axis){count, NULL, node[0], node[count - 1]};
    for (size_t i = 0; i < count; i++)
        if (fabs(node[i] - axis_node(&even, i)) > 1e-12 * (even.high - even.low))
            axis->node = node;
    return true;
}

/* How far a lattice is extrapolated past its ends, in cells. Cell-centred values reach to the faces
 * of their cells, and a staggered component reaches as far as the other components. */
static void find_margins(const struct content *content, const struct lattice *lattice, size_t k,
                         double *margin)
{
    const double *own = lattice->node[k];
    const size_t last = lattice->count[k] - 1;
    margin[0] = margin[1] = content->cell_centered ? 0.5 : 0;
    for (size_t n = 0; content->staggered && n < content->parts; n++) {
        const struct lattice *other = &content->part[n];
        const double beyond[] = {(own[0] - other->node[k][0]) / (own[1] - own[0]),
                                 (other->node[k][other->count[k] - 1] - own[last]) /
                                     (own[last] - own[last - 1])};
        for (size_t side = 0; side < 2; side++)
            margin[side] = beyond[side] < 1.01 ? fmax(margin[side], beyond[side]) : margin[side];
    }
}

static bool has_holes(const struct lattice *lattice)
{
    double poison = 0;
    for (const double *value = lattice->values, *end = lattice_at(lattice, lattice_nodes(lattice));
         value < end; value++)
        poison += 0 * *value;
    return poison != 0;
}

/* A cubic is quicker in Hermite's form until it outgrows the caches, so a large one is compact. But
 * only Hermite's form can stop at every hole. */
static bool make_spline(const struct content *content, const struct frame *frame,
                        const struct lattice *lattice, struct spline *spline)
{
    const larmor_setup *setup = content->file.setup;
    const size_t components = lattice_components(lattice);
    struct axis axes[3];
    for (size_t k = 0; k < frame->dimensions; k++)
        if (!make_axis(setup, lattice->node[frame->axis[k]], lattice->count[frame->axis[k]],
                       is_angle(frame, k) ? frame->radius : 1, &axes[k]))
            return false;
    const size_t degree = degree_chosen(setup, axes, frame->dimensions);
    const bool compact = frame->dimensions == 3 &&
                         lattice_nodes(lattice) * components > LARGE_MAP &&
                         !content_find(content, QUANTITY_METAL) && !has_holes(lattice);
    if (!(compact ? spline_create_compact : spline_create_of_degree)(
            setup, spline, axes, frame->dimensions, components, degree))
        return false;
    for (size_t k = 0; k < frame->dimensions; k++) {
        spline->periodic[k] = lattice->periodic[frame->axis[k]];
        if (!spline->periodic[k])
            find_margins(content, lattice, frame->axis[k], spline->margin[k]);
    }
    lattice_hand_over(lattice, spline);
    return true;
}

/* What is gathered from the lines of a spline during its fit. */
struct inspection {
    struct term *term;
    double whole_size; /* the size of the whole quantity, if this is one of several parts */
    struct overshoot swings[2];
};

static double range_of(const struct inspection *inspection)
{
    return fmax(inspection->term->spline.range, inspection->whole_size);
}

static void inspect(void *data, const struct spline_line *line)
{
    struct inspection *inspection = data;
    struct term *term = inspection->term;
    extent_see_line(&term->extent, line);
    overshoot_see_line(&term->spline, line,
                       fmax(MOST_OVERSHOOT * range_of(inspection), ROUNDING * term->size),
                       inspection->swings);
}

static bool fit(const struct content *content, const struct frame *frame,
                struct inspection *inspection)
{
    const larmor_setup *setup = content->file.setup;
    const struct lattice *metal = content_find(content, QUANTITY_METAL);
    struct term *term = inspection->term;
    struct spline *spline = &term->spline;
    size_t cells = 0;
    if ((metal && !holes_find_solid(setup, metal, spline)) ||
        !extent_create(setup, spline, frame->round, &term->extent) ||
        !spline_fit_and_visit(setup, spline, &cells, inspect, inspection))
        return false;
    if (!cells && content->if_no_cells)
        return CURSOR_REFUSE(&content->first_row, "%s", content->if_no_cells);
    if (spline->compact && (spline->bridged || (metal && spline->usable)))
        return setup->refuse(setup, "degree",
                             "%s has metal, or holes that some line of nodes only grazes, across "
                             "which only a cubic can break "
                             "off; remove \"degree\"",
                             content->file.text->path);
    extent_finish(&term->extent);
    return cells || CURSOR_REFUSE(&content->file,
                                  "no cell of %s has a finite value at every corner and lies "
                                  "outside the metal; check that its program did not fail",
                                  quantity_name(term->quantity));
}

static void describe(const larmor_setup *setup, const struct frame *frame, const struct term *term,
                     const struct overshoot *swing, char *text, size_t size)
{
    const enum quantity quantity = term->quantity;
    (void)snprintf(
        text + strlen(text), size - strlen(text), "%s%s%s reaches %.5g%s%s for the data's %.5g at",
        *text ? ", and " : "", quantity_name(quantity),
        quantity == QUANTITY_U ? ""
                               : direction_name(frame->round, term->component + swing->component),
        swing->value, setup->si ? " " : "", setup->si ? quantity_unit(quantity) : "", swing->bound);
    for (size_t k = 0; k < frame->dimensions; k++) {
        const bool angle = is_angle(frame, k);
        const double length = frame->round && !k ? fabs(swing->at[k]) : swing->at[k];
        (void)snprintf(text + strlen(text), size - strlen(text), "%s %s = %.4g%s", k ? "," : "",
                       axis_name(frame, k),
                       angle ? fmod(length / frame->radius + 2 * PI, 2 * PI) * 180 / PI : length,
                       angle       ? " deg"
                       : setup->si ? " m"
                                   : "");
    }
}

static void warn_of_overshoot(const struct content *content, const struct frame *frame,
                              const struct inspection *inspection)
{
    const larmor_setup *setup = content->file.setup;
    const double range = range_of(inspection);
    const struct overshoot *swings = inspection->swings;
    char places[400] = "";
    for (size_t k = 0; k < 2; k++)
        if (swings[k].excess > 0)
            describe(setup, frame, inspection->term, &swings[k], places, sizeof places);
    if (*places && range > 0)
        setup->warn(setup,
                    "beside a kink or a change of spacing in %s, the spline overshoots the data by "
                    "%.4g%% of their range: %s. Orbits that pass such places may be wrong; export "
                    "the map with a finer grid there [map-overshoot]",
                    content->file.text->path,
                    round(1000 * fmax(swings[0].excess, swings[1].excess) / range) / 10, places);
}

/* The worst error along an axis that has too few nodes for the test after the run. */
struct untested {
    double error;
    const struct term *term;
    size_t axis;
};

static void find_untested(const struct inspection *inspection, const struct roughness *roughness,
                          struct untested *worst)
{
    const struct term *term = inspection->term;
    /* A potential's zero is arbitrary, so its size is its range. */
    const double size = term->quantity == QUANTITY_U
                            ? fmax(range_of(inspection), ROUNDING * term->size)
                            : fmax(inspection->whole_size, term->size);
    for (size_t k = 0; k < term->spline.dimensions; k++) {
        const double error = degree_untested_error(&term->spline, roughness, k, size);
        if (error > worst->error)
            *worst = (struct untested){error, term, k};
    }
}

static void tell_untested(const struct content *content, const struct frame *frame,
                          struct untested worst)
{
    const larmor_setup *setup = content->file.setup;
    const bool warns = worst.error > MOST_ERROR;
    const size_t count = worst.term ? worst.term->spline.axis[worst.axis].count : 0;
    if (worst.term && worst.error > NOTED_ERROR)
        (warns ? setup->warn : setup->note)(
            setup,
            "%s in %s is curved along %s, which has only %zu nodes. Unless it is a polynomial of a "
            "lower degree than that, it may be off "
            "by about %.1g of its size between them, which the error of the orbits leaves out; "
            "export %s nodes or more%s",
            quantity_name(worst.term->quantity), content->file.text->path,
            axis_name(frame, worst.axis), count, worst.error, count < 6 ? "six" : "eight",
            warns ? " [field-error]" : "");
}

bool snapshot_fit(const struct content *content, const struct frame *frame,
                  struct snapshot *snapshot, larmor_uncertainty *uncertainty)
{
    const larmor_setup *setup = content->file.setup;
    struct untested untested = {0};
    snapshot->terms = 0;
    snapshot->term = setup->allocate(setup, content->parts * sizeof *snapshot->term);
    for (size_t k = 0; snapshot->term && k < content->parts; k++) {
        const struct lattice *part = &content->part[k];
        if (part->quantity == QUANTITY_METAL)
            continue;
        struct term *term = &snapshot->term[snapshot->terms++];
        *term = (struct term){.quantity = part->quantity,
                              .component = part->component,
                              .size = lattice_size(part),
                              .mode = part->mode,
                              .lag = !part->imaginary    ? 0
                                     : content->sign < 0 ? -1
                                                         : 1};
        struct inspection inspection = {term, .whole_size = part->whole_size};
        if (!make_spline(content, frame, part, &term->spline))
            return false;
        const struct roughness roughness = roughness_of(&term->spline);
        if (!fit(content, frame, &inspection) || !holes_find_metal(content, term))
            return false;
        warn_of_overshoot(content, frame, &inspection);
        degree_add_uncertainty(&term->spline, &roughness, term->size, uncertainty);
        find_untested(&inspection, &roughness, &untested);
    }
    tell_untested(content, frame, untested);
    return snapshot->term;
}
