/* Gzip files and tar archives, made in memory. */
#ifndef CHIME_TESTS_SUPPORT_PACKING_H
#define CHIME_TESTS_SUPPORT_PACKING_H

#include "support/arena.h"

typedef struct packed {
    char *bytes;
    size_t size;
} packed;

packed pack_gzip(chime_arena *arena, const void *bytes, size_t size);

/* `members` holds a name, its text, the next name and so on, then NULL. */
packed pack_tar(chime_arena *arena, const char *const *members);

#endif
