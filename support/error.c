#include "support/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Messages quote their input, which must not break the line or steer the terminal. */
static void flatten(char *message)
{
    for (char *c = message; *c; c++) {
        if ((unsigned char)*c < ' ' || *c == '\x7f') {
            *c = *c == '\t' ? ' ' : '?';
        }
    }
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
