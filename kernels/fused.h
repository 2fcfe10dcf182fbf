/* Steps of Krylov methods that share a pass over memory. An unfused executor gets the same result
 * from one loop for each step. */
#ifndef CHIME_KERNELS_FUSED_H
#define CHIME_KERNELS_FUSED_H

#include "vmodel/executor.h"

/* y = y + alpha x. Returns the norm of the new y. */
double chime_axpy_norm(chime_executor *executor, const chime_loop *loop, double alpha,
                       const double *x, double *y);

/* y = y + alpha x. Returns (y, w) for the new y. */
double chime_axpy_dot(chime_executor *executor, const chime_loop *loop, double alpha,
                      const double *x, double *y, const double *w);

/* x = x + alpha p, and then p = z + beta p. */
void chime_step_and_turn(chime_executor *executor, const chime_loop *loop, double alpha, double *x,
                         const double *z, double beta, double *p);

#endif
