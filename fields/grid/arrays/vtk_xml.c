/* VTK's .vti, .vtr and .vts. expat reads the elements, up to any appended data, which may be
 * raw. */
#include "formats.h"
#include "named.h"
#include "vtk.h"
#include "vtk_data.h"
#include "zip.h"

#include <expat.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    CHUNK = 1 << 20,
    MOST_ENTRIES = MOST_ARRAYS
};

enum section {
    ELSEWHERE,
    POINT_DATA,
    CELL_DATA,
    FIELD_DATA,
    COORDINATES,
    POINTS,
    SECTIONS
};

struct entry {
    struct vtk_data data;
    enum section section;
    double components, tuples;
    double offset; /* in the appended data; NaN if its numbers are inline */
};

struct reader {
    struct collection *collection;
    larmor_bytes bytes;
    XML_Parser parser;
    bool failed;
    struct vtk_data general; /* what the file's first element says of all arrays */
    char kind[20];
    double extent[6], origin[3], spacing[3];
    size_t pieces;
    enum section section;
    struct entry *entry, *open;
    size_t entries;
    size_t appended; /* the offset of the appended data; 0 if there are none */
    bool appended_raw;
};

bool is_vtk_xml(const struct head *head)
{
    return head->bytes[strspn(head->bytes, "\xef\xbb\xbf \t\r\n")] == '<' &&
           strstr(head->bytes, "<VTKFile");
}

static const char *attribute(const char **attributes, const char *name)
{
    for (; *attributes; attributes += 2)
        if (strcmp(*attributes, name) == 0)
            return attributes[1];
    return "";
}

/* Reads an attribute's numbers. The values are unchanged if it is absent, and NaN if it is
 * faulty. */
static void read_numbers(const struct reader *reader, const char **attributes, const char *name,
                         double *values, size_t count)
{
    const char *at = attribute(attributes, name);
    for (size_t k = 0, given = *at ? count : 0; k < given; k++) {
        at = at ? reader->collection->file.setup->scan_number(at + strspn(at, " "), &values[k])
                : NULL;
        at = at && strchr(" ", *at) ? at : NULL;
        values[k] = at ? values[k] : (double)NAN;
    }
}

static bool begin_file(struct reader *reader, const char **attributes)
{
    const struct cursor *file = &reader->collection->file;
    const char *kind = attribute(attributes, "type");
    const char *compressor = attribute(attributes, "compressor");
    (void)snprintf(reader->kind, sizeof reader->kind, "%s", kind);
    reader->general.encoding.big_endian =
        strcmp(attribute(attributes, "byte_order"), "BigEndian") == 0;
    reader->general.size_bytes =
        strcmp(attribute(attributes, "header_type"), "UInt64") == 0 ? 8 : 4;
    reader->general.deflated = *compressor;
    if (strcmp(kind, "Collection") == 0)
        return CURSOR_REFUSE(
            file, "this only lists VTK files; give those under \"files\", with their \"times\"");
    if (strcmp(kind, "ImageData") != 0 && strcmp(kind, "RectilinearGrid") != 0 &&
        strcmp(kind, "StructuredGrid") != 0)
        return CURSOR_REFUSE(file, NOT_A_GRID);
    return !*compressor || strcmp(compressor, "vtkZLibDataCompressor") == 0 ||
           CURSOR_REFUSE(file,
                         "this file is packed by %.40s; write it with ZLib, or without compression",
                         compressor);
}

