/* Extensions for a field that is itself computed or interpolated, and knows how far off it may be.
 *
 * After a run, the estimate of the error creates such a field again, *altered*, and traces some
 * particles through both forms. When `larmor_is_altered` is true, `create` must make a field that
 * differs from the plain one by about the plain one's error. */
#ifndef LARMOR_UNCERTAINTY_H
#define LARMOR_UNCERTAINTY_H

#include <larmor/plugin.h>

/* Of a field. Wrappers inherit it unchanged, so one that scales U should list its own. */
#define LARMOR_UNCERTAINTY "larmor.uncertainty"
/* Of every setup. */
#define LARMOR_ALTERATION "larmor.alteration"

typedef struct larmor_uncertainty {
    double potential;   /* the error of U; in volts, in an SI run */
    double on_parts;    /* the same on the surfaces of its parts, if that is more */
    const char *remedy; /* optional: what the user can do to make the error smaller */
    /* The rest is for a field that interpolates, and whose altered form is more accurate. The core
     * weighs `work` against the two errors to decide whether to create that form. If `work` is
     * infinite, it only tells the user of the errors. */
    bool interpolates;
    double work;  /* to create the altered form, as in <larmor/cost.h> */
    double share; /* the typical error, as a fraction of the field */
    double worst; /* the largest error, as a fraction of the field */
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
