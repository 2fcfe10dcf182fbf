/* Writing Matrix Market files. */
#include "solvers/files/matrix_file.h"

#include "support/number.h"
#include "support/output.h"

#include <math.h>

typedef struct content {
    const chime_csr *matrix; /* NULL for a vector */
    const double *values;
    int32_t count;
    const char *comment;
} content;

static void print_header(FILE *stream, const char *layout, const char *comment)
{
    fprintf(stream, "%%%%MatrixMarket matrix %s real general\n", layout);
    if (comment && *comment) {
        fputs("% ", stream);
        for (const char *c = comment; *c; c++) {
            fputc((unsigned char)*c < ' ' ? ' ' : *c, stream); /* it may quote a user's name */
        }
        fputc('\n', stream);
    }
}

static chime_status print_matrix(FILE *stream, const void *context)
{
    const content *c = context;
    const chime_csr *a = c->matrix;
    print_header(stream, "coordinate", c->comment);
    fprintf(stream, "%d %d %d\n", a->rows, a->columns, c->count);
    for (int32_t i = 0; i < a->rows && !ferror(stream); i++) {
        for (int32_t e = a->start[i]; e < a->start[i + 1]; e++) {
            fprintf(stream, "%d %d %s\n", i + 1, a->column[e] + 1,
                    chime_number_exact(a->value[e]).text);
        }
    }
    return CHIME_OK;
}

static chime_status print_vector(FILE *stream, const void *context)
{
    const content *c = context;
    print_header(stream, "array", c->comment);
    fprintf(stream, "%d 1\n", c->count);
    for (int32_t i = 0; i < c->count && !ferror(stream); i++) {
        fprintf(stream, "%s\n", chime_number_exact(c->values[i]).text);
    }
    return CHIME_OK;
}

static chime_status write_content(chime_arena *arena, const char *path, content c)
{
    for (int32_t k = 0; k < c.count; k++) {
        if (!isfinite(c.values[k])) {
            return CHIME_FAIL(arena, CHIME_BAD_INPUT, "%s: not written, since entry %d is %s", path,
                              k + 1, isnan(c.values[k]) ? "NaN" : "infinite");
        }
    }
    return chime_output_write(arena, path, c.matrix ? print_matrix : print_vector, &c);
}

chime_status chime_matrix_file_write(chime_arena *arena, const char *path, const chime_csr *matrix,
                                     const char *comment)
{
    return write_content(arena, path,
                         (content){matrix, matrix->value, chime_csr_entries(matrix), comment});
}

chime_status chime_vector_file_write(chime_arena *arena, const char *path, const double *vector,
                                     int32_t length, const char *comment)
{
    return write_content(arena, path, (content){NULL, vector, length, comment});
}
