/* The single and double dropping of BILUM, and a sparse product that applies it. */
#ifndef CHIME_SOLVERS_MULTILEVEL_THINNING_H
#define CHIME_SOLVERS_MULTILEVEL_THINNING_H

#include "solvers/multilevel/rules.h"

/* All zero drops nothing but zeros. */
typedef struct chime_thinning {
    double drop;  /* entries below this share of the mean nonzero magnitude of their row go */
    int32_t most; /* of the others only this many stay, the largest; zero for no limit */
} chime_thinning;

/* The entry in column row->row stays and counts, if there is one. A row that is not finite stays
 * whole, to be reported. */
void chime_thin_row(chime_executor *executor, chime_thinning rule, chime_draft_row *row);

/* A B, with each row thinned. */
chime_status chime_thin_product(chime_arena *arena, chime_executor *executor, const chime_csr *a,
                                const chime_csr *b, chime_thinning rule, chime_csr *product);

#endif
