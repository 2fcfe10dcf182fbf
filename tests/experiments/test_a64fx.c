#include "experiments/validation/evidence.h"
#include "experiments/workload.h"
#include "tests/vmodel/pricing.h"

static chime_table published_rates(chime_arena *arena)
{
    const chime_embedded_file *file = chime_published_files;
    while (file->name && strcmp(file->name, "a64fx") != 0) {
        file++;
    }
    chime_table table;
    check(file->name, "no table is named a64fx");
    assert_ok(arena, chime_table_parse(arena, file->name, file->text, &table));
    return table;
}

static void the_profile_has_the_error_that_it_claims(void **state)
{
    chime_arena *arena = *state;
    const chime_profile profile = test_machine(arena, "a64fx", (const char *[]){NULL});
    const chime_table rates = published_rates(arena);
    int within = 0;
    for (int row = 0; row < rates.row_count; row++) {
        const char *kernel = chime_table_text(&rates, row, "kernel");
        const int32_t length = (int32_t)chime_table_number(&rates, row, "length");
        chime_trace trace;
        assert_ok(arena, chime_workload_trace(arena, kernel, length, 1, &trace));
        const double published = chime_entry_work(trace.entries).words * sizeof(double) /
                                 chime_table_number(&rates, row, "bytes_per_s");
        const double predicted =
            chime_launch_cost(&profile, trace.entries).cycles * profile.clock_ns * 1e-9;
        const double error = fabs(predicted / published - 1);
        check(error < 0.36, "%s at length %d is off by %.2f", kernel, length, error);
        within += error <= profile.median_error;
    }
    assert_int_equal(rates.row_count, 21);
    assert_true(2 * within > rates.row_count);
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST(the_profile_has_the_error_that_it_claims)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
