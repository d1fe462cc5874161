/* The sum of a model's fields at a batch of points, as the plugins give it: without q/m.
 * A sampler belongs to one thread. */
#ifndef ENGINE_SAMPLER_H
#define ENGINE_SAMPLER_H

#include "loader/model.h"

#include <larmor/kernel.h>

struct sampler {
    larmor_vectors term; /* of a sum */
    larmor_scalars term_U;
    larmor_marks fresh[LARMOR_BATCH];
    const struct instance *const *fields;
    size_t field_count;
    larmor_isa isa;
    bool bounded;  /* some field has a domain */
    bool electric; /* some field has U or E */
    void *scratch;
};

/* `count` is a multiple of LARMOR_LANES. Points outside the domain get a mark. */
struct sample {
    size_t count;
    double t;
    const larmor_vectors *x;
    larmor_marks *marks;
};

struct sampler *sampler_new(const struct instance *const *fields, size_t count, larmor_isa isa,
                            struct arena *arena, struct error *error);
void sampler_electric(struct sampler *sampler, const struct sample *at, double *U,
                      larmor_vectors *E);
void sampler_potential(struct sampler *sampler, const struct sample *at, double *U);
void sampler_magnetic(struct sampler *sampler, const struct sample *at, larmor_vectors *B);
void sampler_domain(struct sampler *sampler, const struct sample *at);

/* The whole field at one point. */
struct reading {
    larmor_vec3 x;
    double U;
    larmor_vec3 E, B;
    bool outside;
};

/* Fills in any number of readings from their x. Outside the domain the values are NaN. */
void sampler_read(struct sampler *sampler, double t, struct reading *readings, size_t count);

static inline size_t padded_count(size_t count)
{
    return (count + LARMOR_LANES - 1) / LARMOR_LANES * LARMOR_LANES;
}

#endif
