#include "solvers/matrix/triangles.h"

#include "kernels/sparse.h"
#include "kernels/vector.h"
#include "solvers/matrix/ordering.h"

static chime_status take_triangle(chime_arena *arena, const chime_csr *factors, bool upper,
                                  chime_csr *triangle)
{
    int64_t entries = 0;
    for (int32_t i = 0; i < factors->rows; i++) {
        const int32_t diagonal = chime_csr_find(factors, i, i);
        entries += upper ? factors->start[i + 1] - diagonal - 1 : diagonal - factors->start[i];
    }
    CHIME_TRY(chime_csr_create(arena, factors->rows, factors->rows, entries, triangle));
    int32_t taken = 0;
    for (int32_t i = 0; i < factors->rows; i++) {
        const int32_t diagonal = chime_csr_find(factors, i, i);
        const double scale = upper ? 1 / factors->value[diagonal] : 1;
        const int32_t end = upper ? factors->start[i + 1] : diagonal;
        for (int32_t e = upper ? diagonal + 1 : factors->start[i]; e < end; e++) {
            triangle->column[taken] = factors->column[e];
            triangle->value[taken++] = scale * factors->value[e];
        }
        triangle->start[i + 1] = taken;
    }
    return CHIME_OK;
}

/* By level, a row comes one stage after the last row that it needs. */
static chime_status schedule_rows(chime_arena *arena, const chime_csr *triangle, bool upper,
                                  bool by_level, chime_schedule *schedule)
{
    int32_t *stage = NULL;
    CHIME_NEW(arena, stage, triangle->rows);
    int32_t stages = 0;
    for (int32_t step = 0; step < triangle->rows; step++) {
        const int32_t i = upper ? triangle->rows - 1 - step : step;
        stage[i] = by_level ? 0 : step;
        for (int32_t e = triangle->start[i]; by_level && e < triangle->start[i + 1]; e++) {
            stage[i] = CHIME_MAX(stage[i], stage[triangle->column[e]] + 1);
        }
        stages = CHIME_MAX(stages, stage[i] + 1);
    }
    return chime_schedule_by_key(arena, stage, triangle->rows, stages, schedule);
}

static chime_status lay_out_triangle(chime_arena *arena, chime_arena *scratch,
                                     chime_executor *executor, chime_storage storage,
                                     const chime_csr *factors, const int32_t *label, bool upper,
                                     chime_sparse *sparse)
{
    const bool by_level = storage.format != CHIME_STORAGE_CSR;
    chime_csr triangle;
    chime_schedule schedule;
    CHIME_TRY(take_triangle(scratch, factors, upper, &triangle));
    CHIME_TRY(schedule_rows(scratch, &triangle, upper, by_level, &schedule));
    const double entries = chime_csr_entries(&triangle);
    const double visited = by_level ? entries + 2.0 * triangle.rows : 0;
    chime_count_scalar(executor, (chime_scalar_work){upper ? entries + triangle.rows : 0,
                                                     (upper ? 2 * entries : 0) + 2 * visited,
                                                     (upper ? entries : 0) + visited});
    return chime_sparse_create_scheduled(arena, executor, storage, &triangle, &schedule, label,
                                         sparse);
}

chime_status chime_triangles_create(chime_arena *arena, chime_executor *executor,
                                    chime_storage storage, const chime_csr *factors,
                                    const int32_t *label, bool by_level, chime_triangles *triangles)
{
    if (!by_level) {
        storage = (chime_storage){.format = CHIME_STORAGE_CSR};
    }
    for (int upper = 0; upper <= 1; upper++) {
        chime_arena scratch = chime_arena_open(arena->error);
        const chime_status status =
            lay_out_triangle(arena, &scratch, executor, storage, factors, label, upper,
                             upper ? &triangles->upper : &triangles->lower);
        chime_arena_close(&scratch);
        CHIME_TRY(status);
    }
    /* The pivots are used in a loop of their own by diagonals, and otherwise row by row. */
    double *inverse_pivot = NULL;
    CHIME_NEW(arena, inverse_pivot, factors->rows);
    for (int32_t place = 0; place < factors->rows; place++) {
        const int32_t i = triangles->upper.row_at[place];
        const int32_t point = label ? label[i] : i;
        inverse_pivot[triangles->upper.by_diagonals ? point : place] =
            1 / chime_csr_at(factors, i, i);
    }
    triangles->inverse_pivot = inverse_pivot;
    return CHIME_OK;
}

void chime_triangles_solve(chime_executor *executor, const chime_triangles *triangles,
                           const double *r, double *z)
{
    const chime_sparse *upper = &triangles->upper;
    chime_sparse_residual(executor, &triangles->lower, r, z, z);
    if (upper->by_diagonals) {
        chime_multiply(executor, upper->whole, triangles->inverse_pivot, z, z);
        chime_sparse_residual(executor, upper, z, z, z);
    } else {
        chime_rows_scaled_residual(executor, upper->loop, upper->values, triangles->inverse_pivot,
                                   z, z, z);
    }
}
