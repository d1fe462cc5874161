/* Reads runs of numbers from text or from bytes. It never takes memory for more numbers than the
 * file can hold. */
#include "numbers.h"

static const char *scan_one(const larmor_setup *setup, const char *at, double *value)
{
    const char *end = setup->scan_number(at, value);
    const char *word = at + (*at == '-' || *at == '+');
    if (!end && starts_with(word, "nan")) {
        *value = (double)NAN;
        end = word + strlen("nan");
    }
    return end && !isinf(*value) && (!*end || strchr(SEPARATORS "\r\n#<", *end)) ? end : NULL;
}

static const char *skip_to_number(const char *at)
{
    for (;;) {
        while (*at == ' ' || *at == '\n' || *at == '\t' || *at == '\r' || *at == ',' || *at == ';')
            at++;
        if (*at != '#')
            return at;
        at = next_line(at);
    }
}

const double *numbers_scan(struct cursor *at, size_t count)
{
    const size_t left = at->text->length - (size_t)(at->at - at->text->data);
    const size_t room = count < left / 2 + 1 ? count : left / 2 + 1;
    double *values = at->setup->borrow(at->setup, (room + 1) * sizeof *values);
    for (size_t i = 0; values && i < count; i++) {
        at->at = skip_to_number(at->at);
        const char *end = scan_one(at->setup, at->at, &values[i]);
        if (!end) {
            (void)CURSOR_REFUSE(at,
                                "%s after %zu of the %zu numbers that the header promises; the "
                                "file is cut short or a count is wrong, so export it again",
                                *at->at ? "this is no number, and comes" : "the file ends", i,
                                count);
            return NULL;
        }
        at->at = end;
    }
    return values;
}

bool numbers_end(struct cursor *at, const char *marks)
{
    at->at = skip_to_number(at->at);
    return !*at->at || strchr(marks, *at->at) ||
           CURSOR_REFUSE(
               at, "this is more than the header promises; correct its counts, or " USE_POINTS);
}

uint64_t number_decode_whole(size_t size, bool big_endian, const unsigned char *bytes)
{
    uint64_t bits = 0;
    for (size_t k = 0; k < size; k++)
        bits = bits << 8 | bytes[big_endian ? k : size - 1 - k];
    return bits;
}

LARMOR_INLINE double decode_real(size_t size, bool big_endian, const unsigned char *bytes)
{
    const bool swapped = big_endian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    union {
        uint32_t narrow;
        uint64_t wide;
        float single;
        double real;
    } cell;
    if (size == sizeof cell.single) {
        memcpy(&cell.narrow, bytes, sizeof cell.narrow);
        cell.narrow = swapped ? __builtin_bswap32(cell.narrow) : cell.narrow;
        return (double)cell.single;
    }
    memcpy(&cell.wide, bytes, sizeof cell.wide);
    cell.wide = swapped ? __builtin_bswap64(cell.wide) : cell.wide;
    return cell.real;
}

double number_decode(struct encoding encoding, const unsigned char *bytes)
{
    if (encoding.kind == 'f')
        return decode_real(encoding.size, encoding.big_endian, bytes);
    const uint64_t bits = number_decode_whole(encoding.size, encoding.big_endian, bytes);
    const uint64_t sign = UINT64_C(1) << (8 * encoding.size - 1) % 64;
    return encoding.kind == 'i' && bits & sign ? -(double)(2 * sign - bits) : (double)bits;
}

const double *numbers_decode(const larmor_setup *setup, struct encoding encoding,
                             const unsigned char *bytes, size_t count)
{
    if (encoding.kind == 'f' && encoding.size == sizeof(double) &&
        encoding.big_endian == (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) &&
        (uintptr_t)bytes % sizeof(double) == 0)
        return (const void *)bytes;
    double *values = setup->borrow(setup, (count + 1) * sizeof *values);
    for (size_t i = 0; values && i < count; i++)
        values[i] = number_decode(encoding, bytes + i * encoding.size);
    return values;
}
