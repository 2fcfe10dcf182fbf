#include "tests/kernels/operands.h"

#include "support/random.h"
#include "tests/testing.h"

enum { STRIDE = 3, START = 1, LONGEST_ROW = 5 };

static bool has(const chime_graph *graph, chime_operation operation)
{
    for (int k = 0; k < graph->count; k++) {
        if (graph->nodes[k].operation == operation) {
            return true;
        }
    }
    return false;
}

/* All points lie in one grid line, so only a neighbour along x can be another point. */
static bool points_collide(const chime_graph *graph, int spacing)
{
    for (int k = 0; k < graph->count; k++) {
        const int *offset = graph->nodes[k].offset;
        if (chime_graph_reads_own_output(graph, k) && !offset[1] && !offset[2] &&
            offset[0] % spacing == 0) {
            return true;
        }
    }
    return false;
}

static int32_t *shuffled(chime_arena *arena, int32_t count, int32_t spacing, uint64_t *seed)
{
    int32_t *list = test_take(arena, count, sizeof *list);
    for (int32_t k = 0; k < count; k++) {
        const int32_t other = (int32_t)(chime_random(seed) * (k + 1));
        list[k] = list[other];
        list[other] = k * spacing;
    }
    return list;
}

static void add_rows(chime_arena *arena, int32_t rows, chime_loop *loop, uint64_t *seed)
{
    chime_shape *shape = &loop->shape;
    int32_t *slices = test_take(arena, rows + 1, sizeof *slices);
    for (int32_t left = rows; left > 0; shape->slice_count++) {
        const int lanes =
            shape->dependence == CHIME_BY_POINT || left < CHIME_LANES ? 1 : CHIME_LANES;
        shape->entries += lanes * (int)(chime_random(seed) * (LONGEST_ROW + 1));
        slices[shape->slice_count + 1] = (int32_t)shape->entries;
        left -= lanes;
    }
    int32_t *indices = test_take(arena, shape->entries, sizeof *indices);
    for (int64_t e = 0; e < shape->entries; e++) {
        indices[e] = (int32_t)(chime_random(seed) * shape->grid.size[0]);
    }
    shape->slices = slices;
    loop->indices = indices;
}

static const chime_loop *make_loop(chime_arena *arena, const chime_graph *graph, test_walk walk,
                                   int32_t length, uint64_t *seed)
{
    const chime_grid grid = {{LONGEST_ROW * length + 16, 2, 2}};
    const bool spaced = walk == TEST_STRIDED || walk == TEST_LISTED;
    const bool by_point = walk >= TEST_BY_POINT || points_collide(graph, spaced ? STRIDE : 1);
    chime_segment pass = {START, length, walk == TEST_STRIDED ? STRIDE : 1, .repeat = 1};
    if (walk == TEST_BY_POINT_BACKWARD) {
        pass.start = length;
        pass.stride = -1;
    }
    chime_loop *loop = NULL;
    assert_ok(arena,
              chime_loop_begin(arena, grid, by_point ? CHIME_BY_POINT : CHIME_INDEPENDENT, &loop));
    assert_ok(arena, chime_loop_add(arena, loop, pass));
    if (walk == TEST_LISTED) {
        loop->points = shuffled(arena, START + length, STRIDE, seed);
    }
    if (has(graph, CHIME_OP_ROW_BEGIN)) {
        add_rows(arena, length, loop, seed);
    } else if (has(graph, CHIME_OP_GATHER) || has(graph, CHIME_OP_SCATTER)) {
        loop->indices = shuffled(arena, grid.size[0], 1, seed);
    }
    assert_ok(arena, chime_loop_finish(arena, loop));
    return loop;
}

test_launch test_launch_for(chime_arena *arena, const chime_kernel *kernel, test_walk walk,
                            int32_t length)
{
    chime_graph graph;
    kernel->record(&graph);
    uint64_t seed = (uint64_t)length * TEST_WALKS + walk;
    test_launch launch = {.loop = make_loop(arena, &graph, walk, length, &seed)};
    const chime_grid grid = launch.loop->shape.grid;
    bool used[CHIME_MAX_ARRAYS] = {false};
    bool read[CHIME_MAX_ARRAYS] = {false};
    for (const chime_node *node = graph.nodes; node < graph.nodes + graph.count; node++) {
        if (chime_node_is_access(node)) {
            const int *offset = node->offset;
            const int64_t shift = offset[0] + grid.size[0] * (offset[1] + 2 * offset[2]);
            launch.first = CHIME_MIN(launch.first, shift - 1);
            launch.end = CHIME_MAX(launch.end, shift + grid.size[0]);
            used[node->slot] = true;
            read[node->slot] |= !chime_node_is_sink(node);
        }
    }
    /* Small values keep recurrences finite. */
    const double negative_share = has(&graph, CHIME_OP_SQUARE_ROOT) ? 0 : 0.25;
    for (int slot = 0; slot < CHIME_MAX_ARRAYS; slot++) {
        if (used[slot]) {
            double *array = test_take(arena, launch.end - launch.first, sizeof *array);
            for (int64_t k = 0; k < launch.end - launch.first; k++) {
                const double sign = chime_random(&seed) < negative_share ? -1 : 1;
                array[k] = read[slot] ? sign * (0.05 + 0.2 * chime_random(&seed)) : NAN;
            }
            launch.operands.array[slot] = array - launch.first;
        }
    }
    for (int slot = 0; slot < CHIME_MAX_SCALARS; slot++) {
        launch.operands.scalar[slot] = 0.05 + 0.2 * chime_random(&seed);
    }
    return launch;
}

bool test_same_bits(const double *x, const double *y, int64_t count)
{
    return memcmp((const void *)x, (const void *)y, (size_t)count * sizeof *x) == 0;
}
