/* What `solve --counters` shows besides its result rows. */
#ifndef CHIME_CLI_COUNTER_VIEW_H
#define CHIME_CLI_COUNTER_VIEW_H

#include "vmodel/meter.h"

/* The table by kernel, and the reason for each missing event. */
chime_status cli_print_counters(chime_arena *arena, const chime_ledger *ledger);

/* The same as CSV. */
chime_status cli_write_counters(chime_arena *arena, const char *path, const chime_ledger *ledger);

#endif
