#include "scenario/outputs.h"

#include "base/names.h"

static bool read_file(const struct reader *reader, const struct node *node, const char *name,
                      struct output_file *file)
{
    if (!node)
        return true;
    file->place = node->place;
    if (!read_text(reader, node, name, &file->path))
        return false;
    return !(name_has_suffix(file->path, ".h5") || name_has_suffix(file->path, ".hdf5")) ||
           read_refuse(reader, node, name, "a CSV file, named for example orbit.csv");
}

bool outputs_read(const struct reader *reader, const struct node *node, struct outputs *outputs)
{
    enum {
        TRAJECTORY,
        FINAL,
        EVERY
    };
    static const char *const keys[] = {"trajectory", "final", "every"};
    const struct node *found[COUNT_OF(keys)];
    int64_t every = 1;
    if (!read_keys(reader, node, "output", keys, COUNT_OF(keys), found) ||
        !read_file(reader, found[TRAJECTORY], "trajectory", &outputs->file[OUTPUT_TRAJECTORY]) ||
        !read_file(reader, found[FINAL], "final", &outputs->file[OUTPUT_FINAL]) ||
        !read_integer(reader, found[EVERY], "every", 1, INT64_MAX, &every))
        return false;
    outputs->every = (uint64_t)every;
    return true;
}
