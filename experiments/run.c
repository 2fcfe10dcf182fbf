#include "experiments/run.h"

#include "experiments/remeasure.h"
#include "solvers/krylov/pairing.h"
#include "vmodel/timing/cluster.h"

#include <string.h>

/* For a matrix of the user's, robustness matters more than the papers' short restarts. */
#define GENERAL_KRYLOV "fgmres:restart=30"

typedef struct runner {
    chime_arena *arena;
    const chime_case *input;
    const chime_onlooker *onlooker;
    chime_run *run;
    chime_predictor predictors[CHIME_MAX_MACHINES];
    chime_spec_text method, krylov; /* for the history */
    int noted;                      /* steps in it */
    chime_status status;            /* of pricing and noting while the run goes on */
} runner;

static chime_status price_own_part(runner *state)
{
    chime_run *run = state->run;
    for (int m = 0; m < state->input->settings.machine_count; m++) {
        CHIME_TRY(
            chime_predict(state->arena, &state->predictors[m], &run->trace, &run->predictions[m]));
    }
    for (int phase = 0; phase < CHIME_PHASES; phase++) {
        run->work[phase] = chime_trace_work(&run->trace, phase);
    }
    return CHIME_OK;
}

/* Whether `status` is a failure on any part. */
static bool any_failed(chime_parts *parts, chime_status status)
{
    double failed = status != CHIME_OK;
    chime_parts_combine(parts, true, &failed, 1);
    return failed != 0;
}

/* Every part prices its own trace, and all then hold the prediction for the whole. */
static chime_status price(runner *state, chime_status so_far)
{
    const chime_settings *settings = &state->input->settings;
    chime_run *run = state->run;
    const chime_status status = so_far == CHIME_OK ? price_own_part(state) : so_far;
    if (!settings->parts || any_failed(settings->parts, status)) {
        return status;
    }
    for (int m = 0; m < settings->machine_count; m++) {
        const chime_notice own = chime_cluster_notice(&run->trace, &run->predictions[m]);
        const chime_notice *all =
            chime_parts_gather(settings->parts, own.value, CHIME_NOTICE_VALUES);
        if (all) {
            run->predictions[m] =
                chime_cluster_predict(&settings->machines[m], all, settings->parts->count);
        }
    }
    for (int phase = 0; phase < CHIME_PHASES; phase++) {
        chime_parts_combine(settings->parts, false, &run->work[phase].flops, 1);
        chime_parts_combine(settings->parts, false, &run->work[phase].words, 1);
    }
    return CHIME_OK;
}

/* Costs are brought up to date at steps that lie about 6% apart. */
static bool is_checkpoint(int iterations)
{
    int spacing = 1;
    while (32 * spacing <= iterations) {
        spacing *= 2;
    }
    return iterations % spacing == 0;
}

static chime_status note_step(runner *state, int iterations, double residual)
{
    const chime_field fields[] = {
        chime_text_field("problem", state->input->problem.name),
        chime_text_field("krylov", state->krylov.text),
        chime_text_field("method", state->method.text),
        chime_number_field("iteration", iterations),
        chime_number_field("residual", residual),
    };
    state->noted = iterations + 1;
    return chime_table_append(state->input->settings.history, fields, CHIME_COUNT(fields));
}

static bool watch(void *context, int iterations, double residual)
{
    runner *state = context;
    const chime_onlooker *onlooker = state->onlooker;
    if (state->status == CHIME_OK && state->input->settings.history && iterations >= state->noted) {
        state->status = note_step(state, iterations, residual);
    }
    if (onlooker && onlooker->wants_costs && is_checkpoint(iterations)) {
        state->status = price(state, state->status);
    }
    double unwanted =
        state->status != CHIME_OK ||
        (onlooker && !onlooker->look(onlooker->context, state->run, iterations, residual));
    chime_parts_combine(state->input->settings.parts, true, &unwanted, 1);
    return unwanted == 0;
}

static chime_status run_pair(chime_arena *arena, chime_arena *trace_arena, const chime_case *input,
                             chime_solver solver, const chime_onlooker *onlooker, chime_run *run)
{
    const chime_settings *settings = &input->settings;
    runner state = {arena,
                    input,
                    onlooker,
                    run,
                    .method = chime_spec_canonical(&solver.method),
                    .krylov = chime_spec_canonical(&solver.krylov)};
    for (int m = 0; m < settings->machine_count; m++) {
        state.predictors[m].profile = &settings->machines[m];
    }
    *run = (chime_run){.krylov = solver.krylov, .trace = chime_trace_open(trace_arena)};
    chime_executor executor = {settings->threads, settings->unfused, .trace = &run->trace};
    solver.watcher =
        (chime_watcher){onlooker || settings->history || settings->parts ? watch : NULL, &state};
    CHIME_TRY(chime_solve_system(arena, &executor, &input->system, &solver, &run->solution));
    CHIME_TRY(state.status);
    run->iterated = run->solution.x != NULL;
    CHIME_TRY(price(&state, CHIME_OK));
    return settings->parts && settings->parts->abandoned ? CHIME_FAIL_ABANDONED(arena) : CHIME_OK;
}

