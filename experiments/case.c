#include "experiments/case.h"

#include "solvers/distributed/partition.h"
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
    const chime_subdomain *subdomain = opened->matrix.subdomain;
    CHIME_NEW(arena, start, opened->matrix.csr.rows);
    for (int32_t i = 0; i < opened->matrix.csr.rows; i++) {
        const double diagonal = opened->matrix.diagonal[i];
        start[i] =
            kind == CHIME_START_RANDOM
                ? chime_random_at(settings->seed, (uint64_t)(subdomain ? subdomain->global[i] : i))
            : diagonal != 0 ? opened->system.b[i] / diagonal
                            : 0;
    }
    opened->system.start = start;
    opened->system.relative_to_start = kind == CHIME_START_RANDOM;
    return CHIME_OK;
}

/* The system is either in pieces already, or whole on part 0. */
static chime_status store_piece(chime_arena *arena, chime_executor *executor, chime_case *opened)
{
    chime_problem *problem = &opened->problem;
    chime_parts *parts = opened->settings.parts;
    chime_piece piece = {problem->matrix, problem->global, problem->owner, problem->b};
    if (!problem->parts) {
        CHIME_TRY(chime_deal_system(arena, parts, parts->own == 0 ? &problem->matrix : NULL,
                                    problem->b, &piece));
    }
    opened->unknowns = piece.matrix.columns;
    return chime_subdomain_create(arena, executor, parts, &piece,
                                  chime_storage_of(&opened->storage), &opened->matrix, &problem->b);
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
    if (opened->settings.parts) {
        return store_piece(arena, &unpriced, opened);
    }
    CHIME_TRY(chime_matrix_create(arena, &unpriced, &problem->matrix,
                                  chime_storage_of(&opened->storage), &opened->matrix));
    opened->unknowns = problem->matrix.rows;
    opened->matrix.diagonal_part[0] = problem->diagonal_part[0];
    opened->matrix.diagonal_part[1] = problem->diagonal_part[1];
    return CHIME_OK;
}

chime_status chime_case_prepare(chime_arena *arena, const chime_problem *given,
                                const chime_settings *settings, chime_case *opened)
{
    *opened = (chime_case){.settings = *settings, .problem = *given};
    chime_problem *problem = &opened->problem;
    if (settings->rhs_path && (!settings->parts || settings->parts->own == 0)) {
        CHIME_TRY(
            chime_vector_file_read(arena, settings->rhs_path, problem->matrix.rows, &problem->b));
    }
    CHIME_TRY(chime_problem_complete(arena, problem));
    CHIME_TRY_AT(arena, store_matrix(arena, opened), "%s", problem->spec);
    if (settings->parts) { /* only part 0 may have seen what b is */
        const chime_notice *notices =
            chime_parts_gather(settings->parts, &(double){problem->b_is_row_sums}, 1);
        problem->b_is_row_sums = notices && notices[0].value[0] != 0;
    }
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
    CHIME_TRY(
        chime_problem_load_on_parts(arena, problem, settings->parts, !settings->rhs_path, &loaded));
    return chime_case_prepare(arena, &loaded, settings, opened);
}
