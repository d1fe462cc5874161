/* Recognizes a file's format, and hands the file to that format's reader. */
#include "files.h"

#include "arrays/formats.h"
#include "tables/table.h"
#include "units.h"

#include <larmor/files.h>

static bool read_text(const struct opened *opened, LARMOR_UNUSED size_t index,
                      struct content *content)
{
    const larmor_setup *setup = content->file.setup;
    const larmor_text *text = larmor_files_of(setup)->read_text(setup, opened->file.text->path);
    if (!text)
        return false;
    const struct cursor first = {setup, text, skip_blank_lines(text->data, "#")};
    const char *start = text->data + strspn(text->data, " \t\n");
    if (starts_with(start, "# vtk datafile") || (*start == '<' && strstr(start, "<VTKFile")))
        return CURSOR_REFUSE(&content->file, "VTK is read only from a plain file in UTF-8, with "
                                             "nothing before its first line; save it so");
    if (is_opal(first))
        return opal_read(first, content);
    if (is_simion_text(first))
        return simion_read_text(first, content);
    return table_read((struct cursor){setup, text, text->data}, content);
}

bool file_open(const larmor_setup *setup, const char *path, struct opened *opened)
{
    static const struct {
        bool (*is)(const struct head *head);
        bool (*open)(struct opened *opened);
    } formats[] = {{is_hdf5, hdf5_open},
                   {is_numpy, numpy_open},
                   {is_simion, simion_open},
                   {is_vtk_legacy, vtk_legacy_open},
                   {is_vtk_xml, vtk_xml_open}};
    larmor_text *named = setup->borrow(setup, sizeof *named);
    *opened = (struct opened){.file = {setup, named, NULL}, .count = 1, .read = read_text};
    if (!named)
        return false;
    *named = (larmor_text){path, "", 0};
    struct head head = {.path = path};
    head.length = larmor_files_of(setup)->peek(setup, path, head.bytes, HEAD_BYTES);
    for (size_t k = 0; k < sizeof formats / sizeof *formats; k++)
        if (formats[k].is(&head))
            return formats[k].open(opened);
    return true;
}

/* Refuses a parameter that applies only to other formats. */
static bool accept_parameters(const struct content *content)
{
    static const char *const uses[][2] = {{"columns", "a table in text"},
                                          {"current", "G4beamline's maps"},
                                          {"gradient", "G4beamline's maps"},
                                          {"B", "a file of named arrays"},
                                          {"E", "a file of named arrays"},
                                          {"U", "a file of named arrays"},
                                          {"flow", "a file of named arrays"},
                                          {"axes", "arrays that do not say where they are"},
                                          {"coordinates", "arrays that do not say where they are"},
                                          {"min", "arrays that do not say where they are"},
                                          {"max", "arrays that do not say where they are"}};
    const larmor_setup *setup = content->file.setup;
    for (size_t k = 0; k < sizeof uses / sizeof *uses; k++) {
        if (setup->value(setup, uses[k][0])->given &&
            !(content->parameters && word_is_among(word_of(uses[k][0]), content->parameters)))
            return setup->refuse(setup, uses[k][0], "\"%s\" is for %s, and not for %s; remove it",
                                 uses[k][0], uses[k][1], content->file.text->path);
    }
    return true;
}

struct content *file_read(const larmor_setup *setup, const struct opened *opened, size_t index)
{
    struct content *content = setup->borrow(setup, sizeof *content);
    if (!content)
        return NULL;
    content->file = (struct cursor){setup, opened->file.text, NULL};
    content->cell_centered = setup->value(setup, "cell_centered")->boolean;
    return opened->read(opened, index, content) && accept_parameters(content) ? content : NULL;
}

bool file_add_magnetic(struct content *content, bool changing)
{
    const larmor_setup *setup = content->file.setup;
    const larmor_value *path = setup->value(setup, "magnetic_file");
    struct opened opened;
    if (!path->given)
        return true;
    const struct content *other =
        file_open(setup, path->text, &opened) ? file_read(setup, &opened, 0) : NULL;
    if (!other)
        return false;
    bool fits = !changing && opened.count == 1 && !content_find(content, QUANTITY_B) &&
                content->frequency == other->frequency && content->phase == other->phase &&
                content->sign * other->sign >= 0 && content->part->round == other->part->round;
    for (const struct lattice *part = other->part; part < other->part + other->parts; part++) {
        fits &= part->quantity == QUANTITY_B;
        for (size_t k = 0; k < 3; k++)
            fits &= (part->count[k] > 1) == (content->part->count[k] > 1);
    }
    if (!fits)
        return setup->refuse(
            setup, "magnetic_file",
            "this must have only B or H, for the same axes and frequency as \"file\", "
            "which must have none, and neither may be a series; list them as two fields");
    /* The parts of one content share its metal, its mirrors and the centring of its cells. */
    if (content_find(content, QUANTITY_METAL) || content->cell_centered != other->cell_centered ||
        other->mirror[0].stated || other->mirror[1].stated || other->mirror[2].stated)
        return setup->refuse(
            setup, "magnetic_file",
            "one of the two files has electrodes, mirrors or values at the middles "
            "of cells, and the other has not; list them as two fields");
    content->sign = content->sign ? content->sign : other->sign;
    for (size_t k = 0; k < other->parts; k++) {
        struct lattice *part = content_add(content);
        if (!part)
            return false;
        *part = other->part[k];
    }
    return true;
}
