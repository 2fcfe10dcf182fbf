/* CSV cut into records and cells, with its separator and its header found. */
#ifndef CHIME_SUPPORT_TABLE_SHEET_H
#define CHIME_SUPPORT_TABLE_SHEET_H

#include "support/arena.h"

typedef struct chime_sheet_cell {
    const char *text; /* without its quotes, and without the spaces outside them */
    bool quoted;
} chime_sheet_cell;

typedef struct chime_record {
    chime_sheet_cell *cells;
    int count;
    int line;          /* where it starts, from 1 */
    bool commented;    /* it starts with '#' */
    const char *fault; /* what is wrong with its quotes, or NULL */
} chime_record;

/* records[0] is the header. Empty rows and whatever stands above the header are left out. */
typedef struct chime_sheet {
    chime_record *records;
    int count;
    char separator;
} chime_sheet;

/* Text with no header gives a sheet with no records. */
chime_status chime_sheet_split(chime_arena *arena, const char *text, chime_sheet *sheet);

#endif
