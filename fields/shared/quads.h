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
typedef double octet __attribute__((vector_size(2 * sizeof(quad)), may_alias));

#if defined(__clang__) || __GNUC__ >= 12
#define QUADS_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#define QUADS_JOIN(a, b) __builtin_shufflevector(a, b, 0, 1, 2, 3, 4, 5, 6, 7)
#define QUADS_ARE_JOINED(isa) ((isa) >= LARMOR_ISA_AVX512)
#else /* an older GCC joins them one number at a time */
#define QUADS_SHUFFLE(a, b, ...)                                                                   \
    __builtin_shuffle(a, b, (int64_t __attribute__((vector_size(sizeof(a))))){__VA_ARGS__})
#define QUADS_JOIN(a, b) ((octet){(a)[0], (a)[1], (a)[2], (a)[3], (b)[0], (b)[1], (b)[2], (b)[3]})
#define QUADS_ARE_JOINED(isa) false
#endif

/* Turns a quad of each of four points, from point i on, into four rows. */
LARMOR_INLINE void quads_transpose(const quad *q, double (*arrays)[PIECE], size_t i)
{
    const quad even[] = {QUADS_SHUFFLE(q[0], q[1], 0, 4, 2, 6),
                         QUADS_SHUFFLE(q[2], q[3], 0, 4, 2, 6)};
    const quad odd[] = {QUADS_SHUFFLE(q[0], q[1], 1, 5, 3, 7),
                        QUADS_SHUFFLE(q[2], q[3], 1, 5, 3, 7)};
    *(quad *)&arrays[0][i] = QUADS_SHUFFLE(even[0], even[1], 0, 1, 4, 5);
    *(quad *)&arrays[1][i] = QUADS_SHUFFLE(odd[0], odd[1], 0, 1, 4, 5);
    *(quad *)&arrays[2][i] = QUADS_SHUFFLE(even[0], even[1], 2, 3, 6, 7);
    *(quad *)&arrays[3][i] = QUADS_SHUFFLE(odd[0], odd[1], 2, 3, 6, 7);
}

/* The same for quad q of each of eight points, for where QUADS_ARE_JOINED, since a register holds
 * eight numbers. It is quicker there, and far slower elsewhere. */
LARMOR_INLINE void quads_transpose_eight(const quad *const *of, size_t q, double (*arrays)[PIECE],
                                         size_t i)
{
    octet o[4];
#pragma GCC unroll 4
    for (size_t k = 0; k < 4; k++)
        o[k] = QUADS_JOIN(of[k][q], of[k + 4][q]);
    const octet even[] = {QUADS_SHUFFLE(o[0], o[1], 0, 8, 2, 10, 4, 12, 6, 14),
                          QUADS_SHUFFLE(o[2], o[3], 0, 8, 2, 10, 4, 12, 6, 14)};
    const octet odd[] = {QUADS_SHUFFLE(o[0], o[1], 1, 9, 3, 11, 5, 13, 7, 15),
                         QUADS_SHUFFLE(o[2], o[3], 1, 9, 3, 11, 5, 13, 7, 15)};
    *(octet *)&arrays[0][i] = QUADS_SHUFFLE(even[0], even[1], 0, 1, 8, 9, 4, 5, 12, 13);
    *(octet *)&arrays[1][i] = QUADS_SHUFFLE(odd[0], odd[1], 0, 1, 8, 9, 4, 5, 12, 13);
    *(octet *)&arrays[2][i] = QUADS_SHUFFLE(even[0], even[1], 2, 3, 10, 11, 6, 7, 14, 15);
    *(octet *)&arrays[3][i] = QUADS_SHUFFLE(odd[0], odd[1], 2, 3, 10, 11, 6, 7, 14, 15);
}

/* A whole number below 2^32, as an index that is as wide as a double. A cast would halve the
 * width of a vector loop, or keep it from being one. */
LARMOR_INLINE uint64_t index_of(double whole)
{
    return larmor_bits(whole + 0x1p52) & UINT32_MAX;
}

#endif
