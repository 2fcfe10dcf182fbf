/* Parts as MPI ranks. */
#ifndef CHIME_VMODEL_PARTS_RANKS_H
#define CHIME_VMODEL_PARTS_RANKS_H

#include "vmodel/parts/parts.h"

typedef struct chime_launch_place {
    int rank, count;
} chime_launch_place;

/* Where a launcher such as mpirun has put this process, by its environment: rank 0 of 1 if none
 * has. It does not start MPI. */
chime_launch_place chime_launcher_place(void);

/* Starts MPI, runs the body on every rank, and ends MPI; so a process can call it once. Every rank
 * gets the status and message of the first to fail. A build without MPI fails with a message. */
chime_status chime_parts_run_on_ranks(chime_arena *arena, chime_part_body *body, void *context);

#endif
