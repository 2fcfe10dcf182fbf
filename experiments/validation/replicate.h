/* Repeats the run that a row of a published table describes, unfused. */
#ifndef CHIME_EXPERIMENTS_VALIDATION_REPLICATE_H
#define CHIME_EXPERIMENTS_VALIDATION_REPLICATE_H

#include "experiments/validation/evidence.h"

/* Neighbouring rows with one problem and storage share a case, which lives in this arena. */
typedef struct chime_replicator {
    const chime_inquiry *inquiry;
    chime_arena arena;
    chime_case input;
    const char *problem, *storage;
} chime_replicator;

/* Fills in the replica, which has its table and row. `problem` is that row's spec or path. */
chime_status chime_replicate(chime_arena *arena, chime_replicator *replicator, const char *problem,
                             chime_replica *replica);

#endif
