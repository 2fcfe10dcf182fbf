/* The compact 9-point scheme of Gupta, Manohar and Stephenson, which is of fourth order. */
#ifndef CHIME_EXPERIMENTS_PROBLEMS_COMPACT_H
#define CHIME_EXPERIMENTS_PROBLEMS_COMPACT_H

#include "experiments/problems/grid_system.h"

typedef double chime_plane_function(const void *context, double x, double y);

/* u_xx + u_yy + p u_x + q u_y = f, with the first unknown at (h, h). */
typedef struct chime_convection {
    chime_plane_function *p, *q, *f; /* a NULL f is zero */
    const void *context;
    double h;
} chime_convection;

/* Its context is a chime_convection. */
chime_grid_rule chime_compact_row;

#endif
