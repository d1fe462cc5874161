/* The command `larmor plot`. */
#include "cli/cli.h"

#include "plot/plot.h"

static bool plot(const struct invocation *invocation, const struct model_builder *builder)
{
    const struct plot_request request = {
        .paths = invocation->operand,
        .path_count = invocation->operand_count,
        .kind = flag_value(invocation, FLAG_KIND),
        .title = flag_value(invocation, FLAG_TITLE),
        .picture = flag_value(invocation, FLAG_OUTPUT),
        .words = {.only = flag_value(invocation, FLAG_ONLY),
                  .bins = flag_value(invocation, FLAG_BINS),
                  .range = flag_value(invocation, FLAG_RANGE),
                  .color = flag_value(invocation, FLAG_COLOR),
                  .dot_size = flag_value(invocation, FLAG_DOT_SIZE),
                  .contours = flag_value(invocation, FLAG_CONTOURS),
                  .by = invocation->flag[FLAG_BY].value,
                  .where = invocation->flag[FLAG_WHERE].value,
                  .log = invocation->flag[FLAG_LOG].value,
                  .linear = invocation->flag[FLAG_LINEAR].value,
                  .limits = invocation->flag[FLAG_LIMITS].value,
                  .label = invocation->flag[FLAG_LABEL].value},
        .builder = builder,
    };
    struct error *error = &invocation->context->error;
    return request.picture
               ? plot_draw(&request, error)
               : error_input(error, NOWHERE, "the picture has no name; add -o NAME.png");
}

static int plot_files(struct invocation *invocation)
{
    larmor_context *context = invocation->context;
    const char *path = flag_value(invocation, FLAG_SCENARIO);
    if (!path)
        return exit_status(invocation,
                           flag_value(invocation, FLAG_SET)
                               ? error_input(&context->error, NOWHERE,
                                             "--set changes a scenario; give one with --scenario")
                               : plot(invocation, NULL));
    larmor_scenario *scenario = NULL;
    struct model model = {0};
    bool ok = larmor_scenario_load(context, path, invocation->settings, &scenario) == LARMOR_OK;
    if (ok) {
        struct model_builder builder = context_builder(context, &scenario->scenario, &model);
        builder.notifier = NULL; /* the run has already given the model's warnings */
        ok = plot(invocation, &builder);
    }
    model_free(&model);
    larmor_scenario_free(scenario);
    return exit_status(invocation, ok);
}

const struct command command_plot = {
    .name = "plot",
    .operands = "FILE... -o PICTURE",
    .operand_count = 1,
    .more_operands = true,
    .flags = FLAG(KIND) | FLAG(SCENARIO) | FLAG(ONLY) | FLAG(BINS) | FLAG(RANGE) | FLAG(SET) |
             FLAG(WHERE) | FLAG(BY) | FLAG(COLOR) | FLAG(LOG) | FLAG(LINEAR) | FLAG(LIMITS) |
             FLAG(DOT_SIZE) | FLAG(CONTOURS) | FLAG(LABEL) | FLAG(PLUGIN_DIR) | FLAG(TITLE) |
             FLAG(OUTPUT),
    .summary = "draw a run's or a comparison's results",
    .details = "Draws results with gnuplot. Several files are drawn together. The kinds:\n\n"
               "  from any file\n"
               "    COLUMN:COLUMN    the second against the first, as in t:z or x:vx\n"
               "  from a trajectory, or but for the last from a final file\n"
               "    orbit            in its own plane if it has one, else seen from above\n"
               "    xy, xz, yz, rz   in that plane, where r is the distance from the z axis\n"
               "    orbit3d          in space\n"
               "    energy           both energy errors against time\n"
               "    energies         the same, with a panel for each file\n"
               "  from a section file\n"
               "    section          the crossings, in their plane\n"
               "  from a final file\n"
               "    hits             where the particles ended, by stop or status\n"
               "    wall             the hits on a wall, unrolled; with --bins, its load\n"
               "    lost             the fraction lost against time\n"
               "    fraction:COLUMN  the fraction that reaches each stop, against a column\n"
               "    histogram:COLUMN how many have each value, as in histogram:t\n"
               "    histogram:COLUMN:COLUMN\n"
               "                     the same as an image, as in histogram:x:y\n"
               "  from a histogram\n"
               "    distribution     a curve or an image. x:value or x:y chooses the axes\n"
               "  from statistics\n"
               "    statistics       the fractions against the sweep or a scan, with errors\n"
               "  from loads\n"
               "    loads            the power on each area, along a wall or round a torus\n"
               "  from `larmor compare`\n"
               "    convergence      error against step, with slope guides\n"
               "    cost             error against time taken\n"
               "    time             time taken against the first varied key\n\n"
               "An axis or a colour bar is named by its column, or else fraction, value, error or\n"
               "distance. A number with no unit is in SI.",
    .run = plot_files,
};
