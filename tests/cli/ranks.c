#include "tests/cli/ranks.h"

test_outcome test_on_ranks(chime_arena *arena, int ranks, const char *arguments)
{
#ifndef CHIME_HAVE_MPI
    skip();
#endif
    return test_shell(arena,
                      "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 "
                      "ASAN_OPTIONS=detect_leaks=0 timeout 60 mpirun --host localhost:%d "
                      "--oversubscribe --mca btl self,vader --mca pml ob1 --mca "
                      "mpi_yield_when_idle 1 -np %d '%s' %s",
                      ranks, ranks, CHIME_PROGRAM, arguments);
}
