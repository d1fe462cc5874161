/* What the suites share: scenarios from text, runs and files. */
#include "support/support.h"

#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "api/handles.h"
#include "loader/build.h"

static struct arena kept;

void *keep(void *memory)
{
    struct error error;
    if (!arena_adopt(&kept, memory, &error))
        abort();
    return memory;
}

static struct loaded {
    struct loaded *next;
    larmor_context *context;
    struct scenario scenario;
    struct model model;
} * loaded;

static struct held_run {
    struct held_run *next;
    larmor_context *context;
    larmor_scenario *scenario;
    larmor_run *run;
} * held_runs;

void support_release(void)
{
    for (; held_runs; held_runs = held_runs->next) {
        larmor_run_free(held_runs->run);
        larmor_scenario_free(held_runs->scenario);
        larmor_context_free(held_runs->context);
    }
    for (; loaded; loaded = loaded->next) {
        model_free(&loaded->model);
        scenario_free(&loaded->scenario);
        larmor_context_free(loaded->context);
    }
    arena_free(&kept);
}

char *text(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *result = NULL;
    if (vasprintf(&result, format, arguments) < 0)
        abort();
    va_end(arguments);
    return keep(result);
}

void write_bytes(const char *path, const void *bytes, size_t count)
{
    FILE *file = fopen(path, "wb");
    ck_assert(file && fwrite(bytes, 1, count, file) == count && fclose(file) == 0);
}

void write_file(const char *path, const char *content)
{
    write_bytes(path, content, strlen(content));
}

char *read_file(const char *path)
{
    FILE *file = fopen(path, "rb");
    ck_assert_msg(file, "cannot read %s", path);
    char *content = NULL;
    size_t capacity = 0;
    const bool empty = getdelim(&content, &capacity, '\0', file) < 0;
    fclose(file);
    keep(content);
    return empty ? text("%s", "") : content;
}

larmor_context *test_context(void)
{
    static const char *const folders[] = {"fields", "plugins", "tests/plugins"};
    larmor_context *context = larmor_context_new();
    for (size_t i = 0; i < COUNT_OF(folders); i++)
        ck_assert_int_eq(larmor_context_add_plugin_dir(
                             context, text("%s/%s/.libs", getenv("LARMOR_BUILD"), folders[i])),
                         LARMOR_OK);
    return context;
}

const char *example_path(const char *name)
{
    return text("%s/examples/%s", getenv("LARMOR_SOURCE"), name);
}

struct prepared prepare_run(const char *yaml)
{
    struct held_run *held = keep(calloc(1, sizeof *held));
    *held = (struct held_run){held_runs, test_context()};
    held_runs = held;
    ck_assert_msg(larmor_scenario_parse(held->context, yaml, NULL, &held->scenario) == LARMOR_OK &&
                      larmor_run_new(held->scenario, &held->run) == LARMOR_OK,
                  "%s", larmor_context_error(held->context));
    return (struct prepared){held->context, held->run};
}

struct pack *first_pack(struct prepared prepared)
{
    struct pack *pack = prepared.run->course.engine.workers.worker[0]->pack;
    pack_load(pack, 0, 1);
    return pack;
}

static void hear(void *data, larmor_level level, const char *message)
{
    struct outcome *outcome = data;
    outcome->messages = text("%s%s: %s\n", outcome->messages,
                             level == LARMOR_WARNING ? "warning" : "note", message);
    outcome->notice_count++;
}

struct outcome attempt_with(int threads, const char *yaml, const char *const *settings)
{
    struct outcome outcome = {.messages = ""};
    larmor_context *context = test_context();
    larmor_context_set_threads(context, threads);
    larmor_context_set_listener(context, hear, &outcome);
    larmor_scenario *scenario = NULL;
    larmor_run *run = NULL;
    write_file("case.yaml", yaml);
    outcome.result = larmor_scenario_load(context, "case.yaml", settings, &scenario);
    if (outcome.result == LARMOR_OK && !node_get(scenario->scenario.root, "estimate"))
        scenario->scenario.estimate = false;
    if (outcome.result == LARMOR_OK)
        outcome.result = larmor_run_new(scenario, &run);
    if (outcome.result == LARMOR_OK) {
        outcome.result = larmor_run_execute(run, NULL, NULL);
        outcome.summary = *larmor_run_summary(run);
        larmor_particle *particles = keep(calloc(outcome.summary.particles, sizeof *particles));
        for (uint64_t id = 0; id < outcome.summary.particles; id++)
            particles[id] = *larmor_run_particle(run, id);
        outcome.particles = particles;
    }
    larmor_estimate *estimates = keep(calloc(outcome.summary.errors + 1, sizeof *estimates));
    for (size_t k = 0; k < outcome.summary.errors; k++) {
        estimates[k] = outcome.summary.error_estimates[k];
        estimates[k].name = text("%s", estimates[k].name);
    }
    outcome.summary.error_estimates = estimates;
    outcome.error = text("%s", larmor_context_error(context));
    larmor_run_free(run);
    larmor_scenario_free(scenario);
    larmor_context_free(context);
    return outcome;
}

