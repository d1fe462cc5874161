#include "cli/cli.h"

#include "base/decimal.h"
#include "base/table.h"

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
        table_open(&file, path, NOWHERE, names, 3, reader->error) &&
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

static bool read_time(const struct invocation *invocation, const struct scenario *scenario,
                      const struct reader *reader, double *t)
{
    const char *text = flag_value(invocation, FLAG_TIME);
    const struct node *node = text ? parse_flag(reader, "--time", text)
                                   : node_get(node_get(scenario->root, "time"), "start");
    return (node || !text) && read_real(reader, node, text ? "T" : "start", "s", t);
}

static void print_reading(const struct reading *at)
{
    const double values[] = {at->x.x, at->x.y, at->x.z, at->U,   at->E.x,
                             at->E.y, at->E.z, at->B.x, at->B.y, at->B.z};
    for (size_t k = 0; k < COUNT_OF(values); k++) {
        fputs(decimal_of(values[k] + 0).text, stdout); /* adding 0 drops the sign of -0 */
        putchar(k + 1 < COUNT_OF(values) ? ',' : '\n');
    }
}

static void doubt_points(const struct workshop *workshop, const struct table *points)
{
    for (const double *x = points->values; x < points->values + 3 * points->rows; x += 3) {
        const char *doubt = model_doubt_of_place(workshop->model, x);
        if (doubt) {
            notify(workshop->notifier, LARMOR_WARNING, NOWHERE, "the point (%g, %g, %g): %s", x[0],
                   x[1], x[2], doubt);
            return;
        }
    }
}

static bool probe(struct invocation *invocation, const struct workshop *workshop)
{
    const struct reader reader =
        scenario_reader(workshop->scenario, &invocation->arena, workshop->error);
    struct table points;
    double t = 0;
    if (!read_points(invocation, &reader, &points) ||
        !read_time(invocation, workshop->scenario, &reader, &t) || !model_create(workshop))
        return false;
    const struct model *model = workshop->model;
    struct field_sum *sum =
        field_sum_new(model->fields, model->field_count, model->isa, reader.arena, reader.error);
    if (!sum)
        return false;
    doubt_points(workshop, &points);
    puts("x,y,z,U,Ex,Ey,Ez,Bx,By,Bz");
    for (size_t first = 0; first < points.rows; first += LARMOR_BATCH) {
        struct reading readings[LARMOR_BATCH];
        const size_t count = (size_t)earlier(points.rows - first, LARMOR_BATCH);
        for (size_t i = 0; i < count; i++)
            readings[i].x = larmor_vec_of(points.values + 3 * (first + i));
        field_sum_read(sum, t, readings, count);
        for (size_t i = 0; i < count; i++)
            print_reading(&readings[i]);
    }
    return true;
}

static int probe_field(struct invocation *invocation)
{
    struct scenario scenario;
    struct model model = {0};
    const struct workshop workshop = context_workshop(invocation->context, &scenario, &model);
    const bool ok = scenario_load(&scenario, invocation->operand[0], invocation->settings,
                                  SCENARIO_FIELD, workshop.error) &&
                    probe(invocation, &workshop);
    model_free(&model);
    scenario_free(&scenario);
    return exit_status(invocation, ok);
}

const struct command command_probe = {
    .name = "probe",
    .operands = "SCENARIO",
    .operand_count = 1,
    .flags = FLAG(AT) | FLAG(POINTS) | FLAG(TIME) | FLAG(SET) | FLAG(PLUGIN_DIR) | FLAG(QUIET),
    .summary = "print the field at some points",
    .details = "Prints the field as the integrator sees it, as CSV with the columns\n"
               "x,y,z,U,Ex,Ey,Ez,Bx,By,Bz, and nan outside the field's domain. Of the scenario\n"
               "it needs only `field`.",
    .run = probe_field,
};
