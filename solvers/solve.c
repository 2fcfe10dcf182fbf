#include "solvers/solve.h"

#include "solvers/distributed/subdomain.h"
#include "solvers/krylov/kappa.h"
#include "solvers/krylov/pairing.h"
#include "support/number.h"
#include "vmodel/host.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Work vectors are mapped before the clock starts, but no more than this many: most of a long
 * restart's basis may never be used. */
enum { TOUCHED_VECTORS = 72 };

/* Passes relative residuals on to the caller's watcher, and keeps its time apart. */
typedef struct relay {
    chime_watcher watcher;
    double reference;
    double seconds;
} relay;

static bool pass_on(void *context, int iterations, double residual_norm)
{
    relay *state = context;
    const double began = chime_host_seconds();
    const bool wanted =
        state->watcher.watch(state->watcher.context, iterations, residual_norm / state->reference);
    state->seconds += chime_host_seconds() - began;
    return wanted;
}

/* Adds to the interface rows what the points of other parts contribute. */
static void add_external(const chime_subdomain *subdomain, const double *x, double *product)
{
    const chime_csr *coupling = &subdomain->coupling;
    chime_subdomain_exchange(&(chime_executor){0}, subdomain, CHIME_ALL_COLORS,
                             x + subdomain->interior);
    for (int32_t i = 0; i < coupling->rows; i++) {
        for (int32_t e = coupling->start[i]; e < coupling->start[i + 1]; e++) {
            product[subdomain->interior + i] +=
                coupling->value[e] * subdomain->external[coupling->column[e]];
        }
    }
}

/* |b - A x| by plain loops over the given matrix, so that it checks the kernels too. */
static double true_residual(const chime_system *system, const double *x, double *product)
{
    const chime_matrix *a = system->matrix;
    if (x) {
        chime_csr_multiply(&a->csr, x, product);
    }
    if (x && a->subdomain) {
        add_external(a->subdomain, x, product);
    }
    long double squares = 0;
    for (int32_t i = 0; i < a->csr.rows; i++) {
        const long double entry = system->b[i] - (x ? product[i] : 0);
        squares += entry * entry;
    }
    double total = (double)squares;
    chime_parts_combine(chime_parts_of(a), false, &total, 1);
    return a->subdomain ? sqrt(total) : (double)sqrtl(squares);
}

/*
 * A Krylov method follows its residual by a recurrence, which can drift from b - A x. So it is
 * resumed, with a tighter target, until the true residual passes or stops falling. Returns that.
 */
static double iterate_until_true(chime_executor *executor, const chime_system *system,
                                 const chime_krylov *krylov, void *workspace, chime_iteration *run,
                                 double *product, double *seconds)
{
    const double target = run->target;
    double residual = INFINITY;
    for (;;) {
        chime_meter_resume(executor->meter, CHIME_ITERATE);
        const double began = chime_host_seconds();
        if (run->preconditioner->iterate) {
            run->preconditioner->iterate(executor, run->preconditioner, run);
        } else {
            krylov->iterate(executor, workspace, run);
        }
        *seconds += chime_host_seconds() - began;
        chime_meter_pause(executor->meter);
        const double earlier = residual;
        residual = true_residual(system, run->x, product);
        if (run->outcome != CHIME_CONVERGED || residual <= target) {
            return residual;
        }
        if (!(residual < 0.9 * earlier)) {
            run->outcome = CHIME_STAGNATED;
            snprintf(run->reason, sizeof run->reason, "rounding keeps b - Ax above the tolerance");
            return residual;
        }
        run->target /= 2;
    }
}

/* The first row that is not finite; or if all are, the largest, whose square will have overflowed.
 */
static int32_t worst_row(const double *vector, int32_t rows)
{
    int32_t worst = 0;
    for (int32_t i = 0; i < rows && isfinite(vector[worst]); i++) {
        worst = fabs(vector[i]) <= fabs(vector[worst]) ? worst : i;
    }
    return worst;
}

