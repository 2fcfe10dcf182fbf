/* The Arnoldi process and its least-squares problem: what every form of GMRES is made of. */
#ifndef CHIME_SOLVERS_KRYLOV_ARNOLDI_H
#define CHIME_SOLVERS_KRYLOV_ARNOLDI_H

#include "solvers/matrix/matrix.h"

typedef struct chime_arnoldi {
    const chime_loop *whole;
    int capacity, steps;
    double **basis;     /* capacity + 1 vectors */
    double *hessenberg; /* by columns of capacity + 1 */
    double *triangle;   /* the same, after the Givens rotations */
    double *overlaps;   /* of each basis vector with those before it in its block */
    double *cosine, *sine;
    double *rhs;               /* of the rotated least-squares problem */
    double *weights, *applied; /* its solution, and the part of it that x already has */
    bool singular;             /* the last vector added nothing, and was left out */
} chime_arnoldi;

/* The capacity is cut to the order of the matrix, unless that is distributed. */
chime_status chime_arnoldi_create(chime_arena *arena, const chime_matrix *matrix, int capacity,
                                  chime_arnoldi *arnoldi);

/* Starts from the residual in basis[0], whose norm is `norm`. */
void chime_arnoldi_begin(chime_executor *executor, chime_arnoldi *arnoldi, double norm);

/* Takes in basis[steps + 1], the operator's image of basis[steps], by modified Gram-Schmidt.
 * Returns the norm of the least residual that the basis now allows. */
double chime_arnoldi_step(chime_executor *executor, chime_arnoldi *arnoldi);

/* x = x + the combination of `directions` that gives that residual. The cycle may go on,
 * and a later call then adds only what has changed. */
void chime_arnoldi_update(chime_executor *executor, chime_arnoldi *arnoldi,
                          double *const *directions, double *x);

#endif
