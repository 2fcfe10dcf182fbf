/* ILUT: incomplete LU that drops by size, and limits the entries of each row. */
#ifndef CHIME_SOLVERS_PRECONDITIONERS_ILUT_H
#define CHIME_SOLVERS_PRECONDITIONERS_ILUT_H

#include "solvers/preconditioners/sparse_lu.h"

typedef struct chime_ilut_settings {
    int32_t fill; /* entries that a row of L, and one of U, may have beyond those it has in A */
    bool capped;  /* `fill` limits all off-diagonal entries of such a row, not the further ones */

    /* A multiplier is judged by what it brings in from a row of U. With this, that includes the
     * pivot; without, a large one is lost wherever the row has nothing beside its pivot. */
    bool weighs_pivots;

    double drop; /* the threshold, as a share of the mean magnitude in the row of A */
} chime_ilut_settings;

/* Its settings are a chime_ilut_settings. Only the factors stay in the arena. */
chime_factoriser chime_ilut_factorise;

extern const chime_method chime_ilut;

#endif
