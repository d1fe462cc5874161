/* Reads a group's weights, from the scenario or from its file. */
#include "scenario/weights.h"

#include "base/bounds.h"
#include "base/names.h"
#include "base/units.h"
#include "scenario/particle_columns.h"

static const struct {
    const char *unit;
    enum weight_kind kind;
    bool by_charge;
} meanings[] = {{"1", WEIGHT_NUMBER, false},
                {"C", WEIGHT_NUMBER, true},
                {"1/s", WEIGHT_RATE, false},
                {"A", WEIGHT_RATE, true}};

/* Sets the kind of weight from a unit. False if the unit is none of those above. */
static bool take_meaning(const char *text, struct weighting *weighting)
{
    struct unit unit;
    if (unit_parse(text, strlen(text), &unit) != UNIT_KNOWN)
        return false;
    for (size_t k = 0; k < COUNT_OF(meanings); k++) {
        if (unit_measures(&unit, meanings[k].unit)) {
            weighting->kind = meanings[k].kind;
            weighting->by_charge = meanings[k].by_charge;
            return true;
        }
    }
    return false;
}

static bool read_amount(const struct reader *reader, const struct node *node, const char *name,
                        struct weighting *weighting, double *amount)
{
    if (!read_positive(reader, node, name, "*", amount))
        return false;
    if (!take_meaning(unit_written(node) ? unit_written(node) : "1", weighting))
        return read_refuse(reader, node, name,
                           "a number of particles, a rate in 1/s, a charge or a current; divide a "
                           "power by the energy of one particle");
    return (*amount <= LIMIT_WEIGHT && *amount >= 1 / LIMIT_WEIGHT) ||
           read_refuse(reader, node, name, "between 1e-100 and 1e100");
}

static double sum_of_rows(const struct particle_file *file, const struct weighting *weighting)
{
    double sum = 0;
    for (size_t i = 0; i < file->count; i++)
        sum += weighting->of_row[i];
    return sum;
}

static bool read_column(const struct reader *reader, const struct node *node,
                        const struct particle_file *file, struct weighting *weighting)
{
    const struct place place = {file->path, 0, 0};
    const char *unit = NULL;
    if (!file->path)
        return read_refuse(reader, node, "weight", "a number, since this group has no \"file\"");
    if (!file->weight_column)
        return error_input(reader->error, node->place,
                           "\"%s\" has no column \"weight\"; add one, or give a number here",
                           file->name);
    if (!particle_file_weights(reader, file, &weighting->of_row, &unit))
        return false;
    if (*unit && (!reader->si || !take_meaning(unit, weighting)))
        return error_input(reader->error, place,
                           "the column \"%s\" is in %.40s; give plain numbers, or in an SI run "
                           "rates in 1/s, charges or currents",
                           file->weight_column, unit);
    return sum_of_rows(file, weighting) >= 1 / LIMIT_WEIGHT ||
           error_input(reader->error, place,
                       "every weight in this file is zero; give some a positive one");
}

/* Converts the file's weights from numbers of particles to charges, or back, to match the total.
 * Otherwise, rows of different charges would change their proportions. */
static bool convert_column(const struct reader *reader, const struct particle_file *file,
                           struct weighting *weighting)
{
    double *converted = arena_array(reader->arena, file->count, sizeof *converted, reader->error);
    for (size_t i = 0; converted && i < file->count; i++) {
        const double charge = fabs(file->species[i].charge);
        if (charge == 0)
            return weighting_refuse_neutral(reader, weighting);
        converted[i] =
            weighting->by_charge ? weighting->of_row[i] * charge : weighting->of_row[i] / charge;
    }
    weighting->of_row = converted;
    return converted;
}

bool weighting_refuse_neutral(const struct reader *reader, const struct weighting *weighting)
{
    return error_input(reader->error, weighting->given->place,
                       "what has no charge carries no current; give a number, or a rate in 1/s");
}

bool weighting_read(const struct reader *reader, const struct node *weight,
                    const struct node *total, const struct particle_file *file, uint64_t count,
                    struct weighting *weighting)
{
    const bool from_file = weight && name_equal(weight->text, "file");
    *weighting = (struct weighting){total ? total : weight, total, .factor = 1};
    if (weight && total && !from_file)
        return error_input(reader->error, total->place,
                           "both \"weight\" and \"total\" are given; keep one");
    if (from_file && !read_column(reader, weight, file, weighting))
        return false;
    if (!total)
        return from_file || !weight ||
               read_amount(reader, weight, "weight", weighting, &weighting->factor);
    const bool column_by_charge = weighting->by_charge;
    if (!read_amount(reader, total, "total", weighting, &weighting->factor) ||
        (from_file && file->species && column_by_charge != weighting->by_charge &&
         !convert_column(reader, file, weighting)))
        return false;
    const uint64_t repeats = from_file ? count / file->count : 0; /* of each row, by the scans */
    weighting->factor /= from_file ? sum_of_rows(file, weighting) * (double)repeats : (double)count;
    return true;
}
