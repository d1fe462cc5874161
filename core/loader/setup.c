/* Implements the functions of larmor_setup, and the smaller extensions of the setup. */
#include "loader/setup.h"

#include "base/names.h"
#include "base/number.h"
#include "base/table.h"
#include "base/units.h"
#include "loader/algebra.h"
#include "loader/columns.h"
#include "loader/files.h"
#include "loader/identifiers.h"
#include "loader/interactions.h"
#include "loader/parallel.h"
#include "loader/part_lists.h"

#include <larmor/boundaries.h>
#include <larmor/memo.h>
#include <larmor/span.h>

#include <string.h>

/* Keeps only a creation's first refusal, which is likely to be the cause of any later one. Returns
 * whether this is the first. */
static bool refuse_v(const struct creation *creation, struct place place, const char *format,
                     va_list arguments) LARMOR_PRINTF(3, 0);
static bool refuse_v(const struct creation *creation, struct place place, const char *format,
                     va_list arguments)
{
    const bool first = !*creation->refused;
    *creation->refused = true;
    if (first)
        error_vset(creation->builder->error, LARMOR_BAD_INPUT, place, format, arguments);
    return first;
}

static bool refuse(const larmor_setup *setup, const char *parameter, const char *format, ...)
    LARMOR_PRINTF(3, 4);
static bool refuse(const larmor_setup *setup, const char *parameter, const char *format, ...)
{
    const struct creation *creation = creation_of(setup);
    const struct argument *argument = creation_argument(creation, parameter);
    va_list arguments;
    va_start(arguments, format);
    refuse_v(creation,
             argument && argument->node ? argument->node->place : creation->instance->place, format,
             arguments);
    va_end(arguments);
    return false;
}

static bool refuse_at(const larmor_setup *setup, const char *parameter, size_t item, size_t offset,
                      const char *format, ...) LARMOR_PRINTF(5, 6);
static bool refuse_at(const larmor_setup *setup, const char *parameter, size_t item, size_t offset,
                      const char *format, ...)
{
    const struct creation *creation = creation_of(setup);
    const struct argument *argument = creation_argument(creation, parameter);
    const struct node *node = argument ? argument->node : NULL;
    if (node && item < node->count)
        node = node->kind == NODE_MAP ? node_key(node, item) : node->items[item];
    const bool in_text = node && node->kind == NODE_SCALAR && offset <= strlen(node->text);
    const struct place place = in_text ? node_place_at(node, offset)
                               : node  ? node->place
                                       : creation->instance->place;
    va_list arguments;
    va_start(arguments, format);
    const bool first = refuse_v(creation, place, format, arguments);
    va_end(arguments);
    if (first && in_text)
        node_append_excerpt(creation->builder->error, node, offset);
    return false;
}

static const larmor_value *value(const larmor_setup *setup, const char *name)
{
    static const double zeros[3] = {0};
    static const larmor_value nothing = {.reals = zeros, .text = ""};
    const struct argument *argument = creation_argument(creation_of(setup), name);
    if (argument)
        return &argument->value;
    refuse(setup, NULL, "plugin %s asks for \"%s\", which is not in its table; add a row for it",
           creation_of(setup)->instance->plugin->name, name);
    return &nothing;
}

static void *take_memory(const struct creation *creation, struct arena *arena, size_t size)
{
    void *memory = arena_aligned(arena, 1, size, creation->builder->error);
    if (!memory)
        error_explain_memory(creation->builder->error, creation->instance->place,
                             "this plugin's tables", "give its table or map fewer nodes");
    *creation->refused |= !memory;
    return memory;
}

static void *allocate(const larmor_setup *setup, size_t size)
{
    const struct creation *creation = creation_of(setup);
    return take_memory(creation,
                       creation->scope->apart ? &creation->scope->borrowed
                                              : &creation->builder->model->arena,
                       size);
}

static void warn(const larmor_setup *setup, const char *format, ...) LARMOR_PRINTF(2, 3);
static void warn(const larmor_setup *setup, const char *format, ...)
{
    const struct creation *creation = creation_of(setup);
    va_list arguments;
    va_start(arguments, format);
    struct error notice;
    error_vset(&notice, LARMOR_OK, creation->instance->place, format, arguments);
    va_end(arguments);
    struct instance *instance = creation->instance;
    const uint64_t bit = identifiers_bit(instance->plugin, notice.message);
    if (!(creation->scope->again && instance->warned & bit))
        identifiers_notify(creation->builder->notifier, instance->plugin, notice.message);
    instance->warned |= bit;
}

