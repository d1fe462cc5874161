/* Reads STL and OBJ. The format is told from the content, and a binary STL file by its length,
 * since many binary files also begin with "solid". */
#include "mesh/files.h"

#include "base/bounds.h"
#include "base/names.h"
#include "base/number.h"
#include "base/text.h"
#include "mesh/faces.h"

#include <stdlib.h>

#define SPACES " \t"
#define LARGEST 1e15 /* of a coordinate */

enum {
    STL_HEADER = 84,
    STL_FACET = 50
};

static bool reserve(struct triangles *list, size_t more, const char *path, struct error *error)
{
    if (list->count + more > LIMIT_TRIANGLES)
        return error_input(error, ((struct place){path, 0, 0}),
                           "this has more than the limit of %d triangles; export a coarser mesh",
                           LIMIT_TRIANGLES);
    return array_reserve(&list->triangle, &list->capacity, list->count + more,
                         sizeof *list->triangle, error);
}

static uint32_t word_at(const char *bytes)
{
    const unsigned char *b = (const unsigned char *)bytes;
    return b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
}

static bool read_binary(struct triangles *list, const struct text *bytes, struct error *error)
{
    const size_t count = word_at(bytes->data + STL_HEADER - 4);
    if (!reserve(list, count, bytes->path, error))
        return false;
    for (size_t n = 0; n < 3 * count; n++) {
        const char *at = bytes->data + STL_HEADER + n / 3 * STL_FACET + 12 * (1 + n % 3);
        const uint32_t words[] = {word_at(at), word_at(at + 4), word_at(at + 8)};
        float x[3];
        memcpy(x, words, sizeof x);
        const larmor_vec3 corner = list->triangle[n / 3].corner[n % 3] =
            larmor_vec((double)x[0], (double)x[1], (double)x[2]);
        if (!(larmor_norm(corner) < LARGEST))
            return error_input(error, ((struct place){bytes->path, 0, 0}),
                               "triangle %zu has a corner at (%g, %g, %g); the file is damaged, so "
                               "export it again",
                               n / 3, corner.x, corner.y, corner.z);
    }
    list->count = count;
    return true;
}

struct parser {
    larmor_text text;
    const char *at;
    struct triangles *list;
    struct error *error;
};

#define REFUSE(parser, ...)                                                                        \
    error_input((parser)->error, text_place(&(parser)->text, (parser)->at), __VA_ARGS__)

/* In OBJ, a backslash joins two lines. */
static void skip_spaces(struct parser *parser)
{
    while (*parser->at == ' ' || *parser->at == '\t' ||
           (parser->at[0] == '\\' && parser->at[1] == '\n'))
        parser->at += *parser->at == '\\' ? 2 : 1;
}

static bool take_word(struct parser *parser, const char *word)
{
    const size_t length = strcspn(parser->at, SPACES "\n");
    const bool found = name_matches(parser->at, length, word);
    parser->at += found ? length : 0;
    return found;
}

static bool next_line(struct parser *parser)
{
    parser->at += strcspn(parser->at, "\n");
    parser->at += strspn(parser->at, SPACES "\n");
    return *parser->at;
}

static bool read_point(struct parser *parser, larmor_vec3 *point)
{
    double x[3];
    for (int k = 0; k < 3; k++) {
        skip_spaces(parser);
        const char *end = number_scan(parser->at, '.', &x[k]);
        if (!end || !strchr(SPACES "\n#\\", *end) || !(fabs(x[k]) < LARGEST))
            return REFUSE(parser, "a vertex needs three finite numbers, with a decimal point and "
                                  "spaces between; export the file again");
        parser->at = end;
    }
    *point = larmor_vec_of(x);
    return true;
}

/* Reads text STL, which may have several solids. The normals are ignored. */
static bool read_stl(struct parser *parser)
{
    struct triangles *list = parser->list;
    size_t corners = 0;
    bool open = false;
    while (*(parser->at += strspn(parser->at, SPACES "\n"))) {
        const bool begins = take_word(parser, "solid");
        if (begins || take_word(parser, "endsolid")) {
            open = begins;
            parser->at += strcspn(parser->at, "\n");
        } else if (take_word(parser, "vertex")) {
            if (corners == 3)
                return REFUSE(
                    parser,
                    "this facet has more than three vertices; export the mesh as triangles");
            if (!reserve(list, 1, parser->text.path, parser->error) ||
                !read_point(parser, &list->triangle[list->count].corner[corners++]))
                return false;
        } else if (take_word(parser, "endloop")) {
            if (corners != 3)
                return REFUSE(parser,
                              "this facet has fewer than three vertices; export the file again");
            list->count++;
            corners = 0;
        } else {
            parser->at += strcspn(parser->at, SPACES "\n");
        }
    }
    return (!open && !corners) ||
           REFUSE(parser,
                  "the file ends before its \"endsolid\"; it is cut short, so export it again");
}

