/* (M)ILU(k) of a general sparse matrix. */
#ifndef CHIME_SOLVERS_PRECONDITIONERS_ILU_LEVELS_H
#define CHIME_SOLVERS_PRECONDITIONERS_ILU_LEVELS_H

#include "solvers/preconditioners/sparse_lu.h"

typedef struct chime_ilu_settings {
    int level;    /* the highest level of fill that is kept */
    double alpha; /* the share of each dropped update that goes to the pivot of its row */

    /* With a grid, the share is beta for an update that couples two of its hyperplanes. */
    const chime_grid *grid;
    double beta;
} chime_ilu_settings;

/* Its settings are a chime_ilu_settings. */
chime_factoriser chime_ilu_factorise;

#endif
