/* Several sweeps of SOR or SSOR from a zero start, as a preconditioner. */
#ifndef CHIME_SOLVERS_PRECONDITIONERS_SOR_H
#define CHIME_SOLVERS_PRECONDITIONERS_SOR_H

#include "solvers/preconditioners/sweep_order.h"

extern const chime_method chime_sor, chime_ssor;

typedef struct chime_relaxation {
    int sweeps;
    double omega;
    bool symmetric; /* each sweep goes forward and then back */
    chime_sweep_order order;
    chime_storage storage;
    const double *scale; /* omega / a_ii */
} chime_relaxation;

/* Makes `self` apply the sweeps in the natural order, or colour by colour. `scratch` need not
 * outlast the call. */
typedef chime_status chime_relaxation_setup(chime_arena *arena, chime_arena *scratch,
                                            chime_executor *executor, chime_preconditioner *self,
                                            const chime_relaxation *how);

chime_relaxation_setup chime_sor_natural_setup, chime_sor_colored_setup;

#endif
