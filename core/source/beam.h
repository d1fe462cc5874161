/* A particle of a Gaussian beam. */
#ifndef SOURCE_BEAM_H
#define SOURCE_BEAM_H

#include "scenario/scenario.h"

/* How a particle differs from the beam's centre. */
struct ray {
    larmor_vec3 offset;    /* NaN if a scan has turned the beam along its x_axis */
    larmor_vec3 direction; /* a unit vector */
    double momentum;       /* as a multiple of the momentum that `velocity` gives */
};

struct ray beam_draw(const struct particle_source *source, const struct scenario *scenario,
                     struct random *random);
/* The rms geometric emittance, in the beam's x or y. */
double beam_emittance(const struct particle_source *source, const struct scenario *scenario,
                      size_t plane);

#endif
