#include "support/range.h"

#include "support/names.h"
#include "support/number.h"

#include <math.h>
#include <string.h>

static chime_status check_room(chime_arena *arena, const chime_range *range, double more)
{
    if (range->count + more > CHIME_MAX_RANGE_VALUES) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT,
                          "a list has at most %d values; try a step, or :log",
                          CHIME_MAX_RANGE_VALUES);
    }
    return CHIME_OK;
}

static chime_status append(chime_arena *arena, chime_range *range, double value)
{
    CHIME_TRY(check_room(arena, range, 1));
    CHIME_GROW(arena, range->values, range->count + 1);
    range->values[range->count++] = value;
    return CHIME_OK;
}

static chime_status append_span(chime_arena *arena, const chime_parameter *parameter, double first,
                                double last, const char *step_text, chime_range *range)
{
    const bool doubling = strcasecmp(step_text, "log") == 0;
    if (first > last || (doubling && first <= 0)) {
        return CHIME_FAIL(arena, CHIME_BAD_INPUT, "a range must rise%s",
                          doubling ? ", and with :log start above zero" : "");
    }
    if (doubling) {
        for (int k = 0; ldexp(first, k) < last; k++) {
            CHIME_TRY(append(arena, range, ldexp(first, k)));
        }
        return append(arena, range, last);
    }
    const chime_parameter step_rule = {"the step", .type = parameter->type,
                                       .minimum = parameter->type == CHIME_INTEGER ? 1 : 1e-15,
                                       .maximum = 1e15};
    chime_value step;
    CHIME_TRY(chime_value_parse(arena, &step_rule, step_text, &step));
    /* Fractions get some slack and are rounded, so that three steps of 0.1 are 0.3. */
    const bool whole = parameter->type == CHIME_INTEGER;
    const double steps = floor((last - first) / step.number * (whole ? 1 : 1 + 1e-12));
    CHIME_TRY(check_room(arena, range, steps + 1));
    for (int k = 0; k <= (int)steps; k++) {
        double value = first + k * step.number;
        value = whole ? value : chime_number_scan(chime_number_rounded(value, 15).text, NULL);
        CHIME_TRY(append(arena, range, fmin(fmax(value, first), last)));
    }
    return CHIME_OK;
}

static chime_status append_item(chime_arena *arena, const chime_parameter *parameter, char *item,
                                chime_range *range)
{
    chime_value first;
    chime_value last;
    char *dots = strstr(item, "..");
    if (dots) {
        *dots = '\0';
    }
    CHIME_TRY(chime_value_parse(arena, parameter, chime_trim(item), &first));
    if (!dots) {
        return append(arena, range, first.number);
    }
    char *step = dots + 2;
    CHIME_TRY(chime_value_parse(arena, parameter, chime_trim(strsep(&step, ":")), &last));
    return append_span(arena, parameter, first.number, last.number, step ? chime_trim(step) : "1",
                       range);
}

chime_status chime_range_parse(chime_arena *arena, const chime_parameter *parameter,
                               const char *text, chime_range *range)
{
    char *rest = NULL;
    CHIME_KEEP(rest, chime_arena_print(arena, "%s", text));
    *range = (chime_range){0};
    chime_parameter numbers = *parameter;
    numbers.words = NULL; /* a word such as "auto" has no place on the number line */
    while (rest) {
        CHIME_TRY(append_item(arena, &numbers, strsep(&rest, ","), range));
    }
    return CHIME_OK;
}

double chime_range_largest(chime_range range)
{
    double most = 1;
    for (int k = 0; k < range.count; k++) {
        most = CHIME_MAX(most, range.values[k]);
    }
    return most;
}
