/* Escapes text for JSON, YAML, CSV and gnuplot. */
#include "base/quote.h"

#include "base/names.h"
#include "base/number.h"
#include "base/text.h"

#include <string.h>

void quote_json(FILE *out, const char *text)
{
    fputc('"', out);
    while (*text) {
        const size_t length = text_character_length(text);
        if (!length)
            fputs("\\ufffd", out);
        else if (*text == '"' || *text == '\\')
            fprintf(out, "\\%c", *text);
        else if ((unsigned char)*text < ' ' || *text == '\x7f')
            fprintf(out, "\\u%04x", (unsigned)*text);
        else
            fwrite(text, 1, length, out);
        text += length ? length : 1;
    }
    fputc('"', out);
}

void quote_gnuplot(FILE *out, const char *text)
{
    bool escaped = false; /* a digit just after an octal escape must be escaped too */
    fputc('"', out);
    while (*text) {
        const size_t length = text_character_length(text);
        const bool unprintable = !length || (unsigned char)*text < ' ' || *text == '\x7f';
        escaped = !unprintable && !(name_lower(*text) >= 'a' && name_lower(*text) <= 'z') &&
                  !strchr(" .,:=()/+-_", *text) && (escaped || *text < '0' || *text > '9');
        if (!escaped)
            fputc(unprintable ? '?' : *text, out);
        for (size_t i = 0; escaped && i < length; i++)
            fprintf(out, "\\%03o", (unsigned char)text[i]);
        text += length ? length : 1;
    }
    fputc('"', out);
}

void quote_yaml(FILE *out, const char *text)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_./+-( )^";
    const size_t length = strlen(text);
    if (length && strspn(text, plain) == length && text[0] != ' ' && text[length - 1] != ' ' &&
        !(text[0] == '-' && (length == 1 || text[1] == ' ' || text[1] == '-')) &&
        !name_equal(text, "null"))
        fputs(text, out);
    else
        quote_json(out, text); /* a JSON string is also a YAML one */
}

void quote_csv(FILE *out, const char *text)
{
    /* A spreadsheet runs a cell that starts like a formula, unless a space comes first. */
    double number = 0;
    const char *end = number_scan(text, '.', &number);
    const bool like_formula = *text && strchr("=+-@\t\r", *text) && (!end || *end);
    if (!like_formula && *text != '\'' && !strpbrk(text, ",\"#\n\r")) {
        fputs(text, out);
        return;
    }
    fputs(like_formula ? "\" " : "\"", out);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', out);
        fputc(*text, out);
    }
    fputc('"', out);
}
