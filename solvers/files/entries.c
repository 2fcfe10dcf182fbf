#include "solvers/files/entries.h"

#include <math.h>

chime_status chime_entries_open(const chime_lines *lines, int64_t rows, int64_t columns,
                                int64_t count, chime_symmetry symmetry, chime_entries *entries)
{
    if (rows < 1 || columns < 1 || rows > CHIME_MAX_ROWS || columns > CHIME_MAX_ROWS) {
        return CHIME_FAIL_LINE(lines, "the size is %lld x %lld; the limits are 1 and %d",
                               (long long)rows, (long long)columns, CHIME_MAX_ROWS);
    }
    count = count < 0 ? rows * columns : count;
    if (count > CHIME_MAX_ENTRIES) {
        return CHIME_FAIL_LINE(lines, "%lld entries are more than the limit of %d",
                               (long long)count, CHIME_MAX_ENTRIES);
    }
    if (rows != columns && (symmetry == CHIME_SYMMETRIC || symmetry == CHIME_SKEW_SYMMETRIC)) {
        return CHIME_FAIL_LINE(lines, "a %lld x %lld matrix is not square, so cannot be symmetric",
                               (long long)rows, (long long)columns);
    }
    *entries = (chime_entries){.rows = rows, .columns = columns, .symmetry = symmetry};
    CHIME_KEEP(entries->place,
               chime_arena_print(lines->arena, "%s:%lld", lines->name, (long long)lines->number));
    const double entry_bytes = sizeof(chime_entry) + sizeof(int32_t) + sizeof(double);
    const double bytes = entry_bytes * (double)count + sizeof(int32_t) * (double)rows;
    CHIME_TRY_AT(lines->arena, chime_memory_check(lines->arena, bytes, "a matrix of this size"),
                 "%s", entries->place);
    return CHIME_OK;
}

chime_status chime_entries_add(const chime_lines *lines, chime_entries *entries, int64_t row,
                               int64_t column, double value)
{
    if (row < 1 || row > entries->rows || column < 1 || column > entries->columns) {
        return CHIME_FAIL_LINE(lines, "entry (%lld, %lld) is outside the %d x %d matrix%s",
                               (long long)row, (long long)column, entries->rows, entries->columns,
                               row == 0 || column == 0 ? "; indices count from 1, not 0" : "");
    }
    if (entries->count % CHIME_CHUNK_ENTRIES == 0) {
        const int64_t chunk = entries->count / CHIME_CHUNK_ENTRIES;
        CHIME_GROW(lines->arena, entries->chunks, chunk + 1);
        CHIME_NEW(lines->arena, entries->chunks[chunk], CHIME_CHUNK_ENTRIES);
    }
    *chime_entry_at(entries, entries->count++) = (chime_entry){row - 1, column - 1, value};
    entries->has_lower |= row > column;
    entries->has_upper |= row < column;
    return CHIME_OK;
}

chime_status chime_entries_to_vector(chime_arena *arena, const chime_entries *entries,
                                     int32_t length, double **vector)
{
    const bool is_row = entries->rows == 1 && length > 1;
    const int32_t found = is_row ? entries->columns : entries->rows;
    if (found != length) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT,
                          "%s: the vector has length %d, and the matrix needs %d", entries->place,
                          found, length);
    }
    CHIME_NEW(arena, *vector, length);
    for (int64_t k = 0; k < entries->count; k++) {
        const chime_entry *entry = chime_entry_at(entries, k);
        if (is_row || entry->column == 0) {
            double *sum = &(*vector)[is_row ? entry->column : entry->row];
            *sum = *sum == 0 ? entry->value : *sum + entry->value; /* keeps the sign of a zero */
            if (!isfinite(*sum)) {
                return CHIME_FAIL(arena, CHIME_BAD_INPUT, "%s: duplicates sum to infinity",
                                  entries->place);
            }
        }
    }
    return CHIME_OK;
}
