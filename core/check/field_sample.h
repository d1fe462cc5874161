/* Samples one field near the particles' starts: its values, and its derivatives by finite
 * differences. */
#ifndef CHECK_FIELD_SAMPLE_H
#define CHECK_FIELD_SAMPLE_H

#include "check/check.h"

enum {
    SAMPLE_POINTS = 48,
    SAMPLE_SCALES = 12
};

/* An estimate of a derivative at each of several spacings. NaN where it met a bad point. */
struct slope {
    double at_scale[SAMPLE_SCALES];
    double best, uncertainty;
};

struct site {
    double reach; /* the length scale of the particle's early motion */
    struct slope of_U[3];
    struct slope of_B[3][3]; /* [component][axis] */
    struct slope of_A[3][3];
};

struct field_sample {
    const struct instance *instance;
    struct field_sum *sum;
    double t;
    size_t count;
    /* The tests use `reading`, at random points near the starts. The starts themselves often lie on
     * a plane of symmetry, which hides faults. */
    struct reading start[SAMPLE_POINTS], reading[SAMPLE_POINTS];
    struct site site[]; /* `count` of them */
};

/* Samples the model's field `index` at `count` points. NULL if memory runs out. */
struct field_sample *field_sample_take(const struct engine *engine, size_t index, size_t count,
                                       bool with_A, struct arena *arena, struct error *error);

/* Tests E against -grad U. */
void sample_check_gradient(const struct field_sample *sample, struct checker *checker);

/* Test the field's own gradient of B, and its vector potential. */
void sample_check_slopes(const struct field_sample *sample, struct checker *checker);
void sample_check_curl(const struct field_sample *sample, struct checker *checker);

/* For a place in a message. */
#define AT "at (%.6g, %.6g, %.6g)"
#define XYZ(vector) (vector).x, (vector).y, (vector).z

/* The size of the largest of a vector's nine derivatives. */
static inline double slopes_largest(const struct slope (*slopes)[3])
{
    double size = 0;
    for (size_t k = 0; k < 9; k++)
        size = fmax(size, fabs(slopes[k / 3][k % 3].best));
    return size;
}

static inline double component(larmor_vec3 a, size_t k)
{
    return k == 0 ? a.x : k == 1 ? a.y : a.z;
}

#endif
