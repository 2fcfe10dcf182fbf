#include "experiments/problems/grid_system.h"

/* A point's matrix row, its diagonals, and the vectors of a plain solve. */
enum { BYTES_PER_POINT = 260 };

chime_status chime_grid_share(chime_arena *arena, chime_grid grid, const chime_problem *problem,
                              chime_boxes *boxes, chime_box *own)
{
    const chime_parts *parts = problem->parts;
    CHIME_TRY(chime_boxes_cut(arena, grid, parts ? parts->count : 1, boxes));
    *own = chime_boxes_at(boxes, parts ? parts->own : 0);
    const chime_grid held = parts && !parts->in_one_process ? own->extent : grid;
    return chime_memory_check(arena, (double)chime_grid_points(held) * BYTES_PER_POINT,
                              "this grid");
}

static double coupling(const chime_grid_row *row, const int step[3])
{
    if (step[0] && step[1]) {
        return row->corner[step[1] > 0][step[0] > 0];
    }
    for (int axis = 0; axis < 3; axis++) {
        if (step[axis]) {
            return step[axis] < 0 ? row->lower[axis] : row->upper[axis];
        }
    }
    return row->center;
}

/* Appends row p of the matrix, which is that of the point `at`. */
static chime_status append_row(chime_arena *arena, chime_grid grid, const int32_t at[3],
                               const chime_grid_row *row, int32_t p, chime_csr *a)
{
    static const int steps[][3] = {{0, 0, -1}, {-1, -1, 0}, {0, -1, 0}, {1, -1, 0},
                                   {-1, 0, 0}, {0, 0, 0},   {1, 0, 0},  {-1, 1, 0},
                                   {0, 1, 0},  {1, 1, 0},   {0, 0, 1}};
    int32_t end = a->start[p];
    if (end > CHIME_MAX_ENTRIES) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT, "the matrix passes the limit of %d entries",
                          CHIME_MAX_ENTRIES);
    }
    CHIME_GROW(arena, a->column, end + CHIME_COUNT(steps));
    CHIME_GROW(arena, a->value, end + CHIME_COUNT(steps));
    for (int k = 0; k < CHIME_COUNT(steps); k++) {
        const double value = coupling(row, steps[k]);
        bool inside = value != 0;
        int32_t column = 0;
        for (int axis = 0; axis < 3 && inside; axis++) {
            const int32_t there = at[axis] + steps[k][axis];
            inside = there >= 0 && there < grid.size[axis];
            column += there * chime_grid_pitch(grid, axis);
        }
        a->column[end] = column;
        a->value[end] = value;
        end += inside;
    }
    a->start[p + 1] = end;
    return CHIME_OK;
}

static chime_status find_owners(chime_arena *arena, const chime_boxes *boxes,
                                chime_problem *problem)
{
    const chime_csr *a = &problem->matrix;
    CHIME_NEW(arena, problem->owner, chime_csr_entries(a));
    for (int32_t e = 0; e < chime_csr_entries(a); e++) {
        problem->owner[e] = chime_boxes_owner(boxes, a->column[e]);
    }
    return CHIME_OK;
}

chime_status chime_grid_system(chime_arena *arena, chime_grid grid, chime_grid_rule *rule,
                               const void *context, chime_problem *problem)
{
    chime_boxes boxes;
    chime_box own;
    CHIME_TRY(chime_grid_share(arena, grid, problem, &boxes, &own));
    const int32_t points = chime_grid_points(own.extent);
    const int64_t entries = (int64_t)points * (2 * chime_grid_dimensions(grid) + 1) + 16;
    CHIME_TRY(chime_csr_create(arena, points, chime_grid_points(grid), entries, &problem->matrix));
    CHIME_NEW(arena, problem->b, points);
    if (problem->parts) {
        CHIME_NEW(arena, problem->global, points);
    }
    for (int32_t p = 0; p < points; p++) {
        const int32_t line = p / own.extent.size[0];
        const int32_t at[3] = {own.first[0] + p % own.extent.size[0],
                               own.first[1] + line % own.extent.size[1],
                               own.first[2] + line / own.extent.size[1]};
        const chime_grid_row row = rule(context, at);
        CHIME_TRY(append_row(arena, grid, at, &row, p, &problem->matrix));
        problem->b[p] = row.rhs;
        if (problem->parts) {
            problem->global[p] = (at[2] * grid.size[1] + at[1]) * grid.size[0] + at[0];
        }
    }
    return problem->parts ? find_owners(arena, &boxes, problem) : CHIME_OK;
}
