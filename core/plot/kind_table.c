/* Finds the kind of picture that a name and a type of file stand for. */
#include "plot/kind_table.h"

#include "base/names.h"

/* The types of file that a kind reads. */
enum {
    ROWS = 1 << RESULT_ROWS,
    FINAL = 1 << RESULT_FINAL,
    HISTOGRAM = 1 << RESULT_HISTOGRAM,
    STATISTICS = 1 << RESULT_STATISTICS,
    COMPARISON = 1 << RESULT_COMPARISON,
    LOADS = 1 << RESULT_LOADS
};

/* The options that only some kinds take. */
enum {
    BY = 1 << 0,
    COLOR = 1 << 1,
    BINS = 1 << 2,
    RANGE = 1 << 3
};

/* In a name, * stands for a column. Such a kind has no variant here: it gets the user's text from
 * the first column on, as "x:y" of "histogram:x:y". */
static const struct kind {
    const char *name;
    unsigned reads, takes;
    plot_kind *fill;
    const char *variant;
} kinds[] = {
    {"orbit", ROWS | FINAL, BY | COLOR, plot_orbits, ""},
    {"xy", ROWS | FINAL, BY | COLOR, plot_orbits, "xy"},
    {"xz", ROWS | FINAL, BY | COLOR, plot_orbits, "xz"},
    {"yz", ROWS | FINAL, BY | COLOR, plot_orbits, "yz"},
    {"rz", ROWS | FINAL, BY | COLOR, plot_orbits, "rz"},
    {"orbit3d", ROWS | FINAL, BY | COLOR, plot_orbits, "xyz"},
    {"energy", ROWS, BY, plot_energy, ""},
    {"energies", ROWS, BY, plot_energy, "by file"},
    {"section", ROWS | FINAL, BY | COLOR, plot_section, ""},
    {"hits", FINAL, BY | COLOR, plot_hits, ""},
    {"wall", FINAL, BY | COLOR | BINS, plot_wall, ""},
    {"lost", FINAL, BY, plot_lost, ""},
    {"distribution", HISTOGRAM, BY | COLOR, plot_distribution, ""},
    {"statistics", STATISTICS, BY, plot_statistics, ""},
    {"loads", LOADS, COLOR, plot_loads, ""},
    {"convergence", COMPARISON, 0, plot_comparison, "step"},
    {"cost", COMPARISON, 0, plot_comparison, "seconds"},
    {"time", COMPARISON, 0, plot_comparison, ""},
    {"fraction:*", FINAL, BY | BINS | RANGE, plot_fractions, NULL},
    {"histogram:*", FINAL, BY | BINS | RANGE, plot_histogram, NULL},
    {"histogram:*:*", FINAL, BY | BINS, plot_density, NULL},
    {"*:*", ROWS | FINAL, BY | COLOR, plot_columns, NULL},
    {"*:*", HISTOGRAM, BY | COLOR, plot_distribution, NULL},
    {"*:*", STATISTICS, BY, plot_statistics, NULL},
    {"*:*", LOADS, COLOR, plot_loads, NULL},
    {"*:*", COMPARISON, 0, plot_compared_columns, NULL},
};

static const struct {
    const char *usual, *name;
} types[] = {
    [RESULT_ROWS] = {"orbit", "a trajectory or a section"},
    [RESULT_FINAL] = {"hits", "a final file (output.final)"},
    [RESULT_HISTOGRAM] = {"distribution", "a histogram (output.histograms)"},
    [RESULT_STATISTICS] = {"statistics", "statistics (output.statistics)"},
    [RESULT_COMPARISON] = {"convergence", "the CSV that `larmor compare` prints"},
    [RESULT_LOADS] = {"loads", "the CSV of loads (output.loads)"},
};

static bool matches(const char *pattern, const char *name)
{
    for (;; pattern++, name++) {
        const size_t wanted = strcspn(pattern, ":");
        const size_t length = strcspn(name, ":");
        bool same = *pattern == '*' || wanted == length;
        for (size_t k = 0; same && *pattern != '*' && k < length; k++)
            same = pattern[k] == name_lower(name[k]);
        pattern += wanted;
        name += length;
        if (!same || !*pattern || !*name)
            return same && *pattern == *name;
    }
}

static bool refuse_name(const char *name, struct error *error)
{
    const char *names[COUNT_OF(kinds)];
    size_t count = 0;
    for (; kinds[count].variant; count++)
        names[count] = kinds[count].name;
    error_set(error, LARMOR_BAD_INPUT, NOWHERE, "unknown kind of picture \"%.60s\"", name);
    name_suggest(error, "", names, count);
    error_append(error, ", or two columns as in t:z, or fraction:COLUMN, or histogram:COLUMN, or "
                        "histogram:COLUMN:COLUMN");
    return false;
}

