/* Shorthand for tests that run whole problems. */
#ifndef CHIME_TESTS_EXPERIMENTS_RUNS_H
#define CHIME_TESTS_EXPERIMENTS_RUNS_H

#include "experiments/run.h"
#include "support/table.h"
#include "tests/testing.h"

chime_case *test_case(chime_arena *arena, const char *problem, chime_settings settings);

const chime_run *test_run(chime_arena *arena, const chime_case *input, const char *method);

/* A column of the judged row for all methods, in a table of chime_accuracy_summary(). */
double test_error(const chime_table *summary, const char *quantity, const char *column);

#endif
