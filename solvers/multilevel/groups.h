/* Group-independent sets: rows may be coupled within a group, but not from one group to another. */
#ifndef CHIME_SOLVERS_MULTILEVEL_GROUPS_H
#define CHIME_SOLVERS_MULTILEVEL_GROUPS_H

#include "solvers/matrix/sparse.h"

typedef struct chime_grouping {
    int32_t size; /* the most rows in a group */
    int32_t kept; /* so many rows at the end join none */

    /* Nor does a row whose |a_ii| / sum |a_ij| is zero, or below this share of the largest. */
    double dominance;
} chime_grouping;

/* Grows each group breadth first, from the first row that is free. The result is as in a
 * chime_level_blocks, and the rows outside the groups keep their order. */
chime_status chime_independent_groups(chime_arena *arena, chime_executor *executor,
                                      const chime_csr *matrix, chime_grouping grouping,
                                      chime_schedule *groups);

#endif