struct vertices {
    larmor_vec3 *vertex;
    size_t count, capacity;
};

/* A corner is v, v/t, v//n or v/t/n. It counts from 1, or back from the latest vertex. */
static bool read_face(struct parser *parser, const struct vertices *vertices)
{
    larmor_vec3 corner[LIMIT_FACE_CORNERS];
    size_t count = 0;
    for (skip_spaces(parser); !strchr("\n#", *parser->at); skip_spaces(parser)) {
        double index = 0;
        const char *end = number_scan(parser->at, '.', &index);
        index += index < 0 ? (double)vertices->count : -1;
        if (!end || !strchr(SPACES "\n/#\\", *end) || index != floor(index) ||
            !(index >= 0 && index < (double)vertices->count))
            return REFUSE(parser,
                          "this is not the number of one of the %zu vertices so far; the "
                          "file is damaged, so export it again",
                          vertices->count);
        if (count == LIMIT_FACE_CORNERS)
            return REFUSE(
                parser,
                "this face has more than the limit of %d corners; export the mesh as triangles",
                LIMIT_FACE_CORNERS);
        corner[count++] = vertices->vertex[(size_t)index];
        parser->at = end + strspn(end, "/-0123456789");
    }
    struct triangles *list = parser->list;
    if (count < 3)
        return REFUSE(parser, "this face has fewer than three corners; the file is cut short or "
                              "damaged, so export it again");
    if (!reserve(list, count - 2, parser->text.path, parser->error))
        return false;
    face_split(corner, count, list->triangle + list->count);
    list->count += count - 2;
    return true;
}

static bool read_obj(struct parser *parser)
{
    struct vertices vertices = {0};
    bool ok = true;
    do {
        if (take_word(parser, "v"))
            ok = array_reserve(&vertices.vertex, &vertices.capacity, vertices.count + 1,
                               sizeof *vertices.vertex, parser->error) &&
                 read_point(parser, &vertices.vertex[vertices.count++]);
        else if (take_word(parser, "f"))
            ok = read_face(parser, &vertices);
        else if (take_word(parser, "surf"))
            ok = REFUSE(parser, "this is a curved surface; export the mesh as polygons");
    } while (ok && next_line(parser));
    free(vertices.vertex);
    return ok;
}

/* Text has no NUL, unless it is UTF-16. */
static bool is_binary(const struct text *bytes)
{
    return bytes->length >= STL_HEADER && memchr(bytes->data + STL_HEADER - 4, 0, 4) &&
           memcmp(bytes->data, "\xff\xfe", 2) != 0 && memcmp(bytes->data, "\xfe\xff", 2) != 0;
}

static bool read_bytes(struct triangles *list, const struct text *bytes, struct error *error)
{
    const size_t stated = bytes->length >= STL_HEADER ? word_at(bytes->data + STL_HEADER - 4) : 0;
    if (bytes->length == STL_HEADER + STL_FACET * stated)
        return read_binary(list, bytes, error);
    if (is_binary(bytes))
        return error_input(
            error, ((struct place){bytes->path, 0, 0}),
            "as a binary STL file, this would have %zu triangles in %zu bytes, but it has %zu "
            "bytes; it is cut short or of another kind, so export it again, as STL or OBJ",
            stated, STL_HEADER + STL_FACET * stated, bytes->length);
    struct text text;
    if (!text_decode(&text, bytes->path, bytes->data, bytes->length, error))
        return false;
    struct parser parser = {text_view(&text), text.data + strspn(text.data, SPACES "\n"), list,
                            error};
    const bool ok = name_matches(parser.at, strnlen(parser.at, 5), "solid") ? read_stl(&parser)
                                                                            : read_obj(&parser);
    text_free(&text);
    return ok;
}

bool triangles_read(struct triangles *list, const char *path, struct place from,
                    struct error *error)
{
    struct text bytes;
    if (!text_read_bytes(&bytes, path, LIMIT_DATA_BYTES, from, error))
        return false;
    const bool ok = read_bytes(list, &bytes, error);
    text_free(&bytes);
    return ok && (list->count || error_input(error, ((struct place){path, 0, 0}),
                                             "this has no triangles of STL and no faces of OBJ; "
                                             "export the surface as one of those"));
}
