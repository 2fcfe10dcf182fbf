/* A subdomain grown by one layer: its own points, and then its external ones. */
#ifndef CHIME_SOLVERS_DISTRIBUTED_OVERLAP_H
#define CHIME_SOLVERS_DISTRIBUTED_OVERLAP_H

#include "solvers/distributed/subdomain.h"

typedef struct chime_overlap {
    const chime_subdomain *subdomain;
    chime_matrix matrix; /* all couplings among those points; it may have no external ones */

    const chime_loop *external, *interface;
    chime_sparse negated_sums; /* interface points by the values that neighbours return */
    double *returned;
    double *weight; /* of each interface point: one over the number of parts that hold it */
} chime_overlap;

/* Collective, on a subdomain that has `parts`. Fetches the rows of the external points. */
chime_status chime_overlap_create(chime_arena *arena, chime_executor *executor,
                                  const chime_subdomain *subdomain, chime_overlap *overlap);

/* Collective. `grown` gets a distributed vector's values at all points of the overlap. */
void chime_overlap_spread(chime_executor *executor, const chime_overlap *overlap, const double *own,
                          double *grown);

/* Collective. Each own point gets the mean of the values that all parts have for it. */
void chime_overlap_average(chime_executor *executor, const chime_overlap *overlap, double *grown,
                           double *own);

#endif
