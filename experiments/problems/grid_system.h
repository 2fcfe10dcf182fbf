/* Assembling a 5-, 7- or 9-point system from a rule for one row. */
#ifndef CHIME_EXPERIMENTS_PROBLEMS_GRID_SYSTEM_H
#define CHIME_EXPERIMENTS_PROBLEMS_GRID_SYSTEM_H

#include "experiments/problems/problem.h"
#include "solvers/distributed/partition.h"

/* The largest sides whose entries can be counted in 32 bits. */
enum { CHIME_MAX_PLANE_SIDE = 19999, CHIME_MAX_SOLID_SIDE = 650 };

typedef struct chime_grid_row {
    double center, lower[3], upper[3];
    double rhs;
    double corner[2][2]; /* of a 9-point row: south and north, each west and east */
} chime_grid_row;

/* The row of the point `at`, which counts from zero along each axis. */
typedef chime_grid_row chime_grid_rule(const void *context, const int32_t at[3]);

/* The box that the problem's part builds, or the whole grid. It refuses what memory cannot hold. */
chime_status chime_grid_share(chime_arena *arena, chime_grid grid, const chime_problem *problem,
                              chime_boxes *boxes, chime_box *own);

/* Sets the problem's matrix and right-hand side, or its part's rows of them. Couplings that are
 * zero, or that leave the grid, are left out. */
chime_status chime_grid_system(chime_arena *arena, chime_grid grid, chime_grid_rule *rule,
                               const void *context, chime_problem *problem);

#endif
