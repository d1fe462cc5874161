/* Reads a table of the potential against a flux label. A label rho is squared first, which makes E
 * vanish on the magnetic axis. */
#include "flux_potential.h"

#include "cursor.h"

#include <larmor/columns.h>

#define MOST_SWING 0.01 /* the overshoot, over the range of U, that gives a warning */
#define LARGEST_LABEL 3 /* far out in the scrape-off layer */

enum {
    S,
    RHO,
    RHO_TOR,
    PSI_N,
    PSI_NORM,
    PSI,
    RHO_POL,
    RHO_P,
    SQRT_PSI,
    LABELS,
    NAMES = LABELS + 4,
    SAMPLES = 8 /* points between two rows at which overshoot is looked for */
};

/* A header may leave out the underscores. */
static const char *const names[NAMES] = {"s",         "rho",     "rho_tor", "psi_n",    "psi_norm",
                                         "psi",       "rho_pol", "rho_p",   "sqrt_psi", "u",
                                         "potential", "phi",     "v"};

static bool is_named(const char *text, const char *name)
{
    for (;; text++, name++) {
        text += strspn(text, "_");
        name += strspn(name, "_");
        if (!*name || !starts_with(text, (const char[]){*name, '\0'}))
            return !*name && !*text;
    }
}

/* Finds the first of names[first] to names[end - 1] that the header has, and sets its column.
 * Returns the name's index, or `end` if there is none. read_header splits psi_N into psi and the
 * unit N, so whole labels are compared too. */
static size_t find_column(const larmor_header *header, size_t first, size_t end, size_t *column)
{
    for (; header->line && first < end; first++)
        for (*column = 0; *column < header->count; ++*column)
            if (is_named(header->columns[*column].name, names[first]) ||
                is_named(header->columns[*column].label, names[first]))
                return first;
    return end;
}

static void warn_of_overshoot(const larmor_setup *setup, const struct spline *U)
{
    double low = HUGE_VAL;
    double worst = 0;
    double where = 0;
    for (size_t i = 0; i < U->nodes; i++)
        low = fmin(low, *spline_value(U, i, 0));
    for (size_t n = 0; n < SAMPLES * (U->nodes - 1); n++) {
        const double *node = U->axis->node + n / SAMPLES;
        const double label =
            node[0] + (node[1] - node[0]) * (double)(n % SAMPLES) / (double)SAMPLES;
        const double beyond =
            fabs(flux_function_at(U, label, NULL) - low - U->range / 2) - U->range / 2;
        where = beyond > worst ? label : where;
        worst = fmax(worst, beyond);
    }
    if (worst > MOST_SWING * U->range + 1e-12 * fabs(low))
        setup->warn(setup,
                    "between its rows, the potential swings %.3g V beyond all of them, where the "
                    "flux is %.3g "
                    "of the boundary's; add rows there [potential-overshoot]",
                    worst, where);
}

static bool fit(struct cursor *cursor, const larmor_table *table, double power, double volts,
                struct flux_potential *potential)
{
    const larmor_setup *setup = cursor->setup;
    const size_t count = table->rows;
    double *label = setup->allocate(setup, count * sizeof *label);
    double *U = setup->borrow(setup, count * sizeof *U);
    if (!label || !U)
        return false;
    for (size_t i = 0; i < count; i++) {
        cursor->at = table->lines[i];
        label[i] = pow(table->values[2 * i], power);
        U[i] = volts * table->values[2 * i + 1];
        if (!isfinite(U[i]) || !(table->values[2 * i] >= 0 && label[i] <= LARGEST_LABEL) ||
            (i && !(label[i] > label[i - 1] + 1e-12)))
            return CURSOR_REFUSE(cursor,
                                 "each row needs a potential, and a label that rises from "
                                 "0 on the axis to 1 on the boundary; sort or normalize them");
    }
    if (count < 2 || label[0] > label[1] - label[0] ||
        1 - label[count - 1] > label[count - 1] - label[count - 2])
        return CURSOR_REFUSE(cursor, "these rows do not reach from the axis to the boundary; add "
                                     "rows where the label is 0 and 1");
    potential->last = fmax(1, label[count - 1]);
    if (!flux_function_create(setup, (struct axis){count, label, label[0], label[count - 1]}, U,
                              &potential->U))
        return false;
    warn_of_overshoot(setup, &potential->U);
    return true;
}

bool flux_potential_read(const larmor_setup *setup, struct flux_potential *potential)
{
    const larmor_text *text = setup->read_text(setup, "potential");
    const larmor_header *header =
        text ? setup->read_header(setup, text, text->data, names, NAMES) : NULL;
    if (!header)
        return false;
    struct cursor cursor = {setup, text, header->line ? header->line : text->data};
    size_t columns[2] = {0, 0};
    const size_t label = find_column(header, 0, LABELS, &columns[0]);
    if (label == LABELS || find_column(header, LABELS, NAMES, &columns[1]) == NAMES ||
        header->width != header->count)
        return CURSOR_REFUSE(&cursor,
                             "a potential needs a header that names each column, among them U and "
                             "one of s, rho_tor, psi and rho_pol; add one, such as \"s, U [kV]\"");
    const larmor_column *heading = &header->columns[columns[0]];
    const char *label_unit = is_named(heading->name, names[label]) ? heading->unit : "";
    const double volts =
        larmor_columns_of(setup)->unit_size(setup, text, header, &header->columns[columns[1]], "V");
    if (isnan(volts))
        return false;
    if (!(volts > 0) || label_unit[strspn(label_unit, "-1")])
        return CURSOR_REFUSE(&cursor, "the potential must be in V or kV, and its label normalized, "
                                      "with no unit; convert them");
    if (label == RHO)
        setup->note(setup,
                    "rho in %s is taken as the root of the toroidal flux; if it is of the poloidal "
                    "one, call it rho_pol",
                    text->path);
    const larmor_table *table =
        setup->read_table(setup, text, header->rows, header->width, columns, 2);
    potential->toroidal = label < PSI_N;
    const bool is_root = label == RHO || label == RHO_TOR || label >= RHO_POL;
    return table && fit(&cursor, table, is_root ? 2 : 1, volts, potential);
}