/* A NaN soon fills every vector, so its row is sought where it starts: in A M^-1 b, if not in x. */
static chime_status name_the_row(chime_arena *arena, chime_executor untimed,
                                 const chime_iteration *run, chime_solution *solution)
{
    const chime_csr *a = &run->matrix->csr;
    const double *suspect = run->x;
    if (!run->preconditioner->iterate) {
        double *z = NULL;
        double *product = NULL;
        CHIME_TRY(chime_matrix_vector(arena, run->matrix, &z));
        CHIME_NEW(arena, product, a->rows);
        untimed.trace = NULL;
        suspect = chime_precondition(&untimed, run->preconditioner, run->b, z);
        if (isfinite(suspect[worst_row(suspect, a->rows)])) {
            chime_csr_multiply(a, suspect, product);
            suspect = product;
        }
    }
    const size_t used = strlen(solution->reason);
    snprintf(solution->reason + used, sizeof solution->reason - used, ", worst in row %d",
             worst_row(suspect, a->rows) + 1);
    return CHIME_OK;
}

static chime_status iterate(chime_arena *arena, chime_executor *executor,
                            const chime_system *system, const chime_solver *solver,
                            chime_preconditioner *preconditioner, chime_solution *solution)
{
    const chime_matrix *a = system->matrix;
    const chime_krylov *krylov = chime_krylov_of(&solver->krylov);
    chime_iteration run = {a, preconditioner, system->b, .max_iterations = system->max_iterations};
    void *workspace = NULL;
    double *product = NULL;
    CHIME_NEW(arena, product, a->csr.rows);
    const chime_arena earlier = *arena;
    CHIME_TRY(chime_matrix_vector(arena, a, &run.x));
    CHIME_TRY(preconditioner->prepare
                  ? preconditioner->prepare(arena, preconditioner, &solver->krylov)
                  : krylov->create(arena, a, &solver->krylov, &workspace));
    chime_arena_touch(arena, &earlier, TOUCHED_VECTORS * sizeof(double) * (size_t)a->csr.rows);

    const double *origin = system->relative_to_start ? system->start : NULL;
    const double reference = true_residual(system, origin, product);
    /* For b = 0 nothing but x = 0 can pass, whatever the start. */
    run.zero_start = !system->start || (reference == 0 && !origin);
    if (!run.zero_start) {
        memcpy(run.x, system->start, (size_t)a->csr.rows * sizeof *run.x);
    }
    run.target = system->tolerance * reference;
    relay watched = {solver->watcher, reference > 0 ? reference : 1, 0};
    run.watcher = (chime_watcher){solver->watcher.watch ? pass_on : NULL, &watched};
    preconditioner->matvecs = 0;
    executor->phase = CHIME_ITERATE;
    double seconds = 0;
    const double residual =
        iterate_until_true(executor, system, krylov, workspace, &run, product, &seconds);

    solution->outcome = run.outcome;
    solution->x = run.x;
    solution->iterations = run.iterations;
    solution->matvecs = run.matvecs + preconditioner->matvecs;
    solution->inner_iterations = preconditioner->inner_iterations;
    solution->seconds[CHIME_ITERATE] = seconds - watched.seconds;
    solution->residual = residual / watched.reference;
    snprintf(solution->reason, sizeof solution->reason, "%s", run.reason);
    snprintf(solution->detail, sizeof solution->detail, "%s%s%s", preconditioner->detail,
             preconditioner->detail[0] && run.detail[0] ? "; " : "", run.detail);
    if (run.outcome == CHIME_OUT_OF_ITERATIONS) {
        snprintf(solution->reason, sizeof solution->reason, "the residual is still %s",
                 chime_number_rounded(solution->residual, 2).text);
    }
    return !a->subdomain && (strstr(run.reason, "NaN") || strstr(run.reason, "overflow"))
               ? name_the_row(arena, *executor, &run, solution)
               : CHIME_OK;
}

static chime_status attempt(chime_arena *arena, chime_executor *executor,
                            const chime_system *system, const chime_solver *solver,
                            chime_solution *solution, double *level_unknowns)
{
    const bool definite = chime_krylov_of(&solver->krylov)->needs_definite;
    CHIME_TRY(chime_pairing_check(arena, system->matrix, &solver->krylov, &solver->method));

    chime_preconditioner preconditioner;
    executor->phase = CHIME_SETUP;
    chime_meter_resume(executor->meter, CHIME_SETUP);
    const double began = chime_host_seconds();
    const chime_status status = chime_preconditioner_create(
        arena, executor, system->matrix, &solver->method, definite, &preconditioner);
    solution->seconds[CHIME_SETUP] = chime_host_seconds() - began;
    chime_meter_pause(executor->meter);
    solution->method = preconditioner.spec;
    CHIME_TRY(status);
    solution->entries = preconditioner.entries;
    solution->memory_words = preconditioner.memory_words;
    *level_unknowns = preconditioner.level_unknowns;

    CHIME_TRY(iterate(arena, executor, system, solver, &preconditioner, solution));
    if (solver->estimate_kappa && definite && solution->outcome == CHIME_CONVERGED) {
        chime_executor untimed = *executor;
        untimed.trace = NULL;
        CHIME_TRY(chime_estimate_kappa(arena, &untimed, &preconditioner, system->b,
                                       10 * solution->iterations + 1000, &solution->kappa));
    }
    return CHIME_OK;
}

