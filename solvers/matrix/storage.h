/* The ways to store a matrix for the kernels. */
#ifndef CHIME_SOLVERS_MATRIX_STORAGE_H
#define CHIME_SOLVERS_MATRIX_STORAGE_H

#include "support/spec.h"

typedef enum chime_storage_format {
    CHIME_STORAGE_AUTO,
    CHIME_STORAGE_DIAGONAL,
    CHIME_STORAGE_CSR,
    CHIME_STORAGE_ELLPACK,
    CHIME_STORAGE_JAGGED,
    CHIME_STORAGE_SELL,
    CHIME_STORAGE_GENERAL,
} chime_storage_format;

typedef struct chime_storage {
    chime_storage_format format;
    int32_t chunk; /* SELL's C; zero makes it the vector length of whichever machine runs it */
    int32_t sigma; /* SELL sorts rows by length within windows of this many */
} chime_storage;

extern const chime_catalog chime_storages;

chime_storage chime_storage_of(const chime_spec *spec);

/* What `storage` means for an operand that is not a grid operator. */
chime_storage chime_storage_general(chime_storage storage, bool unfused);

#endif
