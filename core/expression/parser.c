/* The parser of expressions, by this grammar:
 *
 *     sum     = product {("+" | "-") product}
 *     product = factor {("*" | "/") factor}
 *     factor  = ("+" | "-") factor | atom [("^" | "**") factor]
 *     atom    = number | name | name "(" sum ["," sum] ")" | "(" sum ")"
 *
 * So -x^2 is -(x^2), and a^b^c is a^(b^c). */
#include "expression/parser.h"

#include "base/bounds.h"
#include "base/names.h"
#include "base/number.h"

#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
#define DIGITS "0123456789"

#define AS_FUNCTION(code, name, operands, value) {name, OP_##code, operands},
static const struct function {
    const char *name;
    enum operation operation;
    int operands;
} functions[] = {
    OPERATIONS(AS_FUNCTION){"ln", OP_LOG, 1},
    {"arcsin", OP_ASIN, 1},
    {"arccos", OP_ACOS, 1},
    {"arctan", OP_ATAN, 1},
    {"arctan2", OP_ATAN2, 2},
    {NULL, OP_COPY, 0},
};

struct parser {
    struct graph *graph;
    const struct node *node;
    const struct vocabulary *vocabulary;
    struct error *error;
    const char *text, *at;
    int depth;
};

#define REFUSE(parser, where, ...)                                                                 \
    node_refuse_at((parser)->error, (parser)->node, (size_t)((where) - (parser)->text), __VA_ARGS__)

static void skip_space(struct parser *parser)
{
    parser->at += strspn(parser->at, " \t\n");
}

static bool accept(struct parser *parser, const char *symbol)
{
    skip_space(parser);
    const bool found = strncmp(parser->at, symbol, strlen(symbol)) == 0;
    parser->at += found ? strlen(symbol) : 0;
    return found;
}

static bool accept_minus(struct parser *parser)
{
    return accept(parser, "-") || accept(parser, "\xe2\x88\x92");
}

static size_t name_length(const char *text)
{
    return strspn(text, LETTERS) ? strspn(text, LETTERS DIGITS) : 0;
}

static struct meaning number_of(const struct parser *parser, double value)
{
    return (struct meaning){graph_constant(parser->graph, value), dimension_of_number(value)};
}

static struct measured measured_of(const struct parser *parser, struct meaning a)
{
    const bool constant = graph_is_constant(parser->graph, a.term);
    return (struct measured){a.dimension,
                             constant ? parser->graph->vertex[a.term].value : (double)NAN};
}

static bool combine(struct parser *parser, const char *where, enum operation operation,
                    struct meaning *a, struct meaning b)
{
    const struct measured first = measured_of(parser, *a);
    if (operation == OP_DIVIDE && b.term == TERM_ZERO)
        return REFUSE(parser, where, "this divides by zero; check the constants");
    if (!dimension_combine(operation, first, measured_of(parser, b), &a->dimension) &&
        parser->vocabulary->si && !parser->vocabulary->lenient)
        return REFUSE(
            parser, where,
            "the two sides of this have unlike dimensions, %s and %s; check the units of the "
            "constants, or multiply one side by a constant that has the missing unit",
            dimension_name(first.dimension).text, dimension_name(b.dimension).text);
    a->term = graph_binary(parser->graph, operation, a->term, b.term);
    return !graph_is_constant(parser->graph, a->term) ||
           isfinite(parser->graph->vertex[a->term].value) ||
           REFUSE(parser, where, "this is never a finite number; check its operands");
}

static bool refuse_unexpected(struct parser *parser, const char *wanted)
{
    const char *at = parser->at;
    if (!*at)
        return REFUSE(parser, at,
                      "the expression ends where it needs %s; if it has a comma, put it in quotes",
                      wanted);
    if (*at == ',' && at > parser->text && strchr(DIGITS, at[-1]) && strspn(at + 1, DIGITS))
        return REFUSE(parser, at, "a comma stands inside a number; write a decimal point");
    if (strchr("<>?", *at))
        return REFUSE(parser, at, "an expression has no comparisons; for a > b, write step(a - b)");
    return REFUSE(parser, at, "this cannot stand here; the expression needs %s", wanted);
}

/* After a complete expression, expects `closing`, or the end of the text if that is "". */
static bool expect(struct parser *parser, const char *closing, const char *wanted)
{
    skip_space(parser);
    if (*closing ? accept(parser, closing) : !*parser->at)
        return true;
    if (strspn(parser->at, LETTERS DIGITS "(."))
        return REFUSE(parser, parser->at,
                      "an operator is missing before this; write products with *, and give "
                      "quantities with units as \"constants\"");
    return refuse_unexpected(parser, wanted);
}

static bool parse_sum(struct parser *parser, struct meaning *result);

static bool parse_call(struct parser *parser, const char *name, size_t length,
                       struct meaning *result)
{
    const struct function *function = functions;
    while (function->name && !name_matches(name, length, function->name))
        function++;
    if (!function->name)
        return REFUSE(parser, name,
                      "\"%.*s\" is not a function; write * for a product, or use one of sqrt, exp, "
                      "log, sin, cos, tan, their inverse and hyperbolic forms, atan2, hypot, erf, "
                      "abs, sign, step, min, max",
                      length < 40 ? (int)length : 40, name);
    if (!parse_sum(parser, result))
        return false;
    struct meaning second = *result;
    if (function->operands == 2 &&
        !(expect(parser, ",", "a comma and a second argument") && parse_sum(parser, &second)))
        return false;
    return expect(parser, ")", "a closing bracket") &&
           combine(parser, name, function->operation, result, second);
}

