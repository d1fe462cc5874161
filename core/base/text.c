/* Reads a file, and decodes it to UTF-8 with plain line ends. */
#include "base/text.h"

#include "base/arena.h"
#include "base/foreign.h"
#include "base/gzip.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    FIRST_READ = 65536
};

size_t text_character_length(const char *at)
{
    const unsigned char *c = (const unsigned char *)at;
    if (c[0] < 0x80)
        return 1;
    if (c[0] < 0xc2 || c[0] > 0xf4)
        return 0;
    const size_t length = 2 + (size_t)(c[0] >= 0xe0) + (size_t)(c[0] >= 0xf0);
    for (size_t i = 1; i < length; i++)
        if ((c[i] & 0xc0) != 0x80)
            return 0;
    const bool overlong = (c[0] == 0xe0 && c[1] < 0xa0) || (c[0] == 0xf0 && c[1] < 0x90);
    const bool no_character = (c[0] == 0xed && c[1] >= 0xa0) || (c[0] == 0xf4 && c[1] >= 0x90);
    return overlong || no_character ? 0 : length;
}

static bool is_utf8(const struct text *text)
{
    for (size_t i = 0, length = 0; i < text->length; i += length) {
        length = (unsigned char)text->data[i] < 0x80 ? 1 : text_character_length(text->data + i);
        if (!length)
            return false;
    }
    return true;
}

/* The encoding's name for iconv, or NULL for UTF-8. UTF-16 without a byte-order mark is known by
 * the zero byte in its first character. */
