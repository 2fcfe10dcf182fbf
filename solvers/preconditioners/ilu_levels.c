#include "solvers/preconditioners/ilu_levels.h"

/* The pattern of the factors, as it grows row by row. */
typedef struct pattern {
    chime_csr *factors;
    int32_t *diagonal; /* the place of each row's diagonal entry */
    uint8_t *level;    /* of each entry */
    int32_t *next;     /* the current row as a sorted list of columns, from next[rows] to rows */
    uint8_t *level_in_row;
    chime_scalar_work work;
} pattern;

/* Puts `column` in the current row, somewhere after `before`. Returns `column`. */
static int32_t include(pattern *state, int32_t before, int32_t column, int level)
{
    while (state->next[before] < column) {
        before = state->next[before];
        state->work.accesses++;
        state->work.branches++;
    }
    if (state->next[before] != column) {
        state->next[column] = state->next[before];
        state->next[before] = column;
        state->level_in_row[column] = (uint8_t)level;
    } else if (level < state->level_in_row[column]) {
        state->level_in_row[column] = (uint8_t)level;
    }
    state->work.accesses += 4;
    state->work.branches += 2;
    return column;
}

/* An entry of A has level 0, and fill has one more than the sum of the two entries that made it. */
static void find_row(pattern *state, const chime_csr *a, int32_t i, int most)
{
    const chime_csr *factors = state->factors;
    const int32_t head = a->rows;
    int32_t last = head;
    state->next[head] = head;
    for (int32_t e = a->start[i]; e < a->start[i + 1]; e++) {
        last = include(state, last, a->column[e], 0);
    }
    include(state, head, i, 0);
    for (int32_t k = state->next[head]; k < i; k = state->next[k]) {
        const int left = state->level_in_row[k];
        last = k;
        for (int32_t e = state->diagonal[k] + 1; left < most && e < factors->start[k + 1]; e++) {
            if (left + state->level[e] < most) {
                last = include(state, last, factors->column[e], left + state->level[e] + 1);
            }
            state->work.accesses++;
            state->work.branches += 2;
        }
    }
}

static chime_status keep_row(chime_arena *arena, pattern *state, int32_t i)
{
    chime_csr *factors = state->factors;
    const int32_t head = factors->rows;
    int64_t end = factors->start[i];
    for (int32_t j = state->next[head]; j != head; j = state->next[j]) {
        end++;
    }
    if (end > CHIME_MAX_ENTRIES) {
        return CHIME_FAIL(arena, CHIME_NOT_APPLICABLE, "the factors pass the limit of %d entries",
                          CHIME_MAX_ENTRIES);
    }
    CHIME_GROW(arena, factors->column, end);
    CHIME_GROW(arena, state->level, end);
    int32_t e = factors->start[i];
    for (int32_t j = state->next[head]; j != head; j = state->next[j], e++) {
        factors->column[e] = j;
        state->level[e] = state->level_in_row[j];
        state->diagonal[i] = j == i ? e : state->diagonal[i];
    }
    factors->start[i + 1] = e;
    state->work.accesses += 4.0 * (e - factors->start[i]);
    state->work.branches += e - factors->start[i];
    return CHIME_OK;
}

/* The share of a dropped update of entry (i, j) that goes to the pivot. */
static double share(const chime_factoring *task, const chime_ilu_settings *ilu, int32_t i,
                    int32_t j)
{
    const bool across = ilu->grid && task->label &&
                        chime_grid_hyperplane(*ilu->grid, task->label[i]) !=
                            chime_grid_hyperplane(*ilu->grid, task->label[j]);
    return across ? ilu->beta : ilu->alpha;
}

/* Gaussian elimination of row i within its pattern. `place` is -1 for every column. */
static void eliminate_row(pattern *state, const chime_factoring *task,
                          const chime_ilu_settings *ilu, int32_t i, int32_t *place)
{
    const chime_csr *a = task->matrix;
    const int32_t *start = state->factors->start;
    const int32_t *column = state->factors->column;
    double *value = state->factors->value;
    for (int32_t e = start[i]; e < start[i + 1]; e++) {
        place[column[e]] = e;
    }
    for (int32_t e = a->start[i]; e < a->start[i + 1]; e++) {
        value[place[a->column[e]]] = a->value[e];
    }
    double dropped = 0;
    double updates = 0;
    for (int32_t e = start[i]; e < state->diagonal[i]; e++) {
        const int32_t k = column[e];
        const double multiplier = value[e] /= value[state->diagonal[k]];
        for (int32_t u = state->diagonal[k] + 1; u < start[k + 1]; u++) {
            if (place[column[u]] >= 0) {
                value[place[column[u]]] -= multiplier * value[u];
            } else {
                dropped += share(task, ilu, i, column[u]) * multiplier * value[u];
            }
        }
        updates += start[k + 1] - state->diagonal[k] - 1;
    }
    value[state->diagonal[i]] -= dropped;
    for (int32_t e = start[i]; e < start[i + 1]; e++) {
        place[column[e]] = -1;
    }
    const double length = start[i + 1] - start[i];
    const double multipliers = state->diagonal[i] - start[i];
    state->work.flops += multipliers + 2 * updates;
    state->work.accesses += 8 * length + 6 * multipliers + 4 * updates;
    state->work.branches += 3 * length + multipliers + 2 * updates;
}

chime_status chime_ilu_factorise(chime_arena *arena, chime_executor *executor,
                                 const chime_factoring *task, const void *settings,
                                 chime_csr *factors)
{
    const chime_ilu_settings *ilu = settings;
    const chime_csr *a = task->matrix;
    pattern state = {.factors = factors};
    int32_t *place = NULL;
    CHIME_TRY(chime_csr_create(arena, a->rows, a->rows, chime_csr_entries(a), factors));
    CHIME_NEW(arena, state.level, chime_csr_entries(a));
    CHIME_NEW(arena, state.diagonal, a->rows);
    CHIME_NEW(arena, state.next, (int64_t)a->rows + 1);
    CHIME_NEW(arena, state.level_in_row, a->rows);
    CHIME_NEW(arena, place, a->rows);
    for (int32_t j = 0; j < a->rows; j++) {
        place[j] = -1;
    }
    for (int32_t i = 0; i < a->rows; i++) {
        find_row(&state, a, i, ilu->level);
        CHIME_TRY(keep_row(arena, &state, i));
        CHIME_GROW(arena, factors->value, factors->start[i + 1]);
        eliminate_row(&state, task, ilu, i, place);
        CHIME_TRY(chime_factoring_check(arena, task, i, factors->value[state.diagonal[i]]));
    }
    chime_count_scalar(executor, state.work);
    return CHIME_OK;
}
