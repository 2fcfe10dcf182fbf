#include "api/needs.h"

static bool is_store(const chime_node *node)
{
    return node->operation == CHIME_OP_STORE || node->operation == CHIME_OP_SCATTER;
}

static bool is_indirect(const chime_node *node)
{
    return node->operation == CHIME_OP_GATHER || node->operation == CHIME_OP_SCATTER;
}

static int count_of(const chime_graph *graph, chime_operation operation)
{
    int count = 0;
    for (int k = 0; k < graph->count; k++) {
        count += graph->nodes[k].operation == operation;
    }
    return count;
}

static chime_status check_slot(chime_arena *arena, const chime_node *node)
{
    const bool array = chime_node_is_access(node);
    const bool scalar = node->operation == CHIME_OP_SCALAR;
    const int slots = array ? CHIME_MAX_ARRAYS : scalar ? CHIME_MAX_SCALARS : CHIME_MAX_SUMS;
    if (node->slot < 0 || node->slot >= slots) {
        const char *other = scalar ? "scalar" : "reduction";
        return CHIME_FAIL(arena, CHIME_BAD_INPUT, "%s slot %d is outside 0 to %d",
                          array ? "array" : other, node->slot, slots - 1);
    }
    return CHIME_OK;
}

/* The rule that the text breaks on any loop, or NULL. */
static const char *broken_rule(const chime_graph *graph)
{
    bool has_effect = false;
    for (int k = 0; k < graph->count; k++) {
        if (chime_node_is_sink(&graph->nodes[k]) && graph->nodes[k].per_entry) {
            return "it stores or reduces inside VFOR_ENTRIES, which only the running value leaves";
        }
        has_effect |= chime_node_is_sink(&graph->nodes[k]);
    }
    if (count_of(graph, CHIME_OP_ROW_BEGIN) > 1) {
        return "it has more than one VFOR_ENTRIES";
    }
    if (count_of(graph, CHIME_OP_SUM) > 0 && count_of(graph, CHIME_OP_LARGEST) > 0) {
        return "it has both vsum() and vlargest()";
    }
    return has_effect ? NULL : "it neither stores nor reduces anything";
}

static chime_status check_text(chime_arena *arena, const chime_graph *graph)
{
    if (graph->overflowed) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT, "it has more than %d operations; split it",
                          CHIME_MAX_NODES);
    }
    bool stored[CHIME_MAX_ARRAYS] = {false};
    for (int k = 0; k < graph->count; k++) {
        const chime_node *node = &graph->nodes[k];
        CHIME_TRY(check_slot(arena, node));
        if (is_store(node)) {
            stored[node->slot] = true;
        } else if (chime_node_is_access(node) && stored[node->slot]) {
            return CHIME_FAIL(arena, CHIME_BAD_INPUT, "it loads array %d after it stores to it",
                              node->slot);
        }
    }
    const char *rule = broken_rule(graph);
    return rule ? CHIME_FAIL(arena, CHIME_BAD_INPUT, "%s", rule) : CHIME_OK;
}

/* What the loop lacks for this operation, or NULL. */
static const char *lack(const chime_node *node, const chime_points *points)
{
    const bool has_rows = points->loop->shape.slices != NULL;
    const int dimensions = chime_grid_dimensions(points->grid);
    if (node->operation == CHIME_OP_ROW_BEGIN && !has_rows) {
        return "VFOR_ENTRIES needs a loop from chime_points_rows()";
    }
    if (is_indirect(node) && !node->per_entry && (has_rows || !points->loop->indices)) {
        return "vgather() and vscatter() need a loop from chime_points_indexed()";
    }
    if ((node->offset[1] && dimensions < 2) || (node->offset[2] && dimensions < 3)) {
        return "it loads a neighbour along an axis that the loop's grid does not have";
    }
    return NULL;
}

static int64_t shift_of(const chime_node *node, chime_grid grid)
{
    int64_t shift = 0;
    for (int axis = 0; axis < 3; axis++) {
        shift += (int64_t)node->offset[axis] * chime_grid_pitch(grid, axis);
    }
    return shift;
}

/* Whether the load may meet what the store does at another point, in no fixed order. */
static bool races(const chime_node *load, const chime_node *store, const chime_points *points)
{
    if (is_indirect(load) || is_indirect(store)) {
        return is_indirect(load) != is_indirect(store);
    }
    const chime_dependence dependence = points->loop->shape.dependence;
    if (dependence == CHIME_INDEPENDENT) {
        const int64_t shift = shift_of(load, points->grid);
        const int64_t span = points->highest - points->lowest;
        return shift != 0 && shift % points->stride == 0 && shift >= -span && shift <= span;
    }
    const int *offset = load->offset;
    return dependence == CHIME_BY_PASS && (offset[0] < 0 || offset[1] < 0 || offset[2] < 0) &&
           (offset[0] > 0 || offset[1] > 0 || offset[2] > 0);
}

static chime_status check_store(chime_arena *arena, const chime_graph *graph,
                                const chime_node *store, const chime_points *points)
{
    if (is_indirect(store) && points->repeated_index >= 0) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT, "two points scatter to index %d",
                          points->repeated_index);
    }
    for (const chime_node *load = graph->nodes; load < store; load++) {
        if (chime_node_is_access(load) && load->slot == store->slot && races(load, store, points)) {
            return CHIME_FAIL(arena, CHIME_BAD_INPUT,
                              "it uses what other points store in array %d, and this loop does not "
                              "order them; store to another array%s",
                              store->slot,
                              points->loop->indices ? "" : ", or use chime_points_by_line()");
        }
    }
    return CHIME_OK;
}

static void widen(api_reach *reach, const chime_node *node, const chime_points *points)
{
    const chime_shape *shape = &points->loop->shape;
    const int64_t shift = shift_of(node, points->grid);
    int64_t lowest = points->lowest + shift;
    int64_t highest = points->highest + shift;
    if (is_indirect(node)) {
        lowest = 0;
        highest = points->indexed_length - 1;
    } else if (node->operation == CHIME_OP_LOAD_PACKED && node->per_entry) {
        reach->by_entry = true;
        highest = shape->slices[shape->slice_count] - 1;
    }
    reach->lowest = CHIME_MIN(reach->lowest, lowest);
    reach->highest = CHIME_MAX(reach->highest, highest);
    reach->used = true;
}

chime_status api_needs_find(chime_arena *arena, const chime_kernel *kernel,
                            const chime_points *points, api_needs *needs)
{
    chime_graph graph;
    kernel->record(&graph);
    CHIME_TRY(check_text(arena, &graph));
    *needs = (api_needs){.kernel = kernel, .points = points};
    for (int slot = 0; slot < CHIME_MAX_ARRAYS; slot++) {
        needs->arrays[slot].highest = -1;
    }
    for (int k = 0; k < graph.count; k++) {
        const chime_node *node = &graph.nodes[k];
        const char *lacking = lack(node, points);
        if (lacking) {
            return CHIME_FAIL(arena, CHIME_BAD_INPUT, "%s", lacking);
        }
        CHIME_TRY(is_store(node) ? check_store(arena, &graph, node, points) : CHIME_OK);
        if (chime_node_is_access(node)) {
            widen(&needs->arrays[node->slot], node, points);
        }
    }
    return CHIME_OK;
}