static bool parse_name(struct parser *parser, struct meaning *result)
{
    const char *name = parser->at;
    const size_t length = name_length(name);
    parser->at += length;
    if (accept(parser, "("))
        return parse_call(parser, name, length, result);
    const struct vocabulary *vocabulary = parser->vocabulary;
    const size_t offset = (size_t)(name - parser->text);
    const struct mention mention = {arena_copy(parser->graph->arena, name, length, parser->error),
                                    node_place_at(parser->node, offset), parser->depth};
    const enum lookup lookup =
        mention.name ? vocabulary->find(vocabulary->data, &mention, result) : LOOKUP_REFUSED;
    if (lookup != LOOKUP_UNKNOWN)
        return lookup == LOOKUP_FOUND;
    const bool euler = length == 1 && *name == 'e';
    if (euler && vocabulary->si)
        return REFUSE(
            parser, name,
            "in SI units e could be Euler's number or the elementary charge; write exp(1), "
            "or define it under \"constants\"");
    if (euler || name_matches(name, length, "pi")) {
        *result = number_of(parser, euler ? M_E : M_PI);
        return true;
    }
    error_set(parser->error, LARMOR_BAD_INPUT, mention.place, "unknown name \"%.40s\"",
              mention.name);
    vocabulary->suggest(vocabulary->data, mention.name);
    node_append_excerpt(parser->error, parser->node, offset);
    return false;
}

static bool parse_atom(struct parser *parser, struct meaning *result)
{
    if (accept(parser, "("))
        return parse_sum(parser, result) && expect(parser, ")", "a closing bracket");
    const char *start = parser->at;
    if (name_length(start))
        return parse_name(parser, result);
    double value = 0;
    const char *end = number_scan(start, '.', &value);
    if (!end)
        return refuse_unexpected(parser, "a number, a name or an opening bracket");
    parser->at = end;
    *result = number_of(parser, value);
    return isfinite(value) ||
           REFUSE(parser, start, "this number is too large; rescale the problem");
}

static bool parse_factor(struct parser *parser, struct meaning *result);

static bool parse_power(struct parser *parser, struct meaning *result)
{
    if (!parse_atom(parser, result))
        return false;
    skip_space(parser);
    const char *where = parser->at;
    struct meaning exponent = {0};
    return !(accept(parser, "^") || accept(parser, "**")) ||
           (parse_factor(parser, &exponent) && combine(parser, where, OP_POW, result, exponent));
}

static bool parse_factor(struct parser *parser, struct meaning *result)
{
    if (parser->depth >= LIMIT_EXPRESSION_DEPTH)
        return REFUSE(parser, parser->at,
                      "the expression is nested deeper than the limit of %d; flatten it",
                      LIMIT_EXPRESSION_DEPTH);
    parser->depth++;
    const bool negative = accept_minus(parser);
    const bool ok = negative || accept(parser, "+") ? parse_factor(parser, result)
                                                    : parse_power(parser, result);
    if (ok && negative)
        result->term = graph_unary(parser->graph, OP_NEGATE, result->term);
    parser->depth--;
    return ok;
}

static bool parse_product(struct parser *parser, struct meaning *result)
{
    for (bool ok = parse_factor(parser, result); ok;) {
        const bool divide = accept(parser, "/");
        if (!divide && !accept(parser, "*"))
            return true;
        const char *where = parser->at - 1;
        struct meaning next = {0};
        ok = parse_factor(parser, &next) &&
             combine(parser, where, divide ? OP_DIVIDE : OP_MULTIPLY, result, next);
    }
    return false;
}

static bool parse_sum(struct parser *parser, struct meaning *result)
{
    for (bool ok = parse_product(parser, result); ok;) {
        const char *where = parser->at;
        const bool subtract = accept_minus(parser);
        if (!subtract && !accept(parser, "+"))
            return true;
        struct meaning next = {0};
        ok = parse_product(parser, &next) &&
             combine(parser, where, subtract ? OP_SUBTRACT : OP_ADD, result, next);
    }
    return false;
}

bool expression_parse(struct graph *graph, const struct node *text,
                      const struct vocabulary *vocabulary, struct meaning *result,
                      struct error *error)
{
    struct parser parser = {graph,      text,       vocabulary,       error,
                            text->text, text->text, vocabulary->depth};
    *result = (struct meaning){.term = TERM_ZERO};
    if (strlen(text->text) > LIMIT_EXPRESSION_BYTES)
        return REFUSE(
            &parser, text->text,
            "the expression is longer than the limit of %d bytes; split it, as into a list of "
            "fields, or write a plugin",
            LIMIT_EXPRESSION_BYTES);
    return parse_sum(&parser, result) && expect(&parser, "", "an operator, or its end");
}

bool expression_accept_constant(const struct node *key, struct error *error)
{
    const size_t length = name_length(key->text);
    if (!length || key->text[length])
        return node_refuse_at(error, key, length,
                              "this cannot be in a name; use letters, digits and _");
    return length > 1 || !strchr(GRAPH_NAMES, *key->text) ||
           node_refuse_at(error, key, 0, "\"%s\" is a variable; give the constant another name",
                          key->text);
}
