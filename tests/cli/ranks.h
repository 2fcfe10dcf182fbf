/* Runs the program on real MPI ranks of this computer. */
#ifndef CHIME_TESTS_CLI_RANKS_H
#define CHIME_TESTS_CLI_RANKS_H

#include "tests/cli/program.h"

/* `mpirun -np RANKS chime ARGUMENTS`. It skips the test in a build without MPI. */
test_outcome test_on_ranks(chime_arena *arena, int ranks, const char *arguments);

#endif
