#include "support/spec.h"
#include "tests/testing.h"

static const chime_descriptor brush = {
    "brush",
    "a thing to test with",
    {
        {"width", "", "2", CHIME_INTEGER, .minimum = 1, .maximum = 9},
        {"tip", "", "round", CHIME_WORD, .words = "round|flat"},
        {"load", "", "auto", CHIME_REAL, 0, 1, "auto", .quiet = true},
    },
};
static const chime_descriptor roller = {.name = "roller"};
static const chime_descriptor *const entries[] = {&brush, &roller};
static const chime_catalog tools = {"tool", entries, 2, NULL};

static chime_spec parsed(chime_arena *arena, const char *text)
{
    chime_spec spec;
    assert_ok(arena, chime_spec_parse(arena, &tools, text, &spec));
    return spec;
}

static void spellings(void **state)
{
    static const char *const cases[][3] = {
        {"brush", "brush:width=2,tip=round", "brush:width=2"},
        {" Brush: TIP = Flat , ", "brush:width=2,tip=flat", "brush:width=2,tip=flat"},
        {"brush:load=1e-1,width=3", "brush:width=3,tip=round,load=0.1", "brush:width=3,load=0.1"},
        {"roller", "roller", "roller"},
    };
    for (int k = 0; k < CHIME_COUNT(cases); k++) {
        const chime_spec spec = parsed(*state, cases[k][0]);
        assert_string_equal(chime_spec_canonical(&spec).text, cases[k][1]);
        assert_string_equal(chime_spec_brief(&spec).text, cases[k][2]);
    }
}

static void mistakes_name_the_cause_and_the_nearest(void **state)
{
    static const char *const cases[][2] = {
        {"bursh", "unknown tool 'bursh'; did you mean 'brush'?"},
        {"roll", "did you mean 'roller'?"},
        {"brush:widht=2", "unknown key 'widht'; did you mean 'width'?"},
        {"brush:tip=flta", "unknown tip 'flta'; did you mean 'flat'?"},
        {"brush:width=10", "width=10 is out of range 1..9; the nearest valid value is 9"},
        {"brush:width=1.5", "whole number"},
        {"brush:width=nan", "must be a number"},
        {"brush:width=", "must be a number"},
        {"brush:width", "needs a value"},
        {"brush:3", "expected key=value"},
        {"brush:width=1,width=2", "given twice"},
        {"roller:width=1", "takes no parameters"},
        {"a\nb", "unknown tool 'a?b'"},
    };
    chime_arena *arena = *state;
    for (int k = 0; k < CHIME_COUNT(cases); k++) {
        chime_spec spec;
        assert_fails(arena, chime_spec_parse(arena, &tools, cases[k][0], &spec), CHIME_BAD_INPUT,
                     cases[k][1]);
    }
}

static void given_values_beat_inherited_ones(void **state)
{
    chime_spec spec = parsed(*state, "brush:width=2");
    const chime_spec defaults = parsed(*state, "brush:width=5,tip=flat");
    chime_spec_inherit(&spec, &defaults);
    assert_string_equal(chime_spec_canonical(&spec).text, "brush:width=2,tip=flat");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(spellings),
        TEST(mistakes_name_the_cause_and_the_nearest),
        TEST(given_values_beat_inherited_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
