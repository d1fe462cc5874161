/* Finds the scans in a group, and gives each particle its values.
 *
 * The group's tree is copied, with each scan replaced by a *stand-in*: a node with one plain
 * number. The ordinary reader then runs, and reports the address at which it stores each number.
 * The address of a stand-in's number is where that scan's values go. So no reader needs to know of
 * scans. */
#include "scenario/scans.h"

#include "base/names.h"
#include "base/number.h"

struct stand_in {
    struct node node;
    const struct node *list;    /* of values, or NULL */
    const struct node *ends[2]; /* its first and last value; of a list, the least and greatest */
    bool misplaced;             /* the number went somewhere other than into the source */
};

struct search {
    const struct reader *reader;
    struct scans *scans;
    struct stand_in stand_in[LIMIT_SCANS];
    const struct particle_source *source;
};

static bool is_scan(const struct node *node)
{
    return node_get(node, "from") || node_get(node, "to") || node_get(node, "values");
}

static bool has_scan(const struct node *node)
{
    bool found = is_scan(node);
    for (size_t i = 0; !found && i < node->count; i++)
        found = has_scan(node->kind == NODE_MAP ? node_value(node, i) : node->items[i]);
    return found;
}

static bool read_range(const struct reader *reader, const struct node *node, struct scan *scan,
                       struct stand_in *stand_in)
{
    enum {
        FROM,
        TO,
        COUNT,
        LOG,
        VALUES,
        NAME
    };
    static const char *const keys[] = {"from", "to", "count", "log", "values", "name"};
    const struct node *found[COUNT_OF(keys)];
    int64_t count = 0;
    if (!read_keys(reader, node, "this scan", keys, COUNT_OF(keys), found) ||
        !read_text(reader, found[NAME], "name", &scan->name))
        return false;
    scan->named = found[NAME];
    if (found[NAME] && !name_is_word(scan->name))
        return read_refuse(reader, found[NAME], "name", "a short word of letters, digits and _");
    if (found[VALUES]) {
        for (size_t k = FROM; k <= LOG; k++)
            if (found[k])
                return error_input(reader->error, found[k]->place,
                                   "\"%s\" has no effect beside \"values\"; remove one", keys[k]);
        if (found[VALUES]->kind != NODE_LIST || !found[VALUES]->count)
            return read_refuse(reader, found[VALUES], "values", "a list of numbers in brackets");
        stand_in->list = found[VALUES];
        stand_in->ends[0] = stand_in->ends[1] = found[VALUES]->items[0];
        scan->count = found[VALUES]->count;
        return true;
    }
    stand_in->ends[0] = found[FROM];
    stand_in->ends[1] = found[TO];
    const bool ok = read_require(reader, node, "this scan", found[FROM], "from: 1") &&
                    read_require(reader, node, "this scan", found[TO], "to: 2") &&
                    read_require(reader, node, "this scan", found[COUNT], "count: 11") &&
                    read_integer(reader, found[COUNT], "count", 1, LIMIT_PARTICLES, &count) &&
                    read_boolean(reader, found[LOG], "log", &scan->logarithmic);
    scan->count = (uint64_t)count;
    return ok;
}

/* A scan's default name. `axis` is its index in a vector, or 3 if it is not in one. */
static const char *name_for(const struct reader *reader, const char *key, size_t axis)
{
    const bool position = name_equal(key, "position");
    const bool velocity = name_equal(key, "velocity");
    char *name = axis < 3 ? arena_format(reader->arena, reader->error, "%s%s%c",
                                         position || velocity ? "" : key,
                                         position   ? ""
                                         : velocity ? "v"
                                                    : "_",
                                         "xyz"[axis])
                          : arena_text(reader->arena, key, reader->error);
    for (char *c = name; c && *c; c++)
        *c = name_lower(*c);
    return name;
}

/* A scan may begin with a bare 0. The stand-in then takes the unit of another value, since a reader
 * may choose by it, as between kelvin and an energy for a temperature. */
static bool lend_unit(const struct reader *reader, struct stand_in *stand_in)
{
    const struct node *first = stand_in->ends[0];
    const struct node *const *values = stand_in->list ? stand_in->list->items : stand_in->ends;
    double number = 1;
    if (unit_written(first) || !number_scan(first->text, '.', &number) || number != 0)
        return true;
    for (size_t i = 1; i < (stand_in->list ? stand_in->list->count : 2); i++) {
        if (unit_written(values[i])) {
            stand_in->node.place = values[i]->place;
            stand_in->node.text = arena_format(reader->arena, reader->error, "%s %s", first->text,
                                               unit_written(values[i]));
            break;
        }
    }
    return stand_in->node.text;
}

