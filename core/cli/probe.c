/* The command `larmor probe`. */
#include "cli/cli.h"

#include "base/decimal.h"
#include "base/names.h"
#include "base/table.h"
#include "document/parse.h"
#include "study/probe.h"

static const struct node *parse_flag(const struct reader *reader, const char *flag,
                                     const char *yaml)
{
    return yaml ? node_parse_string(yaml, flag, reader->arena, reader->error) : NULL;
}

static bool read_file(const struct invocation *invocation, const struct reader *reader,
                      const char *path, struct table *points)
{
    static const char *const names[] = {"x", "y", "z"};
    static const struct table_column columns[] = {
        {"x", "m", "mm"}, {"y", "m", "mm"}, {"z", "m", "mm"}};
    struct table_file file;
    const bool ok =
        table_open(&file, NULL, path, NOWHERE, names, 3, reader->error) &&
        table_read(&file, columns, 3, 0, reader->si, reader->arena, points, reader->error);
    if (ok)
        table_tell(&points->remarks, &invocation->context->notifier);
    table_close(&file);
    return ok;
}

static bool read_points(const struct invocation *invocation, const struct reader *reader,
                        struct table *points)
{
    const struct flag_values *at = &invocation->flag[FLAG_AT];
    const char *file = flag_value(invocation, FLAG_POINTS);
    if (!file == !at->count)
        return error_input(reader->error, NOWHERE,
                           "give the points in one way: with --at X,Y,Z or with --points FILE");
    if (file)
        return read_file(invocation, reader, file, points);
    double *values = arena_array(reader->arena, 3 * at->count, sizeof *values, reader->error);
    *points = (struct table){at->count, 3, .values = values};
    for (size_t i = 0; values && i < at->count; i++) {
        const char *list = *at->value[i] == '['
                               ? at->value[i]
                               : arena_format(reader->arena, reader->error, "[%s]", at->value[i]);
        const struct node *node = parse_flag(reader, "--at", list);
        if (!node || !read_vector(reader, node, "X,Y,Z", "m", &values[3 * i]))
            return false;
    }
    return values;
}

/* Lists the usual columns and those of --columns. Returns their number, or 0 after an error. */
static size_t list_columns(const struct invocation *invocation, const struct reader *reader,
                           const char **names)
{
    const struct flag_values *lists = &invocation->flag[FLAG_COLUMNS];
    size_t count = LARMOR_PROBE_COLUMNS;
    memcpy(names, probe_columns, count * sizeof *names);
    for (size_t i = 0; i < lists->count; i++) {
        for (const char *at = lists->value[i]; *(at += strspn(at, ", []"));
             at += strcspn(at, ", []")) {
            const char *name = arena_copy(reader->arena, at, strcspn(at, ", []"), reader->error);
            if (!name)
                return 0;
            if (count == LIMIT_OUTPUT_COLUMNS)
                return error_input(reader->error, NOWHERE,
                                   "there are more than the limit of %d columns; list fewer",
                                   LIMIT_OUTPUT_COLUMNS);
            if (name_find(name, names, count) == count)
                names[count++] = name;
        }
    }
    return count;
}

static bool probe(struct invocation *invocation, const larmor_scenario *scenario)
{
    const struct reader reader =
        scenario_reader(&scenario->scenario, &invocation->arena, &invocation->context->error);
    const char *time = flag_value(invocation, FLAG_TIME);
    const struct node *node = parse_flag(&reader, "--time", time);
    struct table points;
    double t = 0;
    if ((time && !node) || !read_points(invocation, &reader, &points) ||
        !read_real(&reader, node, "T", "s", &t))
        return false;
    const char *names[LIMIT_OUTPUT_COLUMNS + 1] = {NULL};
    const size_t width = list_columns(invocation, &reader, names);
    double *values =
        width ? arena_array(reader.arena, points.rows, width * sizeof *values, reader.error) : NULL;
    if (!values || larmor_scenario_probe_columns(scenario, names, time ? &t : NULL, points.rows,
                                                 points.values, values) != LARMOR_OK)
        return false;
    for (size_t n = 0; n < (points.rows + 1) * width; n++) {
        fputs(n < width ? names[n] : decimal_of(values[n - width]).text, stdout);
        putchar((n + 1) % width ? ',' : '\n');
    }
    return true;
}

static int probe_field(struct invocation *invocation)
{
    larmor_scenario *scenario = NULL;
    const bool ok = larmor_scenario_load_field(invocation->context, invocation->operand[0],
                                               invocation->settings, &scenario) == LARMOR_OK &&
                    probe(invocation, scenario);
    larmor_scenario_free(scenario);
    return exit_status(invocation, ok);
}

const struct command command_probe = {
    .name = "probe",
    .operands = "SCENARIO",
    .operand_count = 1,
    .flags = FLAG(AT) | FLAG(POINTS) | FLAG(TIME) | FLAG(COLUMNS) | FLAG(SET) | FLAG(PLUGIN_DIR) |
             FLAG(QUIET),
    .summary = "print the field at some points",
    .details = "Prints the field as the integrator sees it, as CSV with the columns\n"
               "x,y,z,U,Ex,Ey,Ez,Bx,By,Bz, and nan outside the field's domain. Of the scenario\n"
               "it needs only `field`. --columns adds the field's named scalars, or any other\n"
               "quantity that depends on the place alone.",
    .run = probe_field,
};
