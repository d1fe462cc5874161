/* The parser of expressions, by this grammar:
 *
 *     sum     = product {("+" | "-") product}
 *     product = factor {("*" | "/") factor}
 *     factor  = ("+" | "-") factor | atom [("^" | "**") factor]
 *     atom    = number | name | name "(" sum ["," sum] ")" | "(" sum ")"
 *
 * So -x^2 is -(x^2), and a^b^c is a^(b^c). */
#include "parser.h"

#include "../shared/constants.h"
#include "../shared/cursor.h"

#include <string.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
#define DIGITS "0123456789"
#define VARIABLE_NAMES "xyzt"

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
    const larmor_setup *setup;
    struct graph *graph;
    const char *parameter;
    size_t item;
    const char *text, *at;
    int depth;
};

#define REFUSE(parser, where, ...)                                                                 \
    (parser)->setup->refuse_at((parser)->setup, (parser)->parameter, (parser)->item,               \
                               (size_t)((where) - (parser)->text), __VA_ARGS__)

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

static bool combine(struct parser *parser, const char *where, enum operation operation, term *a,
                    term b)
{
    if (operation == OP_DIVIDE && b == TERM_ZERO)
        return REFUSE(parser, where, "this divides by zero; check the constants");
    *a = graph_binary(parser->graph, operation, *a, b);
    return isfinite(parser->graph->vertex[*a].value) ||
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
    return REFUSE(parser, at, "this cannot stand here; the expression needs %s", wanted);
}

/* What may follow a whole expression is `closing`. */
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

static bool parse_sum(struct parser *parser, term *result);

static bool parse_call(struct parser *parser, const char *name, size_t length, term *result)
{
    const struct function *function = functions;
    while (function->name && !spells(name, length, function->name))
        function++;
    if (!function->name)
        return REFUSE(parser, name,
                      "\"%.*s\" is not a function; write * for a product, or use one of sqrt, exp, "
                      "log, sin, cos, tan, their inverse and hyperbolic forms, atan2, hypot, erf, "
                      "abs, sign, step, min, max",
                      length < 40 ? (int)length : 40, name);
    if (!parse_sum(parser, result))
        return false;
    term second = *result;
    if (function->operands == 2 &&
        !(expect(parser, ",", "a comma and a second argument") && parse_sum(parser, &second)))
        return false;
    return expect(parser, ")", "a closing bracket") &&
           combine(parser, name, function->operation, result, second);
}

static bool parse_name(struct parser *parser, term *result)
{
    const char *name = parser->at;
    const size_t length = name_length(name);
    parser->at += length;
    if (accept(parser, "("))
        return parse_call(parser, name, length, result);
    const larmor_value *constants = parser->setup->value(parser->setup, "constants");
    for (size_t k = 0; k < constants->count; k++) {
        if (strncmp(constants->texts[k], name, length) == 0 && !constants->texts[k][length]) {
            *result = graph_constant(parser->graph, constants->reals[k]);
            return true;
        }
    }
    const char *variable = length == 1 ? strchr(VARIABLE_NAMES, *name) : NULL;
    const bool euler = length == 1 && *name == 'e';
    if (euler && parser->setup->si)
        return REFUSE(
            parser, name,
            "in SI units e could be Euler's number or the elementary charge; write exp(1), "
            "or define it under \"constants\"");
    if (variable)
        *result = (term)(strlen(VARIABLE_NAMES) - strlen(variable));
    else if (euler || spells(name, length, "pi"))
        *result = graph_constant(parser->graph, euler ? 2.71828182845904523536 : PI);
    else
        return REFUSE(parser, name,
                      "unknown name \"%.*s\"; the variables are x, y, z and t, in lower case, and "
                      "any other name must be under \"constants\"",
                      length < 40 ? (int)length : 40, name);
    return true;
}

static bool parse_atom(struct parser *parser, term *result)
{
    if (accept(parser, "("))
        return parse_sum(parser, result) && expect(parser, ")", "a closing bracket");
    const char *start = parser->at;
    if (name_length(start))
        return parse_name(parser, result);
    double value = 0;
    const char *end = parser->setup->scan_number(start, &value);
    if (!end)
        return refuse_unexpected(parser, "a number, a name or an opening bracket");
    parser->at = end;
    *result = graph_constant(parser->graph, value);
    return isfinite(value) ||
           REFUSE(parser, start, "this number is too large; rescale the problem");
}

static bool parse_factor(struct parser *parser, term *result);

static bool parse_power(struct parser *parser, term *result)
{
    if (!parse_atom(parser, result))
        return false;
    skip_space(parser);
    const char *where = parser->at;
    term exponent = TERM_ZERO;
    return !(accept(parser, "^") || accept(parser, "**")) ||
           (parse_factor(parser, &exponent) && combine(parser, where, OP_POW, result, exponent));
}

static bool parse_factor(struct parser *parser, term *result)
{
    if (parser->depth == FORMULA_DEEPEST)
        return REFUSE(parser, parser->at,
                      "the expression is nested deeper than the limit of %d; flatten it",
                      FORMULA_DEEPEST);
    parser->depth++;
    const bool negative = accept_minus(parser);
    const bool ok = negative || accept(parser, "+") ? parse_factor(parser, result)
                                                    : parse_power(parser, result);
    if (ok && negative)
        *result = graph_unary(parser->graph, OP_NEGATE, *result);
    parser->depth--;
    return ok;
}

static bool parse_product(struct parser *parser, term *result)
{
    for (bool ok = parse_factor(parser, result); ok;) {
        const bool divide = accept(parser, "/");
        if (!divide && !accept(parser, "*"))
            return true;
        const char *where = parser->at - 1;
        term next = TERM_ZERO;
        ok = parse_factor(parser, &next) &&
             combine(parser, where, divide ? OP_DIVIDE : OP_MULTIPLY, result, next);
    }
    return false;
}

static bool parse_sum(struct parser *parser, term *result)
{
    for (bool ok = parse_product(parser, result); ok;) {
        const char *where = parser->at;
        const bool subtract = accept_minus(parser);
        if (!subtract && !accept(parser, "+"))
            return true;
        term next = TERM_ZERO;
        ok = parse_product(parser, &next) &&
             combine(parser, where, subtract ? OP_SUBTRACT : OP_ADD, result, next);
    }
    return false;
}

bool formula_parse(const larmor_setup *setup, struct graph *graph, const char *parameter,
                   size_t item, const char *text, term *result)
{
    struct parser parser = {setup, graph, parameter, item, text, text, 0};
    *result = TERM_ZERO;
    if (strlen(text) > FORMULA_LONGEST)
        return REFUSE(
            &parser, text,
            "the expression is longer than the limit of %d bytes; split it into a list of "
            "fields, or write a plugin",
            FORMULA_LONGEST);
    return parse_sum(&parser, result) && expect(&parser, "", "an operator, or its end");
}

bool formula_accept_constants(const larmor_setup *setup)
{
    const larmor_value *constants = setup->value(setup, "constants");
    for (size_t k = 0; k < constants->count; k++) {
        const char *name = constants->texts[k];
        const size_t length = name_length(name);
        if (!length || name[length])
            return setup->refuse_at(setup, "constants", k, length,
                                    "this cannot be in a name; use letters, digits and _");
        if (length == 1 && strchr(VARIABLE_NAMES, *name))
            return setup->refuse_at(setup, "constants", k, 0,
                                    "\"%s\" is a variable; give the constant another name", name);
    }
    return true;
}
