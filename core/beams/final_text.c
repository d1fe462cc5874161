/* Prints a final file in openPMD as CSV, one species after another. The attribute "finalColumns"
 * says which openPMD records are the columns. */
#include "beams/final_text.h"

#include "base/decimal.h"
#include "base/quote.h"
#include "beams/records.h"

static bool print_species(struct records *records, const char *header, struct arena *arena,
                          FILE *out)
{
    struct error *error = records->file->error;
    const larmor_hdf5_object *record[LIMIT_COLUMNS];
    double *values[LIMIT_COLUMNS];
    size_t width = 0;
    char *rest = arena_copy(arena, header, strlen(header), error);
    if (!rest || !records_open(records))
        return false;
    for (const char *column = NULL; width < LIMIT_COLUMNS && (column = strsep(&rest, ","));
         width++) {
        const struct record_name name = record_of_column(column);
        record[width] = records_find(records, name.text);
        values[width] = arena_array(arena, records->count + 1, sizeof(double), error);
        if (!record[width] || !values[width] ||
            !records_add(records, name.text, values[width], 1, NULL))
            return false;
    }
    for (size_t n = 0; n < records->count * width; n++) {
        const size_t k = n % width;
        const double value = values[k][n / width];
        if (!larmor_hdf5_attribute_of(record[k], "name_0"))
            fputs(decimal_of(value).text, out);
        else if (*record_text(record[k], value))
            quote_csv(out, record_text(record[k], value));
        fputc(k + 1 < width ? ',' : '\n', out);
    }
    return true;
}

static bool print_all(const struct hdf5_file *file, const char *header, struct arena *arena,
                      FILE *out)
{
    const larmor_hdf5_object *all = file->reader.find(&file->reader, NULL, "/data/0/particles");
    bool ok = all;
    fprintf(out, "%s\n", header);
    for (size_t k = 0; ok && k < all->member_count; k++) {
        struct records records = {file, file->reader.find(&file->reader, all, all->members[k]), 0};
        ok = records.group && print_species(&records, header, arena, out);
    }
    return ok;
}

bool final_text_read(const char *path, struct arena *arena, char **text, struct error *error)
{
    struct arena own = {0};
    struct error ignored;
    struct hdf5_file *file = hdf5_open(path, NOWHERE, &own, &ignored);
    const larmor_hdf5_object *root = file ? file->reader.find(&file->reader, NULL, "/") : NULL;
    const char *header = root ? attribute_text(root, FINAL_COLUMNS_ATTRIBUTE) : "";
    struct draft draft;
    bool ok = !*header;
    *text = NULL;
    if (*header && draft_open(&draft, error)) {
        file->error = error;
        ok = print_all(file, header, &own, draft.stream);
        *text = draft_close(&draft, arena, ok ? error : &ignored);
        ok = ok && *text;
    }
    if (!ok)
        error_explain_memory(error, (struct place){path, 0, 0}, "the rows of this file",
                             "write the final file as CSV");
    hdf5_close(file);
    arena_free(&own);
    return ok;
}
