/* The Laplacian on a square and on a cube, with b = A times ones. */
#include "experiments/problems/grid_system.h"

static chime_grid_row laplacian(const void *context, const int32_t at[3])
{
    (void)at;
    return (chime_grid_row){
        2 * chime_grid_dimensions(*(const chime_grid *)context), {-1, -1, -1}, {-1, -1, -1}, 0};
}

static chime_status build(chime_arena *arena, chime_grid grid, chime_problem *problem)
{
    CHIME_TRY(chime_grid_system(arena, grid, laplacian, &grid, problem));
    problem->b = NULL;
    return CHIME_OK;
}

static chime_status build_square(chime_arena *arena, const chime_spec *spec, chime_problem *problem)
{
    (void)spec;
    return build(arena, (chime_grid){{problem->nx, problem->nx, 1}}, problem);
}

static chime_status build_cube(chime_arena *arena, const chime_spec *spec, chime_problem *problem)
{
    (void)spec;
    return build(arena, (chime_grid){{problem->nx, problem->nx, problem->nx}}, problem);
}

const chime_model_problem chime_poisson2d = {
    {"poisson2d",
     "the 5-point Laplacian; the solution is all ones",
     {CHIME_SIDE_PARAMETER("63", CHIME_MAX_PLANE_SIDE)}},
    build_square,
};

const chime_model_problem chime_poisson3d = {
    {"poisson3d",
     "the 7-point Laplacian; the solution is all ones",
     {CHIME_SIDE_PARAMETER("31", CHIME_MAX_SOLID_SIDE)}},
    build_cube,
};
