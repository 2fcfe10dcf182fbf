/* The preconditioned conjugate gradient method. */
#include "kernels/fused.h"
#include "kernels/vector.h"
#include "solvers/krylov/krylov.h"

#include <math.h>

typedef struct cg {
    double *r, *z, *p, *q;
} cg;

static chime_status create(chime_arena *arena, const chime_matrix *matrix, const chime_spec *spec,
                           void **workspace)
{
    (void)spec;
    cg *work = NULL;
    CHIME_NEW(arena, work, 1);
    *workspace = work;
    CHIME_TRY(chime_matrix_vector(arena, matrix, &work->r));
    CHIME_TRY(chime_matrix_vector(arena, matrix, &work->z));
    CHIME_TRY(chime_matrix_vector(arena, matrix, &work->p));
    return chime_matrix_vector(arena, matrix, &work->q);
}

static bool is_positive(chime_iteration *run, double product, const char *cause)
{
    if (!(product > 0 && isfinite(product))) {
        chime_iteration_break_down(run, isfinite(product) ? cause : "NaN or overflow");
    }
    return run->outcome == CHIME_RUNNING;
}

/* The step x = x + alpha p waits for the next change of direction, which reads p anyway. */
static void iterate(chime_executor *executor, void *workspace, chime_iteration *run)
{
    const cg *work = workspace;
    const chime_loop *whole = run->matrix->whole;
    double norm = chime_iteration_residual(executor, run, work->r);
    double alpha = 0;
    double last_gamma = 0;
    while (chime_iteration_goes_on(run, norm)) {
        const double *z = chime_precondition(executor, run->preconditioner, work->r, work->z);
        const double gamma = z == work->r ? norm * norm : chime_dot(executor, whole, z, work->r);
        const double checked = run->preconditioner->nearly_definite ? fabs(gamma) : gamma;
        if (!is_positive(run, checked, "the preconditioner is not positive definite")) {
            break;
        }
        const double beta = last_gamma != 0 ? gamma / last_gamma : 0;
        if (last_gamma != 0) {
            chime_step_and_turn(executor, whole, alpha, run->x, z, beta, work->p);
        } else {
            chime_copy(executor, whole, z, work->p);
        }
        const double curvature = chime_matrix_product_dot(executor, run->matrix, work->p, work->q);
        run->matvecs++;
        if (!is_positive(run, curvature, "the matrix is not positive definite")) {
            return;
        }
        alpha = gamma / curvature;
        norm = chime_axpy_norm(executor, whole, -alpha, work->q, work->r);
        last_gamma = gamma;
        if (run->alphas) {
            run->alphas[run->iterations] = alpha;
            run->betas[run->iterations] = beta;
        }
        run->iterations++;
    }
    if (last_gamma != 0) {
        chime_axpy(executor, whole, alpha, work->p, run->x);
    }
}

const chime_krylov chime_cg = {
    .about = {.name = "cg",
              .summary = "conjugate gradients, for symmetric positive definite systems"},
    .needs_definite = true,
    .create = create,
    .iterate = iterate,
};
