/* Steady flow in a confined aquifer, -(a u_x)_x - (b u_y)_y = f on the unit square, as Holter,
 * Navon and Oppe discretise it. The problem is that system, scaled to a unit diagonal. */
#ifndef CHIME_EXPERIMENTS_PROBLEMS_AQUIFER_H
#define CHIME_EXPERIMENTS_PROBLEMS_AQUIFER_H

#include "experiments/problems/grid_system.h"

typedef struct chime_aquifer_node {
    double transmissivity[2]; /* a and b */
    double source;            /* h^2 f */
    double head;              /* u, on the boundary */
} chime_aquifer_node;

typedef struct chime_aquifer {
    /* Node (i, j) of the grid with n unknowns on a side; 0 and n + 1 are its boundary. */
    chime_aquifer_node (*node)(int32_t n, int32_t i, int32_t j);
    double omega[3]; /* the paper's shift for SADI at n = 63, 127 and 255; zero if it has none */
} chime_aquifer;

chime_status chime_aquifer_build(chime_arena *arena, const chime_aquifer *aquifer,
                                 chime_problem *problem);

#endif
