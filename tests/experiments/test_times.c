/* The Cray-2 against Saad's times, and the SX-3 against Doi and Hoshi's. */
#include "tests/experiments/runs.h"
#include "tests/vmodel/pricing.h"

static chime_table cray_2_summary(chime_arena *arena, const char *data_folder)
{
    const chime_profile profile = test_machine(arena, "cray-2", (const char *[]){NULL});
    chime_evidence evidence;
    assert_ok(arena, chime_evidence_gather(
                         arena, &(chime_inquiry){"cray-2", .data_folder = data_folder}, &evidence));
    assert_int_equal(evidence.absent_count == 0, data_folder != NULL);
    const chime_table summary = test_summary(arena, &evidence, &profile);
    assert_true(test_error(&summary, "iteration", "median_of_rows") <= 0.20);
    assert_true(test_error(&summary, "set-up", "median_of_rows") <= 0.35);
    return summary;
}

static void cray_2_on_problem_1(void **state)
{
    const chime_table summary = cray_2_summary(*state, NULL);
    assert_true(test_error(&summary, "set-up", "worst_error") <= 1);
}

static void cray_2_with_sherman3(void **state)
{
    cray_2_summary(*state, test_data(*state, "."));
}

static void level_scheduling_gains_on_the_cray_2(void **state)
{
    const chime_profile profile = test_machine(*state, "cray-2", (const char *[]){NULL});
    const chime_case *input =
        test_case(*state, "saad1", (chime_settings){&profile, 1, .unfused = true});
    const double gain =
        test_run(*state, input, "ilut:schedule=line")->predictions[0].seconds[CHIME_ITERATE] /
        test_run(*state, input, "ilut:schedule=wave")->predictions[0].seconds[CHIME_ITERATE];
    check(gain > 2 && gain < 4.5, "the gain is %g", gain); /* published: 3.1 */
}

static double total_seconds(chime_arena *arena, const chime_replica *replica,
                            const chime_profile *profile)
{
    double seconds = 0;
    assert_ok(arena,
              chime_observation_predict(
                  arena, &(chime_observation){.trace = &replica->run->trace, .weight = {1, 1}},
                  profile, &seconds));
    return seconds;
}

static void sx_3(void **state)
{
    chime_arena *arena = *state;
    const chime_profile profile = test_machine(arena, "sx-3", (const char *[]){NULL});
    chime_evidence evidence;
    assert_ok(arena,
              chime_evidence_gather(arena, &(chime_inquiry){"sx-3", .threads = 2}, &evidence));
    const chime_table summary = test_summary(arena, &evidence, &profile);
    assert_true(test_error(&summary, "iteration", "worst_error") <= 0.10);

    /* In each example, the row of 75 colours follows that of hyperplanes. */
    int examples = 0;
    for (const chime_replica *row = evidence.replicas;
         row < evidence.replicas + evidence.replica_count; row++) {
        if (strcmp(chime_table_text(row->table, row->row, "group"), "hyperplanes") == 0 &&
            strcmp(chime_table_text(row->table, row->row, "source"), "published") == 0) {
            assert_close(total_seconds(arena, row, &profile) /
                             total_seconds(arena, row + 1, &profile),
                         3, 0.2);
            examples++;
        }
    }
    assert_int_equal(examples, 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(cray_2_on_problem_1),
        TEST(cray_2_with_sherman3),
        TEST(level_scheduling_gains_on_the_cray_2),
        TEST(sx_3),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
