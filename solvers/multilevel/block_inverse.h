/* The inverse of a block-diagonal B: in full, or for arrowhead blocks as a product of factors. */
#ifndef CHIME_SOLVERS_MULTILEVEL_BLOCK_INVERSE_H
#define CHIME_SOLVERS_MULTILEVEL_BLOCK_INVERSE_H

#include "solvers/multilevel/rules.h"

/* How small a block's singular values, or an arrowhead's pivots, may be. */
typedef struct chime_floor {
    double level;  /* omega; zero leaves every block as it is */
    bool relative; /* it is a share of the least of the largest magnitudes of the block's rows */
} chime_floor;

/* B^-1, with each singular value s below omega taken as s + omega. A row keeps its diagonal among
 * its `keep` largest entries; zero keeps all. A failure names a row of B. */
chime_status chime_block_inverse(chime_arena *arena, chime_executor *executor,
                                 const chime_level_blocks *blocks, chime_floor floor, int32_t keep,
                                 chime_csr *inverse);

/* B^-1 = U^-1 L^-1, where L = I + N and so L^-1 = I - N. Each block has its full row and column
 * last. A pivot below omega becomes omega, with its sign. */
typedef struct chime_arrowheads {
    chime_csr multipliers; /* N */
    chime_csr lower_inverse, upper_inverse;
} chime_arrowheads;

chime_status chime_arrowheads_factor(chime_arena *arena, chime_executor *executor,
                                     const chime_level_blocks *blocks, chime_floor floor,
                                     chime_arrowheads *factors);

#endif