static bool begin_image(struct reader *reader, const char **attributes)
{
    double direction[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    read_numbers(reader, attributes, "Origin", reader->origin, 3);
    read_numbers(reader, attributes, "Spacing", reader->spacing, 3);
    read_numbers(reader, attributes, "Direction", direction, 9);
    for (size_t k = 0; k < 9; k++)
        if (!(fabs(direction[k] - (k % 4 == 0)) < 1e-9))
            return CURSOR_REFUSE(&reader->collection->file,
                                 "this image is turned by its Direction; save it "
                                 "along the axes, and turn it with \"placed\"");
    return true;
}

static bool begin_array(struct reader *reader, const char **attributes)
{
    const larmor_setup *setup = reader->collection->file.setup;
    const char *type = attribute(attributes, "type");
    const char *format = attribute(attributes, "format");
    const char *name = attribute(attributes, "Name");
    const size_t size = strtoul(type + strcspn(type, "123468"), NULL, 10) / 8;
    const char kind = to_lower(*type);
    if (!(kind == 'f' ? size == 4 || size == 8
                      : (kind == 'i' || kind == 'u') && size >= 1 && size <= 8))
        return true;
    if (reader->entries == MOST_ENTRIES)
        return CURSOR_REFUSE(&reader->collection->file,
                             "the file has more than the limit of %d arrays; save "
                             "the field to one of its own",
                             MOST_ENTRIES);
    char *copy = setup->borrow(setup, strlen(name) + 1);
    if (!copy)
        return false;
    struct entry *entry = reader->open = &reader->entry[reader->entries++];
    const size_t start =
        (size_t)(XML_GetCurrentByteIndex(reader->parser) + XML_GetCurrentByteCount(reader->parser));
    *entry = (struct entry){reader->general, reader->section, 1, 1, (double)NAN};
    entry->data.name = memcpy(copy, name, strlen(name) + 1);
    entry->data.encoding.kind = kind;
    entry->data.encoding.size = size;
    entry->data.form = strcmp(format, "ascii") == 0 ? AS_TEXT : IN_BASE64;
    entry->data.bytes = (larmor_bytes){reader->bytes.data + start, 0};
    read_numbers(reader, attributes, "NumberOfComponents", &entry->components, 1);
    read_numbers(reader, attributes, "NumberOfTuples", &entry->tuples, 1);
    if (strcmp(format, "appended") == 0)
        read_numbers(reader, attributes, "offset", &entry->offset, 1);
    return true;
}

static void begin_appended(struct reader *reader, const char **attributes)
{
    const size_t start =
        (size_t)(XML_GetCurrentByteIndex(reader->parser) + XML_GetCurrentByteCount(reader->parser));
    const unsigned char *mark =
        memchr(reader->bytes.data + start, '_', reader->bytes.length - start);
    reader->appended = mark ? (size_t)(mark + 1 - reader->bytes.data) : reader->bytes.length;
    reader->appended_raw = strcmp(attribute(attributes, "encoding"), "raw") == 0;
}

static void begin(void *data, const char *name, const char **attributes)
{
    static const char *const sections[SECTIONS] = {"",          "PointData",   "CellData",
                                                   "FieldData", "Coordinates", "Points"};
    struct reader *reader = data;
    for (enum section k = POINT_DATA; k < SECTIONS; k++)
        reader->section = strcmp(name, sections[k]) == 0 ? k : reader->section;
    if (strcmp(name, "Piece") == 0 && !reader->pieces++)
        read_numbers(reader, attributes, "Extent", reader->extent, 6);
    if (strcmp(name, "AppendedData") == 0)
        begin_appended(reader, attributes);
    reader->failed |= (strcmp(name, "VTKFile") == 0 && !begin_file(reader, attributes)) ||
                      (strcmp(name, "ImageData") == 0 && !begin_image(reader, attributes)) ||
                      (strcmp(name, "DataArray") == 0 && !begin_array(reader, attributes));
    if (reader->failed || reader->appended)
        XML_StopParser(reader->parser, XML_FALSE);
}

/* Finds where a DataArray's inline numbers lie: before its first child element, or after its
 * last. */
static void end(void *data, const char *name)
{
    struct reader *reader = data;
    if (!reader->open)
        return;
    larmor_bytes *bytes = &reader->open->data.bytes;
    const unsigned char *here = reader->bytes.data + XML_GetCurrentByteIndex(reader->parser);
    const unsigned char *first = bytes->data;
    while (first < here && *first <= ' ')
        first++;
    if (strcmp(name, "DataArray") == 0) {
        bytes->length = here > bytes->data ? (size_t)(here - bytes->data) : 0;
        reader->open = NULL;
    } else if (strcmp(name, "InformationKey") == 0 && *first == '<') {
        bytes->data = here + XML_GetCurrentByteCount(reader->parser);
    }
}

static void refuse_doctype(void *data, LARMOR_UNUSED const char *name,
                           LARMOR_UNUSED const char *system, LARMOR_UNUSED const char *public,
                           LARMOR_UNUSED int has_subset)
{
    struct reader *reader = data;
    reader->failed =
        !CURSOR_REFUSE(&reader->collection->file, "a VTK file has no DOCTYPE; remove that");
    XML_StopParser(reader->parser, XML_FALSE);
}

static bool parse(struct reader *reader)
{
    const struct cursor *file = &reader->collection->file;
    XML_Parser parser = reader->parser = XML_ParserCreate(NULL);
    if (!parser)
        return CURSOR_REFUSE(file, "there is no memory left to read this; free some");
    XML_SetUserData(parser, reader);
    XML_SetElementHandler(parser, begin, end);
    XML_SetStartDoctypeDeclHandler(parser, refuse_doctype);
    bool ok = true;
    for (size_t at = 0; ok && at < reader->bytes.length; at += CHUNK) {
        const size_t left = reader->bytes.length - at;
        ok = XML_Parse(parser, (const char *)reader->bytes.data + at,
                       left < CHUNK ? (int)left : CHUNK, left <= CHUNK) == XML_STATUS_OK;
    }
    if (!ok && !reader->failed && !reader->appended)
        reader->failed = !CURSOR_REFUSE(
            file, "line %lu is not XML (%s); the file is cut short or damaged, so write it again",
            (unsigned long)XML_GetCurrentLineNumber(parser),
            XML_ErrorString(XML_GetErrorCode(parser)));
    XML_ParserFree(parser);
    return !reader->failed;
}

static const double *read_array(const struct collection *collection, const struct stored *stored,
                                LARMOR_UNUSED size_t slice)
{
    size_t count = 1;
    for (size_t k = 0; k < stored->rank; k++)
        count *= stored->shape[k];
    return vtk_data_read(&collection->file, stored->own, count);
}

static bool take_entry(const struct reader *reader, struct entry *entry, size_t *axes)
{
    struct collection *collection = reader->collection;
    struct vtk_data *data = &entry->data;
    if (!isnan(entry->offset)) {
        const size_t room = reader->appended ? reader->bytes.length - reader->appended : 0;
        const size_t offset =
            is_whole(entry->offset, 0, (double)room) ? (size_t)entry->offset : room;
        data->bytes = (larmor_bytes){reader->bytes.data + reader->appended + offset, room - offset};
        data->form = reader->appended_raw ? RAW : IN_BASE64;
    }
    if (entry->section == POINTS) {
        const double *points =
            vtk_data_read(&collection->file, data, 3 * vtk_count(collection, false));
        return points && vtk_set_points(collection, points);
    }
    if (entry->section == COORDINATES && *axes < 3) {
        collection->node[*axes] = vtk_data_read(&collection->file, data, collection->nodes[*axes]);
        return collection->node[(*axes)++];
    }
    const bool on_grid = entry->section == POINT_DATA || entry->section == CELL_DATA;
    if (!is_whole(entry->components, 1, 1000) ||
        (!on_grid && entry->components * entry->tuples != 1))
        return true;
    struct stored *stored = collection_add(collection, data->name, strlen(data->name));
    if (stored && on_grid)
        vtk_shape(collection, entry->section == CELL_DATA, (size_t)entry->components, stored);
    if (stored)
        stored->own = data;
    return stored;
}

static bool take_grid(struct reader *reader)
{
    struct collection *collection = reader->collection;
    double counts[3];
    size_t axes = 0;
    if (reader->pieces != 1)
        return CURSOR_REFUSE(&collection->file, "this VTK file has %zu pieces; save it as one",
                             reader->pieces);
    for (size_t k = 0; k < 3; k++) {
        counts[k] = reader->extent[2 * k + 1] - reader->extent[2 * k] + 1;
        reader->origin[k] += reader->extent[2 * k] * reader->spacing[k];
    }
    if (!vtk_set_counts(collection, counts))
        return false;
    if (vtk_count(collection, true) / MOST_PACKING > reader->bytes.length)
        return CURSOR_REFUSE(&collection->file,
                             "this VTK file is too short for its grid; write or copy it again");
    for (size_t k = 0; k < reader->entries; k++)
        if (!take_entry(reader, &reader->entry[k], &axes))
            return false;
    if (strcmp(reader->kind, "ImageData") == 0)
        return vtk_set_even_nodes(collection, reader->origin, reader->spacing);
    return collection->node[2] ||
           CURSOR_REFUSE(&collection->file, "this VTK file lacks its nodes; write it again");
}

bool vtk_xml_open(struct opened *opened)
{
    const larmor_setup *setup = opened->file.setup;
    const larmor_bytes *bytes = larmor_files_of(setup)->read_bytes(setup, opened->file.text->path);
    struct collection *collection = bytes ? collection_create(opened) : NULL;
    struct entry *entries =
        collection ? setup->borrow(setup, MOST_ENTRIES * sizeof *entries) : NULL;
    if (!entries)
        return false;
    struct reader reader = {collection, *bytes, .general = {.size_bytes = 4}, .spacing = {1, 1, 1},
                            .entry = entries};
    collection->read = read_array;
    return parse(&reader) && take_grid(&reader) && named_open(collection, opened);
}
