#include "vmodel/host.h"

#include <omp.h>
#include <time.h>

double chime_host_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int chime_host_threads(void)
{
    return omp_get_max_threads();
}
