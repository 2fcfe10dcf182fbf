#include "experiments/problems/grid_system.h"

/* A point's matrix row, its diagonals, and the vectors of a plain solve. */
enum { BYTES_PER_POINT = 220 };

static void add_entry(chime_csr *a, int32_t row, bool inside, int32_t column, double value)
{
    if (inside && value != 0) {
        a->column[a->start[row + 1]] = column;
        a->value[a->start[row + 1]++] = value;
    }
}

chime_status chime_grid_system(chime_arena *arena, chime_grid grid, chime_grid_rule *rule,
                               const void *context, chime_problem *problem)
{
    const int32_t points = chime_grid_points(grid);
    const int dimensions = chime_grid_dimensions(grid);
    chime_csr *a = &problem->matrix;
    CHIME_TRY(chime_memory_check(arena, (double)points * BYTES_PER_POINT, "this grid"));
    CHIME_TRY(chime_csr_create(arena, points, points, (int64_t)points * (2 * dimensions + 1), a));
    CHIME_NEW(arena, problem->b, points);
    for (int32_t p = 0; p < points; p++) {
        const int32_t line = p / grid.size[0];
        const int32_t at[3] = {p % grid.size[0], line % grid.size[1], line / grid.size[1]};
        const chime_grid_row row = rule(context, at);
        a->start[p + 1] = a->start[p];
        for (int axis = dimensions - 1; axis >= 0; axis--) {
            add_entry(a, p, at[axis] > 0, p - chime_grid_pitch(grid, axis), row.lower[axis]);
        }
        add_entry(a, p, true, p, row.center);
        for (int axis = 0; axis < dimensions; axis++) {
            add_entry(a, p, at[axis] + 1 < grid.size[axis], p + chime_grid_pitch(grid, axis),
                      row.upper[axis]);
        }
        problem->b[p] = row.rhs;
    }
    return CHIME_OK;
}
