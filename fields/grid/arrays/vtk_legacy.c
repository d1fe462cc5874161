/* VTK's legacy format: lines of keywords, each followed by its numbers, as text or big-endian. */
#include "formats.h"
#include "named.h"
#include "numbers.h"
#include "vtk.h"

#include <larmor/files.h>
#include <stdlib.h>

#define DAMAGED "; the file is cut short or damaged, so write it again"

enum {
    LONGEST_LINE = 300,
    MOST_WORDS = 6
};

struct block {
    size_t start, end, count;
    struct encoding encoding;
};

struct reader {
    struct collection *collection;
    larmor_text text; /* it ends with a NUL only if the file is not binary */
    bool binary;
    size_t at;
    char line[LONGEST_LINE + 1];
    const char *word[MOST_WORDS];
    enum {
        NOWHERE_YET,
        ON_NODES,
        ON_CELLS
    } place;
    double origin[3], spacing[3];
    bool is_even;
    size_t components; /* of the last array */
};

bool is_vtk_legacy(const struct head *head)
{
    return starts_with(head->bytes + strspn(head->bytes, "\xef\xbb\xbf"), "# vtk datafile");
}

static void take_line(struct reader *reader)
{
    const char *start = reader->text.data + reader->at;
    const char *end = memchr(start, '\n', reader->text.length - reader->at);
    const size_t length = end ? (size_t)(end - start) : reader->text.length - reader->at;
    memset(reader->line, 0, sizeof reader->line);
    memcpy(reader->line, start, length < LONGEST_LINE ? length : LONGEST_LINE);
    reader->at += length + (end != NULL);
}

/* Splits the next line that is not blank into words. At the end of the file, the first word is
 * empty. */
static void take_words(struct reader *reader)
{
    do {
        take_line(reader);
    } while (reader->at < reader->text.length && !reader->line[strspn(reader->line, " \t\r")]);
    char *at = reader->line;
    for (size_t k = 0; k < MOST_WORDS; k++) {
        reader->word[k] = at += strspn(at, " \t\r");
        at += strcspn(at, " \t\r");
        if (*at)
            *at++ = '\0';
    }
}

static bool says(const struct reader *reader, size_t k, const char *word)
{
    return spells(reader->word[k], strlen(reader->word[k]), word);
}

/* NaN unless the whole word is a number. */
static double number_at(const struct reader *reader, size_t k)
{
    double value = 0;
    const char *end = reader->collection->file.setup->scan_number(reader->word[k], &value);
    return end && !*end ? value : (double)NAN;
}

static bool find_encoding(const struct reader *reader, const char *type, struct encoding *encoding)
{
    static const struct {
        const char *name;
        char kind;
        size_t size;
    } types[] = {{"float", 'f', 4},        {"double", 'f', 8},        {"int", 'i', 4},
                 {"unsigned_int", 'u', 4}, {"short", 'i', 2},         {"unsigned_short", 'u', 2},
                 {"char", 'i', 1},         {"signed_char", 'i', 1},   {"unsigned_char", 'u', 1},
                 {"long", 'i', 8},         {"unsigned_long", 'u', 8}, {"vtkidtype", 'i', 4},
                 {"vtktypeint64", 'i', 8}, {"vtktypeuint64", 'u', 8}};
    for (size_t k = 0; k < sizeof types / sizeof *types; k++) {
        *encoding = (struct encoding){types[k].kind, types[k].size, true};
        if (spells(type, strlen(type), types[k].name))
            return true;
    }
    return CURSOR_REFUSE(&reader->collection->file,
                         "%.40s has the type \"%.40s\", which is no number; "
                         "write the file without that array",
                         reader->word[0], type);
}

/* Notes where the numbers are, and goes past them. */
static const struct block *pass_block(struct reader *reader, const char *type, double count)
{
    const struct cursor *file = &reader->collection->file;
    struct block *block = file->setup->borrow(file->setup, sizeof *block);
    if (!block || !find_encoding(reader, type, &block->encoding))
        return NULL;
    const size_t left = reader->text.length - reader->at;
    bool whole =
        is_whole(count, 0, (double)left / (double)(reader->binary ? block->encoding.size : 1));
    block->start = reader->at;
    block->count = whole ? (size_t)count : 0;
    reader->at += reader->binary ? block->count * block->encoding.size : 0;
    for (size_t i = 0; !reader->binary && whole && i < block->count; i++) {
        reader->at += strspn(reader->text.data + reader->at, " \t\n");
        whole = reader->text.data[reader->at];
        reader->at += strcspn(reader->text.data + reader->at, " \t\n");
    }
    block->end = reader->at;
    if (!whole)
        (void)CURSOR_REFUSE(file, "%.40s %.40s should have %.0f numbers" DAMAGED, reader->word[0],
                            reader->word[1], count);
    return whole ? block : NULL;
}