static void note(const larmor_setup *setup, const char *format, ...) LARMOR_PRINTF(2, 3);
static void note(const larmor_setup *setup, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    struct error notice;
    error_vset(&notice, LARMOR_OK, NOWHERE, format, arguments);
    va_end(arguments);
    if (!creation_of(setup)->scope->again)
        notify_note(creation_of(setup)->builder->notifier, NOWHERE, "%s", notice.message);
}

static const char *scan_number(const char *text, double *number)
{
    return number_scan(text, '.', number);
}

static double scan_unit(const char *text, size_t length, const char *si)
{
    struct unit unit;
    if (unit_parse(text, length, &unit) != UNIT_KNOWN)
        return 0;
    return unit_measures(&unit, si) ? unit_apply(&unit, 1) : -1;
}

static void *borrow(const larmor_setup *setup, size_t size)
{
    return take_memory(creation_of(setup), &creation_of(setup)->scope->borrowed, size);
}

static const larmor_text *read_file(const larmor_setup *setup, const char *parameter)
{
    const struct creation *creation = creation_of(setup);
    const struct argument *argument = creation_argument(creation, parameter);
    if (!argument || !argument->value.text || argument->parameter->type != LARMOR_TYPE_FILE) {
        refuse(setup, parameter, "there is no file \"%s\" to read; give one", parameter);
        return NULL;
    }
    return files_extension.read_text(setup, argument->value.text);
}

static const larmor_table *read_table(const larmor_setup *setup, const larmor_text *text,
                                      const char *start, size_t width, const size_t *columns,
                                      size_t count)
{
    const struct creation *creation = creation_of(setup);
    bool sound = count > 0;
    for (size_t k = 0; k < count; k++)
        sound &= columns[k] < width;
    if (!sound) {
        refuse(setup, NULL,
               "the plugin asks read_table for no column, or one past the width; correct it");
        return NULL;
    }
    const struct table_layout layout = {start,
                                        width,
                                        columns,
                                        count,
                                        .for_plugin = true,
                                        .memory = memory_table_numbers(memory_table_find(
                                            creation->builder->scenario->host.tables, text->path))};
    struct table read;
    larmor_table *table = borrow(setup, sizeof *table);
    if (!table || !table_read_rows(text, &layout, &creation->scope->borrowed, &read,
                                   creation->builder->error)) {
        *creation->refused = true;
        return NULL;
    }
    table_tell(&read.remarks, creation->builder->notifier);
    *table = (larmor_table){read.rows, read.columns, read.values, read.lines};
    return table;
}

static const larmor_header *read_header(const larmor_setup *setup, const larmor_text *text,
                                        const char *start, const char *const *names, size_t count)
{
    const struct creation *creation = creation_of(setup);
    larmor_header *header = borrow(setup, sizeof *header);
    if (header && header_find(text, start, names, count, &creation->scope->borrowed, header,
                              creation->builder->error))
        return header;
    *creation->refused = true;
    return NULL;
}

static bool refuse_in(const larmor_setup *setup, const larmor_text *text, const char *at,
                      const char *format, ...) LARMOR_PRINTF(4, 5);
static bool refuse_in(const larmor_setup *setup, const larmor_text *text, const char *at,
                      const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    refuse_v(creation_of(setup), text_place(text, at), format, arguments);
    va_end(arguments);
    return false;
}

static bool in_parallel(const larmor_setup *setup, const char *what, size_t count,
                        void (*work)(void *data, size_t index), void *data)
{
    creation_of(setup)->builder->model->labours++;
    const bool done = parallel_run(creation_of(setup)->builder, what, count, work, data);
    *creation_of(setup)->refused |= !done;
    return done;
}

static bool span_times(const larmor_setup *setup, double *first, double *last)
{
    const struct model_builder *builder = creation_of(setup)->builder;
    const struct time_span *time = &builder->scenario->time;
    *first = builder->instant ? *builder->instant : fmin(time->start, time->end);
    *last = builder->instant ? *builder->instant : fmax(time->start, time->end);
    return builder->instant || *first < *last;
}

