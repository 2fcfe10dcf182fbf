/* A binary heap of columns, with the least key on top; among equal keys, the least column. */
#ifndef CHIME_SOLVERS_MATRIX_HEAP_H
#define CHIME_SOLVERS_MATRIX_HEAP_H

#include <stdbool.h>
#include <stdint.h>

typedef struct chime_heap_item {
    double key;
    int32_t column;
} chime_heap_item;

typedef struct chime_heap {
    chime_heap_item *items; /* the owner sees to it that there is room */
    int32_t count;
    double steps; /* comparisons and moves so far */
} chime_heap;

static inline bool chime_heap_precedes(chime_heap_item a, chime_heap_item b)
{
    return a.key < b.key || (a.key == b.key && a.column < b.column);
}

static inline void chime_heap_push(chime_heap *queue, chime_heap_item added)
{
    int32_t place = queue->count++;
    for (; place > 0 && chime_heap_precedes(added, queue->items[(place - 1) / 2]);
         place = (place - 1) / 2) {
        queue->items[place] = queue->items[(place - 1) / 2];
        queue->steps++;
    }
    queue->items[place] = added;
    queue->steps++;
}

static inline void chime_heap_replace_top(chime_heap *queue, chime_heap_item added)
{
    int32_t place = 0;
    for (int32_t child = 1; child < queue->count; child = 2 * place + 1) {
        child += child + 1 < queue->count &&
                 chime_heap_precedes(queue->items[child + 1], queue->items[child]);
        queue->steps += 2;
        if (!chime_heap_precedes(queue->items[child], added)) {
            break;
        }
        queue->items[place] = queue->items[child];
        place = child;
    }
    queue->items[place] = added;
    queue->steps++;
}

static inline int32_t chime_heap_pop(chime_heap *queue)
{
    const int32_t column = queue->items[0].column;
    queue->count--;
    chime_heap_replace_top(queue, queue->items[queue->count]);
    return column;
}

#endif
