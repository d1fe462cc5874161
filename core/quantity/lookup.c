/* Binds a name to a quantity. Each bind_ function tries one kind of name. */
#include "quantity/lookup.h"

#include "base/names.h"
#include "quantity/circuits.h"
#include "quantity/interacting.h"
#include "scenario/particle_columns.h"

#define START "start_"
#define FIRST "first_"
#define CARRIED "file_"
#define METHOD "method_"

static const struct built_in *find_reserved(const char *name)
{
    const struct built_in *built_in = built_in_find(name);
    return built_in && built_in->properties & RESERVED ? built_in : NULL;
}

static void set_unit(struct quantity *quantity, const char *unit)
{
    quantity->unit = unit;
    quantity->dimension = dimension_of_unit(unit);
}

static enum lookup found_if(bool ok)
{
    return ok ? LOOKUP_FOUND : LOOKUP_REFUSED;
}

static bool accept_built_in(const struct binder *binder, const struct built_in *built_in,
                            struct place place)
{
    const struct reader *reader = &binder->reader;
    const struct model *model = binder->model;
    const struct instance *lacking = model && built_in->needs & NEEDS_A
                                         ? fields_lacking_A(model->fields, model->field_count)
                                         : NULL;
    if (built_in->properties & OF_PARTICLE && !reader->traced->has_particle)
        return error_input(reader->error, place,
                           "a field line has no \"%s\"; remove it, and keep only quantities of the "
                           "field and of the place",
                           built_in->name);
    if (lacking)
        return error_input(
            reader->error, lacking->place,
            "this field gives no vector potential, which the quantity \"%s\" needs; remove that, "
            "or use a field that has one, such as a formula with \"A\"",
            built_in->name);
    return !(built_in->properties & ONLY_IN_SI) ||
           read_only_in_si(reader, &(struct node){.place = place}, built_in->name);
}

static enum lookup bind_built_in(struct binder *binder, const struct mention *mention,
                                 struct quantity *quantity)
{
    const struct built_in *built_in = built_in_find(mention->name);
    if (!built_in)
        return LOOKUP_UNKNOWN;
    *quantity = (struct quantity){
        built_in->name, .origin = built_in->needs & NEEDS_HISTORY ? ORIGIN_TURNS : ORIGIN_TABLE,
        .properties = built_in->properties, .needs = built_in->needs, .built_in = built_in};
    set_unit(quantity, built_in_unit(built_in, binder->scenario));
    return found_if(accept_built_in(binder, built_in, mention->place));
}

static enum lookup bind_reserved(struct binder *binder, const struct mention *mention,
                                 struct quantity *quantity)
{
    return find_reserved(mention->name) ? bind_built_in(binder, mention, quantity) : LOOKUP_UNKNOWN;
}

static enum lookup bind_definition(struct binder *binder, const struct mention *mention,
                                   struct quantity *quantity)
{
    const struct named_nodes *definitions = &binder->scenario->definitions;
    const size_t k = name_find(mention->name, definitions->names, definitions->count);
    return k < definitions->count ? found_if(binder->define(binder, k, mention->depth, quantity))
                                  : LOOKUP_UNKNOWN;
}

const char *lookup_scan_name(const struct reader *reader, const struct scan *scan)
{
    const struct built_in *built_in =
        scan->named ? find_reserved(scan->name) : built_in_find(scan->name);
    const bool changes =
        built_in ? !(built_in->properties & LASTING) : name_equal(scan->name, "momentum");
    return changes ? arena_format(reader->arena, reader->error, START "%s", scan->name)
                   : scan->name;
}

/* The NAME of start_NAME, or NULL. As in a group's `velocity`, start_energy is the kinetic
 * energy. */
static const char *operand_of_start(const char *name)
{
    const char *rest = name_after_prefix(name, START);
    return rest && name_equal(rest, "energy") ? "kinetic_energy" : rest;
}

bool lookup_is_reserved_start(const char *name)
{
    const struct built_in *built_in =
        operand_of_start(name) ? find_reserved(operand_of_start(name)) : NULL;
    return built_in && !(built_in->properties & LASTING) &&
           !(built_in->needs & (NEEDS_START_TIME | NEEDS_METHOD | NEEDS_ENDING)) &&
           !name_equal(built_in->name, "t");
}

