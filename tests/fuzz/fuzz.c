/* A libFuzzer harness for each parser; FUZZ_TARGET names one. tests/fuzz/run builds and runs them.
 * Beyond what the sanitizers see, each checks that a refusal has a message. */
#include "api/handles.h"
#include "base/byte_order.h"
#include "base/digest.h"
#include "base/gzip.h"
#include "base/number.h"
#include "base/table.h"
#include "base/units.h"
#include "fuzz/hdf5_script.h"
#include "loader/build.h"
#include "loader/field_sum.h"
#include "output/openpmd.h"
#include "plot/result_file.h"
#include "quantity/catalog.h"
#include "scenario/particle_columns.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static larmor_context *context;

static void require(bool condition)
{
    if (!condition)
        abort();
}

/* It clears the message, which would otherwise answer for the next refusal too. */
static bool passed(bool ok)
{
    require(ok || *larmor_context_error(context));
    context->error.message[0] = '\0';
    return ok;
}

static void save(const void *data, size_t size)
{
    FILE *file = fopen("input", "wb");
    require(file && fwrite(data, 1, size, file) == size && fclose(file) == 0);
}

static void sample(const struct model *model)
{
    struct arena arena = {0};
    struct reading readings[] = {{.x = {0, 0, 0}},     {.x = {5e-4, 5e-4, 5e-4}},
                                 {.x = {3, 0, 0.1}},   {.x = {7e6, 1, -1e6}},
                                 {.x = {NAN, 0, NAN}}, {.x = {1e300, -INFINITY, 1}}};
    field_sum_read(field_sum_of_model(model, &arena, &context->error), 0, readings,
                   COUNT_OF(readings));
    arena_free(&arena);
}

/* Loads a field or an interaction, or for NULL the whole scenario in the input, and samples it. */
static void load(const char *field)
{
    const char *const settings[] = {field, NULL};
    struct scenario scenario;
    struct model model = {0};
    const struct model_builder builder = context_builder(context, &scenario, &model);
    const struct scenario_source source =
        field ? (struct scenario_source){.yaml = "units: si\nfield: {name: geqdsk, file: "
                                                 "data/tokamak.geqdsk}",
                                         .settings = settings}
              : (struct scenario_source){.path = "input"};
    struct catalog catalog;
    if (passed(scenario_read(&scenario, source, field ? SCENARIO_FIELD : SCENARIO_WHOLE,
                             builder.error)) &&
        passed(model_create(&builder)) &&
        (field || passed(catalog_make(&catalog, &scenario, &model, model.method, &model.arena,
                                      builder.error))))
        sample(&model);
    model_free(&model);
    scenario_free(&scenario);
}

static void load_with(const char *before, const char *text, const char *after)
{
    char *field = NULL;
    require(asprintf(&field, "%s%s%s", before, text, after) > 0);
    load(field);
    free(field);
}

static void scenario(const char *text, size_t size)
{
    save(text, size);
    load(NULL);
}

static void quantity(const char *text, size_t size)
{
    double value = 0;
    char *end = NULL;
    const double expected = strtod(text, &end);
    if (number_scan(text, '.', &value) == end)
        require(larmor_bits(value) == larmor_bits(expected));
    struct unit unit;
    if (unit_parse(text, size, &unit) == UNIT_KNOWN)
        unit_apply(&unit, 1);
    load_with("field={name: uniform, E: [0, 0, '", text, "']}");
}

static void formula(const char *text, LARMOR_UNUSED size_t size)
{
    load_with("field={name: formula, constants: {a: 2}, U: '", text, "'}");
}

static void table(const char *text, size_t size)
{
    static const char *const names[] = {"x", "y", "z"};
    struct arena arena = {0};
    static const struct table_column columns[] = {
        {"x", "m", "mm"}, {"y", "m", "mm"}, {"z", "m", "mm"}};
    struct table_file file;
    struct table rows;
    save(text, size);
    if (passed(table_open(&file, NULL, "input", NOWHERE, names, 3, &context->error) &&
               table_read(&file, columns, 3, 0, true, &arena, &rows, &context->error)))
        for (size_t i = 0; i < 3 * rows.rows; i++)
            require(isfinite(rows.values[i]));
    table_close(&file);
    arena_free(&arena);
}

static void grid(const char *text, size_t size)
{
    save(text, size);
    load("field={name: grid, file: input}");
    load("field={name: grid, file: input, quantity: B, length_unit: mm, field_unit: T}");
    load("field={name: grid, file: input, quantity: E}");
    load("field={name: grid, file: input, mirror_x: tangent, mirror_z: normal, outside: zero}");
    load("field={name: grid, file: input, mirror_y: tangent, periods: 2}");
    load("field={name: grid, file: input, planar: true}");
    load("field={name: grid, file: input, quantity: U, peak: 2}");
    load("field={name: grid, file: input, columns: r - z Br Bphi Bz}");
}

