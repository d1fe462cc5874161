/* Writes JSON. */
#include "base/json.h"

#include "base/decimal.h"
#include "base/quote.h"

#include <inttypes.h>
#include <math.h>

void json_key(struct json *object, const char *key)
{
    fputs(object->members++ ? ", " : "{", object->out);
    quote_json(object->out, key);
    fputs(": ", object->out);
}

struct json json_open(struct json *object, const char *key)
{
    json_key(object, key);
    return (struct json){.out = object->out};
}

void json_text(struct json *object, const char *key, const char *text)
{
    json_key(object, key);
    quote_json(object->out, text);
}

void json_texts(struct json *object, const char *key, const char *const *texts, size_t count)
{
    json_key(object, key);
    fputc('[', object->out);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", object->out);
        quote_json(object->out, texts[i]);
    }
    fputc(']', object->out);
}

void json_real(struct json *object, const char *key, double value)
{
    json_key(object, key);
    fputs(isfinite(value) ? decimal_of(value).text : "null", object->out);
}

void json_count(struct json *object, const char *key, uint64_t value)
{
    json_key(object, key);
    fprintf(object->out, "%" PRIu64, value);
}

void json_close(const struct json *object)
{
    fputs(object->members ? "}" : "{}", object->out);
}