static void keep_together(const larmor_setup *setup, double window)
{
    creation_of(setup)->instance->window = window > 0 ? window : 0;
}

static larmor_marks boundary_mark(const larmor_setup *setup, const char *boundary)
{
    const larmor_plugin *plugin = creation_of(setup)->instance->plugin;
    const char *const *names = larmor_extension_find(plugin_extensions(plugin), LARMOR_BOUNDARIES);
    while (names && *names && !name_equal(*names, boundary))
        names++;
    if (!names || !*names)
        refuse(setup, NULL,
               "plugin %s marks the boundary \"%.60s\", which its descriptor does not list; add it "
               "there, under LARMOR_BOUNDARIES",
               plugin->name, boundary);
    return stops_mark_of(&creation_of(setup)->builder->scenario->stops, boundary);
}

static const larmor_part *get_part(const larmor_setup *setup, const char *parameter, size_t k)
{
    const struct argument *argument = creation_argument(creation_of(setup), parameter);
    if (argument && argument->parameter->type == LARMOR_TYPE_PARTS && k < argument->value.count)
        return &part_list_find(creation_of(setup)->builder->scenario, argument->node, k)
                    ->part->described;
    refuse(setup, NULL, "the plugin asks for a part that it does not have; correct it");
    return NULL;
}

static const void *recall(const larmor_setup *setup, uint64_t key)
{
    const struct creation *creation = creation_of(setup);
    const struct memo *memo = creation->builder->model->memos;
    while (memo && (memo->key != key || memo->plugin != creation->instance->plugin))
        memo = memo->next;
    return memo ? memo->data : NULL;
}

static const void *keep(const larmor_setup *setup, uint64_t key, const void *data, size_t size)
{
    const struct creation *creation = creation_of(setup);
    struct model *model = creation->builder->model;
    struct memo *memo = take_memory(creation, &model->lasting, sizeof *memo);
    void *copy = take_memory(creation, &model->lasting, size);
    if (!memo || !copy)
        return NULL;
    *memo = (struct memo){model->memos, creation->instance->plugin, key, memcpy(copy, data, size)};
    model->memos = memo;
    return copy;
}

static bool is_altered(const larmor_setup *setup)
{
    return creation_of(setup)->builder->model->altered;
}

larmor_setup setup_make(const struct model_builder *builder, bool outermost)
{
    static const larmor_span span = {span_times, keep_together};
    static const larmor_marking marking = {boundary_mark};
    static const larmor_parts parts = {get_part};
    static const larmor_alteration alteration = {is_altered};
    static const larmor_memo memo = {recall, keep};
    static const larmor_extension extensions[] = {{LARMOR_MAY_SHOW, ""},
                                                  {LARMOR_FILES, &files_extension},
                                                  {LARMOR_COLUMNS, &columns_extension},
                                                  {LARMOR_HDF5, &files_hdf5_extension},
                                                  {LARMOR_SPAN, &span},
                                                  {LARMOR_MARKING, &marking},
                                                  {LARMOR_PARTS, &parts},
                                                  {LARMOR_MEMO, &memo},
                                                  {LARMOR_ALTERATION, &alteration},
                                                  {LARMOR_EXPRESSIONS, &algebra_extension},
                                                  {LARMOR_SURROUNDINGS, &interactions_surroundings},
                                                  {0}};
    const struct scenario *scenario = builder->scenario;
    return (larmor_setup){
        .si = scenario->si,
        .relativistic = scenario->relativistic,
        .light_speed = scenario->light_speed,
        .isa = builder->model->isa,
        .value = value,
        .allocate = allocate,
        .refuse = refuse,
        .refuse_at = refuse_at,
        .warn = warn,
        .note = note,
        .scan_number = scan_number,
        .scan_unit = scan_unit,
        .borrow = borrow,
        .read_text = read_file,
        .read_table = read_table,
        .refuse_in = refuse_in,
        .adaptive = scenario->time.tolerance > 0,
        .traits = builder->model->traits,
        .has_vector_potential =
            !fields_lacking_A(builder->model->fields, builder->model->field_count),
        .has_electric = model_has_electric(builder->model),
        .has_magnetic = model_has_magnetic(builder->model),
        .read_header = read_header,
        .in_parallel = in_parallel,
        .extensions = outermost && scenario->time.tolerance == 0 ? extensions : extensions + 1,
    };
}
