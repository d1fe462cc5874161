/* Typed values from nodes. `name` is the key, for messages. A NULL node leaves the output as it
 * is, so set a default first and read afterwards. */
#ifndef DOCUMENT_READER_H
#define DOCUMENT_READER_H

#include "base/table.h"
#include "base/traced.h"
#include "base/units.h"
#include "document/node.h"

/* What a plugin's descriptor lists. Either may be NULL. */
struct plugin_tables {
    const larmor_parameter *parameters;
    const larmor_extension *extensions;
};

struct loader;

/* What the program that calls the library offers a scenario. */
struct host {
    const struct memory_table *tables;
    bool takes_rows;
    bool reads_results; /* so statistics and histograms need no file */
    larmor_traces (*traces_of)(struct loader *, const char *method); /* NULL: all trace particles */
    struct plugin_tables (*field_tables)(struct loader *, const char *field); /* optional */
    struct loader *plugins;
    const struct notifier *notifier;
};

struct reader {
    struct arena *arena;
    struct error *error;
    const char *folder; /* of the scenario, with its final slash; "" for the current one */
    bool si;
    double inverse_c2; /* as scenario_inverse_c2 */
    struct host host;
    const struct traced *traced;
    /* Optional. It is called for each real number that is read, with the address where the number
     * was stored. */
    void (*observe)(void *observer, const struct node *node, const double *value, const char *unit);
    void *observer;
};

/* Sets found[k] to the value of keys[k], or to NULL. Unknown and repeated keys are errors. */
bool read_keys(const struct reader *reader, const struct node *map, const char *name,
               const char *const *keys, size_t count, const struct node **found);
/* The pairs of a map whose keys are the user's own names. Pairs that << merged in are left out if
 * an earlier pair has their key. */
struct named_nodes {
    const char **names;
    const struct node **keys, **values;
    size_t count;
};

/* `wanted` describes the map for messages, such as "a map, as in {a: 1}". A repeated key is an
 * error. */
bool read_named(const struct reader *reader, const struct node *map, const char *name,
                const char *wanted, struct named_nodes *named);
/* For a map with exactly one of the keys. */
bool read_one_of(const struct reader *reader, const struct node *map, const char *name,
                 const char *const *keys, size_t count, size_t *which, const struct node **value);
/* For two keys that exclude each other. If one is from the command line and the other from the
 * file, the file's entry in `found` becomes NULL. Otherwise it is an error to have both. */
bool read_either(const struct reader *reader, const char *const *keys, const struct node **found,
                 size_t first, size_t second);
/* Refuses a NULL `value`, showing how to give it. */
bool read_require(const struct reader *reader, const struct node *map, const char *name,
                  const struct node *value, const char *example);

/* `unit` is the dimension as an SI unit, NULL for a pure number, or "*" for any. */
bool read_real(const struct reader *reader, const struct node *node, const char *name,
               const char *unit, double *value);
bool read_not_negative(const struct reader *reader, const struct node *node, const char *name,
                       const char *unit, double *value);
bool read_positive(const struct reader *reader, const struct node *node, const char *name,
                   const char *unit, double *value);
/* For a list, of node->count numbers. */
bool read_reals(const struct reader *reader, const struct node *node, const char *name,
                const char *unit, double *values);
bool read_vector(const struct reader *reader, const struct node *node, const char *name,
                 const char *unit, double *vector);
/* Two lists of one length, as a table of two columns. */
bool read_pairs(const struct reader *reader, const struct node *const *lists,
                const char *const *names, const char *unit, struct table *table);
/* Refuses [0,5, 1]: one comma has a space after it and one has none, so 0,5 may mean a half. */
bool read_commas(const struct reader *reader, const struct node *list, const char *name);
/* For {min: [...], max: [...]}. */
bool read_corners(const struct reader *reader, const struct node *node, const char *name,
                  const char *unit, double *low, double *high);
/* Reads any vector but zero, or the name of an axis, such as x or -z. */
bool read_direction(const struct reader *reader, const struct node *node, const char *name,
                    double *vector);
void direction_normalise(double *vector);
/* read_direction, and then direction_normalise. */
bool read_unit_vector(const struct reader *reader, const struct node *node, const char *name,
                      double *vector);
/* The unit after a number, or NULL if it has none. */
const char *unit_written(const struct node *number);
/* Whether a node is a whole number other than 0, with no unit. As an angle, that is hardly ever
 * meant in radians. The node may be NULL. */
bool is_bare_whole_number(const struct node *node);
/* An angle, which must be from `least` to `most` degrees. A bare whole number is refused. */
bool read_angle(const struct reader *reader, const struct node *node, const char *name, int least,
                int most, double *angle);
/* Refuses a node in a normalized run. */
bool read_only_in_si(const struct reader *reader, const struct node *node, const char *name);
bool read_integer(const struct reader *reader, const struct node *node, const char *name,
                  int64_t least, int64_t most, int64_t *value);
bool read_boolean(const struct reader *reader, const struct node *node, const char *name,
                  bool *value);
bool read_text(const struct reader *reader, const struct node *node, const char *name,
               const char **text);
bool read_choice(const struct reader *reader, const struct node *node, const char *name,
                 const char *const *choices, size_t count, size_t *which);
/* Makes the path relative to the scenario's folder, unless it is "-" or a table in memory. */
bool read_input_path(const struct reader *reader, const struct node *node, const char *name,
                     const char **path);

/* Any speed passes in a normalized run without relativity. */
static inline bool reader_is_below_c(const struct reader *reader, double speed)
{
    return reader->si ? speed < LIGHT_SPEED : speed * speed * reader->inverse_c2 < 1;
}

/* Where a list is expected, one item stands for a list of one. */
static inline size_t items_count(const struct node *node)
{
    return node->kind == NODE_LIST ? node->count : 1;
}

static inline const struct node *items_at(const struct node *node, size_t i)
{
    return node->kind == NODE_LIST ? node->items[i] : node;
}

/* Refuses a node for not being `wanted`, such as "a number". Returns false. */
bool read_refuse(const struct reader *reader, const struct node *node, const char *name,
                 const char *wanted);

#endif