larmor_estimate estimate_of(struct outcome outcome, const char *name)
{
    for (size_t k = 0; k < outcome.summary.errors; k++)
        if (strcmp(outcome.summary.error_estimates[k].name, name) == 0)
            return outcome.summary.error_estimates[k];
    return (larmor_estimate){.error = NAN, .scale = NAN, .limit = NAN};
}

static double wall_tick = NAN;
static _Atomic long wall_readings;

void fake_wall_time(double tick)
{
    wall_tick = tick;
}

/* The library is linked into this program, and so takes this for the system's. */
/* NOLINTNEXTLINE(*-reserved-identifier,cert-*): the names must be those of the declaration */
int clock_gettime(clockid_t __clock_id, struct timespec *__tp)
{
    struct timespec *now = __tp;
    const int status = (int)syscall(SYS_clock_gettime, __clock_id, now);
    if (!isnan(wall_tick)) {
        const double seconds = wall_tick * (double)wall_readings++;
        *now = (struct timespec){(time_t)seconds, (long)(1e9 * fmod(seconds, 1))};
    }
    return status;
}

struct outcome succeeded(struct outcome outcome)
{
    ck_assert_msg(outcome.result == LARMOR_OK, "result %d: %s %.900s", outcome.result,
                  outcome.error, outcome.messages);
    return outcome;
}

struct opened open_field(const char *yaml)
{
    struct loaded *field = keep(calloc(1, sizeof *field));
    *field = (struct loaded){loaded, test_context()};
    loaded = field;
    struct outcome *heard = keep(calloc(1, sizeof *heard));
    heard->messages = "";
    larmor_context_set_listener(field->context, hear, heard);
    const struct model_builder builder =
        context_builder(field->context, &field->scenario, &field->model);
    struct field_sum *sum = NULL;
    if (scenario_read(&field->scenario,
                      (struct scenario_source){.yaml = yaml, .host = context_host(field->context)},
                      SCENARIO_FIELD, builder.error) &&
        model_create(&builder))
        sum = field_sum_new(field->model.fields, field->model.field_count, field->model.isa, &kept,
                            builder.error);
    return (struct opened){sum, field->model.traits, builder.error->message, heard->messages};
}

struct reading read_field(struct opened field, double x, double y, double z, double t)
{
    if (!field.sum)
        ck_abort_msg("%.900s", field.error);
    struct reading reading = {{x, y, z}};
    field_sum_read(field.sum, t, &reading, 1);
    return reading;
}

static size_t occurrences(const char *content, char c)
{
    size_t count = 0;
    for (; *content; content++)
        count += *content == c;
    return count;
}

struct sheet read_sheet(const char *path)
{
    char *rest = read_file(path);
    struct sheet sheet = {.header = strsep(&rest, "\n")};
    ck_assert_ptr_nonnull(rest);
    sheet.columns = occurrences(sheet.header, ',') + 1;
    sheet.rows = occurrences(rest, '\n');
    ck_assert_uint_eq(occurrences(rest, ','), sheet.rows * (sheet.columns - 1));
    double *values = keep(calloc(sheet.rows * sheet.columns + 1, sizeof *values));
    for (size_t i = 0; i < sheet.rows * sheet.columns; i++) {
        char *end = NULL;
        values[i] = strtod(strsep(&rest, ",\n"), &end);
        values[i] = *end ? NAN : values[i];
    }
    sheet.values = values;
    return sheet;
}

double cell(const struct sheet *sheet, size_t row, const char *column)
{
    const char *name = sheet->header;
    for (size_t k = 0; k < sheet->columns && row < sheet->rows; k++) {
        const size_t length = strcspn(name, ",");
        if (length == strlen(column) && strncmp(name, column, length) == 0)
            return sheet->values[row * sheet->columns + k];
        name += length + 1;
    }
    ck_abort_msg("no row %zu or no column %s in %s", row, column, sheet->header);
    return NAN;
}

double apart(larmor_vec3 a, larmor_vec3 b)
{
    return larmor_norm(larmor_subtract(a, b));
}

double distance(const double *a, const double *b)
{
    return apart(vec(a), vec(b));
}

double orbit_error(const larmor_particle *particle, const double *exact)
{
    return distance(particle->position, exact) / larmor_norm(vec(exact)) +
           distance(particle->velocity, exact + 3) / larmor_norm(vec(exact + 3));
}

double worse(double a, double b)
{
    return isnan(a) || a > b ? a : b;
}

int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

bool same_bits(const larmor_particle *a, const larmor_particle *b)
{
    const size_t first = offsetof(larmor_particle, t);
    return a->status == b->status && memcmp((const char *)a + first, (const char *)b + first,
                                            offsetof(larmor_particle, status) - first) == 0;
}

bool has_warning(const char *messages, const char *identifier, const char *detail)
{
    const char *ending = text(" [%s]\n", identifier);
    for (const char *end = NULL; (end = strchr(messages, '\n')); messages = end + 1) {
        const char *line = text("%.*s", (int)(end + 1 - messages), messages);
        if (strstr(line, ending) && strstr(line, detail))
            return true;
    }
    return false;
}
