#include "support/arena.h"
#include "support/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Messages quote their input, which must not break the line or steer the terminal. */
static void flatten(char *message)
{
    char *end = message;
    for (const char *next = message; *next;) {
        const char *character = next;
        const int code = chime_utf8_next(&next);
        if (code < ' ' || (code >= 0x7f && code < 0xa0)) { /* CHIME_NOT_UTF8 too */
            *end++ = code == '\t' ? ' ' : '?';
        } else {
            memmove(end, character, (size_t)(next - character));
            end += next - character;
        }
    }
    *end = '\0';
}

void chime_error_set(chime_error *error, const char *format, ...)
{
    chime_error fresh; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    flatten(fresh.message);
    *error = fresh;
}

void chime_error_prefix(chime_error *error, const char *format, ...)
{
    char place[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    chime_error_set(error, "%s: %s", place, error->message);
}
