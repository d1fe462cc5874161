/* Binds the names under `output.columns`. */
#include "quantity/columns.h"

#include "base/names.h"
#include "beams/records.h"

const char *const column_sets[COLUMN_SETS] = {"E", "B", "fields", "momentum", "scans"};

/* The members of each set but the last, `scans`, which depends on the scenario. */
static const char *const members[COLUMN_SETS - 1][8] = {{"Ex", "Ey", "Ez"},
                                                        {"Bx", "By", "Bz"},
                                                        {"U", "Ex", "Ey", "Ez", "Bx", "By", "Bz"},
                                                        {"px", "py", "pz"}};

struct choice {
    struct binder *binder;
    struct place place; /* of the item that asks */
    struct columns *columns;
    const char *key;
    bool of_rows; /* they are the further columns of trajectory, section and final files */
};

const struct column *columns_find(const struct columns *columns, const char *name)
{
    for (size_t k = 0; k < columns->count; k++)
        if (name_equal(columns->column[k].name, name))
            return &columns->column[k];
    return NULL;
}

/* Refuses a column whose record in an openPMD file would be that of another. */
static bool accept_record(const struct choice *choice, const struct column *column)
{
    const struct outputs *outputs = &choice->binder->scenario->output;
    const bool final = outputs_have_openpmd_final(outputs);
    if (!final && !outputs->openpmd)
        return true;
    struct record_name (*const record_of)(const char *) =
        final ? record_of_column : record_of_trajectory_column;
    const struct record_name record = record_of(column->name);
    bool taken = strcmp(record.text, "weighting") == 0 && column->quantity->origin != ORIGIN_TABLE;
    for (size_t k = 0; k < choice->columns->count; k++)
        taken |= strcmp(record_of(choice->columns->column[k].name).text, record.text) == 0;
    return !taken || error_input(choice->binder->reader.error, choice->place,
                                 "in an openPMD file \"%s\" would be the record \"%s\", which "
                                 "holds something else; give this quantity another name",
                                 column->name, record.text);
}

static bool add_named(const struct choice *choice, const char *name)
{
    struct binder *binder = choice->binder;
    struct columns *columns = choice->columns;
    struct error *error = binder->reader.error;
    const struct built_in *built_in = built_in_find(name);
    size_t index = 0;
    if (choice->of_rows && built_in && built_in->properties & ALWAYS_WRITTEN)
        return error_input(error, choice->place,
                           "the column \"%s\" is always written; remove it from this list", name);
    if (columns_find(columns, name))
        return true;
    if (columns->count == LIMIT_OUTPUT_COLUMNS)
        return error_input(error, choice->place,
                           "there are more than the limit of %d further columns; list fewer",
                           LIMIT_OUTPUT_COLUMNS);
    if (!lookup_key(binder, name, choice->place, choice->key, &index))
        return false;
    /* For these origins the header keeps the user's spelling. */
    const struct quantity *quantity = &binder->quantities->quantity[index];
    const bool as_listed = quantity->origin == ORIGIN_SCALAR || quantity->origin == ORIGIN_START ||
                           quantity->origin == ORIGIN_FILE;
    const struct column column = {as_listed ? name : quantity->name, quantity};
    if (choice->of_rows && !accept_record(choice, &column))
        return false;
    columns->column[columns->count++] = column;
    return true;
}

static bool add_every_scan(const struct choice *choice)
{
    const struct groups *groups = &choice->binder->scenario->particles;
    for (size_t g = 0; g < groups->count; g++) {
        const struct scans *scans = groups->group[g].scans;
        for (size_t k = 0; scans && k < scans->count; k++) {
            const char *name = lookup_scan_name(&choice->binder->reader, &scans->scan[k]);
            if (!name || !add_named(choice, name))
                return false;
        }
    }
    return true;
}

static bool add_item(const struct choice *choice, const char *name)
{
    const size_t set = name_find(name, column_sets, COLUMN_SETS);
    if (set >= COUNT_OF(members))
        return set == COLUMN_SETS ? add_named(choice, name) : add_every_scan(choice);
    for (const char *const *member = members[set]; *member; member++)
        if (!add_named(choice, *member))
            return false;
    return true;
}

