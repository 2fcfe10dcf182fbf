#include "solvers/matrix/csr.h"

#include <string.h>

/* The row lengths at which counting beats moving. */
enum { LEAST_RANKED = 16, MOST_RANKED = 128 };

chime_status chime_csr_create(chime_arena *arena, int32_t rows, int32_t columns, int64_t entries,
                              chime_csr *a)
{
    if (entries > CHIME_MAX_ENTRIES) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT, "%lld entries are more than the limit of %d",
                          (long long)entries, CHIME_MAX_ENTRIES);
    }
    *a = (chime_csr){.rows = rows, .columns = columns};
    CHIME_NEW(arena, a->start, (int64_t)rows + 1);
    CHIME_NEW(arena, a->column, entries);
    CHIME_NEW(arena, a->value, entries);
    return CHIME_OK;
}

void chime_csr_drop(chime_arena *arena, chime_csr *a)
{
    chime_arena_drop(arena, a->start);
    chime_arena_drop(arena, a->column);
    chime_arena_drop(arena, a->value);
    *a = (chime_csr){0};
}

/* An entry's place is the number of those that belong before it. That takes more comparisons than
 * any other sort, but they vectorise and none is a branch. */
static void sort_by_rank(int32_t *column, double *value, int32_t length)
{
    int32_t old_column[MOST_RANKED];
    double old_value[MOST_RANKED];
    uint8_t taken[MOST_RANKED] = {0}; /* by entries of one column, as a file may have them */
    memcpy(old_column, column, (size_t)length * sizeof *column);
    memcpy(old_value, value, (size_t)length * sizeof *value);
    for (int32_t k = 0; k < length; k++) {
        int32_t rank = 0;
#pragma omp simd reduction(+ : rank)
        for (int32_t other = 0; other < length; other++) {
            rank += old_column[other] < old_column[k];
        }
        const int32_t place = rank + taken[rank]++;
        column[place] = old_column[k];
        value[place] = old_value[k];
    }
}

/* Otherwise Shell sort: plain insertion for the usual short row, and still quick for a dense one.
 */
void chime_csr_sort_row(chime_csr *a, int32_t row)
{
    int32_t *column = a->column + a->start[row];
    double *value = a->value + a->start[row];
    const int32_t length = a->start[row + 1] - a->start[row];
    if (length >= LEAST_RANKED && length <= MOST_RANKED) {
        sort_by_rank(column, value, length);
        return;
    }
    int32_t gap = 1;
    while (gap < length / 9) {
        gap = 3 * gap + 1;
    }
    for (; gap > 0; gap /= 3) {
        for (int32_t k = gap; k < length; k++) {
            const int32_t moved_column = column[k];
            const double moved_value = value[k];
            int32_t place = k;
            for (; place >= gap && column[place - gap] > moved_column; place -= gap) {
                column[place] = column[place - gap];
                value[place] = value[place - gap];
            }
            column[place] = moved_column;
            value[place] = moved_value;
        }
    }
}

int32_t chime_csr_find(const chime_csr *a, int32_t row, int32_t column)
{
    int32_t low = a->start[row];
    int32_t high = a->start[row + 1];
    while (low < high) {
        const int32_t middle = low + (high - low) / 2;
        if (a->column[middle] < column) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < a->start[row + 1] && a->column[low] == column ? low : -1;
}

double chime_csr_at(const chime_csr *a, int32_t row, int32_t column)
{
    const int32_t entry = chime_csr_find(a, row, column);
    return entry < 0 ? 0 : a->value[entry];
}

void chime_csr_multiply(const chime_csr *a, const double *x, double *y)
{
    for (int32_t i = 0; i < a->rows; i++) {
        double sum = 0;
        for (int32_t e = a->start[i]; e < a->start[i + 1]; e++) {
            sum += a->value[e] * x[a->column[e]];
        }
        y[i] = sum;
    }
}

chime_status chime_csr_transpose(chime_arena *arena, const chime_csr *a, chime_csr *transposed)
{
    CHIME_TRY(chime_csr_create(arena, a->columns, a->rows, chime_csr_entries(a), transposed));
    int32_t *end = transposed->start;
    for (int32_t e = 0; e < chime_csr_entries(a); e++) {
        end[a->column[e]]++;
    }
    for (int32_t j = 0; j < a->columns; j++) {
        end[j + 1] += end[j];
    }
    /* Filling each row from its end leaves end[] at the rows' starts. */
    for (int32_t i = a->rows - 1; i >= 0; i--) {
        for (int32_t e = a->start[i]; e < a->start[i + 1]; e++) {
            const int32_t place = --end[a->column[e]];
            transposed->column[place] = i;
            transposed->value[place] = a->value[e];
        }
    }
    return CHIME_OK;
}
