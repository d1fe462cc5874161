/* For a field that is itself computed, and knows how far off it may be.
 *
 * After a run, the estimate of the error creates such a field again, *altered*, and traces some
 * particles through both. An altered field differs from the plain one by about that one's error. */
#ifndef LARMOR_UNCERTAINTY_H
#define LARMOR_UNCERTAINTY_H

#include <larmor/plugin.h>

/* Of a field. Wrappers inherit it. */
#define LARMOR_UNCERTAINTY "larmor.uncertainty"
/* Of every setup. */
#define LARMOR_ALTERATION "larmor.alteration"

typedef struct larmor_uncertainty {
    double potential;   /* the error of U; in volts, in an SI run */
    double on_parts;    /* the same on the surfaces of its parts, if that is more */
    const char *remedy; /* what makes it less */
    /* The rest is for a field that interpolates, and whose altered form is a better one. The core
     * sets the work against the shares, and if the work is infinite it only tells those. */
    bool interpolates;
    double work;  /* to create the altered form, as in <larmor/cost.h> */
    double share; /* of the field, by which it is typically off */
    double worst; /* the same, where it is largest */
} larmor_uncertainty;

typedef struct larmor_alteration {
    bool (*is_wanted)(const larmor_setup *setup);
} larmor_alteration;

static inline __attribute__((unused)) bool larmor_is_altered(const larmor_setup *setup)
{
    return ((const larmor_alteration *)larmor_extension_find(setup->extensions, LARMOR_ALTERATION))
        ->is_wanted(setup);
}

#endif
