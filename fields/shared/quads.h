/* Vectors of four doubles, and their transposition from one quad for each point into one array for
 * each coefficient, as a vector loop over the points needs. */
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

/* Stores element k of q[n] in arrays[k][i + n], for four points n. */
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

/* The same for quad q of each of eight points. Use it only if QUADS_ARE_JOINED: it is quicker where
 * a register holds eight numbers, and far slower elsewhere. */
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

/* Converts a whole number below 2^32 to a 64-bit index. A cast would halve the width of a vector
 * loop, or prevent its vectorization. */
LARMOR_INLINE uint64_t index_of(double whole)
{
    return larmor_bits(whole + 0x1p52) & UINT32_MAX;
}

#endif