/* If only some groups scan a start_NAME, it is left to bind_start, which serves all groups. */
static enum lookup bind_scan(struct binder *binder, const struct mention *mention,
                             struct quantity *quantity)
{
    const struct reader *reader = &binder->reader;
    const struct groups *groups = &binder->scenario->particles;
    const struct scan **of_group =
        arena_array(reader->arena, groups->count, sizeof(const struct scan *), reader->error);
    size_t having = 0;
    *quantity = (struct quantity){
        .origin = ORIGIN_SCAN, .properties = LASTING, .needs = NEEDS_ID, .scans = of_group};
    for (size_t g = 0; of_group && g < groups->count; g++) {
        const struct scans *scans = groups->group[g].scans;
        for (size_t k = 0; scans && k < scans->count; k++) {
            const struct scan *scan = &scans->scan[k];
            const char *own = lookup_scan_name(reader, scan);
            if (!own)
                return LOOKUP_REFUSED;
            if (!name_equal(own, mention->name))
                continue;
            if (of_group[g] || (having && strcmp(quantity->unit ? quantity->unit : "",
                                                 scan->unit ? scan->unit : "") != 0))
                return found_if(error_input(
                    reader->error, scan->place,
                    "two unlike scans would both be the column \"%s\"; give this one a \"name\"",
                    own));
            of_group[g] = scan;
            having++;
            quantity->name = own;
            set_unit(quantity, scan->unit);
        }
    }
    if (!of_group)
        return LOOKUP_REFUSED;
    return having && (having == groups->count || !lookup_is_reserved_start(mention->name))
               ? LOOKUP_FOUND
               : LOOKUP_UNKNOWN;
}

static enum lookup bind_swept(struct binder *binder, const struct mention *mention,
                              struct quantity *quantity)
{
    const struct sweep *sweep = &binder->scenario->sweep;
    for (const struct swept *one = sweep->swept; one < sweep->swept + sweep->count; one++) {
        if (!name_equal(one->name, mention->name))
            continue;
        *quantity = (struct quantity){
            one->name, .origin = ORIGIN_SWEEP, .properties = LASTING,
            .value = one->values[swept_index(one, binder->scenario->combination)]};
        if (one->unit)
            set_unit(quantity, one->unit);
        return LOOKUP_FOUND;
    }
    return LOOKUP_UNKNOWN;
}

/* Binds PREFIX + `rest`, such as max_r. The quantity `rest` is its operand, and gives its unit. */
static enum lookup bind_operand(struct binder *binder, const struct mention *mention,
                                const char *prefix, const char *rest, struct quantity *quantity)
{
    const struct reader *reader = &binder->reader;
    size_t *index = arena_array(reader->arena, 1, sizeof *index, reader->error);
    const enum lookup lookup =
        index ? lookup_name(binder, &(struct mention){rest, mention->place, mention->depth + 1},
                            index)
              : LOOKUP_REFUSED;
    if (lookup != LOOKUP_FOUND)
        return lookup;
    const struct quantity *operand = &binder->quantities->quantity[*index];
    const bool renamed = !name_equal(mention->name + strlen(prefix), rest);
    quantity->name = arena_format(reader->arena, reader->error, "%s%s", prefix,
                                  renamed ? "energy" : operand->name);
    quantity->unit = operand->unit;
    quantity->dimension = operand->dimension;
    quantity->operand = index;
    quantity->operands = 1;
    quantity->properties |= quantity->origin == ORIGIN_EXTREME ? 0 : operand->properties & WRAPS;
    if (operand->all_needs &
        (quantity->origin == ORIGIN_START ? NEEDS_ENDING | NEEDS_METHOD : NEEDS_ENDING))
        return found_if(error_input(
            reader->error, mention->place, "there is no \"%s\", since \"%s\" is %s; remove it",
            mention->name, rest,
            operand->all_needs & NEEDS_ENDING ? "no number" : "known only to the method"));
    return found_if(quantity->name);
}

static enum lookup bind_start(struct binder *binder, const struct mention *mention,
                              struct quantity *quantity)
{
    const char *rest = operand_of_start(mention->name);
    *quantity = (struct quantity){.origin = ORIGIN_START, .properties = LASTING, .needs = NEEDS_ID};
    const enum lookup lookup =
        rest ? bind_operand(binder, mention, START, rest, quantity) : LOOKUP_UNKNOWN;
    /* A start that is drawn again has no history, so such an operand is taken as first_NAME. */
    if (lookup == LOOKUP_FOUND &&
        binder->quantities->quantity[*quantity->operand].all_needs & NEEDS_HISTORY) {
        quantity->origin = ORIGIN_FIRST;
        quantity->needs = NEEDS_HISTORY;
    }
    return lookup;
}

