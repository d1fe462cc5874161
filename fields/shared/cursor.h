/* A position in a file's text, and helpers that read words and numbers from there. */
#ifndef SHARED_CURSOR_H
#define SHARED_CURSOR_H

#include <larmor/kernel.h>

#include <string.h>

#define SEPARATORS " \t,;"

struct cursor {
    const larmor_setup *setup;
    const larmor_text *text;
    const char *at;
};

/* Refuses the file with a message that points to the cursor. Its value is false. */
#define CURSOR_REFUSE(cursor, ...)                                                                 \
    ((cursor)->setup->refuse_in((cursor)->setup, (cursor)->text, (cursor)->at, __VA_ARGS__),       \
     cursor_false())

LARMOR_INLINE bool cursor_false(void)
{
    return false;
}

/* Reads the file that the parameter "file" names, and sets the cursor to its start. */
LARMOR_INLINE bool cursor_open(struct cursor *cursor, const larmor_setup *setup)
{
    const larmor_text *text = setup->read_text(setup, "file");
    *cursor = (struct cursor){setup, text, text ? text->data : NULL};
    return text;
}

LARMOR_INLINE char to_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

/* These comparisons ignore the case of the text. `lower` must be in lower case. */
static inline bool starts_with(const char *text, const char *lower)
{
    for (; *lower; text++, lower++)
        if (to_lower(*text) != *lower)
            return false;
    return true;
}

static inline bool spells(const char *text, size_t length, const char *lower)
{
    return strlen(lower) == length && starts_with(text, lower);
}

/* What follows the first `lower` on this line, or NULL. */
static inline const char *find_in_line(const char *line, const char *lower)
{
    for (; *line && *line != '\n'; line++)
        if (starts_with(line, lower))
            return line + strlen(lower);
    return NULL;
}

static inline const char *next_line(const char *at)
{
    at += strcspn(at, "\n");
    return *at ? at + 1 : at;
}

/* Whether a row begins with a spreadsheet's error value, such as #DIV/0!, which is no comment. */
static inline bool starts_with_error_value(const char *at)
{
    const size_t length = strspn(at, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?");
    const char next = at[length + strspn(at + length, SEPARATORS)];
    return *at == '#' && length > 3 && (strchr("!?", at[length - 1]) || starts_with(at, "#n/a")) &&
           next && strchr("0123456789-.#", next);
}

/* Skips blank lines and comments, and returns the first character of the next other line. */
static inline const char *skip_blank_lines(const char *at, const char *comment_marks)
{
    at += strspn(at, SEPARATORS "\n");
    while (*at && strchr(comment_marks, *at) && !starts_with_error_value(at)) {
        at = next_line(at);
        at += strspn(at, SEPARATORS "\n");
    }
    return at;
}

/* Reads up to `most` finite numbers that stand apart on this line, and stops after the last. */
static inline size_t cursor_numbers(struct cursor *cursor, double *values, size_t most)
{
    size_t count = 0;
    for (; count < most; count++) {
        const char *end =
            cursor->setup->scan_number(cursor->at + strspn(cursor->at, SEPARATORS), &values[count]);
        if (!end || !isfinite(values[count]) || (*end && !strchr(SEPARATORS "\n!#", *end)))
            break;
        cursor->at = end;
    }
    return count;
}

static inline bool cursor_at_line_end(const struct cursor *cursor)
{
    const char next = cursor->at[strspn(cursor->at, SEPARATORS)];
    return !next || strchr("\n!#", next);
}

static inline bool is_whole(double value, double least, double most)
{
    return value >= least && value <= most && value == floor(value);
}

/* Call this for a format that is always in SI. */
static inline void warn_unless_si(const larmor_setup *setup)
{
    if (!setup->si)
        setup->warn(setup,
                    "this field is in tesla and metres, but the run is normalized, with q/m = "
                    "1; add \"units: si\" [not-si]");
}

#endif
