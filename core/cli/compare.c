#include "cli/cli.h"

#include "base/decimal.h"
#include "base/number.h"
#include "base/quote.h"
#include "cli/json.h"
#include "study/compare.h"

#include <math.h>

struct printer {
    struct invocation *invocation;
    const struct comparison *compare;
    bool json;
    size_t rows, at_floor, diverged;
    bool in_header;
    struct json members;
};

/* In CSV each row's cells go by twice at the start: once for their names. */
static void put_text(struct printer *printer, const char *key, const char *text)
{
    if (printer->json) {
        json_text(&printer->members, key, text);
        return;
    }
    fputs(printer->members.members++ ? "," : "", stdout);
    quote_csv(stdout, printer->in_header ? key : text);
}

static void put_real(struct printer *printer, const char *key, double value)
{
    if (printer->json)
        json_real(&printer->members, key, value);
    else
        put_text(printer, key, decimal_of(value).text);
}

static void put_varied(struct printer *printer, const char *key, const struct node *value)
{
    struct error ignored;
    double number = 0;
    const char *end = number_scan(value->text, '.', &number);
    const char *text = value->kind == NODE_SCALAR
                           ? value->text
                           : node_to_string(value, &printer->invocation->arena, &ignored);
    if (end && !*end)
        put_real(printer, key, number);
    else
        put_text(printer, key, text ? text : "");
}

static void put_cells(struct printer *printer, const struct compare_row *row)
{
    const struct node *vary = printer->compare->vary;
    const char *status = row->at_floor ? "floor" : "ok";
    printer->members = (struct json){.out = stdout};
    put_text(printer, "method", row->method);
    put_real(printer, "step", row->step);
    for (size_t key = 0; vary && key < vary->count; key++)
        put_varied(printer, node_key(vary, key)->text,
                   comparison_value(printer->compare, row->variant, key));
    put_real(printer, "error", row->error);
    put_real(printer, "observed_order", row->observed_order);
    put_real(printer, "energy_error", row->summary.energy_error);
    put_real(printer, "modified_energy_error", row->summary.modified_energy_error);
    put_real(printer, "seconds", row->summary.seconds);
    put_real(printer, "order", row->summary.order);
    put_real(printer, "reference_error", row->reference_error);
    put_text(printer, "status", row->summary.diverged ? "diverged" : status);
    put_real(printer, "tolerance", row->tolerance);
    put_real(printer, "evaluations", (double)row->summary.evaluations);
    fputs(printer->json ? "}" : "\n", stdout);
}

static void print_row(void *data, const struct compare_row *row)
{
    struct printer *printer = data;
    if (printer->json)
        fputs(printer->rows ? ",\n " : "[", stdout);
    printer->in_header = !printer->json && !printer->rows;
    if (printer->in_header)
        put_cells(printer, row);
    printer->in_header = false;
    put_cells(printer, row);
    fflush(stdout);
    printer->rows++;
    printer->at_floor += row->at_floor;
    printer->diverged += row->summary.diverged > 0;
}

static int compare_methods(struct invocation *invocation)
{
    larmor_context *context = invocation->context;
    struct scenario scenario;
    struct printer printer = {invocation, &scenario.compare,
                              .json = flag_value(invocation, FLAG_JSON)};
    const bool ok = scenario_load(&scenario, invocation->operand[0], invocation->settings,
                                  SCENARIO_FIELD, &context->error) &&
                    compare_run(context, &scenario, print_row, &printer);
    scenario_free(&scenario);
    if (printer.json && printer.rows)
        puts("]");
    if (printer.at_floor)
        notify(&context->notifier, LARMOR_NOTE, NOWHERE,
               "%zu errors (status \"floor\") are no larger than the reference's own, and give no "
               "order",
               printer.at_floor);
    if (printer.diverged)
        notify(
            &context->notifier, LARMOR_WARNING, NOWHERE,
            "particles diverged in %zu of the combinations; `larmor run` on one says where and why",
            printer.diverged);
    return ok && printer.diverged ? LARMOR_DIVERGED : exit_status(invocation, ok);
}

const struct command command_compare = {
    .name = "compare",
    .operands = "SCENARIO",
    .operand_count = 1,
    .flags = FLAG(SET) | FLAG(PLUGIN_DIR) | FLAG(THREADS) | FLAG(NO_MPI) | FLAG(JSON) | FLAG(QUIET),
    .summary = "measure methods' errors, orders and costs",
    .details =
        "Runs every combination under the scenario's `compare` key, and prints CSV with the\n"
        "global error, the observed order, both energy errors, the time and the evaluations:\n\n"
        "    compare:\n"
        "      methods: [NAME, {name: NAME, order: 1}]   # default: the scenario's method\n"
        "      steps: [0.1, 0.05]                        # default: its step, halved 3 times\n"
        "      tolerances: [1e-6, 1e-9]                  # beside the steps, or in their place\n"
        "      vary: {field.PARAMETER: [1, 0.5]}         # optional",
    .run = compare_methods,
};
