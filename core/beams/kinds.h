/* The kinds of particle that Larmor and other programs have names or numbers for. */
#ifndef BEAMS_KINDS_H
#define BEAMS_KINDS_H

#include "base/error.h"

struct species {
    const char *name; /* NULL unless it is a named one */
    double charge, mass;
};

enum {
    NAMED_SPECIES = 10
};

/* The species that a scenario can name. */
extern const struct species named_species[NAMED_SPECIES];

/* These find a species by the Particle Data Group's number, or by openPMD's speciesType. An unknown
 * one has NaN for its mass and charge. */
struct species species_of_code(double code);
struct species species_of_type(const char *type);
/* openPMD's speciesType for this mass and charge, or NULL. */
const char *species_type(struct species species);

#endif