static void arrays(const char *text, size_t size)
{
    save(text, size);
    load("field={name: grid, file: input}");
    load("field={name: grid, file: input, length_unit: mm, field_unit: SI, time_unit: s, outside: "
         "zero}");
    load("field={name: grid, file: input, length_unit: m, field_unit: SI, periodic: [x, z], "
         "frozen_at: 0, time_unit: s}");
    load("field={name: grid, file: input, quantity: B, axes: [t, r, z], min: [0, 0], max: [1, 1], "
         "interval: 1, "
         "cell_centered: true, length_unit: m, field_unit: T}");
    load("field={name: grid, file: input, length_unit: m, peak: 1, frequency: 1e9, mirror_z: "
         "normal}");
}

static void read_particles(const char *path, size_t size)
{
    struct arena arena = {0};
    const struct reader reader = {&arena,
                                  &context->error,
                                  "",
                                  .si = true,
                                  .inverse_c2 = 1 / (LIGHT_SPEED * LIGHT_SPEED),
                                  .traced = traced_of(LARMOR_TRACES_PARTICLES)};
    const struct node node = {.kind = NODE_SCALAR, .text = path};
    const struct node only = {.kind = NODE_SCALAR, .text = "done"};
    struct particle_file file;
    struct result_file results;
    const struct particle_source group = {.species = {NULL, 1e-19, 1e-27},
                                          .at_center = size % 4 == 0};
    if (passed(particle_file_read(
            &reader, (struct file_keys){&node, size % 3 ? NULL : &only, NULL, size % 5 == 0},
            &group, &file))) {
        const double *carried = NULL;
        const char *unit = NULL;
        /* A marker's gyrophase is NaN if it is left to be drawn. */
        for (size_t i = 0; i < 6 * file.count; i++)
            require(isfinite(file.rows[i]) || (file.markers && i % 6 == 5 && isnan(file.rows[i])));
        passed(particle_file_carry(&reader, &file, size % 2 ? "id" : "z", &carried, &unit));
        if (file.weight_column && passed(particle_file_weights(&reader, &file, &carried, &unit)))
            for (size_t i = 0; i < file.count; i++)
                require(carried[i] >= 0 && isfinite(carried[i]));
    }
    if (passed(result_file_open(&results, path, &arena, &context->error)))
        while (result_file_next(&results))
            result_file_number(&results, results.width - 1);
    result_file_close(&results);
    arena_free(&arena);
}

static void particles(const char *text, size_t size)
{
    save(text, size);
    read_particles("input", size);
}

static void ions(const char *text, size_t size)
{
    save(text, size);
    require(rename("input", "input.ion") == 0);
    read_particles("input.ion", size);
}

/* HDF5 itself is not the subject, so the input says what a sound file holds. */
static void openpmd(const char *text, size_t size)
{
    require(hdf5_from_script("input.h5", text));
    load("field={name: grid, file: input.h5}");
    load("field={name: grid, file: input.h5, frozen_at: 0, outside: zero, periodic: z}");
    load("field={name: grid, file: input.h5, length_unit: m, field_unit: SI, time_unit: s}");
    read_particles("input.h5", size);
}

static void polygon(const char *text, size_t size)
{
    static const char yaml[] = "field: uniform\nmethod: boris\ntime: {end: 1, step: 1}\n"
                               "particles: {position: [0, 0, 0], velocity: [1, 0, 0]}\n"
                               "stop: {outside: {polygon: {file: input}}}";
    larmor_scenario *loaded = NULL;
    save(text, size);
    passed(!larmor_scenario_parse(context, yaml, NULL, &loaded));
    larmor_scenario_free(loaded);
}

static void mesh(const char *text, size_t size)
{
    static const char yaml[] = "field: uniform\nmethod: boris\ntime: {end: 3, step: 1}\n"
                               "particles: {position: [0.2, 0.1, 0.3], velocity: [1, 0, 0]}\n"
                               "stop: {mesh: {file: input, repeat: 2}}";
    larmor_scenario *loaded = NULL;
    save(text, size);
    if (passed(!larmor_scenario_parse(context, yaml, NULL, &loaded))) {
        const struct barrier *barrier = stops_barrier(&loaded->scenario.stops, 0);
        const struct curve line = {1, {{0.2, 0.1, 0.3}, {3, 0.2, 0.1}}};
        const double place = barrier->shape.kind->first_hit(&barrier->shape, &line, true);
        require(place >= 0 && place <= NEVER);
    }
    larmor_scenario_free(loaded);
}

