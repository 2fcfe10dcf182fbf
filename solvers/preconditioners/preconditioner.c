#include "solvers/preconditioners/preconditioner.h"

#include "solvers/preconditioners/own_block.h"

chime_status chime_preconditioner_create(chime_arena *arena, chime_executor *executor,
                                         const chime_matrix *matrix, const chime_spec *spec,
                                         bool definite, chime_preconditioner *self)
{
    const chime_method *method = chime_method_of(spec);
    const int dimensions = chime_grid_dimensions(matrix->whole->shape.grid);
    *self = (chime_preconditioner){.matrix = matrix, .spec = *spec, .definite = definite};
    if ((method->traits & CHIME_NEEDS_GRID) && !matrix->stencil) {
        return CHIME_FAIL(arena, CHIME_NOT_APPLICABLE, "needs a 5- or 7-point grid operator");
    }
    if ((method->traits & CHIME_NEEDS_PLANE) && dimensions != 2) {
        return CHIME_FAIL(arena, CHIME_NOT_APPLICABLE, "needs a 5-point grid operator");
    }
    if (matrix->subdomain && !(method->traits & CHIME_IS_DISTRIBUTED)) {
        return chime_own_block_setup(arena, executor, self);
    }
    return method->setup(arena, executor, self);
}

const double *chime_precondition(chime_executor *executor, chime_preconditioner *self,
                                 const double *r, double *z)
{
    if (!self->apply) {
        return r;
    }
    self->apply(executor, self, r, z);
    return z;
}