static enum lookup bind_first(struct binder *binder, const struct mention *mention,
                              struct quantity *quantity)
{
    const char *rest = name_after_prefix(mention->name, FIRST);
    *quantity =
        (struct quantity){.origin = ORIGIN_FIRST, .properties = LASTING, .needs = NEEDS_HISTORY};
    return rest ? bind_operand(binder, mention, FIRST, rest, quantity) : LOOKUP_UNKNOWN;
}

static enum lookup bind_extreme(struct binder *binder, const struct mention *mention,
                                struct quantity *quantity)
{
    const bool least = name_after_prefix(mention->name, "min_");
    const char *prefix = least ? "min_" : "max_";
    const char *rest = name_after_prefix(mention->name, prefix);
    *quantity =
        (struct quantity){.origin = ORIGIN_EXTREME, .needs = NEEDS_HISTORY, .sign = least ? -1 : 1};
    return rest ? bind_operand(binder, mention, prefix, rest, quantity) : LOOKUP_UNKNOWN;
}

static enum lookup bind_carried(struct binder *binder, const struct mention *mention,
                                struct quantity *quantity)
{
    const struct reader *reader = &binder->reader;
    const struct groups *groups = &binder->scenario->particles;
    const char *own = name_after_prefix(mention->name, CARRIED);
    if (!own)
        return LOOKUP_UNKNOWN;
    if (!name_is_word(mention->name))
        return found_if(error_input(reader->error, mention->place,
                                    "\"%.60s\" cannot be a column; it must be made of letters, "
                                    "digits and _; rename the file's column",
                                    mention->name));
    const double **of_group =
        arena_array(reader->arena, groups->count, sizeof *of_group, reader->error);
    *quantity = (struct quantity){arena_text(reader->arena, mention->name, reader->error),
                                  .origin = ORIGIN_FILE, .properties = LASTING, .needs = NEEDS_ID,
                                  .carried = of_group};
    bool any = false;
    for (size_t g = 0; of_group && g < groups->count; g++) {
        const struct particle_file *file = &groups->group[g].file;
        if (file->path && !particle_file_carry(reader, file, own, &of_group[g], &quantity->unit))
            return LOOKUP_REFUSED;
        any |= of_group[g] != NULL;
    }
    if (quantity->unit)
        set_unit(quantity, quantity->unit);
    return found_if(
        of_group && quantity->name &&
        (any || error_input(reader->error, mention->place,
                            "no file of particles has a column \"%s\"; give its name after " CARRIED
                            ", without any unit",
                            own)));
}

static enum lookup bind_scalar(struct binder *binder, const struct mention *mention,
                               struct quantity *quantity)
{
    const larmor_named_scalar *scalar = model_find_scalar(binder->model, mention->name);
    if (!scalar)
        return LOOKUP_UNKNOWN;
    *quantity = (struct quantity){scalar->name, .origin = ORIGIN_SCALAR};
    set_unit(quantity, scalar->unit);
    if (name_after_prefix(scalar->name, "theta") && scalar->unit &&
        strcmp(scalar->unit, "rad") == 0)
        quantity->properties = WRAPS;
    return LOOKUP_FOUND;
}

/* Resolves the placeholders of circuits.h. The straight-field-line angle theta_star is preferred,
 * because it gives the rotational transform after any length of line. */
static const char *operand_of_circuit(const struct binder *binder, const char *name)
{
    if (strcmp(name, POLOIDAL_ANGLE) == 0)
        return model_find_scalar(binder->model, "theta_star") ? "theta_star" : "theta";
    if (binder->reader.traced->has_gyration && strcmp(name, CLEAR_PITCH) == 0)
        return "clear pitch of a centre";
    return binder->reader.traced->has_gyration && strcmp(name, CENTER_WINDING) == 0
               ? "toroidal winding"
               : name;
}

