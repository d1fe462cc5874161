/* Writes one JSON object, a member at a time. */
#ifndef BASE_JSON_H
#define BASE_JSON_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

struct json {
    FILE *out;
    int members;
};

/* Prints the key; the caller prints the value. */
void json_key(struct json *object, const char *key);
/* Prints the key, and begins its value as an object, which the caller closes. */
struct json json_open(struct json *object, const char *key);
void json_text(struct json *object, const char *key, const char *text);
void json_texts(struct json *object, const char *key, const char *const *texts, size_t count);
/* JSON has no NaN or infinity, so those become null. */
void json_real(struct json *object, const char *key, double value);
void json_count(struct json *object, const char *key, uint64_t value);
void json_close(const struct json *object);

#endif
