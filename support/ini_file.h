/* INI text as people write it: profiles and studies. */
#ifndef CHIME_SUPPORT_INI_FILE_H
#define CHIME_SUPPORT_INI_FILE_H

#include "support/arena.h"

/* All three are trimmed, and the value has lost any quotes around it. */
typedef chime_status chime_ini_entry(void *context, const char *section, const char *key,
                                     const char *value);

/* Calls `entry` for each key = value. ';' and '#' begin a comment. A failure, the caller's too,
 * gains "name:line" in front. */
chime_status chime_ini_parse(chime_arena *arena, const char *name, const char *text,
                             chime_ini_entry *entry, void *context);

#endif
