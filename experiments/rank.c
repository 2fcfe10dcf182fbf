#include "experiments/rank.h"

#include <math.h>
#include <stdio.h>

/* The best cost so far on each machine. For this computer it is counted work, not measured time,
 * so that the same candidates are cut off on every run. */
typedef struct referee {
    const chime_case *input;
    const chime_contest *contest;
    int candidate;
    double best[CHIME_MAX_MACHINES + 1];
} referee;

static double cost_of(const referee *state, const chime_run *run, int machine)
{
    const double solves = state->contest->solves;
    if (machine < state->input->settings.machine_count) {
        return chime_run_total_seconds(state->input, run, machine, solves);
    }
    const chime_work *work = run->work;
    return (work[CHIME_SETUP].flops + work[CHIME_SETUP].words) / solves +
           work[CHIME_ITERATE].flops + work[CHIME_ITERATE].words;
}

static bool look(void *context, const chime_run *so_far, int iterations, double residual)
{
    const referee *state = context;
    const chime_contest *contest = state->contest;
    if (contest->progress.show) {
        contest->progress.show(contest->progress.context, state->candidate, contest->count,
                               &contest->methods[state->candidate], iterations, residual);
    }
    bool in_reach = contest->to_the_end;
    for (int m = 0; m <= state->input->settings.machine_count; m++) {
        in_reach |= cost_of(state, so_far, m) <= CHIME_CUT_OFF_FACTOR * state->best[m];
    }
    return in_reach;
}

static bool is_built_in(const chime_spec *method)
{
    bool found = false;
    for (int k = 0; k < chime_methods.count; k++) {
        found |= chime_methods.entries[k] == method->descriptor;
    }
    return found;
}

/* Whether a failure is that of the candidate alone, so that the next one can be tried. Bad input in
 * a caller's own method is a mistake in their program, and they must hear of it. */
static bool is_refusal(const chime_case *input, const chime_run *run, chime_status status)
{
    const bool began = run->krylov.descriptor != NULL;
    if (run->solution.outcome == CHIME_REFUSED) {
        return status == CHIME_NO_MEMORY || is_built_in(&run->solution.method);
    }
    return status == CHIME_NO_MEMORY && began && !input->settings.parts;
}

static chime_status run_candidate(chime_arena *arena, referee *state, chime_run *run)
{
    const chime_spec *method = &state->contest->methods[state->candidate];
    const bool has_leader = isfinite(state->best[0]);
    const chime_onlooker onlooker = {look, state, has_leader && !state->contest->to_the_end};
    chime_arena scratch = chime_arena_open(arena->error);
    const chime_status status =
        chime_run_method(&scratch, &scratch, state->input, method, &onlooker, run);
    chime_arena_close(&scratch);
    if (is_refusal(state->input, run, status)) {
        *run = (chime_run){
            .krylov = run->krylov,
            .solution = chime_solution_unknown(method, CHIME_REFUSED, arena->error->message)};
        return CHIME_OK;
    }
    CHIME_TRY_AT(arena, status, "%s", chime_spec_brief(method).text);
    run->trace = (chime_trace){0};
    run->solution.x = NULL;
    run->ledger = NULL;
    if (run->solution.outcome == CHIME_CUT_OFF) {
        snprintf(run->solution.reason, sizeof run->solution.reason,
                 "over %dx the best on every machine", CHIME_CUT_OFF_FACTOR);
    }
    return CHIME_OK;
}

chime_status chime_rank(chime_arena *arena, const chime_case *input, const chime_contest *contest,
                        chime_ranking *ranking)
{
    const int machines = input->settings.machine_count + 1;
    referee state = {.input = input, .contest = contest};
    for (int m = 0; m < machines; m++) {
        state.best[m] = INFINITY;
    }
    *ranking = (chime_ranking){.input = input, .solves = contest->solves};
    CHIME_NEW(arena, ranking->runs, contest->count);
    for (; state.candidate < contest->count; state.candidate++) {
        chime_run *run = &ranking->runs[state.candidate];
        CHIME_TRY(run_candidate(arena, &state, run));
        ranking->count++;
        for (int m = 0; m < machines && run->solution.outcome == CHIME_CONVERGED; m++) {
            state.best[m] = fmin(state.best[m], cost_of(&state, run, m));
        }
        if (contest->finished) {
            contest->finished(contest->progress.context, ranking);
        }
    }
    return CHIME_OK;
}

static double seconds_of(const chime_ranking *ranking, int run, int machine)
{
    return ranking->runs[run].solution.outcome != CHIME_CONVERGED
               ? INFINITY
               : chime_run_total_seconds(ranking->input, &ranking->runs[run], machine,
                                         ranking->solves);
}

int chime_ranking_place(const chime_ranking *ranking, int run, int machine)
{
    const double seconds = seconds_of(ranking, run, machine);
    int place = 1;
    for (int other = 0; other < ranking->count; other++) {
        const double theirs = seconds_of(ranking, other, machine);
        place += theirs < seconds || (theirs == seconds && other < run);
    }
    return isfinite(seconds) ? place : 0;
}

int chime_ranking_at(const chime_ranking *ranking, int place, int machine)
{
    for (int run = 0; run < ranking->count; run++) {
        if (chime_ranking_place(ranking, run, machine) == place) {
            return run;
        }
    }
    return -1;
}

double chime_ranking_ratio(const chime_ranking *ranking, int run, int machine)
{
    double best = INFINITY;
    for (int other = 0; other < ranking->count; other++) {
        best = fmin(best, seconds_of(ranking, other, machine));
    }
    const double seconds = seconds_of(ranking, run, machine);
    return seconds == best ? 1 : seconds / best;
}

double chime_ranking_spread(const chime_ranking *ranking, int run)
{
    const double *spread = ranking->runs[run].spread_seconds;
    return spread[CHIME_SETUP] / ranking->solves + spread[CHIME_ITERATE];
}

bool chime_ranking_ties(const chime_ranking *ranking, int run, int machine)
{
    const chime_settings *settings = &ranking->input->settings;
    if (chime_ranking_place(ranking, run, machine) <= 1) {
        return false;
    }
    if (machine < settings->machine_count) {
        return chime_ranking_ratio(ranking, run, machine) <=
               1 + settings->machines[machine].median_error;
    }
    const int winner = chime_ranking_at(ranking, 1, machine);
    return seconds_of(ranking, run, machine) - seconds_of(ranking, winner, machine) <=
           (chime_ranking_spread(ranking, run) + chime_ranking_spread(ranking, winner)) / 2;
}