static bool accept_scans(const struct binder *binder)
{
    const struct groups *groups = &binder->scenario->particles;
    for (size_t g = 0; g < groups->count; g++) {
        const struct scans *scans = groups->group[g].scans;
        for (size_t k = 0; scans && k < scans->count; k++) {
            const struct scan *scan = &scans->scan[k];
            const struct built_in *built_in = built_in_find(scan->name);
            if (scan->named && ((built_in && built_in->properties & RESERVED) ||
                                lookup_is_reserved_start(scan->name) ||
                                name_find(scan->name, column_sets, COLUMN_SETS) < COLUMN_SETS))
                return error_input(binder->reader.error, scan->place,
                                   "\"%s\" is the name of a built-in column; give this scan "
                                   "another \"name\", or none",
                                   scan->name);
        }
    }
    return true;
}

static bool accept_definitions(const struct binder *binder)
{
    const struct named_nodes *definitions = &binder->scenario->definitions;
    for (size_t k = 0; k < definitions->count; k++)
        if (name_find(definitions->names[k], column_sets, COLUMN_SETS) < COLUMN_SETS)
            return error_input(
                binder->reader.error, definitions->keys[k]->place,
                "\"%s\" stands for several columns; give this definition another name",
                definitions->names[k]);
    return true;
}

/* Adds a column that Larmor writes unasked, and refuses if the user has given its name another
 * meaning. */
static bool add_own(const struct choice *choice, const char *name, const char *meaning)
{
    const struct binder *binder = choice->binder;
    const struct named_nodes *definitions = &binder->scenario->definitions;
    const char *owner = name_find(name, definitions->names, definitions->count) < definitions->count
                            ? "a definition"
                            : lookup_owner(binder, name);
    return owner ? error_input(binder->reader.error, choice->place,
                               "\"%s\" is the column of %s, and also the name of %s; rename one",
                               name, meaning, owner)
                 : add_named(choice, name);
}

static bool add_swept(struct choice choice, const struct swept *swept)
{
    static const char *const results[] = {"count", "fraction", "value", "error"};
    choice.place = swept->place;
    if (built_in_find(swept->name) ||
        name_find(swept->name, results, COUNT_OF(results)) < COUNT_OF(results) ||
        name_find(swept->name, column_sets, COLUMN_SETS) < COLUMN_SETS)
        return error_input(choice.binder->reader.error, swept->place,
                           "\"%s\" is the name of a built-in column; give this sweep another",
                           swept->name);
    const struct constants *constants = &choice.binder->scenario->constants;
    if (name_find_exactly(swept->name, constants->names, constants->count) < constants->count &&
        !(swept->constant && strcmp(swept->constant, swept->name) == 0))
        return error_input(choice.binder->reader.error, swept->place,
                           "\"%s\" is a constant that this path does not change; give the sweep "
                           "another name, or sweep constants.%s",
                           swept->name, swept->name);
    return add_own(&choice, swept->name, "a sweep");
}

static bool add_list(struct choice choice, const struct node *node)
{
    for (size_t i = 0; node && i < items_count(node); i++) {
        const char *name = NULL;
        choice.place = items_at(node, i)->place;
        if (!read_text(&choice.binder->reader, items_at(node, i), choice.key, &name) ||
            !add_item(&choice, name))
            return false;
    }
    return true;
}

bool columns_bind(struct binder *binder, const struct node *node, struct columns *columns)
{
    const struct scenario *scenario = binder->scenario;
    struct choice choice = {binder, NOWHERE, columns, "columns", true};
    columns->count = 0;
    if (!accept_definitions(binder) || (node && !accept_scans(binder)) || !add_list(choice, node))
        return false;
    if (!(scenario->parts & SCENARIO_OUTPUT))
        return true;
    for (size_t k = 0; k < scenario->sweep.count; k++)
        if (!add_swept(choice, &scenario->sweep.swept[k]))
            return false;
    choice.place = scenario->root->place;
    /* Without the stop, a file could not tell a loss from an arrival. */
    for (size_t k = 0; k < scenario->stops.count; k++)
        if (!scenario->stops.stop[k].loss && !add_named(&choice, "stop"))
            return false;
    for (size_t k = 0; k < scenario->stops.count; k++)
        if (stops_mesh(&scenario->stops, k) &&
            !(add_own(&choice, "triangle", "a hit on a mesh") &&
              add_own(&choice, "incidence_angle", "a hit on a mesh")))
            return false;
    return !scenario->particles.weighted || add_own(&choice, "weight", "the particles' weights");
}

bool columns_bind_any(struct binder *binder, const struct node *node, const char *key,
                      struct columns *columns)
{
    columns->count = 0;
    return accept_scans(binder) &&
           add_list((struct choice){binder, NOWHERE, columns, key, false}, node);
}