static const char *detect_encoding(const struct text *text)
{
    const char *c = text->data;
    if (text->length >= 4 && memcmp(c, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (text->length >= 4 && memcmp(c, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (text->length >= 2 && (memcmp(c, "\xff\xfe", 2) == 0 || (c[0] && !c[1])))
        return "UTF-16LE";
    if (text->length >= 2 && (memcmp(c, "\xfe\xff", 2) == 0 || (!c[0] && c[1])))
        return "UTF-16BE";
    return is_utf8(text) ? NULL : "WINDOWS-1252";
}

static struct place place_in(const struct text *text, const char *at)
{
    const larmor_text view = text_view(text);
    return text_place(&view, at);
}

static bool convert(struct text *text, const char *encoding, struct error *error)
{
    const bool legacy = encoding[0] == 'W';
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return error_input(error, ((struct place){text->path, 0, 0}),
                           "this system cannot read %s; save the file as UTF-8", encoding);
    size_t room = 3 * text->length;
    char *const converted = malloc(room + 1);
    char *in = text->data;
    char *out = converted;
    size_t left = converted ? text->length : 0;
    while (left && iconv(converter, &in, &left, &out, &room) == (size_t)-1 && legacy) {
        *out++ = '?'; /* one of the five bytes that the code page leaves undefined */
        room--;
        in++;
        left--;
    }
    iconv_close(converter);
    if (!converted)
        return error_memory(error);
    free(text->data);
    *out = '\0';
    text->data = converted;
    text->length = (size_t)(out - converted);
    return !left || error_input(error, place_in(text, out),
                                "the file is not valid %s text; save it as UTF-8", encoding);
}

/* Drops byte-order marks and DOS's end mark, and makes line ends and no-break spaces plain. */
static void normalise(struct text *text)
{
    char *out = text->data;
    const char *end = text->data + text->length;
    if (text->length && end[-1] == '\x1a')
        end--;
    for (const char *in = text->data; in < end; in++) {
        if (*in == '\r') {
            if (in[1] != '\n')
                *out++ = '\n';
        } else if (in[0] == '\xef' && in[1] == '\xbb' && in[2] == '\xbf') {
            in += 2;
        } else if (in[0] == '\xc2' && in[1] == '\xa0') {
            *out++ = ' ';
            in++;
        } else {
            *out++ = *in;
        }
    }
    *out = '\0';
    text->length = (size_t)(out - text->data);
}

static bool refuse_binary(const struct text *text, struct error *error)
{
    return error_input(error, place_in(text, text->data + strlen(text->data)),
                       "this is not a text file (it has a zero byte); save or export it as text");
}

/* ASCII with \n for its line ends, as most large files are, needs no work. */
static bool is_plain(const struct text *text)
{
    const unsigned char *data = (const unsigned char *)text->data;
    unsigned char odd = 0;
    for (size_t i = 0, length = text->length; i < length; i++)
        odd |= (data[i] >= 0x80) | (data[i] == '\0') | (data[i] == '\r') | (data[i] == '\x1a');
    return !odd;
}

static bool decode(struct text *text, struct error *error)
{
    if (!foreign_accept(text->path, text->data, text->length, error))
        return false;
    if (is_plain(text))
        return true;
    const char *encoding = detect_encoding(text);
    if (encoding && !convert(text, encoding, error))
        return false;
    normalise(text);
    return strlen(text->data) == text->length || refuse_binary(text, error);
}

static bool read_all(struct text *text, int file, size_t limit, bool binary, struct place from,
                     struct error *error)
{
    struct stat about;
    const uintmax_t size =
        fstat(file, &about) == 0 && S_ISREG(about.st_mode) ? (uintmax_t)about.st_size : 0;
    size_t capacity = 0;
    while (size <= limit && text->length <= limit) {
        const size_t wanted = text->length && size > text->length ? (size_t)size + 2 : FIRST_READ;
        if (!array_reserve(&text->data, &capacity,
                           wanted > text->length + 2 ? wanted : text->length + 2, 1, error))
            return false;
        char *const fresh = text->data + text->length;
        const ssize_t got = read(file, fresh, capacity - text->length - 1);
        if (got < 0 && errno == EINTR)
            continue;
        if (got < 0)
            return error_input(error, from, "cannot read \"%s\": %s; check the path", text->path,
                               strerror(errno));
        fresh[got] = '\0';
        if (got == 0)
            return !gzip_is(text->data, text->length) ||
                   gzip_unpack(text->path, &text->data, &text->length, limit, error);
        /* No text has eight zeros in a row, so a large binary file is refused early. */
        if (!binary && text->length == 0 && !gzip_is(fresh, (size_t)got) &&
            memmem(fresh, (size_t)got, "\0\0\0\0\0\0\0", 8))
            return foreign_accept(text->path, fresh, (size_t)got, error) &&
                   refuse_binary(text, error);
        text->length += (size_t)got;
    }
    return error_input(error, from, "\"%s\" is larger than the limit of %zu MiB; %s", text->path,
                       limit >> 20, "check that it is the right file, or split it");
}

/* Keeps the bytes of the standard input, because a comparison reads its files again for each run,
 * and a pipe can be read only once. */
static bool read_standard_input(struct text *text, size_t limit, struct place from,
                                struct error *error)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static struct text kept = {.path = "-"};
    pthread_mutex_lock(&lock);
    const bool ok = kept.data || read_all(&kept, STDIN_FILENO, limit, false, from, error);
    if (!ok) {
        text_free(&kept);
        kept.length = 0;
        error_explain_memory(error, from, "the standard input", "send less to it");
    }
    pthread_mutex_unlock(&lock);
    if (ok && !kept.length)
        return error_input(error, from,
                           "the standard input is empty; send a file to it, or name the file, as "
                           "is needed under MPI");
    return ok && text_decode(text, text->path, kept.data, kept.length, error);
}

static bool read_path(struct text *text, size_t limit, bool binary, struct place from,
                      struct error *error)
{
    const int file = open(text->path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return error_input(error, from, "cannot read \"%s\": %s; check the path%s", text->path,
                           strerror(errno),
                           from.line ? ", which is relative to the scenario's folder" : "");
    const bool ok =
        read_all(text, file, limit, binary, from, error) && (binary || decode(text, error));
    close(file);
    if (!ok) {
        text_free(text);
        error_explain_memory(error, (struct place){text->path, 0, 0}, "this file",
                             "check that it is the right one, make it smaller");
    }
    return ok;
}

bool text_read(struct text *text, const char *path, size_t limit, struct place from,
               struct error *error)
{
    *text = (struct text){.path = path};
    return text_is_standard_input(path) ? read_standard_input(text, limit, from, error)
                                        : read_path(text, limit, false, from, error);
}

bool text_read_bytes(struct text *bytes, const char *path, size_t limit, struct place from,
                     struct error *error)
{
    *bytes = (struct text){.path = path};
    return read_path(bytes, limit, true, from, error);
}

size_t text_peek(const char *path, void *head, size_t size)
{
    struct stat about;
    char first[FIRST_READ];
    const bool regular =
        !text_is_standard_input(path) && stat(path, &about) == 0 && S_ISREG(about.st_mode);
    const int file = regular ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    const ssize_t got = file < 0 ? 0 : read(file, first, sizeof first);
    if (file >= 0)
        close(file);
    const size_t length = got > 0 ? (size_t)got : 0;
    if (gzip_is(first, length))
        return gzip_peek(first, length, head, size);
    memcpy(head, first, length < size ? length : size);
    return length < size ? length : size;
}

bool text_decode(struct text *text, const char *path, const void *bytes, size_t length,
                 struct error *error)
{
    *text = (struct text){path, calloc(length + 1, 1), length};
    if (!text->data)
        return error_memory(error);
    memcpy(text->data, bytes, length);
    if (decode(text, error))
        return true;
    text_free(text);
    return false;
}

void text_free(struct text *text)
{
    free(text->data);
    text->data = NULL;
}

struct place text_place(const larmor_text *text, const char *at)
{
    struct place place = {text->path, at != NULL, 1};
    for (const char *c = text->data; at && c < at; c++) {
        place.line += *c == '\n';
        place.column = *c == '\n' ? 1 : place.column + ((*c & 0xc0) != 0x80);
    }
    return place;
}
