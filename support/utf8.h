/* Stepping through text that ought to be UTF-8. */
#ifndef CHIME_SUPPORT_UTF8_H
#define CHIME_SUPPORT_UTF8_H

enum { CHIME_NOT_UTF8 = -1 };

/* Returns the code point at `*text` and steps over it; or CHIME_NOT_UTF8, and steps one byte. */
int chime_utf8_next(const char **text);

#endif
