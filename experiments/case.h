/* A problem made ready for any number of runs, under the user's settings. */
#ifndef CHIME_EXPERIMENTS_CASE_H
#define CHIME_EXPERIMENTS_CASE_H

#include "experiments/machines.h"
#include "experiments/problems/problem.h"
#include "solvers/solve.h"
#include "support/table.h"

/* All zero is the problem's own settings, on one thread, with no predictions. */
typedef struct chime_settings {
    const chime_profile *machines;
    int machine_count;
    int threads;
    bool unfused;
    bool estimate_kappa;
    uint64_t seed;
    chime_table *history; /* if set, it gains a row for each step of each run */

    /* Each of these replaces the problem's own, if it is set. */
    const char *rhs_path;
    const chime_spec *krylov, *storage;
    const chime_start *start;
    double tolerance;
    int max_iterations;

    int repeats;                /* timed solves after the first, which is then a warm-up */
    const chime_events *events; /* if set, one more solve counts them */

    chime_parts
        *parts; /* if set, this is one of several parts, and all that follows is collective */
} chime_settings;

typedef struct chime_case {
    chime_settings settings;
    chime_problem problem;
    chime_matrix matrix;
    chime_spec storage;
    int32_t unknowns;    /* on all parts together */
    chime_system system; /* points into this structure, which must therefore not move */
} chime_case;

/* `problem` is a spec or a path. */
chime_status chime_case_open(chime_arena *arena, const char *problem,
                             const chime_settings *settings, chime_case *opened);

/* The same for a problem that is already in memory. */
chime_status chime_case_prepare(chime_arena *arena, const chime_problem *given,
                                const chime_settings *settings, chime_case *opened);

#endif
