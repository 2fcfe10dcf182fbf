/* Result tables to and from text, for tests. */
#ifndef CHIME_TESTS_SUPPORT_TABLES_H
#define CHIME_TESTS_SUPPORT_TABLES_H

#include "support/table.h"

/* What chime_table_write() writes, owned by the table's arena. */
const char *test_table_text(const chime_table *table, const chime_table *context,
                            chime_format format);

/* The table that CSV or JSON holds. Fails the test if it cannot be read. */
chime_table test_table_parse(chime_arena *arena, const char *text);

#endif