static const struct node *add_scan(struct search *search, const struct node *node, const char *key,
                                   size_t axis)
{
    const struct reader *reader = search->reader;
    struct scans *scans = search->scans;
    if (scans->count == LIMIT_SCANS) {
        error_set(reader->error, LARMOR_BAD_INPUT, node->place,
                  "this group has more than the limit of %d scans; give a file of particles",
                  LIMIT_SCANS);
        return NULL;
    }
    struct stand_in *stand_in = &search->stand_in[scans->count];
    struct scan *scan = &scans->scan[scans->count++];
    *scan = (struct scan){name_for(reader, key, axis), .place = node->place};
    if (!scan->name || !read_range(reader, node, scan, stand_in) || !stand_in->ends[0])
        return NULL;
    if (stand_in->ends[0]->kind == NODE_LIST) {
        error_set(reader->error, LARMOR_BAD_INPUT, node->place,
                  "a scan stands for one number, not for a vector; put it in place of one of the "
                  "three, as in [{from: 1, to: 2, count: 11}, 0, 0]");
        return NULL;
    }
    stand_in->node = *stand_in->ends[0];
    return lend_unit(reader, stand_in) ? &stand_in->node : NULL;
}

static const struct node *replace_scans(struct search *search, const struct node *node,
                                        const char *key, size_t axis)
{
    const struct reader *reader = search->reader;
    if (key && is_scan(node))
        return add_scan(search, node, key, axis);
    if (!has_scan(node))
        return node;
    const size_t width = node->kind == NODE_MAP ? 2 : 1;
    struct node *copy = arena_array(reader->arena, 1, sizeof *copy, reader->error);
    const struct node **items =
        arena_array(reader->arena, width * node->count, sizeof(const struct node *), reader->error);
    if (!copy || !items)
        return NULL;
    *copy = *node;
    copy->items = memcpy(items, node->items, width * node->count * sizeof(const struct node *));
    for (size_t i = 0; i < node->count; i++) {
        const struct node **item = &items[width * i + width - 1];
        const char *own = width == 2 ? node_key(node, i)->text : key ? key : "";
        /* Skip an entry that << merged in, and that another entry hides. */
        if (width == 2 && i >= node->own && node_get(node, own) != *item)
            continue;
        *item = replace_scans(search, *item, own, width == 2 || i > 3 ? 3 : i);
        if (!*item)
            return NULL;
    }
    return copy;
}

static void observe(void *observer, const struct node *node, const double *value, const char *unit)
{
    struct search *search = observer;
    const uintptr_t offset = (uintptr_t)value - (uintptr_t)search->source;
    for (size_t k = 0; k < search->scans->count; k++) {
        struct scan *scan = &search->scans->scan[k];
        if (node != &search->stand_in[k].node)
            continue;
        bool known = false;
        for (size_t n = 0; n < scan->offset_count; n++)
            known |= scan->offsets[n] == offset;
        scan->unit = unit;
        search->stand_in[k].misplaced |= offset >= sizeof *search->source;
        if (!known && scan->offset_count < COUNT_OF(scan->offsets))
            scan->offsets[scan->offset_count++] = offset;
    }
}

/* Refuses {from: 37 u, to: 47}, in which the unit was surely meant for both ends. */
static bool accept_units(const struct reader *reader, const struct node *const *nodes,
                         const double *values, size_t count)
{
    bool any = false;
    for (size_t i = 0; i < count; i++)
        any |= unit_written(nodes[i]) != NULL;
    for (size_t i = 0; any && i < count; i++)
        if (values[i] != 0 && !unit_written(nodes[i]))
            return error_input(
                reader->error, nodes[i]->place,
                "this value has no unit, while another of the scan has; give each its own");
    return true;
}

static bool read_list(const struct reader *reader, struct scan *scan, struct stand_in *stand_in)
{
    double *values = arena_array(reader->arena, scan->count, sizeof *values, reader->error);
    if (!values || !read_reals(reader, stand_in->list, scan->name, scan->unit, values) ||
        !accept_units(reader, stand_in->list->items, values, scan->count))
        return false;
    size_t least = 0;
    size_t most = 0;
    for (size_t i = 0; i < scan->count; i++) {
        least = values[i] < values[least] ? i : least;
        most = values[i] > values[most] ? i : most;
    }
    scan->values = values;
    stand_in->ends[0] = stand_in->list->items[least];
    stand_in->ends[1] = stand_in->list->items[most];
    return true;
}

static bool read_values(const struct reader *reader, struct scan *scan, struct stand_in *stand_in)
{
    if (stand_in->list)
        return read_list(reader, scan, stand_in);
    if (!read_real(reader, stand_in->ends[0], "from", scan->unit, &scan->from) ||
        !read_real(reader, stand_in->ends[1], "to", scan->unit, &scan->to) ||
        !accept_units(reader, stand_in->ends, (double[]){scan->from, scan->to}, 2))
        return false;
    if (scan->count == 1 && scan->from != scan->to)
        return error_input(reader->error, scan->place,
                           "a scan includes both its ends; give a \"count\" of 2 or more");
    if (scan->count > 1 && scan->from == scan->to)
        return error_input(
            reader->error, scan->place,
            "this scan ends where it begins; give another \"to\", or a plain number");
    return !scan->logarithmic || (isnormal(scan->to / scan->from) && scan->to / scan->from > 0) ||
           error_input(reader->error, scan->place,
                       "a logarithmic scan cannot reach or pass zero; give two ends of one sign");
}

