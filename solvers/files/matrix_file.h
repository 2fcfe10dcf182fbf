/* Matrix Market and Harwell/Rutherford-Boeing files. docs/files.md says what is accepted. */
#ifndef CHIME_SOLVERS_FILES_MATRIX_FILE_H
#define CHIME_SOLVERS_FILES_MATRIX_FILE_H

#include "solvers/matrix/csr.h"

typedef struct chime_matrix_file {
    chime_csr matrix; /* both triangles, duplicates summed; not always square */
    double *rhs;      /* the first right-hand side that came with it, or NULL */
} chime_matrix_file;

/* Reads `path`, or standard input for "-". The content tells the format. */
chime_status chime_matrix_file_read(chime_arena *arena, const char *path, chime_matrix_file *file);

/* The same for a file that is already in memory. `name` is for messages. */
chime_status chime_matrix_file_parse(chime_arena *arena, const char *name, const void *bytes,
                                     size_t size, chime_matrix_file *file);

/* Reads a vector, which must have `length` entries. */
chime_status chime_vector_file_read(chime_arena *arena, const char *path, int32_t length,
                                    double **vector);
chime_status chime_vector_file_parse(chime_arena *arena, const char *name, const void *bytes,
                                     size_t size, int32_t length, double **vector);

/* Write Matrix Market that reads back to the same bits, whole or not at all. "-" is standard
 * output. `comment` is one line for the header, or NULL. A NaN or an infinity is refused. */
chime_status chime_matrix_file_write(chime_arena *arena, const char *path, const chime_csr *matrix,
                                     const char *comment);
chime_status chime_vector_file_write(chime_arena *arena, const char *path, const double *vector,
                                     int32_t length, const char *comment);

#endif
