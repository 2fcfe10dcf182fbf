/* This computer. */
#ifndef CHIME_VMODEL_HOST_H
#define CHIME_VMODEL_HOST_H

/* Seconds on a clock that never steps back. */
double chime_host_seconds(void);

/* The threads to use when the user names no count. It respects OMP_NUM_THREADS and the cpuset. */
int chime_host_threads(void);

#endif
