/* Chooses the source of E: its own values, a potential or a flow. The user is told of any source
 * that is not used, unless it is shown to give the same E. */
#include "selection.h"

#define MOST_MISMATCH 0.02 /* of E, beyond what the spacing explains */
/* The share of the nodes at which E may differ from -grad U. */
#define MOST_VOTES 0.3

static void drop_quantity(struct content *content, enum quantity quantity)
{
    for (size_t k = content->parts; k-- > 0;)
        if (content->part[k].quantity == quantity)
            content_drop(content, k);
}

static void drop_zeros(struct content *content)
{
    const bool has_potential = content_find(content, QUANTITY_U);
    for (size_t k = content->parts; k-- > 0 && content->parts > 1;) {
        const struct lattice *part = &content->part[k];
        const bool may_go = content->has_placeholders || part->imaginary ||
                            (has_potential && part->quantity == QUANTITY_E);
        if (may_go && lattice_is_zero(part))
            content_drop(content, k);
    }
}

/* Compares E_k at a node with -dU/dx_k. E_k may lie between the secants of the two adjacent cells,
 * or beyond them by as much as they differ. Returns how far E_k is outside that range, or NaN at an
 * edge, and adds the sizes of both to `size`. */
static double mismatch_at(const struct lattice *E, const struct lattice *U, size_t node, size_t k,
                          double *size)
{
    const size_t i = lattice_index(U, node, k);
    const size_t stride = lattice_stride(U, k);
    const double given = lattice_at(E, node)[k];
    if (U->count[k] == 1) { /* a slice does not tell the slope across it */
        const bool is_known = U->round && k == 1;
        *size += is_known ? fabs(given) : 0;
        return is_known ? fabs(given) : 0;
    }
    if (i == 0 || i + 1 == U->count[k])
        return (double)NAN;
    const double *x = U->node[k] + i;
    const double arm = U->round && k == 1 ? U->node[0][lattice_index(U, node, 0)] : 1;
    const double before = (U->values[node - stride] - U->values[node]) / (arm * (x[0] - x[-1]));
    const double after = (U->values[node] - U->values[node + stride]) / (arm * (x[1] - x[0]));
    *size += fabs(given) + fabs(before + after) / 2;
    const double excess = fabs(given - (before + after) / 2) - 1.5 * fabs(before - after);
    return excess < 0 ? 0 : excess;
}

/* The share of the nodes with a field at which E is not -grad U. */
static double disagreement(const struct lattice *E, const struct lattice *U)
{
    const double least = 1e-3 * lattice_size(E);
    double votes[2] = {0, 0};
    const size_t step = lattice_nodes(U) > 100000 ? 3 : 1;
    for (size_t node = 0; node < lattice_nodes(U); node += step) {
        double size = 0;
        double mismatch = 0;
        for (size_t k = 0; k < 3; k++)
            mismatch += mismatch_at(E, U, node, k, &size);
        if (size > least && !isnan(mismatch))
            votes[mismatch > MOST_MISMATCH * size]++;
    }
    return votes[1] / fmax(1, votes[0] + votes[1]);
}

static void choose_E_or_U(struct content *content, bool changing)
{
    const larmor_setup *setup = content->file.setup;
    const char *path = content->file.text->path;
    const struct lattice *E = content_find(content, QUANTITY_E);
    const struct lattice *U = content_find(content, QUANTITY_U);
    if (!E || !U)
        return;
    bool comparable = !changing && !content->staggered && content->frequency == 0;
    for (size_t k = 0; k < content->parts; k++)
        comparable &= !content->part[k].mode && !content->part[k].alone;
    if (!comparable) {
        setup->note(setup, "%s has E and a potential; E is used, unless you give \"quantity\"",
                    path);
        drop_quantity(content, QUANTITY_U);
    } else if (disagreement(E, U) > MOST_VOTES) {
        setup->warn(
            setup,
            "in %s, E is not minus the gradient of U, so E is used as it stands, and U only "
            "for the energies; if no part of E is induced, check their units and signs, or "
            "choose one with \"quantity\" [map-potential]",
            path);
    } else {
        drop_quantity(content, QUANTITY_E);
    }
}

bool content_select(struct content *content, bool changing)
{
    const larmor_setup *setup = content->file.setup;
    const char *path = content->file.text->path;
    if (content_find(content, QUANTITY_FLOW) && !content_find(content, QUANTITY_B))
        return CURSOR_REFUSE(&content->file,
                             "this has a flow but no B, so E = -u x B is not known; export both "
                             "to one file, and if it has B under another name, give that as \"B\"");
    drop_zeros(content);
    choose_E_or_U(content, changing);
    if (!content_find(content, QUANTITY_FLOW))
        return true;
    if (content_find(content, QUANTITY_E) || content_find(content, QUANTITY_U)) {
        setup->note(setup,
                    "%s has an electric field, so its flow is passed over; for E = -u x B, give "
                    "\"quantity: [B, flow]\"",
                    path);
        drop_quantity(content, QUANTITY_FLOW);
    } else {
        setup->note(setup, "%s has a flow u, so E = -u x B, with the B of this file alone", path);
    }
    return true;
}
