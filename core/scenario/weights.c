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

static bool read_column(const struct reader *reader, const struct node *node,
                        const struct particle_file *file, struct weighting *weighting, double *sum)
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
    *sum = 0;
    for (size_t i = 0; i < file->count; i++)
        *sum += weighting->of_row[i];
    return *sum >= 1 / LIMIT_WEIGHT ||
           error_input(reader->error, place,
                       "every weight in this file is zero; give some a positive one");
}

bool weighting_read(const struct reader *reader, const struct node *weight,
                    const struct node *total, const struct particle_file *file, uint64_t count,
                    struct weighting *weighting)
{
    const bool from_file = weight && name_equal(weight->text, "file");
    double sum = (double)count;
    *weighting = (struct weighting){total ? total : weight, total, .factor = 1};
    if (weight && total && !from_file)
        return error_input(reader->error, total->place,
                           "both \"weight\" and \"total\" are given; keep one");
    if (from_file) {
        if (!read_column(reader, weight, file, weighting, &sum))
            return false;
        const uint64_t repeats = count / file->count; /* for the scans */
        sum *= (double)repeats;
    }
    if (!total)
        return from_file || !weight ||
               read_amount(reader, weight, "weight", weighting, &weighting->factor);
    if (!read_amount(reader, total, "total", weighting, &weighting->factor))
        return false;
    weighting->factor /= sum;
    return true;
}
