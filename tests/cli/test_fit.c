#include "tests/cli/program.h"

#define HEADER "nx,method,iterations,iterate_s\n"

static void fits_its_own_json_from_standard_input(void **state)
{
    chime_arena *arena = *state;
    const test_outcome ranked = test_shell(
        arena, "chime rank expna:n=15 --machine cray-ymp --no-cutoff --format json "
               "--method lsp:degree=1 --method lsp:degree=4 --method lsp:degree=8 > runs.json");
    assert_int_equal(ranked.status, 0);
    const chime_table fits = test_rows(arena, 0, "fit lsp - < runs.json");
    assert_int_equal(fits.row_count, 2);
    assert_string_equal(chime_table_text(&fits, 0, "source"), "predicted");
    assert_true(chime_table_number(&fits, 0, "c1_s") > 0);
}

static void one_group_that_fits_is_enough(void **state)
{
    test_file(*state, "runs.csv", HEADER "9,short,1,1\n9,mine,10,1\n99,Mine,100,1000\n");
    const test_outcome outcome = test_shell(*state, "chime fit power runs.csv --at 999");
    assert_int_equal(outcome.status, 0);
    assert_contains(outcome.out, "too few points");
    const chime_table fits = test_rows(*state, 0, "fit power runs.csv --at 999");
    assert_close(chime_table_number(&fits, 1, "at_s"), 1e6, 1e-9);
    assert_int_equal(test_rows(*state, 0, "fit power runs.csv --show crossovers").row_count, 0);
}

static void bad_tables_are_refused(void **state)
{
    static const char *const cases[][3] = {
        {"power", HEADER "9,a,1,1\n99,a,1,fast\n", "runs.csv: row 2: iterate_s is 'fast'"},
        {"power", HEADER "0,a,1,1\n", "row 1: nx is 0"},
        {"power", HEADER "9,a,-1,1\n", "row 1: iterations is -1"},
        {"power", HEADER "9,a,1,1\n", "nothing could be fitted: too few points"},
        {"power", HEADER "9,a,1,\n", "no converged run"},
        {"power", "nx,iterations,iterate_s\n9,1,1\n", "no column 'method'"},
        {"lsp", HEADER "9,a,1,1\n", "no converged run of lsp"},
        {"lsp", HEADER "9,lsp,1,1\n", "row 1: there is no degree"},
        {"lsp", HEADER "9,lsp:degree=x,1,1\n", "'x' is not a degree"},
        {"hockney", HEADER "9,a,1,1\n", "no column 'length'"},
    };
    for (int k = 0; k < CHIME_COUNT(cases); k++) {
        test_file(*state, "runs.csv", cases[k][1]);
        test_refused(*state, chime_arena_print(*state, "fit %s runs.csv", cases[k][0]),
                     cases[k][2]);
    }
}

static void bad_options_are_refused(void **state)
{
    test_refused(*state, "fit powr holter", "power");
    test_refused(*state, "fit power absent.csv", "absent.csv");
    test_refused(*state, "fit power holter --last 1", "--last");
    test_refused(*state, "fit power holter --mu free", "--mu applies only");
    test_refused(*state, "fit lsp holter --mu 0", "--mu");
    test_refused(*state, "fit lsp holter --mu 1 --show power", "no minimum");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(fits_its_own_json_from_standard_input),
        TEST(one_group_that_fits_is_enough),
        TEST(bad_tables_are_refused),
        TEST(bad_options_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
