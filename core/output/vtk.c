/* Writes loads in VTK's XML format. Each element of a wall is one cell: a triangle of a mesh, or
 * for a polygon's segment a strip round the z axis. Each array is in base64, and begins with its
 * length in bytes. */
#include "output/vtk.h"

#include <stdarg.h>

enum {
    FACETS = 72, /* round the axis */
    STRIP_POINTS = 2 * (FACETS + 1),
    BUFFER = 3 * 8 * 1024 /* bytes, so a multiple of both a word and a group of base64 */
};

struct writer {
    struct file *file;
    struct error *error;
    bool ok;
    size_t filled;
    unsigned char bytes[BUFFER + 2];
};

static void put_text(struct writer *writer, const char *format, ...) LARMOR_PRINTF(2, 3);
static void put_text(struct writer *writer, const char *format, ...)
{
    char text[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    writer->ok = writer->ok && file_write(writer->file, text, strlen(text), writer->error);
}

static void flush(struct writer *writer)
{
    static const char digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    char text[BUFFER / 3 * 4];
    size_t length = 0;
    writer->bytes[writer->filled] = writer->bytes[writer->filled + 1] = 0;
    for (size_t at = 0; at < writer->filled; at += 3) {
        const unsigned char *b = writer->bytes + at;
        const unsigned group = (unsigned)b[0] << 16 | (unsigned)b[1] << 8 | b[2];
        for (size_t k = 0; k < 4; k++)
            text[length++] = digits[at + k > writer->filled ? 64 : group >> (18 - 6 * k) & 63];
    }
    writer->filled = 0;
    writer->ok = writer->ok && file_write(writer->file, text, length, writer->error);
}

static void put_word(struct writer *writer, uint64_t word)
{
    for (int k = 0; k < 8; k++)
        writer->bytes[writer->filled++] = (unsigned char)(word >> 8 * k);
    if (writer->filled == BUFFER)
        flush(writer);
}

static void open_array(struct writer *writer, const char *type, const char *name, int components,
                       size_t count)
{
    put_text(writer,
             "<DataArray type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\" format=\"binary\">",
             type, name, components);
    put_word(writer, 8 * count * (size_t)components);
}

static void close_array(struct writer *writer)
{
    flush(writer);
    put_text(writer, "</DataArray>\n");
}

static larmor_vec3 point_of(const struct loaded_wall *wall, size_t n)
{
    if (wall->mesh)
        return wall->mesh->triangle[n / 3].corner[n % 3];
    const larmor_vec3 corner = wall->corner[n / STRIP_POINTS + n % 2];
    const double phi = 2 * M_PI * (double)(n % STRIP_POINTS / 2 % FACETS) / (double)FACETS;
    return larmor_vec(corner.x * cos(phi), corner.x * sin(phi), corner.z);
}

static void put_points(struct writer *writer, const struct loaded_walls *walls, size_t points)
{
    put_text(writer, "<Points>\n");
    open_array(writer, "Float64", "points", 3, points);
    for (const struct loaded_wall *wall = walls->wall; wall < walls->wall + walls->count; wall++) {
        for (size_t n = 0; n < wall->count * (wall->mesh ? 3 : STRIP_POINTS); n++) {
            const larmor_vec3 x = point_of(wall, n);
            put_word(writer, larmor_bits(x.x));
            put_word(writer, larmor_bits(x.y));
            put_word(writer, larmor_bits(x.z));
        }
    }
    close_array(writer);
    put_text(writer, "</Points>\n");
}

/* Each cell has `size` points of its own, and the first cell's start at the point `first`. */
static void put_cells(struct writer *writer, const char *kind, size_t cells, size_t size,
                      size_t first)
{
    put_text(writer, "<%s>\n", kind);
    open_array(writer, "Int64", "connectivity", 1, cells * size);
    for (size_t n = 0; n < cells * size; n++)
        put_word(writer, first + n);
    close_array(writer);
    open_array(writer, "Int64", "offsets", 1, cells);
    for (size_t n = 1; n <= cells; n++)
        put_word(writer, n * size);
    close_array(writer);
    put_text(writer, "</%s>\n", kind);
}

static void put_loads(struct writer *writer, const struct loads *loads, bool swept)
{
    const size_t elements = loads->walls.elements;
    put_text(writer, "<CellData Scalars=\"%s%s\">\n", load_names[LOAD_POWER_FLUX],
             swept ? "_0" : "");
    open_array(writer, "Int64", "wall", 1, elements);
    for (size_t k = 0; k < loads->walls.count; k++)
        for (size_t n = 0; n < loads->walls.wall[k].count; n++)
            put_word(writer, k);
    close_array(writer);
    for (size_t run = 0; run * elements < loads->sums.count; run++) {
        for (size_t k = run ? LOAD_COUNT : LOAD_AREA; k < LOADS; k++) {
            char name[64];
            snprintf(name, sizeof name, swept && k != LOAD_AREA ? "%s_%zu" : "%s", load_names[k],
                     run);
            open_array(writer, "Float64", name, 1, elements);
            for (size_t n = 0; n < elements; n++) {
                double values[LOADS];
                loads_read(loads, run * elements + n, values);
                put_word(writer, larmor_bits(values[k]));
            }
            close_array(writer);
        }
    }
    put_text(writer, "</CellData>\n");
}

bool vtk_write_loads(struct file *file, const struct loads *loads, bool swept, struct error *error)
{
    const struct loaded_walls *walls = &loads->walls;
    struct writer writer = {file, error, .ok = file_begin(file, 0, error)};
    size_t triangles = 0;
    for (size_t k = 0; k < walls->count; k++)
        triangles += walls->wall[k].mesh ? walls->wall[k].count : 0;
    const size_t strips = walls->elements - triangles;
    const size_t points = 3 * triangles + STRIP_POINTS * strips;
    put_text(&writer,
             VTK_BEGINNING
             "<Piece NumberOfPoints=\"%zu\" NumberOfPolys=\"%zu\" NumberOfStrips=\"%zu\">\n",
             points, triangles, strips);
    put_points(&writer, walls, points);
    if (triangles)
        put_cells(&writer, "Polys", triangles, 3, 0);
    if (strips)
        put_cells(&writer, "Strips", strips, STRIP_POINTS, 3 * triangles);
    put_loads(&writer, loads, swept);
    put_text(&writer, "</Piece>\n</PolyData>\n</VTKFile>\n");
    return writer.ok;
}
