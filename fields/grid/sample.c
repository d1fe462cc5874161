/* Samples a snapshot's fields and their derivatives at the middles of cells. The cells follow a
 * low-discrepancy additive sequence, which spreads them evenly. */
#include "sample.h"

#include "../shared/constants.h"

bool sample_next(struct sample *sample, const struct term *term)
{
    static const double steps[] = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
    const struct frame *frame = sample->frame;
    if (sample->taken == SAMPLES)
        return false;
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        const double n = (double)++sample->taken;
        sample->along[1][i] = 2 * PI * frame->radius * fmod(n * steps[2], 1);
        for (size_t k = 0; k < frame->dimensions && k < 3; k++) {
            const struct axis *axis = &term->spline.axis[k];
            const size_t cell = (size_t)(fmod(n * steps[k], 1) * (double)(axis->count - 1));
            const double width = axis_width(axis, cell);
            sample->along[frame->axis[k]][i] = axis_node(axis, cell) + width / 2;
            sample->width[frame->axis[k]][i] = width;
        }
        if (frame->round)
            sample->along[0][i] = fmax(fabs(sample->along[0][i]), sample->width[0][i] / 2);
    }
    return true;
}

void sample_read(const struct sample *sample, enum quantity quantity, size_t part,
                 struct sampled *sampled)
{
    larmor_scalars weights[2];
    for (size_t i = 0; i < LARMOR_BATCH; i++) {
        weights[part][i] = 1;
        weights[!part][i] = 0;
    }
    memset(sampled, 0, sizeof *sampled);
    const struct site site = {sample->isa,
                              LARMOR_BATCH,
                              {sample->along[0], sample->along[1], sample->along[2]},
                              sampled->marks};
    const struct sum sum = sum_of_vector(&sampled->value, sampled->slopes);
    terms_add(sample->frame, sample->snapshot, quantity, &site,
              (struct weights){.of = {weights[0], weights[1]}}, &sum);
}

double sample_slope(const struct sample *sample, const struct sampled *sampled, size_t i, size_t c,
                    size_t k)
{
    const larmor_vectors *slopes = &sampled->slopes[k];
    const double slope = (c == 0 ? slopes->x : c == 1 ? slopes->y : slopes->z)[i];
    if (!sample->frame->round || k != 1)
        return slope;
    const double turning = c == 0 ? -sampled->value.y[i] : c == 1 ? sampled->value.x[i] : 0;
    return (sample->frame->radius * slope + turning) / sample->along[0][i];
}

larmor_vec3 sample_curl(const struct sample *sample, const struct sampled *sampled, size_t i)
{
    double curl[3];
    for (size_t k = 0; k < 3; k++)
        curl[k] = sample_slope(sample, sampled, i, (k + 2) % 3, (k + 1) % 3) -
                  sample_slope(sample, sampled, i, (k + 1) % 3, (k + 2) % 3);
    return larmor_vec_of(curl);
}
