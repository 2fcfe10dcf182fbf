/* Doing what a study's journal lacks, and reading back what it has. */
#ifndef CHIME_EXPERIMENTS_STUDY_WORK_H
#define CHIME_EXPERIMENTS_STUDY_WORK_H

#include "experiments/study/journal.h"
#include "experiments/study/study.h"

typedef struct chime_study_work {
    const chime_study *study;
    chime_journal *journal;
    int threads;

    /* Optional. `what` is the run or kernel in hand; `done` of `count` are finished. */
    void (*show)(void *context, int done, int count, const char *what, int iterations);
    void *context;
} chime_study_work;

/* A piece of work is a run, or one point of a sweep. */
typedef struct chime_study_tally {
    int count, finished;
    int absent;       /* runs whose public matrix is not at hand; they are not in `count` */
    int unused_lines; /* of the journal, which no longer apply to the study */
} chime_study_tally;

chime_status chime_study_count(chime_arena *arena, const chime_study_work *work,
                               chime_study_tally *tally);

/* Does each piece that is not finished, and records it before the next begins. */
chime_status chime_study_perform(chime_arena *arena, const chime_study_work *work);

/* The key of a piece's rows on one machine. Machine number `machines.count` is this computer. */
uint64_t chime_study_key(const chime_study_work *work, const chime_study_block *block, int piece,
                         int machine);

/* Of all that a prediction depends on in a profile, or of how this computer is used. */
uint64_t chime_study_machine_digest(const chime_study_work *work, const chime_study_block *block,
                                    int machine);

int chime_study_piece_count(const chime_study_block *block);

#endif
