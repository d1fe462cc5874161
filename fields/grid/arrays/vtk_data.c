/* Decodes a DataArray of VTK's XML. Binary data begin with their length. Deflated data begin with
 * the number of blocks, the size of a block, the size of the last block, and the compressed size of
 * each. In base64, this header may have its own padding. */
#include "vtk_data.h"

#include "zip.h"

struct stream {
    larmor_bytes left;
    bool base64;
    uint32_t bits;
    int held;
};

static int digit_of(unsigned char c)
{
    return c >= 'A' && c <= 'Z'   ? c - 'A'
           : c >= 'a' && c <= 'z' ? c - 'a' + 26
           : c >= '0' && c <= '9' ? c - '0' + 52
           : c == '+'             ? 62
           : c == '/'             ? 63
                                  : -1;
}

static bool decode(struct stream *stream, unsigned char *out, size_t length)
{
    for (size_t done = 0; done < length; stream->left.data++, stream->left.length--) {
        if (!stream->left.length)
            return false;
        const unsigned char c = *stream->left.data;
        const int digit = digit_of(c);
        if (digit < 0) {
            stream->held = c == '=' ? 0 : stream->held;
            if (c != '=' && c > ' ')
                return false;
            continue;
        }
        stream->bits = stream->bits << 6 | (uint32_t)digit;
        stream->held += 6;
        if (stream->held >= 8) {
            stream->held -= 8;
            out[done++] = (unsigned char)(stream->bits >> stream->held);
        }
    }
    return true;
}

/* The next `length` bytes, or NULL if fewer are left. */
static const unsigned char *take(const larmor_setup *setup, struct stream *stream, size_t length)
{
    if (length > stream->left.length)
        return NULL;
    if (stream->base64) {
        unsigned char *out = setup->borrow(setup, length + 1);
        return out && decode(stream, out, length) ? out : NULL;
    }
    stream->left = (larmor_bytes){stream->left.data + length, stream->left.length - length};
    return stream->left.data - length;
}

static size_t size_at(const struct vtk_data *data, const unsigned char *header, size_t k)
{
    return (size_t)number_decode_whole(data->size_bytes, data->encoding.big_endian,
                                       header + k * data->size_bytes);
}

static const unsigned char *take_deflated(const larmor_setup *setup, const struct vtk_data *data,
                                          struct stream *stream, size_t length)
{
    const unsigned char *header = take(setup, stream, 3 * data->size_bytes);
    if (!header || length / MOST_PACKING > stream->left.length)
        return NULL;
    const size_t blocks = size_at(data, header, 0);
    const size_t each = size_at(data, header, 1);
    const size_t last = size_at(data, header, 2) ? size_at(data, header, 2) : each;
    if (!each || last > length || (length - last) % each || (length - last) / each + 1 != blocks)
        return NULL;
    const unsigned char *sizes = take(setup, stream, blocks * data->size_bytes);
    unsigned char *out = sizes ? setup->borrow(setup, length) : NULL;
    for (size_t k = 0; out && k < blocks; k++) {
        const larmor_bytes packed = {take(setup, stream, size_at(data, sizes, k)),
                                     size_at(data, sizes, k)};
        if (!packed.data ||
            !inflate_into(packed, true, out + k * each, k + 1 < blocks ? each : last))
            return NULL;
    }
    return out;
}

static const double *read_text(const struct cursor *file, const struct vtk_data *data, size_t count)
{
    const larmor_setup *setup = file->setup;
    char *copy = setup->borrow(setup, data->bytes.length + 1);
    double *values =
        copy && count <= data->bytes.length ? setup->borrow(setup, count * sizeof *values) : NULL;
    const char *at = values ? memcpy(copy, data->bytes.data, data->bytes.length) : NULL;
    for (size_t i = 0; at && i < count; i++) {
        at += strspn(at, " \t\r\n");
        const char *word = at + (*at == '-');
        values[i] = (double)NAN;
        at = starts_with(word, "nan") ? word + strlen("nan") : setup->scan_number(at, &values[i]);
    }
    at = at ? at + strspn(at, " \t\r\n") : "?";
    return !*at || *at == '<' ? values : NULL;
}

const double *vtk_data_read(const struct cursor *file, const struct vtk_data *data, size_t count)
{
    const larmor_setup *setup = file->setup;
    const size_t length = count * data->encoding.size;
    struct stream stream = {data->bytes, .base64 = data->form == IN_BASE64};
    const double *values = NULL;
    if (data->form == AS_TEXT) {
        values = read_text(file, data, count);
    } else {
        const unsigned char *header =
            data->deflated ? NULL : take(setup, &stream, data->size_bytes);
        const unsigned char *bytes = data->deflated ? take_deflated(setup, data, &stream, length)
                                     : header && size_at(data, header, 0) == length
                                         ? take(setup, &stream, length)
                                         : NULL;
        values = bytes ? numbers_decode(setup, data->encoding, bytes, count) : NULL;
    }
    if (!values)
        (void)CURSOR_REFUSE(
            file,
            "the array \"%.60s\" does not have the %zu numbers that its grid needs; "
            "the file is cut short or damaged, so write it again",
            data->name, count);
    return values;
}
