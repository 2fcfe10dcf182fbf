/*
 * Several kernels that follow each other over one grid. A computer with caches runs them a block at
 * a time, each a little behind the one before, so that the arrays come from memory once for all.
 */
#ifndef CHIME_VMODEL_CHAIN_H
#define CHIME_VMODEL_CHAIN_H

#include "vmodel/executor.h"

typedef struct chime_link {
    const chime_kernel *kernel;
    chime_operands operands;
} chime_link;

/*
 * The same, bit for bit, as a launch of each link in turn. `whole` is every point of a plane or
 * solid grid. A kernel has no reductions, and reaches one point along each axis at most.
 */
void chime_launch_chain(chime_executor *executor, const chime_loop *whole, const chime_link *links,
                        int count);

#endif
