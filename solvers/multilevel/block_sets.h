/* Block independent sets (Saad and Zhang), found greedily from the pattern alone. */
#ifndef CHIME_SOLVERS_MULTILEVEL_BLOCK_SETS_H
#define CHIME_SOLVERS_MULTILEVEL_BLOCK_SETS_H

#include "solvers/matrix/sparse.h"

typedef enum chime_block_shape {
    CHIME_BLOCKS_UNIFORM,  /* exactly `size` rows, breadth first from a seed */
    CHIME_BLOCKS_VARIABLE, /* a seed and its neighbours */
    CHIME_BLOCKS_SKYLINE,  /* neighbours of a seed that are not coupled, and then the seed */
} chime_block_shape;

/* The groups of a chime_level_blocks. None has more than `size` rows. */
chime_status chime_block_set_find(chime_arena *arena, chime_executor *executor,
                                  const chime_csr *matrix, chime_block_shape shape, int32_t size,
                                  chime_schedule *groups);

#endif
