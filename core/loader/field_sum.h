/* The sum of a model's fields at a batch of points, as the plugins give it: without q/m. A sum has
 * buffers, so it belongs to one thread. */
#ifndef LOADER_FIELD_SUM_H
#define LOADER_FIELD_SUM_H

#include "loader/model.h"

#include <larmor/kernel.h>

struct field_sum {
    larmor_vectors term;
    larmor_scalars term_U;
    larmor_marks fresh[LARMOR_BATCH];
    const struct instance *const *fields;
    size_t field_count;
    larmor_isa isa;
    bool bounded;            /* some field has a domain */
    bool electric, magnetic; /* some field has an E; some field has a B */
    bool timed;              /* some field wants to know the time */
    bool thin;               /* some field has a `reach` */
    double least_reach;      /* the least among the fields that have a `reach` */
    bool pieced;             /* some field has a `piece` */
    bool reads_A;            /* the caller sets it to have field_sum_read give A */
    size_t faced;            /* the number of fields that have a `face` */
    void *scratch;
};

enum field_part {
    PART_ELECTRIC,  /* U and E */
    PART_POTENTIAL, /* U alone */
    PART_MAGNETIC,
    PART_VECTOR_POTENTIAL,
    PART_PIECE, /* the number of the piece, in the array for U */
    PART_DOMAIN /* marks alone */
};

/* `count` is a multiple of LARMOR_LANES. Points outside the domain get a mark. */
struct field_query {
    size_t count;
    double t;
    const larmor_vectors *x;
    larmor_marks *marks;
    const double *times; /* NULL, or one for each point; t is then for static fields alone */
};

/* The largest `scratch_size` among the fields. */
size_t field_sum_scratch_size(const struct instance *const *fields, size_t count);
/* Sets up a sum in memory of any content. */
void field_sum_init(struct field_sum *sum, const struct instance *const *fields, size_t count,
                    larmor_isa isa, void *scratch);
struct field_sum *field_sum_new(const struct instance *const *fields, size_t count, larmor_isa isa,
                                struct arena *arena, struct error *error);
/* With the edges of the model's forces. */
struct field_sum *field_sum_of_model(const struct model *model, struct arena *arena,
                                     struct error *error);

/* `vectors` gets E, B or A. Pass NULL for an output that the part does not have. */
void field_sum_evaluate(struct field_sum *sum, enum field_part part, const struct field_query *at,
                        double *U, larmor_vectors *vectors);

/* B and its three derivatives. Every field that has a B must have a `magnetic_gradient`, and must
 * take the query's times in one call. */
void field_sum_add_slopes(struct field_sum *sum, const struct field_query *at, larmor_vectors *B,
                          larmor_vectors *slopes);

static inline bool field_takes_times_singly(const larmor_field *field, const struct field_query *at)
{
    return at->times && !field->reads_times && field->traits & LARMOR_TRAIT_TIME_DEPENDENT;
}

/* The least `reach` of the fields, for a sum that is thin. */
void field_sum_reach(struct field_sum *sum, const struct field_query *at, const larmor_vectors *way,
                     double *share);

/* The `face` of the sum, which has none where two of its fields meet. */
void field_sum_face(struct field_sum *sum, const struct field_query *at, double *side);

/* The scalar of the first field that has one of this name, with that field's marks. */
void field_sum_scalar(struct field_sum *sum, const char *name, const struct field_query *at,
                      double *value);

/* The whole field at one point. */
struct reading {
    larmor_vec3 x;
    double U;
    larmor_vec3 E, B;
    bool outside;
    larmor_vec3 A; /* of those fields that have one, if the sum `reads_A` */
};

/* Fills in any number of readings from their x. Outside the domain the values are NaN. */
void field_sum_read(struct field_sum *sum, double t, struct reading *readings, size_t count);

static inline struct reading field_sum_at(struct field_sum *sum, larmor_vec3 x, double t)
{
    struct reading reading = {.x = x};
    field_sum_read(sum, t, &reading, 1);
    return reading;
}

static inline size_t padded_count(size_t count)
{
    return (count + LARMOR_LANES - 1) / LARMOR_LANES * LARMOR_LANES;
}

#endif
