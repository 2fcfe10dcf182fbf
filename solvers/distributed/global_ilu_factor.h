/* The factorisation behind global_ilu.h. */
#ifndef CHIME_SOLVERS_DISTRIBUTED_GLOBAL_ILU_FACTOR_H
#define CHIME_SOLVERS_DISTRIBUTED_GLOBAL_ILU_FACTOR_H

#include "solvers/distributed/subdomain.h"

/* Collective. Makes this part's rows of the factors: `own` in the form that
 * chime_triangles_create() takes, and `coupling` in the pattern of the subdomain's, with entries of
 * L for earlier colours and of U for later ones. `arena` is scratch memory. */
chime_status chime_global_ilu_factor(chime_arena *arena, chime_executor *executor,
                                     const chime_matrix *matrix, const int32_t *label,
                                     chime_csr *own, chime_csr *coupling);

#endif