static const double *read_block(const struct reader *reader, const struct block *block)
{
    const larmor_setup *setup = reader->collection->file.setup;
    struct cursor at = {setup, &reader->text, reader->text.data + block->start};
    if (reader->binary)
        return numbers_decode(setup, block->encoding, (const unsigned char *)at.at, block->count);
    const double *values = numbers_scan(&at, block->count);
    if (!values || at.at + strspn(at.at, ",;") == reader->text.data + block->end)
        return values;
    at.at = reader->text.data + block->start;
    (void)CURSOR_REFUSE(&at, "only blanks may separate the numbers of this array; " USE_POINTS);
    return NULL;
}

static const double *read_array(const struct collection *collection, const struct stored *stored,
                                LARMOR_UNUSED size_t slice)
{
    return read_block(collection->own, stored->own);
}

/* A space in a name is written as %20. `tuples` is NaN for an array with a tuple at each node or
 * cell. */
static bool add_array(struct reader *reader, const char *written, const char *type,
                      double components, double tuples)
{
    const bool on_cells = reader->place == ON_CELLS;
    const double own =
        reader->place == NOWHERE_YET ? 0 : (double)vtk_count(reader->collection, on_cells);
    char name[LONGEST_LINE];
    size_t length = 0;
    for (const char *c = written; *c; c += starts_with(c, "%20") ? 3 : 1)
        name[length++] = (char)(starts_with(c, "%20") ? ' ' : *c);
    const double count = components * (isnan(tuples) ? own : tuples);
    const struct block *block = pass_block(reader, type, is_whole(components, 1, 1e6) ? count : -1);
    reader->components = block ? (size_t)components : 0;
    if (!block || (count != 1 && (own == 0 || count != components * own)))
        return block;
    struct stored *stored = collection_add(reader->collection, name, length);
    if (stored && count != 1)
        vtk_shape(reader->collection, on_cells, (size_t)components, stored);
    if (stored)
        stored->own = block;
    return stored;
}

/* Skips a METADATA section. A blank line ends it, except where that line is the empty name of a
 * component. */
static void pass_metadata(struct reader *reader)
{
    do {
        take_line(reader);
        for (size_t left = starts_with(reader->line, "component_names") ? reader->components : 0;
             left; left--) {
            take_line(reader);
            reader->line[0] = '?';
        }
    } while (reader->line[strspn(reader->line, " \t\r")]);
}

/* Skips an array of strings. In text, each is a line. In binary, each begins with its length, whose
 * first two bits tell how many bytes that length takes. */
static void pass_strings(struct reader *reader, double count)
{
    const unsigned char *data = (const unsigned char *)reader->text.data;
    for (size_t k = 0; (double)k < count && reader->at < reader->text.length; k++) {
        const size_t left = reader->text.length - reader->at;
        const size_t size = (size_t)8 >> (data[reader->at] >> 6);
        if (!reader->binary) {
            take_line(reader);
            continue;
        }
        const uint64_t length = size <= left ? number_decode_whole(size, true, data + reader->at) &
                                                   UINT64_MAX >> (66 - 8 * size)
                                             : 0;
        reader->at += size <= left && length <= left - size ? size + (size_t)length : left;
    }
}

static bool read_field(struct reader *reader)
{
    const double count = number_at(reader, 2);
    for (size_t done = 0; (double)done < count;) {
        take_words(reader);
        if (says(reader, 0, "metadata")) {
            pass_metadata(reader);
            continue;
        }
        if (says(reader, 3, "string"))
            pass_strings(reader, number_at(reader, 1) * number_at(reader, 2));
        else if (!says(reader, 0, "null_array") &&
                 !add_array(reader, reader->word[0], reader->word[3], number_at(reader, 1),
                            fmax(0, number_at(reader, 2))))
            return false;
        done++;
    }
    return true;
}

static bool read_scalars(struct reader *reader)
{
    const size_t left = reader->text.length - reader->at;
    const char *next = reader->text.data + reader->at;
    const char *end = memchr(next, '\n', left);
    const double components = *reader->word[3] ? number_at(reader, 3) : 1;
    if (end && starts_with(next + strspn(next, " "), "lookup_table"))
        reader->at += (size_t)(end - next) + 1;
    return add_array(reader, reader->word[1], reader->word[2], components, (double)NAN);
}

static bool read_attribute(struct reader *reader)
{
    static const struct {
        const char *keyword;
        double components;
    } kinds[] = {{"vectors", 3},  {"normals", 3},    {"tensors", 9},
                 {"tensors6", 6}, {"global_ids", 1}, {"pedigree_ids", 1}};
    const double own = (double)vtk_count(reader->collection, reader->place == ON_CELLS);
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++)
        if (says(reader, 0, kinds[k].keyword))
            return add_array(reader, reader->word[1], reader->word[2], kinds[k].components,
                             (double)NAN);
    if (says(reader, 0, "scalars"))
        return read_scalars(reader);
    if (says(reader, 0, "color_scalars") || says(reader, 0, "lookup_table"))
        return pass_block(reader, "char",
                          number_at(reader, 2) * (says(reader, 0, "lookup_table") ? 4 : own));
    if (says(reader, 0, "texture_coordinates"))
        return pass_block(reader, reader->word[3], number_at(reader, 2) * own);
    return CURSOR_REFUSE(&reader->collection->file,
                         "byte %zu ends a line that is no keyword of a VTK grid" DAMAGED,
                         reader->at);
}

