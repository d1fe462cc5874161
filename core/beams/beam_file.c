/* Tells the formats of beams apart. */
#include "beams/beam_file.h"

#include "base/bounds.h"
#include "base/names.h"
#include "beams/formats.h"

#include <larmor/hdf5.h>

static bool read_any_format(struct beam_file *file)
{
    char head[4096];
    struct text text = {file->path, head, text_peek(file->path, head, sizeof head - 1)};
    head[text.length] = '\0';
    file->is_openpmd = larmor_hdf5_is(head, text.length);
    if (file->is_openpmd)
        return openpmd_read_beam(file);
    const bool is_simion =
        name_has_suffix(file->path, ".ion") || name_has_suffix(file->path, ".ion.gz");
    if (!(is_simion && !strstr(head, "vx") && !strstr(head, "px")) && !astra_is(&text))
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
