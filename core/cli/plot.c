#include "cli/cli.h"

#include "plot/plot.h"

static int plot_files(struct invocation *invocation)
{
    const struct plot_request request = {
        .paths = invocation->operand,
        .path_count = invocation->operand_count,
        .kind = flag_value(invocation, FLAG_KIND),
        .title = flag_value(invocation, FLAG_TITLE),
        .picture = flag_value(invocation, FLAG_OUTPUT),
    };
    struct error *error = &invocation->context->error;
    return exit_status(
        invocation, request.picture
                        ? plot_draw(&request, error)
                        : error_input(error, NOWHERE, "the picture has no name; add -o NAME.png"));
}

const struct command command_plot = {
    .name = "plot",
    .operands = "FILE... -o PICTURE",
    .operand_count = 1,
    .more_operands = true,
    .flags = FLAG(KIND) | FLAG(TITLE) | FLAG(OUTPUT),
    .summary = "draw a run's or a comparison's results",
    .details = "Draws results with gnuplot. Several files are drawn together. The kinds:\n\n"
               "  from a trajectory\n"
               "    orbit            in its own plane if it has one, else seen from above\n"
               "    xy, xz, yz, rz   in that plane, where r is the distance from the z axis\n"
               "    orbit3d          in space\n"
               "    energy           both energy errors against time\n"
               "    COLUMN:COLUMN    the second against the first, as in t:z or x:vx\n"
               "  from a section file\n"
               "    section          the crossings, in their plane\n"
               "  from a final file\n"
               "    hits             where the particles ended, by status\n"
               "    lost             the fraction lost against time\n"
               "  from `larmor compare`\n"
               "    convergence      error against step, with slope guides\n"
               "    cost             error against time taken\n"
               "    time             time taken against the first varied key",
    .run = plot_files,
};
