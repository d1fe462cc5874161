/* Reads the values of the options of a picture. */
#include "plot/options.h"

#include "base/names.h"
#include "document/parse.h"
#include "document/reader.h"

#include <string.h>

enum {
    MOST_BINS = 100000,
    LARGEST_DOT = 100
};

static const char *trimmed(const struct reader *reader, const char *text, size_t length)
{
    for (; length && *text == ' '; length--)
        text++;
    while (length && text[length - 1] == ' ')
        length--;
    return arena_copy(reader->arena, text, length, reader->error);
}

/* Reads a number, which may carry a unit. An empty text leaves the value as it is. */
static bool read_number(const struct reader *reader, const char *flag, const char *name,
                        const char *text, size_t length, double *value)
{
    const char *own = trimmed(reader, text, length);
    const struct node *node =
        own && *own ? node_parse_string(own, flag, reader->arena, reader->error) : NULL;
    return own && (!*own || (node && read_real(reader, node, name, "*", value)));
}

static bool read_ends(const struct reader *reader, const char *flag, const char *text,
                      struct range *range)
{
    const size_t length = strcspn(text, ",");
    const char *second = text + length + 1;
    *range = WHOLE_RANGE;
    if (text[length] && !strchr(second, ',')) {
        if (!read_number(reader, flag, "LOW", text, length, &range->low) ||
            !read_number(reader, flag, "HIGH", second, strlen(second), &range->high))
            return false;
        if (range->low < range->high && (isfinite(range->low) || isfinite(range->high)))
            return true;
    }
    return error_input(reader->error, ((struct place){flag, 0, 0}),
                       "LOW,HIGH is \"%.60s\"; it must be two rising numbers, as in 16us,17us",
                       text);
}

/* Splits NAME=VALUE. Returns the name, or NULL after an error. */
static const char *read_pair(const struct reader *reader, const char *flag, const char *word,
                             const char *example, const char **value)
{
    const size_t length = strcspn(word, "=");
    *value = word + length + (word[length] != '\0');
    if (length && word[length])
        return trimmed(reader, word, length);
    error_set(reader->error, LARMOR_BAD_INPUT, NOWHERE,
              "%s is \"%.60s\"; it must be a name, = and a value, as in %s %s", flag, word, flag,
              example);
    return NULL;
}

/* Each word may hold several names, with commas between. */
static bool read_names(const struct reader *reader, const char *flag, const char *const *words,
                       const char **names, size_t most, size_t *count)
{
    *count = 0;
    for (; words && *words; words++) {
        const char *at = *words;
        do {
            const size_t length = strcspn(at, ",");
            const char *name = trimmed(reader, at, length);
            if (!name)
                return false;
            if (!*name || *count == most)
                return error_input(reader->error, NOWHERE,
                                   "%s is \"%.60s\"; it takes from 1 to %zu names, with commas "
                                   "between",
                                   flag, *words, most);
            names[(*count)++] = name;
            at += length;
        } while (*at++);
    }
    return true;
}

static size_t find_wish(const struct plot_options *options, const char *name)
{
    size_t k = 0;
    while (k < options->wishes && !name_equal(options->wish[k].name, name))
        k++;
    return k;
}

struct axis_wish plot_options_wish(const struct plot_options *options, const char *name)
{
    const size_t k = find_wish(options, name);
    return k < options->wishes ? options->wish[k]
                               : (struct axis_wish){name, SCALE_CHOSEN, WHOLE_RANGE, NULL};
}

/* Finds or adds the wish for an axis. Returns NULL after an error; a NULL name means that there has
 * been one. */
static struct axis_wish *wish_for(struct plot_options *options, const char *name,
                                  struct error *error)
{
    if (!name)
        return NULL;
    const size_t k = find_wish(options, name);
    if (k == MOST_WISHES) {
        error_set(error, LARMOR_BAD_INPUT, NOWHERE,
                  "the options name more than %d axes; name only those of the picture",
                  MOST_WISHES);
        return NULL;
    }
    options->wish[k] = plot_options_wish(options, name);
    options->wishes += k == options->wishes;
    return &options->wish[k];
}

static bool read_scales(const struct reader *reader, const char *flag, const char *const *words,
                        enum wished_scale scale, struct plot_options *options)
{
    const char *names[MOST_WISHES];
    size_t count = 0;
    if (!read_names(reader, flag, words, names, MOST_WISHES, &count))
        return false;
    for (size_t k = 0; k < count; k++) {
        struct axis_wish *wish = wish_for(options, names[k], reader->error);
        if (!wish)
            return false;
        if (wish->scale != SCALE_CHOSEN && wish->scale != scale)
            return error_input(reader->error, NOWHERE,
                               "both --log and --linear name \"%.60s\"; remove one", names[k]);
        wish->scale = scale;
    }
    return true;
}

