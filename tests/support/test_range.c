#include "support/range.h"
#include "tests/testing.h"

static const chime_parameter length = {"length", .type = CHIME_INTEGER, .minimum = 1,
                                       .maximum = 2e9};
static const chime_parameter share = {"share", .type = CHIME_REAL, .minimum = 0, .maximum = 1};

static void expect(chime_arena *arena, const chime_parameter *parameter, const char *text,
                   const double *values, int count)
{
    chime_range range;
    assert_ok(arena, chime_range_parse(arena, parameter, text, &range));
    assert_int_equal(range.count, count);
    assert_memory_equal(range.values, values, (size_t)count * sizeof *values);
}

static void lists_spans_and_doublings(void **state)
{
    expect(*state, &length, "4, 1..3 ,7", (double[]){4, 1, 2, 3, 7}, 5);
    expect(*state, &length, "1..10:4", (double[]){1, 5, 9}, 3);
    expect(*state, &length, "8..1e2:log", (double[]){8, 16, 32, 64, 100}, 5);
    expect(*state, &length, "2..8:log", (double[]){2, 4, 8}, 3);
    expect(*state, &share, "0..0.3:0.1", (double[]){0, 0.1, 0.2, 0.3}, 4);
}

static void no_value_lies_outside_its_span(void **state)
{
    static const chime_parameter seed = {"seed", .type = CHIME_INTEGER, .maximum = 1e15};
    expect(*state, &seed, "1..1e14:5e13", (double[]){1, 5e13 + 1}, 2);
    expect(*state, &share, "0..1:0.5000000000001", (double[]){0, 0.5000000000001, 1}, 3);
}

static void a_word_is_no_end_of_a_span(void **state)
{
    static const chime_parameter omega = {"omega", .type = CHIME_REAL, 0.5, 2, "auto"};
    chime_arena *arena = *state;
    chime_range range;
    assert_fails(arena, chime_range_parse(arena, &omega, "auto..2", &range), CHIME_BAD_INPUT,
                 "omega must be a number in 0.5..2, not 'auto'");
}

static void mistakes(void **state)
{
    static const char *const cases[][2] = {
        {"1,,2", "must be a number"}, {"5..1", "must rise"},
        {"0..4", "out of range"},     {"1..4:0", "the step=0"},
        {"1..4:0.5", "whole number"}, {"1..1e9", "at most 100000 values"},
    };
    chime_arena *arena = *state;
    for (int k = 0; k < CHIME_COUNT(cases); k++) {
        chime_range range;
        assert_fails(arena, chime_range_parse(arena, &length, cases[k][0], &range), CHIME_BAD_INPUT,
                     cases[k][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST(lists_spans_and_doublings),
                                       TEST(no_value_lies_outside_its_span),
                                       TEST(a_word_is_no_end_of_a_span), TEST(mistakes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
