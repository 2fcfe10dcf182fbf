#include "solvers/distributed/schur_system.h"

#include "kernels/vector.h"

chime_status chime_schur_system_create(chime_arena *arena, const chime_subdomain *subdomain,
                                       chime_spec *spec, const chime_matrix *local,
                                       chime_schur_system *system)
{
    *system = (chime_schur_system){.preconditioner = {.matrix = &system->matrix},
                                   .most_steps = (int)chime_spec_value(spec, "inner")->number,
                                   .tolerance = chime_spec_value(spec, "inner-tol")->number};
    CHIME_TRY(chime_subdomain_join(arena, subdomain, local, &system->matrix));
    return system->most_steps == 0 ? CHIME_OK
                                   : chime_cycle_create(arena, &system->matrix, system->most_steps,
                                                        true, &system->cycle);
}

/* y = x + block^-1 X x_external */
static void jacobi_product(chime_executor *executor, const chime_matrix *a, const double *x,
                           double *y)
{
    const int32_t first = a->csr.rows - chime_schur_rows(a->subdomain);
    chime_subdomain_exchange(executor, a->subdomain, CHIME_ALL_COLORS, x + first);
    chime_fill(executor, a->whole, 0, y);
    chime_subdomain_couple(executor, a->subdomain, y + first);
    chime_triangles_solve(executor, a->product_state, y, y);
    chime_axpy(executor, a->whole, 1, x, y);
}

chime_status chime_schur_system_jacobi(chime_arena *arena, const chime_subdomain *subdomain,
                                       chime_spec *spec, const chime_triangles *block,
                                       chime_schur_system *system)
{
    const chime_loop *whole = block->lower.whole;
    const int32_t rows = whole->shape.grid.size[0];
    const chime_matrix size_only = {.csr = {.rows = rows}, .whole = whole};
    CHIME_TRY(chime_schur_system_create(arena, subdomain, spec, &size_only, system));
    system->matrix.product = jacobi_product;
    system->matrix.product_state = block;
    system->block = block;
    return chime_matrix_vector(arena, &system->matrix, &system->rhs);
}

/* One cycle of flexible GMRES from zero. */
static int iterate(chime_executor *executor, chime_schur_system *system, const double *g, double *y)
{
    chime_arnoldi *arnoldi = &system->cycle.arnoldi;
    chime_iteration run = {&system->matrix,
                           &system->preconditioner,
                           g,
                           y,
                           .zero_start = true,
                           .max_iterations = system->most_steps};
    const double norm = chime_iteration_residual(executor, &run, arnoldi->basis[0]);
    run.target = system->tolerance * norm;
    if (!chime_iteration_goes_on(&run, norm)) {
        /* g is zero, or it is not finite and the outer iteration has to see that. */
        chime_copy(executor, system->matrix.whole, g, y);
        return 0;
    }
    chime_arnoldi_begin(executor, arnoldi, norm);
    chime_cycle_extend(executor, &system->cycle, &run);
    chime_arnoldi_update(executor, arnoldi,
                         system->preconditioner.apply ? system->cycle.between : arnoldi->basis, y);
    return run.iterations;
}

int chime_schur_system_solve(chime_executor *executor, chime_schur_system *system, const double *g,
                             double *y)
{
    if (system->most_steps > 0 && system->block) {
        chime_triangles_solve(executor, system->block, g, system->rhs);
        return iterate(executor, system, system->rhs, y);
    }
    if (system->most_steps > 0) {
        return iterate(executor, system, g, y);
    }
    if (system->block) {
        chime_triangles_solve(executor, system->block, g, y);
    } else {
        chime_precondition(executor, &system->preconditioner, g, y);
    }
    return 0;
}
