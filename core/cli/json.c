#include "cli/json.h"

#include "base/decimal.h"
#include "base/quote.h"

#include <inttypes.h>
#include <math.h>

void json_key(struct json *object, const char *key)
{
    fputs(object->members++ ? ", " : "{", stdout);
    quote_json(stdout, key);
    fputs(": ", stdout);
}

void json_text(struct json *object, const char *key, const char *text)
{
    json_key(object, key);
    quote_json(stdout, text);
}

void json_texts(struct json *object, const char *key, const char *const *texts, size_t count)
{
    json_key(object, key);
    putchar('[');
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", stdout);
        quote_json(stdout, texts[i]);
    }
    putchar(']');
}

void json_real(struct json *object, const char *key, double value)
{
    json_key(object, key);
    fputs(isfinite(value) ? decimal_of(value).text : "null", stdout);
}

void json_count(struct json *object, const char *key, uint64_t value)
{
    json_key(object, key);
    printf("%" PRIu64, value);
}

void json_close(const struct json *object)
{
    fputs(object->members ? "}" : "{}", stdout);
}
