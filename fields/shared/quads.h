/* Four numbers that lie together in memory, and their way into the rows of a vector loop. */
#ifndef SHARED_QUADS_H
#define SHARED_QUADS_H

#include <larmor/kernel.h>

enum {
    PIECE = 32 /* points whose coefficients are held at once */
};

typedef double quad __attribute__((vector_size(4 * sizeof(double)), may_alias));
typedef double unaligned_quad
    __attribute__((vector_size(4 * sizeof(double)), may_alias, aligned(sizeof(double))));

#if defined(__clang__)
#define QUADS_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
typedef int64_t quad_places __attribute__((vector_size(sizeof(quad))));
#define QUADS_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (quad_places){__VA_ARGS__})
#endif

/* Turns a quad of each of four points, from point i on, into four rows. */
LARMOR_INLINE void quads_transpose(const quad *q, double (*rows)[PIECE], size_t i)
{
    const quad even[] = {QUADS_SHUFFLE(q[0], q[1], 0, 4, 2, 6),
                         QUADS_SHUFFLE(q[2], q[3], 0, 4, 2, 6)};
    const quad odd[] = {QUADS_SHUFFLE(q[0], q[1], 1, 5, 3, 7),
                        QUADS_SHUFFLE(q[2], q[3], 1, 5, 3, 7)};
    *(quad *)&rows[0][i] = QUADS_SHUFFLE(even[0], even[1], 0, 1, 4, 5);
    *(quad *)&rows[1][i] = QUADS_SHUFFLE(odd[0], odd[1], 0, 1, 4, 5);
    *(quad *)&rows[2][i] = QUADS_SHUFFLE(even[0], even[1], 2, 3, 6, 7);
    *(quad *)&rows[3][i] = QUADS_SHUFFLE(odd[0], odd[1], 2, 3, 6, 7);
}

/* A whole number below 2^32, as an index that is as wide as a double. A cast would halve the
 * width of a vector loop, or keep it from being one. */
LARMOR_INLINE uint64_t index_of(double whole)
{
    return larmor_bits(whole + 0x1p52) & UINT32_MAX;
}

#endif
