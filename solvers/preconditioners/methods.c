/* The table of preconditioners. */
#include "solvers/preconditioners/preconditioner.h"

extern const chime_method chime_none, chime_jacobi, chime_line_jacobi, chime_sgs, chime_sadi,
    chime_lsp, chime_ilu, chime_milu, chime_poly;

static const chime_descriptor *const entries[] = {
    &chime_none.about, &chime_jacobi.about, &chime_line_jacobi.about, &chime_sgs.about,
    &chime_sadi.about, &chime_lsp.about,    &chime_ilu.about,         &chime_milu.about,
    &chime_poly.about,
};

const chime_catalog chime_methods = {"method", entries, CHIME_COUNT(entries)};