static void potential(const char *text, size_t size)
{
    save(text, size);
    load("field={name: geqdsk, file: data/tokamak.geqdsk, potential: input}");
}

static void geqdsk(const char *text, size_t size)
{
    save(text, size);
    load("field={name: geqdsk, file: input}");
}

static void profiles(const char *text, size_t size)
{
    save(text, size);
    load("interactions={name: coulomb, ions: {D: 1}, file: input}");
}

static void coils(const char *text, size_t size)
{
    save(text, size);
    load("field={name: coils, file: input}");
}

static void coil_table(const char *text, size_t size)
{
    save(text, size);
    load("field={name: coils, file: data/coils.mirror, tabulate: [4, 4, 4], min: [0, 0, 0], "
         "max: [0.01, 0.01, 0.01], table_file: input}");
}

static void parts(const char *text, LARMOR_UNUSED size_t size)
{
    load_with("field={name: electrodes, max_unknowns: 200, accuracy: 0.01, charges: true, parts: [",
              text, "]}");
}

static void solution(const char *text, size_t size)
{
    save(text, size);
    load("field={name: electrodes, solution_file: input, accuracy: 0.01, "
         "parts: {name: a, voltage: 1, inside: {sphere: {radius: 0.01}}}}");
}

static void igrf(const char *text, size_t size)
{
    save(text, size);
    load("field={name: igrf, file: input, date: 2025-01-01}");
}

static bool twice(void *calls, LARMOR_UNUSED const larmor_summary *summary)
{
    return ++*(int *)calls < 3;
}

/* The input gets a sound digest, or hardly any would pass that check. */
static void checkpoint(const char *text, size_t size)
{
    const size_t count = size / sizeof(uint64_t);
    uint64_t *words = calloc(count + 1, sizeof *words);
    require(words);
    memcpy(words, text, size);
    if (count)
        words[count - 1] =
            little_endian(digest_bytes(DIGEST_START, text, (count - 1) * sizeof *words));
    save(words, size);
    free(words);
    const char *const settings[] = {"output.checkpoint.file=input", NULL};
    larmor_scenario *loaded = NULL;
    larmor_run *run = NULL;
    int calls = 0;
    require(!larmor_scenario_load(context, "scenario.yaml", settings, &loaded) &&
            !larmor_run_new(loaded, &run));
    const larmor_result result = larmor_run_resume(run, twice, &calls);
    passed(result != LARMOR_FAILED && result != LARMOR_BAD_INPUT);
    larmor_run_free(run);
    larmor_scenario_free(loaded);
}

static void (*target)(const char *text, size_t size);

int LLVMFuzzerInitialize(LARMOR_UNUSED int *argc, LARMOR_UNUSED char ***argv)
{
    static const struct {
        const char *name;
        void (*run)(const char *text, size_t size);
    } targets[] = {{"scenario", scenario},
                   {"quantity", quantity},
                   {"formula", formula},
                   {"table", table},
                   {"particles", particles},
                   {"grid", grid},
                   {"geqdsk", geqdsk},
                   {"coils", coils},
                   {"coil-table", coil_table},
                   {"parts", parts},
                   {"solution", solution},
                   {"igrf", igrf},
                   {"checkpoint", checkpoint},
                   {"checkpoint-2", checkpoint},
                   {"checkpoint-3", checkpoint},
                   {"polygon", polygon},
                   {"stl", mesh},
                   {"obj", mesh},
                   {"potential", potential},
                   {"profiles", profiles},
                   {"numpy", arrays},
                   {"vtk-legacy", arrays},
                   {"vtk-xml", arrays},
                   {"simion", arrays},
                   {"opal", arrays},
                   {"gzip", grid},
                   {"beams", particles},
                   {"ions", ions},
                   {"openpmd", openpmd}};
    const char *wanted = getenv("FUZZ_TARGET");
    for (size_t k = 0; wanted && k < COUNT_OF(targets); k++)
        if (strcmp(wanted, targets[k].name) == 0)
            target = targets[k].run;
    context = larmor_context_new();
    require(target && context);
    larmor_context_set_threads(context, 1);

    /* libFuzzer follows only the code that is loaded before it starts. */
    require(openpmd_load(NOWHERE, &context->error));
    require(!gzip_peek("", 0, (char[1]){0}, 1));
    struct name_list plugins;
    require(loader_list(&context->loader, &plugins, &context->error) && plugins.count);
    for (size_t k = 0; k < plugins.count; k++)
        require(loader_open(&context->loader, plugins.names[k], 0, NOWHERE, &context->error));
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = calloc(size + 1, 1);
    require(text);
    memcpy(text, data, size);
    context->error.message[0] = '\0';
    target(text, size);
    free(text);
    return 0;
}