/* The problem's own Krylov method where it suits the preconditioner, else CG where it can work. */
static chime_status choose_krylov(chime_arena *arena, const chime_case *input, chime_solver *solver)
{
    const chime_survey *survey = &input->matrix.survey;
    const bool looks_definite = survey->nearly_symmetric && survey->positive_diagonal;
    const char *const choices[] = {input->problem.krylov, looks_definite ? "cg" : NULL};
    for (int k = 0; k < CHIME_COUNT(choices); k++) {
        if (choices[k]) {
            CHIME_TRY(chime_spec_parse(arena, &chime_krylov_methods, choices[k], &solver->krylov));
            if (chime_pairing_check(arena, &input->matrix, &solver->krylov, &solver->method) ==
                CHIME_OK) {
                return CHIME_OK;
            }
        }
    }
    chime_spec own;
    CHIME_TRY(chime_spec_parse(arena, &chime_krylov_methods, GENERAL_KRYLOV, &solver->krylov));
    CHIME_TRY(chime_spec_parse(arena, &chime_krylov_methods,
                               choices[0] ? choices[0] : GENERAL_KRYLOV, &own));
    if (chime_spec_value(&own, "restart")) {
        *chime_spec_value(&solver->krylov, "restart") = *chime_spec_value(&own, "restart");
    }
    return CHIME_OK;
}

static chime_status run_once(chime_arena *arena, chime_arena *trace_arena, const chime_case *input,
                             chime_solver solver, const chime_onlooker *onlooker, chime_run *run)
{
    if (input->settings.krylov) {
        solver.krylov = *input->settings.krylov;
        return run_pair(arena, trace_arena, input, solver, onlooker, run);
    }
    CHIME_TRY(choose_krylov(arena, input, &solver));
    CHIME_TRY(run_pair(arena, trace_arena, input, solver, onlooker, run));
    if (input->problem.krylov || !chime_krylov_of(&solver.krylov)->needs_definite ||
        run->solution.outcome != CHIME_BROKE_DOWN) {
        return CHIME_OK;
    }
    /* CG was only a guess: the matrix or its factors may be indefinite and yet of use. */
    chime_run second;
    CHIME_TRY(chime_spec_parse(arena, &chime_krylov_methods, GENERAL_KRYLOV, &solver.krylov));
    const chime_status status = run_pair(arena, trace_arena, input, solver, onlooker, &second);
    if (status != CHIME_OK || second.solution.outcome == CHIME_CONVERGED) {
        *run = second;
    }
    return status;
}

static chime_status keep_solution(chime_arena *arena, const chime_matrix *a,
                                  chime_solution *solution)
{
    if (solution->x) {
        double *x = NULL;
        CHIME_TRY(chime_matrix_vector(arena, a, &x));
        solution->x = memcpy(x, solution->x, (size_t)a->csr.rows * sizeof *x);
    }
    return CHIME_OK;
}

chime_status chime_run_method(chime_arena *arena, chime_arena *trace_arena, const chime_case *input,
                              const chime_spec *method, const chime_onlooker *onlooker,
                              chime_run *run)
{
    chime_solver solver = {.method = *method, .estimate_kappa = input->settings.estimate_kappa};
    if (input->problem.method_defaults) {
        chime_spec defaults;
        CHIME_TRY(
            chime_spec_parse(arena, &chime_methods, input->problem.method_defaults, &defaults));
        chime_spec_inherit(&solver.method, &defaults);
    }
    if (input->settings.repeats == 0 && !input->settings.events) {
        return run_once(arena, trace_arena, input, solver, onlooker, run);
    }
    /* The first solve gives its memory back, so that the others need no more than it did. */
    chime_arena scratch = chime_arena_open(arena->error);
    chime_status status = run_once(&scratch, trace_arena, input, solver, onlooker, run);
    if (status == CHIME_OK) {
        status = keep_solution(arena, &input->matrix, &run->solution);
    }
    chime_arena_close(&scratch);
    CHIME_TRY(status);
    return chime_remeasure(arena, input, &solver.method, run);
}

double chime_run_total_seconds(const chime_case *input, const chime_run *run, int machine,
                               double solves)
{
    const double *seconds = machine < input->settings.machine_count
                                ? run->predictions[machine].seconds
                                : run->solution.seconds;
    return seconds[CHIME_SETUP] / solves + seconds[CHIME_ITERATE];
}