static bool count_combinations(const struct reader *reader, struct scans *scans)
{
    double combinations = 1;
    for (size_t k = 0; k < scans->count; k++)
        combinations *= (double)scans->scan[k].count;
    if (combinations > LIMIT_PARTICLES)
        return error_input(reader->error, scans->scan->place,
                           "the scans make %.3g combinations, past the limit of %.0e particles; "
                           "lower a \"count\"",
                           combinations, (double)LIMIT_PARTICLES);
    scans->combinations = 1;
    for (size_t k = scans->count; k-- > 0;) {
        scans->scan[k].stride = scans->combinations;
        scans->combinations *= scans->scan[k].count;
    }
    return true;
}

bool scans_read(const struct reader *reader, const struct node *group, source_reader *read,
                struct particle_source *source, const struct scans **scans)
{
    *scans = NULL;
    if (group->kind != NODE_MAP || !has_scan(group))
        return read(reader, group, source);
    struct search search = {reader,
                            arena_array(reader->arena, 1, sizeof *search.scans, reader->error),
                            .source = source};
    struct reader observed = *reader;
    observed.observe = observe;
    observed.observer = &search;
    group = search.scans ? replace_scans(&search, group, NULL, 3) : NULL;
    if (!group || !count_combinations(reader, search.scans) || !read(&observed, group, source))
        return false;
    const size_t count = search.scans->count;
    for (size_t k = 0; k < count; k++) {
        struct scan *scan = &search.scans->scan[k];
        if (!scan->offset_count || search.stand_in[k].misplaced)
            return error_input(reader->error, scan->place,
                               "a scan cannot stand for \"%s\" in this run; give one value",
                               scan->name);
        /* The scalar's own name is taken by its value along the orbit. */
        if (!scan->named && scan->offsets[0] == offsetof(struct particle_source, surface.value))
            scan->name = arena_format(reader->arena, reader->error, "start_%s", scan->name);
        if (!scan->name || !read_values(reader, scan, &search.stand_in[k]))
            return false;
    }
    for (unsigned corner = 0; corner < 1U << count; corner++) {
        struct particle_source other;
        for (size_t k = 0; k < count; k++)
            search.stand_in[k].node = *search.stand_in[k].ends[corner >> k & 1];
        if (!read(reader, group, &other))
            return false;
    }
    search.scans->unfinished = *source;
    *scans = count ? search.scans : NULL;
    return true;
}

bool scan_read_alone(const struct reader *reader, const struct node *node, struct scan *scan,
                     const struct node **written)
{
    struct stand_in stand_in = {.list = node};
    scan->unit = "*";
    scan->place = node->place;
    scan->stride = 1;
    scan->count = node->count;
    if (node->kind != NODE_LIST) {
        stand_in.list = NULL;
        if (!read_range(reader, node, scan, &stand_in))
            return false;
    }
    if (!stand_in.list && !(stand_in.ends[0] && stand_in.ends[1]))
        return false;
    written[0] = stand_in.list ? stand_in.list : stand_in.ends[0];
    written[1] = stand_in.list ? NULL : stand_in.ends[1];
    return read_values(reader, scan, &stand_in);
}

double scan_value(const struct scan *scan, uint64_t combination)
{
    const uint64_t index = combination / scan->stride % scan->count;
    if (scan->values)
        return scan->values[index];
    if (index == 0 || index == scan->count - 1)
        return index ? scan->to : scan->from;
    const double last = (double)(scan->count - 1);
    return scan->logarithmic
               ? scan->from * pow(scan->to / scan->from, (double)index / last)
               : (scan->from * (last - (double)index) + scan->to * (double)index) / last;
}

void scans_apply(const struct scans *scans, uint64_t combination, struct particle_source *source)
{
    *source = scans->unfinished;
    for (const struct scan *scan = scans->scan; scan < scans->scan + scans->count; scan++) {
        const double value = scan_value(scan, combination);
        for (size_t n = 0; n < scan->offset_count; n++)
            memcpy((char *)source + scan->offsets[n], &value, sizeof value);
    }
    particle_source_finish(source);
}

struct species scans_species(const struct scans *scans, uint64_t combination)
{
    struct species species = scans->unfinished.species;
    for (const struct scan *scan = scans->scan; scan < scans->scan + scans->count; scan++) {
        if (scan->offsets[0] == offsetof(struct particle_source, species.mass))
            species.mass = scan_value(scan, combination);
        else if (scan->offsets[0] == offsetof(struct particle_source, species.charge))
            species.charge = scan_value(scan, combination);
    }
    return species;
}

bool scans_vary(const struct scans *scans, size_t offset, size_t size)
{
    bool found = false;
    for (size_t k = 0; scans && k < scans->count; k++)
        found |= scans->scan[k].offsets[0] - offset < size;
    return found;
}
