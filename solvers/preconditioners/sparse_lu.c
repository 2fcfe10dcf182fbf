#include "solvers/preconditioners/sparse_lu.h"

#include "solvers/matrix/ordering.h"
#include "solvers/matrix/triangles.h"
#include "solvers/preconditioners/pivots.h"

chime_status chime_factoring_check(chime_arena *arena, const chime_factoring *task, int32_t i,
                                   double pivot)
{
    return chime_check_pivot(arena, pivot, task->definite, task->label ? task->label[i] : i);
}

static void apply(chime_executor *executor, chime_preconditioner *self, const double *r, double *z)
{
    chime_triangles_solve(executor, self->state, r, z);
}

static chime_status build(chime_arena *arena, chime_arena *scratch, chime_executor *executor,
                          chime_preconditioner *self, const chime_sweep_order *sweep,
                          chime_factoriser *factorise, const void *settings)
{
    chime_csr ordered = self->matrix->csr;
    chime_schedule colors = {0};
    if (sweep->order != CHIME_NATURAL) {
        CHIME_TRY(chime_sweep_order_colors(scratch, executor, self, sweep, &colors));
        CHIME_TRY(chime_csr_permute(scratch, executor, &self->matrix->csr, colors.order, &ordered));
    }
    const chime_factoring task = {&ordered, colors.order, self->definite};
    chime_csr factors;
    CHIME_TRY(factorise(scratch, executor, &task, settings, &factors));

    chime_triangles *triangles = NULL;
    CHIME_NEW(arena, triangles, 1);
    self->state = triangles;
    self->apply = apply;
    self->entries = chime_csr_entries(&factors);
    self->memory_words = self->entries + factors.rows; /* and the inverse pivots */
    return chime_triangles_create(arena, executor, self->matrix->storage, &factors, colors.order,
                                  !sweep->by_line, triangles);
}

chime_status chime_sparse_lu_setup(chime_arena *arena, chime_executor *executor,
                                   chime_preconditioner *self, const chime_sweep_order *sweep,
                                   chime_factoriser *factorise, const void *settings)
{
    chime_arena scratch = chime_arena_open(arena->error);
    const chime_status status = build(arena, &scratch, executor, self, sweep, factorise, settings);
    chime_arena_close(&scratch);
    return status;
}
