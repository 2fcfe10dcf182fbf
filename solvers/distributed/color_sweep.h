/* A sweep over the interface in which the colours of the parts take turns: the loops of Algorithm
 * 4.2 of Li, Saad and Sosonkina. */
#ifndef CHIME_SOLVERS_DISTRIBUTED_COLOR_SWEEP_H
#define CHIME_SOLVERS_DISTRIBUTED_COLOR_SWEEP_H

#include "solvers/distributed/subdomain.h"

typedef struct chime_color_sweep {
    bool backward;
    chime_subdomain links; /* receives only from earlier turns, and sends only to later ones */
    chime_sparse coupling; /* to the points of earlier turns; all zero if there is none */
} chime_color_sweep;

/* `coupling` is interface points by external points. The sweep takes from it the columns of the
 * parts that come before this one. */
chime_status chime_color_sweep_create(chime_arena *arena, chime_executor *executor,
                                      const chime_subdomain *subdomain, const chime_csr *coupling,
                                      bool backward, chime_color_sweep *sweep);

/* Collective. Waits for this part's turn, and takes the coupling times the values of the earlier
 * turns from `rhs`, which has one value for each interface point. */
void chime_color_sweep_enter(chime_executor *executor, const chime_color_sweep *sweep, double *rhs);

/* Collective. Passes this part's new interface values on, and waits for the later turns. */
void chime_color_sweep_leave(chime_executor *executor, const chime_color_sweep *sweep,
                             const double *interface);

#endif