static enum lookup bind_circuit(struct binder *binder, const struct mention *mention,
                                struct quantity *quantity)
{
    const struct reader *reader = &binder->reader;
    const struct circuit *row = circuit_find(mention->name);
    if (!row)
        return LOOKUP_UNKNOWN;
    if (row->traced == (reader->traced->has_particle ? OF_LINES : OF_PARTICLES))
        return found_if(error_input(
            reader->error, mention->place, "%s have no \"%s\"; remove it, or use %s",
            reader->traced->name, row->name,
            row->traced == OF_LINES ? "a method that follows field lines" : "another method"));
    size_t *operand =
        arena_array(reader->arena, MOST_CIRCUIT_OPERANDS, sizeof *operand, reader->error);
    *quantity = (struct quantity){row->name, .origin = row->origin, .operand = operand,
                                  .needs = row->derive ? 0 : NEEDS_HISTORY};
    set_unit(quantity, row->unit);
    if (row->derive)
        quantity->derive = row->derive;
    else
        quantity->latest = row->latest;
    for (const char *const *name = row->operand; operand && *name; name++) {
        const enum lookup lookup =
            lookup_name(binder,
                        &(struct mention){operand_of_circuit(binder, *name), mention->place,
                                          mention->depth + 1},
                        &operand[quantity->operands++]);
        if (lookup != LOOKUP_FOUND)
            return found_if(lookup == LOOKUP_UNKNOWN &&
                            error_input(reader->error, mention->place,
                                        "poloidal turns need an angle \"theta\", which this field "
                                        "lacks; define one, as in theta: \"atan2(z, r - 3)\""));
    }
    return found_if(operand);
}

static enum lookup bind_method(struct binder *binder, const struct mention *mention,
                               struct quantity *quantity)
{
    const char *rest = binder->method ? name_after_prefix(mention->name, METHOD) : NULL;
    for (size_t k = 0; rest && binder->method->list[k].name; k++) {
        const larmor_named_scalar *row = &binder->method->list[k];
        if (!name_equal(rest, row->name))
            continue;
        *quantity = (struct quantity){
            arena_format(binder->reader.arena, binder->reader.error, METHOD "%s", row->name),
            .origin = ORIGIN_METHOD, .needs = NEEDS_METHOD, .which = k};
        set_unit(quantity, row->unit);
        return found_if(quantity->name);
    }
    return LOOKUP_UNKNOWN;
}

static enum lookup bind_interacting(struct binder *binder, const struct mention *mention,
                                    struct quantity *quantity)
{
    return binder->reader.traced->has_particle &&
                   interacting_find(binder->model, mention->name, quantity)
               ? LOOKUP_FOUND
               : LOOKUP_UNKNOWN;
}

bool lookup_add(struct binder *binder, struct quantity quantity, struct place place, size_t *index)
{
    struct quantities *all = binder->quantities;
    if (!all->quantity)
        all->quantity = arena_array(binder->reader.arena, LIMIT_QUANTITIES, sizeof quantity,
                                    binder->reader.error);
    if (all->count == LIMIT_QUANTITIES)
        return error_input(binder->reader.error, place,
                           "the scenario uses more than the limit of %d quantities; use fewer",
                           LIMIT_QUANTITIES);
    if (!all->quantity)
        return false;
    quantity.kept = NOT_KEPT;
    quantity.all_needs = quantity.needs;
    for (size_t k = 0; quantity.origin != ORIGIN_START && k < quantity.operands; k++)
        quantity.all_needs |= all->quantity[quantity.operand[k]].all_needs;
    *index = all->count;
    all->quantity[all->count++] = quantity;
    return true;
}

enum lookup lookup_name(struct binder *binder, const struct mention *mention, size_t *index)
{
    static enum lookup (*const ways[])(struct binder *, const struct mention *,
                                       struct quantity *) = {
        bind_reserved, bind_definition, bind_scan,     bind_swept,       bind_start,
        bind_carried,  bind_scalar,     bind_built_in, bind_interacting, bind_circuit,
        bind_method,   bind_extreme,    bind_first};
    const struct quantities *all = binder->quantities;
    for (*index = 0; *index < all->count; ++*index)
        if (name_equal(all->quantity[*index].name, mention->name))
            return LOOKUP_FOUND;
    struct quantity quantity;
    enum lookup lookup = LOOKUP_UNKNOWN;
    for (size_t k = 0;
         lookup == LOOKUP_UNKNOWN && k < COUNT_OF(ways) && strlen(mention->name) <= 2 * LIMIT_NAME;
         k++)
        lookup = ways[k](binder, mention, &quantity);
    return lookup == LOOKUP_FOUND ? found_if(lookup_add(binder, quantity, mention->place, index))
                                  : lookup;
}

