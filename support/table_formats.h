/* What the readers and writers behind support/table.h share. */
#ifndef CHIME_SUPPORT_TABLE_FORMATS_H
#define CHIME_SUPPORT_TABLE_FORMATS_H

#include "support/table.h"

/* The writers leave write errors in the stream, for chime_table_write() to find. */
void chime_table_write_aligned(const chime_table *table, FILE *stream);
void chime_table_write_csv(const chime_table *table, FILE *stream);
chime_status chime_table_write_json(const chime_table *table, const chime_table *context,
                                    FILE *stream);

/* The readers fill an empty table. */
chime_status chime_table_parse_csv(const char *name, const char *text, chime_table *table);
chime_status chime_table_parse_json(const char *name, const char *text, chime_table *table);

/* Whether `number` is whole, and small enough that every digit of it is significant. */
bool chime_is_whole(double number);

/* The number that `text` spells where `mark` ('.' or ',') is the decimal mark, or NAN. The other
 * mark, a space or an apostrophe may set off thousands. */
double chime_cell_number(const char *text, char mark);

/* Whether `text` spells a number with either decimal mark. */
bool chime_cell_is_number(const char *text);

/* Whether `text` is what R, NumPy, a database or a spreadsheet writes for a missing value. */
bool chime_cell_is_missing(const char *text);

/* Whether `text`, after any apostrophes, would be taken for a formula or a number. */
bool chime_cell_needs_guard(const char *text);

#endif
