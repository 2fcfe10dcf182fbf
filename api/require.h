#ifndef CHIME_API_REQUIRE_H
#define CHIME_API_REQUIRE_H

#include "support/arena.h"

/* Fails the calling function if a pointer that the user gave is NULL. */
#define API_REQUIRE(arena, pointer) \
    CHIME_TRY((pointer) ? CHIME_OK : CHIME_FAIL(arena, CHIME_BAD_INPUT, "%s is NULL", #pointer))

#endif
