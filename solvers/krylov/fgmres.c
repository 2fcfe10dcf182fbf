/* Flexible GMRES (Saad, Algorithm 2.1): it keeps every preconditioned vector. */
#include "solvers/krylov/arnoldi.h"
#include "solvers/krylov/krylov.h"

enum { RESTART };

typedef struct fgmres {
    chime_arnoldi arnoldi;
    double **z;
} fgmres;

static chime_status create(chime_arena *arena, const chime_matrix *matrix, const chime_spec *spec,
                           void **workspace)
{
    fgmres *work = NULL;
    CHIME_NEW(arena, work, 1);
    *workspace = work;
    CHIME_TRY(
        chime_arnoldi_create(arena, matrix, (int)spec->values[RESTART].number, &work->arnoldi));
    CHIME_NEW(arena, work->z, work->arnoldi.capacity);
    for (int j = 0; j < work->arnoldi.capacity; j++) {
        CHIME_TRY(chime_matrix_vector(arena, matrix, &work->z[j]));
    }
    return CHIME_OK;
}

static void run_cycle(chime_executor *executor, fgmres *work, chime_iteration *run, double norm)
{
    chime_arnoldi *arnoldi = &work->arnoldi;
    double *const *v = arnoldi->basis;
    chime_arnoldi_begin(executor, arnoldi, norm);
    do {
        const int j = arnoldi->steps;
        const double *z = chime_precondition(executor, run->preconditioner, v[j], work->z[j]);
        chime_matrix_product(executor, run->matrix, z, v[j + 1]);
        run->matvecs++;
        norm = chime_arnoldi_step(executor, arnoldi);
        if (arnoldi->singular) {
            chime_iteration_break_down(run, "the preconditioned matrix is singular");
            break;
        }
        run->iterations++;
    } while (chime_iteration_goes_on(run, norm) && arnoldi->steps < arnoldi->capacity);
    chime_arnoldi_update(executor, arnoldi, run->preconditioner->apply ? work->z : v, run->x);
}

static void iterate(chime_executor *executor, void *workspace, chime_iteration *run)
{
    fgmres *work = workspace;
    do {
        const double norm = chime_iteration_residual(executor, run, work->arnoldi.basis[0]);
        if (chime_iteration_goes_on(run, norm) && !chime_iteration_stagnates(run, norm)) {
            run_cycle(executor, work, run, norm);
        }
    } while (run->outcome == CHIME_RUNNING);
}

const chime_krylov chime_fgmres = {
    .about = {"fgmres",
              "flexible GMRES, for any matrix and any preconditioner",
              {{"restart", "steps in a cycle", "10", CHIME_INTEGER, .minimum = 1,
                .maximum = 2000}}},
    .flexible = true,
    .create = create,
    .iterate = iterate,
};