static bool read_nodes(struct reader *reader)
{
    struct collection *collection = reader->collection;
    const bool is_points = says(reader, 0, "points");
    const size_t k = is_points ? 0 : (size_t)(to_lower(*reader->word[0]) - 'x');
    const double count = (double)(is_points ? vtk_count(collection, false) : collection->nodes[k]);
    if (count == 0 || number_at(reader, 1) != count)
        return CURSOR_REFUSE(&collection->file,
                             "%.40s has %.40s nodes, where DIMENSIONS says %.0f" DAMAGED,
                             reader->word[0], reader->word[1], count);
    const struct block *block = pass_block(reader, reader->word[2], is_points ? 3 * count : count);
    const double *values = block ? read_block(reader, block) : NULL;
    if (values && !is_points)
        collection->node[k] = values;
    return values && (!is_points || vtk_set_points(collection, values));
}

static bool read_statement(struct reader *reader)
{
    struct collection *collection = reader->collection;
    const double three[] = {number_at(reader, 1), number_at(reader, 2), number_at(reader, 3)};
    if (says(reader, 0, "dimensions") && !collection->nodes[0])
        return vtk_set_counts(collection, three);
    if (says(reader, 0, "points") || says(reader, 0, "x_coordinates") ||
        says(reader, 0, "y_coordinates") || says(reader, 0, "z_coordinates"))
        return read_nodes(reader);
    if (says(reader, 0, "field"))
        return read_field(reader);
    if (says(reader, 0, "point_data") || says(reader, 0, "cell_data")) {
        reader->place = says(reader, 0, "cell_data") ? ON_CELLS : ON_NODES;
        return three[0] == (double)vtk_count(collection, reader->place == ON_CELLS) ||
               CURSOR_REFUSE(&collection->file, "%.40s %.40s does not fit DIMENSIONS" DAMAGED,
                             reader->word[0], reader->word[1]);
    }
    if (says(reader, 0, "origin"))
        memcpy(reader->origin, three, sizeof three);
    else if (says(reader, 0, "spacing") || says(reader, 0, "aspect_ratio"))
        memcpy(reader->spacing, three, sizeof three);
    else if (says(reader, 0, "metadata"))
        pass_metadata(reader);
    else
        return read_attribute(reader);
    return true;
}

/* Athena has the time in its title. */
static bool read_head(struct reader *reader)
{
    const larmor_setup *setup = reader->collection->file.setup;
    take_line(reader);
    take_line(reader);
    const char *time = find_in_line(reader->line, "time=");
    const char *end =
        time ? setup->scan_number(time + strspn(time, " "), &reader->collection->time) : NULL;
    if (time && (!end || (*end == ',' && end[1] >= '0' && end[1] <= '9')))
        reader->collection->time = (double)NAN;
    take_words(reader);
    reader->binary = says(reader, 0, "binary");
    take_words(reader);
    reader->is_even = says(reader, 1, "structured_points");
    return reader->is_even || says(reader, 1, "rectilinear_grid") ||
           says(reader, 1, "structured_grid") ||
           CURSOR_REFUSE(&reader->collection->file, NOT_A_GRID);
}

bool vtk_legacy_open(struct opened *opened)
{
    const larmor_setup *setup = opened->file.setup;
    const char *path = opened->file.text->path;
    const larmor_bytes *bytes = larmor_files_of(setup)->read_bytes(setup, path);
    struct collection *collection = bytes ? collection_create(opened) : NULL;
    struct reader *reader = collection ? setup->borrow(setup, sizeof *reader) : NULL;
    if (!reader)
        return false;
    *reader = (struct reader){
        collection, {path, (const char *)bytes->data, bytes->length}, .spacing = {1, 1, 1}};
    if (!read_head(reader))
        return false;
    const larmor_text *text =
        reader->binary ? &reader->text : larmor_files_of(setup)->read_text(setup, path);
    if (!text)
        return false;
    reader->text = *text;
    reader->at = 0;
    (void)read_head(reader);
    for (take_words(reader); *reader->word[0]; take_words(reader))
        if (!read_statement(reader))
            return false;
    if (!collection->count || !collection->nodes[0])
        return CURSOR_REFUSE(&opened->file, "this VTK file has no arrays on a grid" DAMAGED);
    if (reader->is_even && !vtk_set_even_nodes(collection, reader->origin, reader->spacing))
        return false;
    if (!collection->node[0] || !collection->node[1] || !collection->node[2])
        return CURSOR_REFUSE(&opened->file, "this VTK file lacks its nodes" DAMAGED);
    collection->read = read_array;
    collection->own = reader;
    return named_open(collection, opened);
}
