/*
 * A study's record of finished work. The file is only ever appended to, a line for each piece:
 * its key, a checksum, and its rows as JSON. Every other file of the folder is made from it.
 */
#ifndef CHIME_EXPERIMENTS_STUDY_JOURNAL_H
#define CHIME_EXPERIMENTS_STUDY_JOURNAL_H

#include "support/table.h"

#define CHIME_JOURNAL_NAME "journal.txt"

typedef struct chime_journal {
    chime_arena *arena;
    const char *path;
    int lock, file;                      /* descriptors, or -1 */
    struct chime_journal_entry *entries; /* sorted by key */
    int entry_count;
    int damaged_count; /* lines that were passed over */
} chime_journal;

/*
 * Makes the folder if need be, locks it, and reads what is finished. Refuses a folder of another
 * study, and one with no journal in which any of `outputs` exists; that list ends with NULL.
 * Call chime_journal_close() whatever this returns.
 */
chime_status chime_journal_open(chime_arena *arena, const char *folder, const char *study,
                                const char *const *outputs, chime_journal *journal);
void chime_journal_close(chime_journal *journal);

/* The place of a key among the entries, or -1. */
int chime_journal_find(const chime_journal *journal, uint64_t key);

chime_status chime_journal_rows(chime_arena *arena, const chime_journal *journal, int place,
                                chime_table *rows);

/* Does nothing if the key is there. The rows outlive the process once this returns, and a loss of
 * power after chime_journal_sync(). */
chime_status chime_journal_add(chime_journal *journal, uint64_t key, const chime_table *rows);
chime_status chime_journal_sync(const chime_journal *journal);

#endif
