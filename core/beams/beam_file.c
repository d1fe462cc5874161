/* Tells the formats of beams apart. */
#include "beams/beam_file.h"

#include "base/bounds.h"
#include "base/names.h"
#include "beams/formats.h"

#include <larmor/hdf5.h>

static bool read_any_format(struct beam_file *file)
{
    char head[4096];
    const size_t length = text_peek(file->path, head, sizeof head);
    file->is_openpmd = larmor_hdf5_is(head, length);
    if (file->is_openpmd)
        return openpmd_read_beam(file);
    struct text text;
    struct error ignored;
    if (!text_decode(&text, file->path, head, length, &ignored))
        return true; /* the reader of tables says what is wrong */
    const bool is_simion =
        name_has_suffix(file->path, ".ion") || name_has_suffix(file->path, ".ion.gz");
    const bool is_table =
        !(is_simion && !strstr(text.data, "vx") && !strstr(text.data, "px")) && !astra_is(&text);
    text_free(&text);
    if (is_table)
        return true;
    const bool ok = text_read(&text, file->path, LIMIT_DATA_BYTES, file->from, file->error) &&
                    (is_simion ? simion_read_ions : astra_read)(&text, file);
    text_free(&text);
    return ok;
}

bool beam_file_read(struct beam_file *file)
{
    if (read_any_format(file))
        return true;
    error_explain_memory(file->error, (struct place){file->path, 0, 0}, "this beam",
                         "write it with fewer particles");
    return false;
}