static bool read_wishes(const struct reader *reader, const struct plot_words *words,
                        struct plot_options *options)
{
    const char *value = NULL;
    for (const char *const *word = words->limits; word && *word; word++) {
        struct axis_wish *wish = wish_for(
            options, read_pair(reader, "--limits", *word, "z=-5cm,5cm", &value), reader->error);
        if (!wish || !read_ends(reader, "--limits", value, &wish->limits))
            return false;
    }
    for (const char *const *word = words->label; word && *word; word++) {
        struct axis_wish *wish = wish_for(
            options, read_pair(reader, "--label", *word, "z=height", &value), reader->error);
        if (!wish)
            return false;
        wish->label = value;
    }
    return read_scales(reader, "--log", words->log, SCALE_LOGARITHMIC, options) &&
           read_scales(reader, "--linear", words->linear, SCALE_LINEAR, options);
}

/* A single value matches as text, and also as a number if it reads as one. */
static bool read_condition(const struct reader *reader, const char *word,
                           struct condition *condition)
{
    const char *value = NULL;
    *condition =
        (struct condition){.name = read_pair(reader, "--where", word, "id=3 or t=0,2ms", &value),
                           .range = EMPTY_RANGE};
    if (!condition->name)
        return false;
    if (strchr(value, ','))
        return read_ends(reader, "--where", value, &condition->range);
    struct error ignored;
    struct reader trial = *reader;
    double number = (double)NAN;
    trial.error = &ignored;
    condition->text = value;
    if (read_number(&trial, "--where", "VALUE", value, strlen(value), &number))
        condition->range = (struct range){number, number};
    return true;
}

static bool read_conditions(const struct reader *reader, const char *const *words,
                            struct plot_options *options, struct figure *figure)
{
    const char *all = NULL;
    for (; words && *words; words++) {
        if (options->conditions == MOST_CONDITIONS)
            return error_input(reader->error, NOWHERE,
                               "--where is given more than %d times; give it fewer",
                               MOST_CONDITIONS);
        struct condition *condition = &options->condition[options->conditions++];
        if (!read_condition(reader, *words, condition))
            return false;
        const char *value = strchr(*words, '=') + 1;
        const int length = (int)strcspn(value, ",");
        const char *said =
            condition->text
                ? arena_format(reader->arena, reader->error, "%s = %s", condition->name, value)
                : arena_format(reader->arena, reader->error, "%s%s%.*s%s%s", condition->name,
                               length ? " from " : "", length, value,
                               value[length + 1] ? " up to " : "", value + length + 1);
        all = said ? figure_join(figure, all, said) : NULL;
        if (!all)
            return false;
    }
    return !all || figure_note(figure, "only %s", all);
}

bool plot_options_fixes_column(const struct plot_options *options, const char *name)
{
    for (size_t k = 0; k < options->conditions; k++)
        if (options->condition[k].text && name_equal(options->condition[k].name, name))
            return true;
    return false;
}

static bool read_sizes(const struct reader *reader, const struct plot_words *words,
                       struct plot_options *options)
{
    const struct node *bins =
        node_parse_string(words->bins ? words->bins : "", "--bins", reader->arena, reader->error);
    const struct node *dot = node_parse_string(words->dot_size ? words->dot_size : "", "--dot-size",
                                               reader->arena, reader->error);
    if (!bins || !dot ||
        !read_integer(reader, words->bins ? bins : NULL, "N", 1, MOST_BINS, &options->bins) ||
        (words->dot_size && !read_positive(reader, dot, "PIXELS", NULL, &options->dot_size)) ||
        (words->range && !read_ends(reader, "--range", words->range, &options->range)))
        return false;
    if (words->range && !isfinite(options->range.high - options->range.low))
        return error_input(reader->error, NOWHERE,
                           "--range is \"%.60s\"; give both ends, as in 16us,17us", words->range);
    return options->dot_size <= (double)LARGEST_DOT ||
           read_refuse(reader, dot, "PIXELS", "at most 100");
}

bool plot_options_read(struct plot_options *options, const struct plot_words *words,
                       struct figure *figure)
{
    const struct reader reader = {&figure->arena, figure->error, "", .si = true};
    *options = (struct plot_options){.only = words->only,
                                     .range = WHOLE_RANGE,
                                     .color = words->color,
                                     .contours = words->contours};
    if (!read_sizes(&reader, words, options) ||
        !read_names(&reader, "--by", words->by, options->by, MOST_BY, &options->by_count) ||
        !read_conditions(&reader, words->where, options, figure) ||
        !read_wishes(&reader, words, options))
        return false;
    options->by_given = options->by_count > 0;
    if (options->by_count == 1 && name_equal(options->by[0], "none"))
        options->by_count = 0;
    return true;
}
