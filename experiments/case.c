#include "experiments/case.h"

#include "solvers/files/matrix_file.h"
#include "support/random.h"

static chime_status make_start(chime_arena *arena, chime_case *opened)
{
    const chime_settings *settings = &opened->settings;
    const chime_start kind = settings->start ? *settings->start : opened->problem.start;
    if (kind == CHIME_START_ZERO) {
        return CHIME_OK;
    }
    double *start = NULL;
    uint64_t seed = settings->seed;
    CHIME_NEW(arena, start, opened->matrix.csr.rows);
    for (int32_t i = 0; i < opened->matrix.csr.rows; i++) {
        const double diagonal = opened->matrix.diagonal[i];
        start[i] = kind == CHIME_START_RANDOM ? chime_random(&seed)
                   : diagonal != 0            ? opened->system.b[i] / diagonal
                                              : 0;
    }
    opened->system.start = start;
    opened->system.relative_to_start = kind == CHIME_START_RANDOM;
    return CHIME_OK;
}

static chime_status store_matrix(chime_arena *arena, chime_case *opened)
{
    const chime_problem *problem = &opened->problem;
    CHIME_TRY(chime_spec_parse(arena, &chime_storages, problem->storage ? problem->storage : "auto",
                               &opened->storage));
    if (opened->settings.storage) {
        opened->storage = *opened->settings.storage;
    }
    /* All candidates share the stored matrix, so none is charged for it. */
    chime_executor unpriced = {.unfused = opened->settings.unfused};
    CHIME_TRY(chime_matrix_create(arena, &unpriced, &problem->matrix,
                                  chime_storage_of(&opened->storage), &opened->matrix));
    opened->matrix.diagonal_part[0] = problem->diagonal_part[0];
    opened->matrix.diagonal_part[1] = problem->diagonal_part[1];
    return CHIME_OK;
}

chime_status chime_case_prepare(chime_arena *arena, const chime_problem *given,
                                const chime_settings *settings, chime_case *opened)
{
    *opened = (chime_case){.settings = *settings, .problem = *given};
    chime_problem *problem = &opened->problem;
    CHIME_TRY_AT(arena, store_matrix(arena, opened), "%s", problem->spec);
    if (settings->rhs_path) {
        CHIME_TRY(
            chime_vector_file_read(arena, settings->rhs_path, problem->matrix.rows, &problem->b));
    }
    CHIME_TRY(chime_problem_complete(arena, problem));
    if (problem->nx == 0 && opened->matrix.stencil) {
        problem->nx = opened->matrix.stencil->grid.size[0];
    }
    opened->system = (chime_system){
        &opened->matrix, problem->b,
        .tolerance = settings->tolerance > 0 ? settings->tolerance : problem->tolerance,
        .max_iterations =
            settings->max_iterations > 0 ? settings->max_iterations : problem->max_iterations};
    return make_start(arena, opened);
}

chime_status chime_case_open(chime_arena *arena, const char *problem,
                             const chime_settings *settings, chime_case *opened)
{
    chime_problem loaded;
    CHIME_TRY(chime_problem_load(arena, problem, &loaded));
    return chime_case_prepare(arena, &loaded, settings, opened);
}
