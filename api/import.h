/* From the user's compressed rows to Chime's. */
#ifndef CHIME_API_IMPORT_H
#define CHIME_API_IMPORT_H

#include "chime/system.h"

#include "solvers/matrix/csr.h"

/* Checks and copies. Messages count rows and columns as the matrix does. */
chime_status api_import_matrix(chime_arena *arena, const chime_csr_view *matrix, chime_csr *csr);

#endif
