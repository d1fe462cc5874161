/* A checksum against accidents, not against forgers. Stored files depend on it, so it never
 * changes. */
#ifndef BASE_DIGEST_H
#define BASE_DIGEST_H

#include "base/byte_order.h"

#include <larmor/kernel.h>

#include <stdint.h>
#include <string.h>

#define DIGEST_START UINT64_C(0x4c61726d6f720001)

/* Adds a word to a digest. The result is a bijection of either argument, so a change of one word
 * always changes the digest. */
static inline uint64_t digest_word(uint64_t digest, uint64_t word)
{
    digest = (digest ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return digest ^ digest >> 29;
}

static inline double double_of(uint64_t bits)
{
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* Adds bytes to a digest, as little-endian words, the last of which is padded with zeros. So when a
 * stream is added in pieces, only the last may have a size that is not a multiple of 8. */
static inline uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t size)
{
    for (size_t at = 0; at < size; at += sizeof digest) {
        uint64_t word = 0;
        if (size - at >= sizeof word)
            memcpy(&word, (const char *)bytes + at, sizeof word);
        else
            memcpy(&word, (const char *)bytes + at, size - at);
        digest = digest_word(digest, little_endian(word));
    }
    return digest;
}

#endif
