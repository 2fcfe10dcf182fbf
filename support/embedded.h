/* Text files built into the program by cmake/Embed.cmake. */
#ifndef CHIME_SUPPORT_EMBEDDED_H
#define CHIME_SUPPORT_EMBEDDED_H

/* A table of these is sorted by name, and ends with a NULL name. */
typedef struct chime_embedded_file {
    const char *name; /* the file's name without its folder and ending */
    const char *text;
} chime_embedded_file;

#endif
