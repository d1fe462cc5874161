/* Settles an RF map's frequency, and the phase of its B against its E.
 *
 * With the factor exp(s i w t), Faraday's law reads
 *
 *     curl Re E = s w Im B,      curl Im E = -s w Re B. */
#include "oscillation.h"

#include "../shared/constants.h"
#include "sample.h"

#include <stdlib.h>

#define RETUNED 0.01     /* a warning if the user's frequency differs from the file's by more */
#define LEAST_MATCH 0.3  /* the least mean cosine between curl E and B that settles the sign */
#define MOST_DETUNED 0.1 /* a warning if the fields imply a frequency that differs by more */

static bool has_imaginary_part(const struct content *content)
{
    bool found = false;
    for (size_t k = 0; k < content->parts; k++)
        found |= content->part[k].imaginary && !lattice_is_zero(&content->part[k]);
    return found;
}

static bool take_as_static(struct content *content)
{
    const larmor_setup *setup = content->file.setup;
    for (size_t k = 0; k < 2; k++)
        if (setup->value(setup, k ? "convention" : "phase")->given)
            return setup->refuse(
                setup, k ? "convention" : "phase",
                "this is for a map that oscillates; give \"frequency\", or remove it");
    if (has_imaginary_part(content) && !setup->value(setup, "frequency")->given)
        return CURSOR_REFUSE(&content->file,
                             "this field has an imaginary part, so it oscillates; give its "
                             "\"frequency\", or 0 for that to take its real part alone");
    for (size_t k = content->parts; k-- > 0;)
        if (content->part[k].imaginary)
            content_drop(content, k);
    return true;
}

bool oscillation_settle(struct content *content)
{
    const larmor_setup *setup = content->file.setup;
    const larmor_value *frequency = setup->value(setup, "frequency");
    const larmor_value *convention = setup->value(setup, "convention");
    if (fabs(setup->value(setup, "phase")->real) > 2 * PI * (1 + 1e-9))
        setup->warn(setup, "the phase is more than a turn; a bare number is in radians, so add deg "
                           "unless that is meant [missing-unit]");
    const char *path = content->file.text->path;
    const double own = content->frequency;
    if (frequency->given && frequency->real > 0 && own > 0 &&
        fabs(frequency->real / own - 1) > RETUNED)
        setup->warn(setup,
                    "%s is for %.9g Hz, but is driven at %.9g Hz, where its fields do not solve "
                    "Maxwell's equations; remove \"frequency\" [map-frequency]",
                    path, own, frequency->real);
    content->frequency = frequency->given ? frequency->real : own;
    content->phase += setup->value(setup, "phase")->real;
    if (content->frequency == 0)
        return take_as_static(content);
    if (!frequency->given)
        setup->note(setup, "%s oscillates at %.9g Hz", path, own);
    if (content_find(content, QUANTITY_FLOW))
        return setup->refuse(setup, "frequency",
                             "a map with a flow cannot oscillate; remove this, or leave the flow "
                             "out with \"quantity\"");
    if (convention->given)
        content->sign = strchr(convention->text, '-') ? -1 : 1;
    const bool may_tell = content_find(content, QUANTITY_E) && content_find(content, QUANTITY_B) &&
                          lattice_nodes(content->part) > content->part->count[2];
    return content->sign || may_tell || !has_imaginary_part(content) ||
           CURSOR_REFUSE(
               &content->file,
               "the file does not say how its complex values turn in time; give "
               "\"convention\" as exp(+iwt), as in CST, COMSOL and Ansys, or as exp(-iwt)");
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Each sampled cell gives the w that satisfies Faraday's law there. The median is taken, so that
 * cells beside a wall, where the curl is poor, count little. */
struct votes {
    double rate[SAMPLES];
    size_t count;
    double match; /* the sum of the cosines between curl E and B */
};

static void vote(const struct sample *sample, bool all_real, double least, struct votes *votes)
{
    struct sampled E[2];
    struct sampled B[2];
    for (size_t part = 0; part < 2; part++) {
        sample_read(sample, QUANTITY_E, part, &E[part]);
        sample_read(sample, QUANTITY_B, part, &B[part]);
    }
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        const larmor_vec3 curl[] = {sample_curl(sample, &E[0], i), sample_curl(sample, &E[1], i)};
        const larmor_vec3 b[] = {larmor_get(&B[0].value, i), larmor_get(&B[1].value, i)};
        const double product = larmor_dot(curl[0], b[!all_real]) - larmor_dot(curl[1], b[0]);
        const double size = hypot(larmor_norm(b[0]), larmor_norm(b[1]));
        const double cosine = product / size / hypot(larmor_norm(curl[0]), larmor_norm(curl[1]));
        if (E[0].marks[i] || B[0].marks[i] || !(size > least) || !isfinite(cosine))
            continue;
        votes->rate[votes->count++] = product / (size * size);
        votes->match += cosine;
    }
}

bool oscillation_order_phases(const struct content *content, const struct frame *frame,
                              const struct snapshot *snapshot)
{
    const larmor_setup *setup = content->file.setup;
    const struct term *E = snapshot_find(snapshot, QUANTITY_E);
    if (content->frequency == 0 || !E || !snapshot_find(snapshot, QUANTITY_B))
        return true;
    const bool all_real = !has_imaginary_part(content);
    const double least = 0.01 * snapshot_find(snapshot, QUANTITY_B)->size;
    struct votes votes = {.count = 0};
    struct sample sample = {setup->isa, frame, snapshot, .taken = 0};
    while (sample_next(&sample, E))
        vote(&sample, all_real, least, &votes);
    const bool is_open = all_real || !content->sign;
    if (!(fabs(votes.match) > LEAST_MATCH * (double)votes.count))
        return !is_open || !votes.count ||
               CURSOR_REFUSE(&content->file,
                             "its B is not what its E induces, so their phases are not known; "
                             "export the real and imaginary parts of both, from one solution, and "
                             "give \"convention\"");
    for (struct term *term = snapshot->term; term < snapshot->term + snapshot->terms; term++)
        if (is_open && (all_real ? term->quantity == QUANTITY_B : term->lag != 0))
            term->lag = votes.match > 0 ? 1 : -1;
    qsort(votes.rate, votes.count, sizeof *votes.rate, compare);
    const double implied = fabs(votes.rate[votes.count / 2]) / (2 * PI);
    if (!is_open && votes.match < 0)
        setup->warn(setup,
                    "in %s, B has the wrong sign for E by Faraday's law; give the other "
                    "\"convention\" [map-frequency]",
                    content->file.text->path);
    else if (!content->is_derived && fabs(implied / content->frequency - 1) > MOST_DETUNED)
        setup->warn(setup,
                    "by Faraday's law, the E and B in %s belong to a frequency of %.3g, not %.3g; "
                    "check \"frequency\", which has no 2 pi, and the units [map-frequency]",
                    content->file.text->path, implied, content->frequency);
    return true;
}
