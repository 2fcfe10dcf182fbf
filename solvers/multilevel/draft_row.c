#include "solvers/multilevel/draft_row.h"

void chime_draft_swap(chime_draft_row *row, int32_t a, int32_t b)
{
    const int32_t column = row->column[a];
    const double value = row->value[a];
    row->column[a] = row->column[b];
    row->value[a] = row->value[b];
    row->column[b] = column;
    row->value[b] = value;
}

double chime_draft_select(chime_draft_row *row, int32_t spared, int32_t low, int32_t split)
{
    double comparisons = 0;
    for (int32_t high = row->count - 1; low < high;) {
        const double pivot = chime_draft_importance(row, spared, split);
        int32_t left = low;
        int32_t right = high;
        comparisons += high - low + 1;
        while (left <= right) {
            while (chime_draft_importance(row, spared, left) > pivot) {
                left++;
            }
            while (chime_draft_importance(row, spared, right) < pivot) {
                right--;
            }
            if (left <= right) {
                chime_draft_swap(row, left++, right--);
            }
        }
        low = right < split ? left : low;
        high = split < left ? right : high;
    }
    return comparisons;
}