typedef struct job {
    chime_arena *arena;
    chime_executor *executor;
    const chime_system *system;
    const chime_solver *solver;
    chime_solution *solution;
    double level_unknowns; /* a result, for this part */
} job;

static chime_status attempt_job(void *context)
{
    job *given = context;
    return attempt(given->arena, given->executor, given->system, given->solver, given->solution,
                   &given->level_unknowns);
}

/* Sizes add up over the parts, and the slowest part's time counts. */
static void combine_parts(chime_parts *parts, chime_solution *solution)
{
    double sizes[] = {solution->entries, solution->memory_words};
    double counts[] = {(double)solution->matvecs, (double)solution->inner_iterations};
    chime_parts_combine(parts, false, sizes, CHIME_COUNT(sizes));
    chime_parts_combine(parts, true, counts, CHIME_COUNT(counts));
    chime_parts_combine(parts, true, solution->seconds, CHIME_PHASES);
    if (!parts->abandoned) {
        solution->entries = sizes[0];
        solution->memory_words = sizes[1];
        solution->matvecs = (int64_t)counts[0];
        solution->inner_iterations = (int64_t)counts[1];
    }
}

/* Saad and Zhang's measures, over all parts. */
static void set_ratios(const chime_matrix *a, double level_unknowns, chime_solution *solution)
{
    enum { ON_LEVELS, ROWS, STORED };
    double totals[] = {level_unknowns, a->csr.rows, chime_csr_entries(&a->csr)};
    totals[STORED] += a->subdomain ? chime_csr_entries(&a->subdomain->coupling) : 0;
    chime_parts_combine(chime_parts_of(a), false, totals, CHIME_COUNT(totals));
    solution->sparsity_ratio = totals[STORED] > 0 ? solution->entries / totals[STORED] : NAN;
    solution->reduction_ratio = totals[ON_LEVELS] > 0 ? totals[ON_LEVELS] / totals[ROWS] : NAN;
}

chime_solution chime_solution_unknown(const chime_spec *method, chime_outcome outcome,
                                      const char *reason)
{
    chime_solution solution = {.outcome = outcome,
                               .method = *method,
                               .residual = NAN,
                               .entries = NAN,
                               .memory_words = NAN,
                               .sparsity_ratio = NAN,
                               .reduction_ratio = NAN,
                               .kappa = NAN};
    snprintf(solution.reason, sizeof solution.reason, "%s", reason);
    return solution;
}

chime_status chime_solve_system(chime_arena *arena, chime_executor *executor,
                                const chime_system *system, const chime_solver *solver,
                                chime_solution *solution)
{
    *solution = chime_solution_unknown(&solver->method, CHIME_RUNNING, "");
    const chime_csr *a = &system->matrix->csr;
    chime_parts *parts = chime_parts_of(system->matrix);
    job task = {arena, executor, system, solver, solution, 0};
    chime_status status =
        chime_with_threads(executor, (int64_t)a->rows + chime_csr_entries(a), attempt_job, &task);
    status = chime_parts_settle(arena, parts, status);
    if (status == CHIME_BREAKDOWN || status == CHIME_NOT_APPLICABLE) {
        /* Parts that had not failed themselves may have gone on a little further. */
        *solution = chime_solution_unknown(
            &solution->method, status == CHIME_BREAKDOWN ? CHIME_BROKE_DOWN : CHIME_DOES_NOT_APPLY,
            arena->error->message);
        return CHIME_OK;
    }
    if (status == CHIME_NO_MEMORY || status == CHIME_BAD_INPUT) {
        solution->outcome = CHIME_REFUSED;
    }
    CHIME_TRY(status);
    if (parts) {
        combine_parts(parts, solution);
    }
    set_ratios(system->matrix, task.level_unknowns, solution);
    return executor->trace ? executor->trace->status : CHIME_OK;
}