/* Finds the first name that matches. Of the kinds with that name it prefers one that reads this
 * type of file. */
static const struct kind *find_kind(const char *name, enum result_type type)
{
    const struct kind *found = NULL;
    for (const struct kind *kind = kinds; kind < kinds + COUNT_OF(kinds); kind++)
        if (found ? strcmp(kind->name, found->name) == 0 && kind->reads >> type & 1
                  : matches(kind->name, name))
            found = kind;
    return found;
}

static bool check_files(const struct kind *kind, const char *name, struct plot_inputs inputs,
                        struct error *error)
{
    for (const struct result_file *file = inputs.file; file < inputs.file + inputs.count; file++) {
        if (kind->reads >> file->type & 1)
            continue;
        size_t wanted = 0;
        while (!(kind->reads >> wanted & 1))
            wanted++;
        return error_input(error, ((struct place){file->path, 1, 0}),
                           "this is %s, and a picture of kind %.60s needs %s; give that, or "
                           "another --kind",
                           types[file->type].name, name, types[wanted].name);
    }
    return true;
}

static bool check_options(const struct kind *kind, const char *name, struct plot_inputs inputs,
                          struct error *error)
{
    const struct plot_options *options = inputs.options;
    const struct {
        bool refused;
        const char *flag, *remedy;
    } uses[] = {
        {options->by_given && !(kind->takes & BY), "--by", "choose rows with --where"},
        {options->color && !(kind->takes & COLOR), "--color",
         "use --by for a curve for each value"},
        {options->bins && !(kind->takes & BINS), "--bins",
         "use fraction:COLUMN or histogram:COLUMN"},
        {isfinite(options->range.low) && !(kind->takes & RANGE), "--range",
         "use --limits NAME=LOW,HIGH"},
    };
    for (size_t k = 0; k < COUNT_OF(uses); k++)
        if (uses[k].refused)
            return error_input(error, NOWHERE,
                               "a picture of kind %.60s takes no %s; remove it, or %s", name,
                               uses[k].flag, uses[k].remedy);
    bool has_final = false;
    for (size_t run = 0; run < inputs.count; run++)
        has_final |= inputs.file[run].type == RESULT_FINAL;
    if (options->only && !has_final)
        return error_input(error, NOWHERE,
                           "--only is for a final file; remove it, or choose rows with --where");
    if (options->color && options->by_count && kind->reads != HISTOGRAM)
        return error_input(error, NOWHERE, "--by and --color both choose the colours; remove one");
    return !options->color ||
           (!name_equal(options->color, "stop") && !name_equal(options->color, "status")) ||
           error_input(error, NOWHERE, "--color needs a column of numbers; write --by %s",
                       options->color);
}

static bool has_points(const struct figure *figure)
{
    for (const struct panel *panel = figure->panels; panel; panel = panel->next) {
        for (const struct series *series = panel->series; series; series = series->next)
            if (series->count)
                return true;
        if (panel->image)
            return true;
    }
    return false;
}

static const char *remedy_for_nothing(const struct plot_options *options)
{
    bool limited = false;
    for (size_t k = 0; k < options->wishes; k++)
        limited |= isfinite(options->wish[k].limits.low) || isfinite(options->wish[k].limits.high);
    return isfinite(options->range.low) ? "widen --range, in which a number with no unit is in SI"
           : options->conditions ? "give --where a range, in which a number with no unit is in SI"
           : limited             ? "widen --limits, in which a number with no unit is in SI"
                                 : "try another --kind";
}

bool kind_table_fill(struct figure *figure, const char *name, struct plot_inputs inputs)
{
    name = name ? name : types[inputs.file->type].usual;
    const struct kind *kind = find_kind(name, inputs.file->type);
    if (!kind)
        return refuse_name(name, figure->error);
    return check_files(kind, name, inputs, figure->error) &&
           check_options(kind, name, inputs, figure->error) &&
           kind->fill(figure, inputs,
                      kind->variant ? kind->variant : name + strcspn(kind->name, "*")) &&
           (has_points(figure) ||
            error_input(figure->error, ((struct place){inputs.file->path, 0, 0}),
                        "there are no rows that a picture of kind %.60s can show; %s", name,
                        remedy_for_nothing(inputs.options)));
}