bool lookup_key(struct binder *binder, const char *name, struct place place, const char *key,
                size_t *index)
{
    const enum lookup lookup = lookup_name(binder, &(struct mention){name, place, 0}, index);
    if (lookup != LOOKUP_UNKNOWN)
        return lookup == LOOKUP_FOUND;
    error_set(binder->reader.error, LARMOR_BAD_INPUT, place, "\"%s\" cannot be \"%.60s\"", key,
              name);
    if (strpbrk(name, "+-*/^("))
        error_append(binder->reader.error,
                     "; give the expression a name under \"define\", and put that here");
    else
        lookup_suggest(binder, name, NULL, 0);
    return false;
}

const char *lookup_owner(const struct binder *binder, const char *name)
{
    const struct groups *groups = &binder->scenario->particles;
    if (find_reserved(name) || lookup_is_reserved_start(name))
        return "a built-in quantity";
    for (size_t g = 0; g < groups->count; g++) {
        const struct scans *scans = groups->group[g].scans;
        for (size_t k = 0; scans && k < scans->count; k++) {
            const char *own = lookup_scan_name(&binder->reader, &scans->scan[k]);
            if (own && name_equal(own, name))
                return "a scan";
        }
    }
    const struct model *model = binder->model;
    size_t which = 0;
    return model && fields_find_older_scalar(model->fields, model->field_count, name, &which)
               ? "a scalar of the field"
               : NULL;
}

struct candidates {
    const char *name[2 * LIMIT_QUANTITIES];
    size_t count;
};

static void offer(struct candidates *list, const char *name)
{
    if (name && list->count < COUNT_OF(list->name) &&
        name_find(name, list->name, list->count) == list->count)
        list->name[list->count++] = name;
}

static void offer_all(const struct binder *binder, struct candidates *list)
{
    const struct scenario *scenario = binder->scenario;
    struct error ignored;
    struct reader quiet = binder->reader;
    quiet.error = &ignored;
    for (size_t k = 0; binder->model && k < binder->model->field_count; k++)
        for (const larmor_named_scalar *row = binder->model->fields[k]->field.named_scalars;
             row && row->name; row++)
            offer(list, row->name);
    for (const larmor_named_scalar *row = binder->method ? binder->method->list : NULL;
         row && row->name; row++)
        offer(list, arena_format(quiet.arena, &ignored, METHOD "%s", row->name));
    for (size_t k = 0; interacting_name(binder->model, k); k++)
        offer(list, interacting_name(binder->model, k));
    for (const struct built_in *row = built_ins; row->name; row++)
        offer(list, row->name);
    for (const struct circuit *row = circuits; row->derive; row++)
        offer(list, row->name);
    for (size_t k = 0; k < scenario->definitions.count; k++)
        offer(list, scenario->definitions.names[k]);
    for (size_t g = 0; g < scenario->particles.count; g++) {
        const struct scans *scans = scenario->particles.group[g].scans;
        for (size_t k = 0; scans && k < scans->count; k++)
            offer(list, lookup_scan_name(&quiet, &scans->scan[k]));
    }
}

/* After a prefix, it is the rest that may be misspelt. */
void lookup_suggest(const struct binder *binder, const char *name, const char *const *others,
                    size_t count)
{
    static const char *const prefixes[] = {START, FIRST, "min_", "max_"};
    struct error *error = binder->reader.error;
    struct candidates list = {.count = 0};
    for (size_t k = 0; k < count && k < LIMIT_QUANTITIES; k++)
        offer(&list, others[k]);
    offer_all(binder, &list);
    for (size_t k = 0; k < COUNT_OF(prefixes); k++) {
        const char *rest = name_after_prefix(name, prefixes[k]);
        const char *nearest = rest ? name_nearest(rest, list.name, list.count) : NULL;
        if (nearest) {
            error_append(error, "; did you mean \"%s%s\"?", prefixes[k], nearest);
            return;
        }
    }
    if (name_after_prefix(name, METHOD) && !binder->method)
        error_append(error,
                     "; this method shows none of its state, so remove it, or use one that does");
    else
        name_suggest(error, name, list.name, list.count);
}
