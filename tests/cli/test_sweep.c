#include "tests/cli/program.h"

static void a_row_for_each_point_and_machine(void **state)
{
    static const char *const machines[] = {"cray-ymp", "sx-3", "native"};
    const chime_table rows =
        test_rows(*state, 0, "sweep AXPY --length 64,1000 --stride 1,8 --machine cray-ymp,sx-3");
    assert_int_equal(rows.row_count, 12);
    for (int row = 0; row < rows.row_count; row++) {
        const double length = row / 3 % 2 ? 1000 : 64;
        const double seconds = chime_table_number(&rows, row, "seconds");
        assert_string_equal(chime_table_text(&rows, row, "kernel"), "axpy");
        assert_string_equal(chime_table_text(&rows, row, "machine"), machines[row % 3]);
        assert_string_equal(chime_table_text(&rows, row, "source"),
                            row % 3 == 2 ? "measured" : "predicted");
        assert_close(chime_table_number(&rows, row, "length"), length, 0);
        assert_close(chime_table_number(&rows, row, "stride"), row < 6 ? 1 : 8, 0);
        assert_close(chime_table_number(&rows, row, "mflops"), 2e-6 * length / seconds, 1e-9);
        assert_close(chime_table_number(&rows, row, "mbytes_per_s"), 24e-6 * length / seconds,
                     1e-9);
    }
}

static void a_setting_is_swept_too(void **state)
{
    const chime_table rows = test_rows(
        *state, 0, "sweep triad --length 1e4 --machine cray-ymp --set pipes=1,2 --no-native");
    assert_int_equal(rows.row_count, 2);
    assert_string_equal(chime_table_text(&rows, 1, "machine"), "cray-ymp:pipes=2");
    assert_true(chime_table_number(&rows, 1, "mflops") > chime_table_number(&rows, 0, "mflops"));
}

static void even_strides_meet_bank_conflicts(void **state)
{
    const chime_table rows = test_rows(
        *state, 0, "sweep mcinv --length 2e4 --stride 3,2,4,8,16 --machine sx-3 --no-native");
    assert_int_equal(rows.row_count, 5);
    for (int row = 1; row < rows.row_count; row++) {
        assert_true(chime_table_number(&rows, row, "mflops") <
                    chime_table_number(&rows, row - 1, "mflops"));
    }
}

static void the_table_has_rates_and_then_the_law(void **state)
{
    const test_outcome dot = test_shell(*state, "chime sweep dot --no-native");
    assert_int_equal(dot.status, 0);
    assert_contains(dot.out, "MFLOPS, predicted\n");
    assert_contains(dot.out, "\n1048576 ");
    assert_contains(dot.out, "r_inf_mflops");
    const test_outcome copy = test_shell(*state, "chime sweep copy --length 8..64:log");
    assert_contains(copy.out, "MB/s, predicted; native is measured");
    assert_contains(copy.out, "r_inf_mbytes_per_s");
    assert_contains(test_shell(*state, "chime list kernels").out, "spmv-jad");
}

static void bad_input_is_refused(void **state)
{
    test_refused(*state, "sweep lfk13", "did you mean 'lfk1");
    test_refused(*state, "sweep axpy --length 0", "--length");
    test_refused(*state, "sweep axpy --length 2.5", "--length");
    test_refused(*state, "sweep axpy --stride -1", "--stride");
    test_refused(*state, "sweep axpy --length 8,1e8 --stride 64", "too much memory");
    test_refused(*state, "sweep lfk5 --stride 1,2", "only stride 1");
    test_refused(*state, "sweep mcinv --length 1 --stride 1e6", "colours");
    test_refused(*state, "sweep axpy --machine none --no-native", "needs a machine");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_row_for_each_point_and_machine),
        TEST(a_setting_is_swept_too),
        TEST(even_strides_meet_bank_conflicts),
        TEST(the_table_has_rates_and_then_the_law),
        TEST(bad_input_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
