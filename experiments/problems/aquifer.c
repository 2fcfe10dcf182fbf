#include "experiments/problems/aquifer.h"

#include "support/number.h"

#include <math.h>

typedef struct sampled {
    int32_t n;
    chime_aquifer_node *nodes; /* (n + 2)^2, boundary included */
    double *root_sigma;        /* likewise */
} sampled;

static int64_t pitch(const sampled *grid, int axis)
{
    return axis == 0 ? 1 : grid->n + 2;
}

/* The harmonic mean of the transmissivities of node p and the next one along an axis. */
static double conductance(const sampled *grid, int64_t p, int axis)
{
    const double here = grid->nodes[p].transmissivity[axis];
    const double there = grid->nodes[p + pitch(grid, axis)].transmissivity[axis];
    return here + there == 0 ? 0 : 2 * here * there / (here + there);
}

static double conductance_around(const sampled *grid, int64_t p, int axis)
{
    return conductance(grid, p - pitch(grid, axis), axis) + conductance(grid, p, axis);
}

static chime_grid_row scaled_row(const void *context, const int32_t at[3])
{
    const sampled *grid = context;
    const int64_t p = (at[1] + 1) * pitch(grid, 1) + at[0] + 1;
    const double *root = grid->root_sigma;
    chime_grid_row row = {.center = 1, .rhs = grid->nodes[p].source};
    for (int axis = 0; axis < 2; axis++) {
        const int64_t before = p - pitch(grid, axis);
        const int64_t after = p + pitch(grid, axis);
        if (at[axis] == 0) {
            row.rhs += conductance(grid, before, axis) * grid->nodes[before].head;
        } else {
            row.lower[axis] = -conductance(grid, before, axis) / (root[before] * root[p]);
        }
        if (at[axis] == grid->n - 1) {
            row.rhs += conductance(grid, p, axis) * grid->nodes[after].head;
        } else {
            row.upper[axis] = -conductance(grid, p, axis) / (root[p] * root[after]);
        }
    }
    row.rhs /= root[p];
    return row;
}

static chime_status assemble(chime_arena *arena, const chime_aquifer *aquifer, sampled *grid,
                             chime_problem *problem)
{
    const int32_t n = grid->n;
    const int64_t side = n + 2;
    double *part[2] = {NULL};
    CHIME_TRY(chime_memory_check(arena, 260.0 * n * n, "this grid"));
    CHIME_NEW(arena, grid->nodes, side * side);
    CHIME_NEW(arena, grid->root_sigma, side * side);
    CHIME_NEW(arena, part[0], (int64_t)n * n);
    CHIME_NEW(arena, part[1], (int64_t)n * n);
    for (int64_t p = 0; p < side * side; p++) {
        grid->nodes[p] = aquifer->node(n, (int32_t)(p % side), (int32_t)(p / side));
    }
    for (int32_t unknown = 0; unknown < n * n; unknown++) {
        const int64_t p = (unknown / n + 1) * side + unknown % n + 1;
        const double along[2] = {conductance_around(grid, p, 0), conductance_around(grid, p, 1)};
        const bool impervious = along[0] + along[1] == 0; /* its equation is u = 0 */
        const double sigma = impervious ? 1 : along[0] + along[1];
        grid->root_sigma[p] = sqrt(sigma);
        part[0][unknown] = impervious ? 0.5 : along[0] / sigma;
        part[1][unknown] = impervious ? 0.5 : along[1] / sigma;
    }
    problem->diagonal_part[0] = part[0];
    problem->diagonal_part[1] = part[1];
    return chime_grid_system(arena, (chime_grid){{n, n, 1}}, scaled_row, grid, problem);
}

chime_status chime_aquifer_build(chime_arena *arena, const chime_aquifer *aquifer,
                                 chime_problem *problem)
{
    sampled grid = {.n = problem->nx};
    CHIME_TRY(assemble(arena, aquifer, &grid, problem));
    chime_arena_drop(arena, grid.nodes);
    chime_arena_drop(arena, grid.root_sigma);
    problem->tolerance = 1e-6;
    problem->max_iterations = CHIME_MAX(problem->max_iterations, 50 * grid.n);
    problem->krylov = "cg";
    /* The CM-2 ran sizes one larger than the Y-MP's, with the same shifts. */
    for (int size = 0; size < CHIME_COUNT(aquifer->omega); size++) {
        if (aquifer->omega[size] > 0 && (grid.n == (64 << size) - 1 || grid.n == 64 << size)) {
            CHIME_KEEP(problem->method_defaults,
                       chime_arena_print(arena, "sadi:omega=%s",
                                         chime_number_exact(aquifer->omega[size]).text));
        }
    }
    return CHIME_OK;
}
