/* Stepping through text that ought to be UTF-8. */
#ifndef CHIME_SUPPORT_UTF8_H
#define CHIME_SUPPORT_UTF8_H

#include <stddef.h>

#define CHIME_NO_BREAK_SPACE "\xc2\xa0"

enum { CHIME_NOT_UTF8 = -1 };

/* Returns the code point at `*text` and steps over it; or CHIME_NOT_UTF8, and steps one byte. */
int chime_utf8_next(const char **text);

/* Copies as many whole characters as fit, with a NUL, in `size` bytes. */
void chime_utf8_copy(char *copy, size_t size, const char *text);

/* Turns each no-break space, as in text pasted from a web page, into two plain ones. */
void chime_utf8_plain_spaces(char *text);

#endif
