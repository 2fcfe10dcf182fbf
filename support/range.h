/* Lists of numbers as users type them: "1,2,4", "1..64", "0..1:0.25" or "8..1e6:log". */
#ifndef CHIME_SUPPORT_RANGE_H
#define CHIME_SUPPORT_RANGE_H

#include "support/spec.h"

enum { CHIME_MAX_RANGE_VALUES = 100000 };

typedef struct chime_range {
    double *values;
    int count;
} chime_range;

/*
 * Items are separated by commas. A..B goes in steps of 1, A..B:S in steps of S, and A..B:log by
 * doubling, with B itself last. Every value is checked against the parameter's type and range.
 */
chime_status chime_range_parse(chime_arena *arena, const chime_parameter *parameter,
                               const char *text, chime_range *range);

/* The largest value, or 1 if none is larger. */
double chime_range_largest(chime_range range);

#endif
